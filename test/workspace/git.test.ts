import assert from 'node:assert/strict';
import { existsSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { git, recordsOf } from '../../server/src/workspace/git.js';
import { describeWith, itWith } from '../support/abilities.js';
import { repository, runGit } from '../support/git.js';
import { tempFolder } from '../support/temp-folder.js';

function withVariable(name, value, work) {
  const before = process.env[name];
  process.env[name] = value;
  try {
    return work();
  } finally {
    if (before === undefined) delete process.env[name];
    else process.env[name] = before;
  }
}

/** A program that leaves a file `ran` in the folder. */
function tripwire(folder, name) {
  writeFileSync(join(folder, name), `#!/bin/sh\ntouch '${join(folder, 'ran')}'\nexit 1\n`, { mode: 0o755 });
  return { path: join(folder, name), hasRun: () => existsSync(join(folder, 'ran')) };
}

const list = (folder, paths?) => recordsOf(git(folder, ['ls-files', '-z'], { paths }));

describe('git without git', () => {
  it('is a result, not an exception', () => {
    const { ok, error } = withVariable('PATH', tempFolder(), () => git(tempFolder(), ['ls-files']));
    assert.deepEqual([ok, error], [false, 'git is not on the PATH.']);
  });
});

describeWith('git')('git', () => {
  it('takes paths literally, and never as options', () => {
    const folder = repository({ '--others': '', '[ab]': '', a: '', 'é b': '' });
    assert.deepEqual(list(folder, ['--others', '[ab]', 'é b']), ['--others', '[ab]', 'é b']);
  });

  it('refuses a revision that looks like an option', () => {
    const folder = repository({ a: '' });
    assert.match(git(folder, ['diff-tree'], { revisions: ['--output=out', 'HEAD'] }).error, /starts with a dash/);
    assert.equal(existsSync(join(folder, 'out')), false);
  });

  it('gives bytes, and the cause of a failure', () => {
    const folder = repository({ a: Uint8Array.of(0, 255) });
    assert.deepEqual([...git(folder, ['cat-file', 'blob'], { revisions: ['HEAD:a'] }).output], [0, 255]);
    assert.match(git(folder, ['cat-file', 'blob'], { revisions: ['nowhere'] }).error, /nowhere/);
    assert.match(git(join(folder, 'gone'), ['ls-files']).error, /could not run/);
    assert.equal(git(folder, ['ls-files'], { paths: ['a\0'] }).ok, false);
  });

  it("reads the folder's repository inside another one's hook", () => {
    const [outer, inner] = [repository({ a: '' }), repository({ b: '' })];
    assert.deepEqual(
      withVariable('GIT_INDEX_FILE', join(outer, '.git', 'index'), () => list(inner)),
      ['b'],
    );
  });

  itWith('POSIX modes')('runs no file system monitor', () => {
    const folder = repository({ a: '' });
    const { path, hasRun } = tripwire(folder, 'monitor');
    runGit(folder, 'config', 'core.fsmonitor', path);
    assert.deepEqual([list(folder), hasRun()], [['a'], false]);
    runGit(folder, 'ls-files');
    assert.ok(hasRun());
  });

  itWith('POSIX modes')('runs no command to fetch a missing object', () => {
    const folder = repository({ a: '' });
    const { path, hasRun } = tripwire(folder, 'upload');
    const remote = { url: folder, promisor: 'true', uploadpack: path };
    for (const [key, value] of Object.entries(remote)) runGit(folder, 'config', `remote.origin.${key}`, value);
    assert.equal(git(folder, ['cat-file', 'blob'], { revisions: ['1'.repeat(40)] }).ok, false);
    assert.equal(hasRun(), false);
    assert.throws(() => runGit(folder, 'fetch', 'origin'));
    assert.ok(hasRun());
  });

  itWith('POSIX modes')('runs no git that the repository brings along', () => {
    const folder = repository({ a: '' });
    const { hasRun } = tripwire(folder, 'git');
    assert.deepEqual(
      [withVariable('PATH', `.${delimiter}${process.env.PATH}`, () => list(folder)), hasRun()],
      [['a'], false],
    );
  });
});
