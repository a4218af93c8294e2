import assert from 'node:assert/strict';
import { CommandStack } from '../../server/src/edit/command-stack.js';
import { Journal } from './journal.js';

describe('CommandStack', () => {
  let journal: Journal;
  let stack: CommandStack;
  const run = (name: string, behaviour = {}) => stack.execute(journal.command(name, behaviour));
  beforeEach(() => {
    journal = new Journal();
    stack = new CommandStack();
    run('a');
    journal.take();
  });

  it('undoes and redoes as far as there is history', () => {
    run('b');
    assert.deepEqual([stack.undo(), stack.undo(), stack.undo(), stack.redo()], [true, true, false, true]);
    assert.deepEqual(
      [stack.undoCommand?.label, stack.redoCommand?.label, stack.mostRecentCommand?.label],
      ['a', 'b', 'a'],
    );
    assert.deepEqual([stack.redo(), stack.redo()], [true, false]);
    assert.equal(journal.take(), 'execute b, undo b, undo a, redo a, redo b');
  });

  it('stops at a command that cannot be undone', () => {
    run('b', { canUndo: false });
    assert.deepEqual([stack.canUndo, stack.undo()], [false, false]);
  });

  it('drops what could be redone, but only when a command succeeds', () => {
    stack.undo();
    assert.throws(() => run('b', { refusal: 'Not now.' }), { name: 'CommandError', message: 'Not now.' });
    assert.throws(() => run('c', { failsIn: 'execute' }), /c failed/);
    assert.ok(stack.canRedo);
    run('d');
    assert.ok(!stack.canRedo);
    assert.equal(journal.take(), 'undo a, dispose b, dispose c, execute d, dispose a');
  });

  it('keeps its place when an undo fails', () => {
    run('b', { failsIn: 'undo' });
    assert.throws(() => stack.undo(), /b failed/);
    assert.deepEqual([stack.undoCommand?.label, stack.canRedo], ['b', false]);
  });

  it('forgets a history that a half-done change has made untrue', () => {
    stack.saveIsDone();
    const broken = journal.command('b', { canUndo: false }).chain(journal.command('c', { failsIn: 'execute' }));
    assert.throws(() => stack.execute(broken), { name: 'RollbackError' });
    assert.deepEqual([stack.canUndo, stack.isSaveNeeded], [false, true]);
  });

  it('needs saving everywhere but at the save point', () => {
    const needs = [
      () => stack.saveIsDone(),
      () => run('b'),
      () => stack.undo(),
      () => stack.undo(),
      () => run('c'),
    ].map((step) => {
      step();
      return stack.isSaveNeeded;
    });
    assert.deepEqual(needs, [false, true, false, true, true]);
  });

  it('flushes its history but not the need to save', () => {
    stack.flush();
    assert.deepEqual([journal.take(), stack.canUndo, stack.isSaveNeeded], ['dispose a', false, true]);
    run('b');
    stack.saveIsDone();
    stack.flush();
    assert.ok(!stack.isSaveNeeded);
  });

  it('tells listeners until they leave', () => {
    const events: string[] = [];
    const leave = stack.addListener(({ kind, command }) =>
      events.push(`${kind} ${command?.label ?? '-'} ${stack.canRedo}`),
    );
    run('b');
    stack.undo();
    stack.redo();
    stack.saveIsDone();
    stack.flush();
    leave();
    run('c');
    assert.deepEqual(events, ['execute b false', 'undo b true', 'redo b false', 'save - false', 'flush - false']);
  });
});
