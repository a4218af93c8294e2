import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join } from 'node:path';
import { mock } from 'node:test';
import fc from 'fast-check';
import { has, itWith, keptMode } from '../support/abilities.js';
import { IOError } from '../../server/src/io/io-error.js';
import { type FileChange, WorkspaceFiles } from '../../server/src/io/changes/workspace-files.js';
import { assertFails, type Files, folderWith, snapshot } from './fixtures.js';

function setUp(contents: Files = {}, options = {}) {
  const root = folderWith(contents);
  const modeOf = (path: string) => fs.statSync(join(root, path)).mode & 0o777;
  return { root, files: new WorkspaceFiles(root, options), now: () => snapshot(root), modeOf };
}

describe('WorkspaceFiles', () => {
  it('creates, sets, appends, moves and deletes', () => {
    const { root, files, now, modeOf } = setUp({ 'old/deep/x': '' });
    files.create('d/a', 'one');
    fs.chmodSync(join(root, 'd/a'), 0o751);
    files.setContents(join(root, 'd/a'), 'two');
    files.append('d/a', ' three');
    files.move('d', 'e/f');
    files.delete('old');
    assert.deepEqual([now(), modeOf('e/f/a')], [{ 'e/f/a': 'two three' }, keptMode(0o751)]);
  });

  it('refuses what cannot be, and changes nothing', () => {
    const { files, now } = setUp({ a: '1', 'd/b': '2' });
    assertFails(() => files.create('a', ''), 'already-exists');
    assertFails(() => files.create('a/b', ''), 'already-exists');
    assertFails(() => files.setContents('d', ''), 'already-exists');
    assertFails(() => files.move('a', 'd/b', { force: true }), 'already-exists');
    assertFails(() => files.move('d', 'd/e'), 'unwritable', /into itself/);
    for (const change of [() => files.append('x', ''), () => files.delete('x'), () => files.move('x', 'y')]) {
      assertFails(change, 'missing-document');
    }
    const late: FileChange[] = [
      { kind: 'move', path: 'a', to: 'n/a' },
      { kind: 'delete', path: 'd' },
      { kind: 'delete', path: 'a' },
    ];
    assertFails(() => files.apply(late), 'missing-document');
    assert.deepEqual([now(), files.history()], [{ a: '1', 'd/b': '2' }, []]);
  });

  it('checks a move after edits without writing', () => {
    const { files, now } = setUp({ 'd/a': '1', e: '2' });
    const edit: FileChange = { kind: 'write', path: 'd/a', content: 'new' };
    files.check([edit, { kind: 'move', path: 'd', to: 'f' }]);
    assertFails(() => files.check([edit, { kind: 'move', path: 'd', to: 'e' }]), 'already-exists');
    assert.deepEqual(now(), { 'd/a': '1', e: '2' });
  });

  it('refuses a file that changed since it was read, unless forced', () => {
    const { root, files, now } = setUp({ a: 'old' });
    files.read('a');
    files.setContents('a', 'ours');
    files.move('a', 'b');
    fs.writeFileSync(join(root, 'b'), 'them');
    for (const change of [
      () => files.setContents('b', ''),
      () => files.append('b', ''),
      () => files.delete('b'),
      () => files.move('b', 'c'),
    ]) {
      assertFails(change, 'changed-on-disk');
    }
    files.append('b', '!', { force: true });
    assert.deepEqual(now(), { b: 'them!' });
  });

  it('compares an expected text in the encoding of the file', () => {
    const { files, now } = setUp({ a: Buffer.from('\uFEFFé', 'utf16le') });
    const write = (path: string, expected: string | Buffer) =>
      files.apply([{ kind: 'write', path, content: 'new', expected }]);
    assertFails(() => write('a', 'e'), 'changed-on-disk');
    assertFails(() => write('a', Buffer.from('é')), 'changed-on-disk');
    assertFails(() => write('gone', ''), 'changed-on-disk');
    write('a', 'é');
    assert.deepEqual(now(), { a: 'new' });
  });

  it('respects read-only files and folders, even when forced', () => {
    const { root, files, now } = setUp({ 'd/a': '1', 'locked/b': '2' });
    fs.chmodSync(join(root, 'd/a'), 0o444);
    fs.chmodSync(join(root, 'locked'), 0o555);
    assertFails(() => files.setContents('d/a', '', { force: true }), 'read-only');
    assertFails(() => files.move('d/a', 'x'), 'read-only');
    assertFails(() => files.delete('d'), 'read-only');
    if (has('POSIX modes')) assertFails(() => files.create('locked/x/y', ''), 'read-only');
    fs.chmodSync(join(root, 'locked'), 0o755);
    assert.deepEqual(now(), { 'd/a': '1', 'locked/b': '2' });
  });

  it('writes only inside the workspace', () => {
    const { root, files } = setUp({ '.git/config': '' });
    for (const path of ['../x', join(folderWith(), 'x'), `${root}2/x`, '.git/hooks/x', '.GIT/x', '.'])
      assertFails(() => files.setContents(path, 'x', { force: true }), 'outside-workspace');
  });

  it('waits for a file that is briefly open elsewhere, and gives up on one that stays so', () => {
    const { root, files, now } = setUp({ a: 'old' });
    const { renameSync } = fs;
    const refusals = ['EPERM', 'EBUSY', 'EPERM'];
    mock.method(Atomics, 'wait', () => 'timed-out');
    mock.method(fs, 'renameSync', (from, to) => {
      if (to === join(root, 'a') && refusals.length > 0)
        throw Object.assign(new Error('in use'), { code: refusals.pop() });
      renameSync(from, to);
    });
    try {
      files.setContents('a', 'new');
      refusals.push(...Array(99).fill('EBUSY'));
      assertFails(() => files.setContents('a', 'newer'), 'unwritable', /in use/);
    } finally {
      mock.restoreAll();
    }
    assert.deepEqual(now(), { a: 'new' });
  });

  itWith('symbolic links')('writes only inside the workspace, wherever links lead', () => {
    const outside = folderWith({ secret: 's' });
    const { root, files } = setUp({ a: '1', '.git/config': '' });
    const links = {
      folder: outside,
      file: join(outside, 'secret'),
      dangling: join(outside, 'new'),
      git: '.git/config',
    };
    for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, join(root, name));
    for (const path of [
      '../x',
      join(outside, 'x'),
      `${root}2/x`,
      'folder/x/y',
      'file',
      'dangling',
      'git',
      '.git/hooks/x',
      '.',
    ]) {
      assert.equal(files.isInside(path), false, path);
      assertFails(() => files.setContents(path, 'x', { force: true }), 'outside-workspace');
    }
    assertFails(() => files.move('a', 'folder/a'), 'outside-workspace');
    assertFails(() => files.delete('folder/secret'), 'outside-workspace');
    assertFails(
      () =>
        files.apply([
          { kind: 'move', path: 'folder', to: 'f' },
          { kind: 'create', path: 'f/x', content: '' },
        ]),
      'outside-workspace',
    );
    files.delete('folder');
    assert.deepEqual(snapshot(outside), { secret: 's' });
  });

  itWith('symbolic links')('keeps a link a link, also when it moves, and takes a root that is one', () => {
    const { root, now } = setUp({ real: 'old' });
    fs.symlinkSync('real', join(root, 'link'));
    const alias = join(folderWith(), 'alias');
    fs.symlinkSync(root, alias);
    const files = new WorkspaceFiles(alias);
    files.setContents(join(alias, 'link'), 'new');
    files.move('link', 'd/link');
    assert.deepEqual(now(), { real: 'new', 'd/link': '-> ../real' });
  });
});

