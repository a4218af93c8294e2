import assert from 'node:assert/strict';
import { Command, CompoundCommand, UnexecutableCommand } from '../../server/src/edit/command.js';
import { Journal } from './journal.js';

describe('Command', () => {
  class Increment extends Command {
    value = 0;
    protected override prepare() {
      return this.value === 0 ? undefined : 'Not at zero.';
    }
    override execute() {
      this.value++;
    }
    override undo() {
      this.value--;
    }
  }

  it('remembers that it can execute, and redoes by executing', () => {
    const command = new Increment();
    assert.ok(command.canExecute);
    command.execute();
    command.undo();
    command.redo();
    assert.deepEqual([command.value, command.canExecute], [1, true]);
  });

  it('is described by its label until told otherwise', () => {
    const command = new Increment('Add one');
    assert.equal(command.description, 'Add one');
    command.description = 'Counts up';
    assert.deepEqual([command.label, command.description], ['Add one', 'Counts up']);
  });

  it('can be unexecutable, with a reason', () => {
    const command = new UnexecutableCommand('The file is read-only.');
    assert.deepEqual([command.canExecute, command.canUndo, command.refusal], [false, false, 'The file is read-only.']);
    assert.throws(() => command.execute(), { name: 'CommandError', message: 'The file is read-only.' });
  });
});

describe('CompoundCommand', () => {
  let journal: Journal;
  beforeEach(() => (journal = new Journal()));
  const abc = (behaviours = {}) => ['a', 'b', 'c'].map((name) => journal.command(name, behaviours[name]));
  const compound = (behaviours = {}) => new CompoundCommand({ commands: abc(behaviours) });

  it('runs forwards and undoes backwards, also as a chain', () => {
    const chain = abc().reduce((first, next) => first.chain(next));
    chain.execute();
    chain.undo();
    chain.redo();
    chain.dispose();
    assert.equal(
      journal.take(),
      'execute a, execute b, execute c, undo c, undo b, undo a, redo a, redo b, redo c, dispose a, dispose b, dispose c',
    );
  });

  it('gives the first refusal, also of a part appended after it was asked', () => {
    const command = new CompoundCommand();
    assert.ok(!command.canExecute);
    command.append(journal.command('fine'));
    assert.ok(command.canExecute);
    command.append(compound({ b: { refusal: 'not b' }, c: { refusal: 'not c' } }));
    assert.deepEqual([command.canExecute, command.refusal], [false, 'not b']);
  });

  it('refuses for a part that gives no reason', () => {
    const silent = Object.defineProperty(journal.command('silent'), 'canExecute', { value: false });
    assert.equal(new CompoundCommand({ commands: [silent] }).refusal, "'silent' cannot execute.");
  });

  it('can be undone only if all parts can', () => {
    assert.deepEqual([compound().canUndo, compound({ b: { canUndo: false } }).canUndo], [true, false]);
  });

  for (const [resultIndex, result, label] of [
    [undefined, ['a', 'b', 'c'], 'c'],
    [CompoundCommand.LAST_COMMAND_ALL, ['c'], 'c'],
    [1, ['b'], 'b'],
    [3, [], 'Change'],
  ] as const) {
    it(`takes its result by the index ${resultIndex}`, () => {
      const command = new CompoundCommand({ commands: abc(), resultIndex });
      assert.deepEqual([command.result, command.label], [result, label]);
      assert.deepEqual(
        command.affectedObjects,
        result.map((name) => name.toUpperCase()),
      );
    });
  }

  it('prefers its own label', () => {
    const command = new CompoundCommand({ label: 'Rename', commands: abc() });
    assert.deepEqual([command.label, command.description], ['Rename', 'does c']);
  });

  it('disposes of what it does not append', () => {
    const command = new CompoundCommand();
    const [a, b, c] = abc({ b: { refusal: 'no' } });
    assert.deepEqual(
      [
        command.appendIfCanExecute(a),
        command.appendIfCanExecute(b),
        command.appendAndExecute(b),
        command.appendAndExecute(c),
      ],
      [true, false, false, true],
    );
    assert.throws(() => command.appendAndExecute(journal.command('d', { failsIn: 'execute' })), /d failed/);
    assert.equal(journal.take(), 'dispose b, dispose b, execute c, dispose d');
    assert.deepEqual(
      command.commandList.map(({ label }) => label),
      ['a', 'c'],
    );
  });

  it('unwraps to the simplest command, which stays usable', () => {
    const only = journal.command('only');
    const several = compound();
    assert.equal(new CompoundCommand().unwrap(), UnexecutableCommand.INSTANCE);
    assert.equal(new CompoundCommand({ commands: [only] }).unwrap(), only);
    assert.equal(several.unwrap(), several);
    assert.equal(journal.take(), '');
  });

  for (const [step, failing, calls] of [
    ['execute', 'c', 'execute a, execute b, undo b, undo a'],
    ['undo', 'a', 'undo c, undo b, redo b, redo c'],
    ['redo', 'c', 'redo a, redo b, undo b, undo a'],
  ] as const) {
    it(`rolls back when a part fails in ${step}`, () => {
      assert.throws(() => compound({ [failing]: { failsIn: step } })[step](), { message: `${failing} failed` });
      assert.equal(journal.take(), calls);
    });
  }

  for (const b of [{ failsIn: 'undo' }, { canUndo: false }]) {
    it(`stops and says so when it cannot roll back: ${JSON.stringify(b)}`, () => {
      const outer = journal.command('outer').chain(compound({ b, c: { failsIn: 'execute' } }));
      assert.throws(() => outer.execute(), { name: 'RollbackError', message: /half done: 'b'.*c failed/ });
      assert.equal(journal.take(), 'execute outer, execute a, execute b');
    });
  }
});