describe('local history', () => {
  const original = { 'd/a': 'a', 'd/b': 'b', c: 'c', 'gone/x': 'x' };
  const changes: FileChange[] = [
    { kind: 'write', path: 'd/a', content: 'A' },
    { kind: 'move', path: 'd', to: 'n/d' },
    { kind: 'write', path: 'c', content: 'C' },
    { kind: 'delete', path: 'gone' },
    { kind: 'create', path: 'new', content: 'N' },
  ];

  it('restores a whole change, and the restore in turn', () => {
    const { root, files, now, modeOf } = setUp(original);
    fs.chmodSync(join(root, 'gone/x'), 0o750);
    const { id } = files.apply(changes, { label: 'tidy' })!;
    const changed = now();
    const restore = new WorkspaceFiles(root).restore(id)!;
    assert.deepEqual([now(), modeOf('gone/x')], [original, keptMode(0o750)]);
    files.restore(restore.id);
    assert.deepEqual(now(), changed);
    assert.deepEqual(
      files
        .history()
        .slice(1)
        .map(({ label }) => label),
      ['Restore before: tidy', 'tidy'],
    );
  });

  it('lists the changes to one file, under either name', () => {
    const { files } = setUp(original);
    const entry = files.apply(changes)!;
    files.setContents('other', '');
    files.setContents('c', 'unrecorded', { keepHistory: false });
    assert.deepEqual(entry.changes.slice(0, 2), [
      { kind: 'write', path: 'd/a' },
      { kind: 'move', path: 'd', to: 'n/d' },
    ]);
    for (const path of ['d/a', 'n/d/b', 'c', 'gone']) assert.deepEqual(files.history(path), [entry], path);
    assert.deepEqual([files.history('unknown'), setUp().files.history()], [[], []]);
  });

  it('restores one file', () => {
    const { files, now } = setUp(original);
    const { id } = files.apply(changes)!;
    for (const path of ['n/d/a', 'd/b', 'gone/x', 'new']) files.restore(id, { path });
    assert.deepEqual(now(), { 'n/d/a': 'a', 'd/b': 'b', c: 'C', 'gone/x': 'x' });
    assertFails(() => files.restore(id, { path: 'other' }), 'missing-document');
    assertFails(() => files.restore('../x'), 'missing-document');
  });

  it('does not restore over later work unless forced, and then keeps it', () => {
    const { root, files, now } = setUp(original);
    const { id } = files.apply(changes)!;
    fs.writeFileSync(join(root, 'n/d/a'), 'later');
    const later = now();
    assertFails(() => files.restore(id), 'changed-on-disk');
    assert.deepEqual(now(), later);
    const forced = files.restore(id, { force: true })!;
    assert.deepEqual(now(), original);
    files.restore(forced.id);
    assert.deepEqual(now(), later);
  });

  it('is private and bounded', () => {
    for (const [history, expected] of [
      [{ entries: 2 }, ['c', 'b']],
      [{ bytes: 1 }, ['c']],
      [{ days: -1 }, ['c']],
    ]) {
      const { files } = setUp({}, { history });
      for (const label of 'abc') files.setContents('a', label, { label });
      assert.deepEqual(
        files.history().map(({ label }) => label),
        expected,
      );
    }
    assert.equal(fs.statSync(join(process.env.EMF_LS_STATE_DIR!, 'history')).mode & 0o777, keptMode(0o700));
  });

  it('undoes any sequence of changes, whether it was refused or made', () => {
    const path = fc.constantFrom('c', 'd', 'd/a', 'd/c', 'e', 'e/a', 'gone');
    const kind = fc.constantFrom('create', 'write', 'append', 'delete', 'move', 'move');
    const change = fc.record({ kind, path, to: path, content: fc.constantFrom('1', '2') });
    const property = fc.property(fc.array(change, { maxLength: 4 }), (sequence) => {
      const { files, now } = setUp(original);
      let entry;
      try {
        entry = files.apply(sequence as FileChange[]);
      } catch (error) {
        if (!(error instanceof IOError)) throw error;
      }
      if (entry) files.restore(entry.id);
      assert.deepEqual(now(), original);
    });
    fc.assert(property, { seed: 5, numRuns: Number(process.env.FUZZ_RUNS ?? 150) });
  });
});
