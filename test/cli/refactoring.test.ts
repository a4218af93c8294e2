import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { applyPatch, parsePatch } from 'diff';
import { snapshot } from '../io/fixtures.js';
import { BIN, run } from '../support/command.js';
import { XMI } from '../support/fixture.js';
import { tempFolder } from '../support/temp-folder.js';

const model = (id: string, href: string) =>
  `<m:M ${XMI} xmlns:m="urn:m" xmi:id="${id}" name="n">\r\n  <to href="${href}"/>\r\n</m:M>\r\n`;
const OLD = { 'emf.config.json': '{}', 'a.xmi': model('_a', 'd/b.xmi#_b'), 'd/b.xmi': model('_b', '../a.xmi#_a') };
const MOVED = { 'emf.config.json': '{}', 'd/a.xmi': model('_a', 'b.xmi#_b'), 'd/b.xmi': model('_b', 'a.xmi#_a') };

describe('the refactoring commands', function () {
  this.timeout(120_000);

  it('move into a folder, list that, and restore it', () => {
    const root = tempFolder(OLD);
    assert.equal(run(join(root, 'd'), 'move', '../a.xmi', '.').status, 0);
    assert.deepEqual(snapshot(root), MOVED);
    const { stdout } = run(root, 'history', 'd/b.xmi');
    assert.match(stdout, /^\S+ {2}\S+Z {2}Move a.xmi to d\/a.xmi\n[^]* {2}move {3}a.xmi -> d\/a.xmi\n$/);
    assert.equal(run(root, 'restore', stdout.split(' ')[0]).status, 0);
    assert.deepEqual(snapshot(root), OLD);
  });

  it('list what they could not follow, apart from a dry run’s patch', () => {
    const root = tempFolder({ ...OLD, 'build.properties': 'bin.includes = a.xmi\n'.repeat(201) });
    const dry = run(root, 'move', 'a.xmi', 'z.xmi', '--dry-run', '--all-mentions');
    assert.match(dry.stderr, /build.properties:201: bin.includes = a.xmi\n$/);
    assert.doesNotMatch(dry.stdout, /build.properties/);
    assert.match(run(root, 'move', 'a.xmi', 'z.xmi').stdout, /build.properties:200: .*\n {2}and 1 more in 1 file/);
  });

  it('restore over a later edit only by force, and one file alone', () => {
    const root = tempFolder(OLD);
    run(root, 'rename', 'a.xmi#_a', '_x', '--id');
    assert.equal(run(root, 'restore', '--file', 'd/b.xmi').status, 0);
    assert.deepEqual(snapshot(root), { ...OLD, 'a.xmi': model('_x', 'd/b.xmi#_b') });
    writeFileSync(join(root, 'd/b.xmi'), 'edited');
    assert.equal(run(root, 'restore').status, 1);
    assert.equal(run(root, 'restore', '--force').status, 0);
    assert.equal(snapshot(root)['d/b.xmi'], model('_b', '../a.xmi#_x'));
  });

  it('print a diff that applies, and change nothing, in a dry run', () => {
    const root = tempFolder(OLD);
    const { status, stdout } = run(root, 'rename', 'a.xmi#/', '_x', '--id', '--dry-run');
    assert.deepEqual([status, snapshot(root)], [0, OLD]);
    const patched = parsePatch(stdout).map((patch) => applyPatch(OLD[patch.oldFileName.slice(2)], patch));
    assert.deepEqual(patched, [model('_x', 'd/b.xmi#_b'), model('_b', '../a.xmi#_x')]);
    assert.match(
      run(root, 'move', 'd', 'e', '--dry-run').stdout,
      /^\+ {2}<to href="e\/b.xmi#_b"[^]*^rename from d\nrename to e\n$/m,
    );
  });

  it('keep a file’s encoding', () => {
    const latin = (name) =>
      Buffer.from(
        `<?xml version="1.0" encoding="ISO-8859-1"?>\n<m:M ${XMI} xmlns:m="urn:m" name="${name}"/>`,
        'latin1',
      );
    const root = tempFolder({ 'emf.config.json': '{}', 'a.xmi': latin('é') });
    assert.equal(run(root, 'rename', 'a.xmi#/', 'ü€').status, 0);
    assert.deepEqual(readFileSync(join(root, 'a.xmi')), latin('ü&#x20ac;'));
  });

  it('exit with 1 for a refusal and with 2 for bad usage', () => {
    const root = tempFolder(OLD);
    for (const [code, message, ...args] of [
      [1, /already exists/, 'move', 'a.xmi', 'd/b.xmi'],
      [1, /already exists/, 'move', 'a.xmi', 'd/b.xmi', '--dry-run'],
      [1, /cannot be an ID/, 'rename', 'a.xmi#_a', 'a b', '--id'],
      [1, /no change to restore/, 'restore'],
      [2, /no file or folder/, 'move', 'c.xmi', 'e.xmi'],
      [2, /FILE#FRAGMENT/, 'rename', 'a.xmi', 'x'],
      [2, /no element '_z'/, 'rename', 'a.xmi#_z', 'x'],
      [2, /no single-valued attribute 'to'/, 'rename', 'a.xmi#_a', 'x', '--feature', 'to'],
      [2, /no change 'nope'/, 'restore', 'nope'],
    ] as [number, RegExp, ...string[]][]) {
      const { status, stderr } = run(root, ...args);
      assert.match(stderr, message);
      assert.equal(status, code, args.join(' '));
    }
    assert.deepEqual(snapshot(root), OLD);
  });

  it('leave the old or the new state after the next start, wherever a move is killed', () => {
    const preload = join(import.meta.dirname, '../io/interrupt.cjs');
    let halfDone = 0;
    for (let step = 1; ; step++) {
      const cwd = tempFolder(OLD);
      const env = { ...process.env, INTERRUPT: `kill ${step}` };
      const { status, stdout } = spawnSync(process.execPath, ['-r', preload, BIN, 'move', 'a.xmi', 'd'], {
        cwd,
        env,
        encoding: 'utf8',
      });
      if (!stdout.includes('interrupted')) {
        assert.deepEqual([status, snapshot(cwd)], [0, MOVED]);
        break;
      }
      if (snapshot(cwd)['a.xmi'] !== OLD['a.xmi']) halfDone++;
      assert.equal(run(cwd, 'history').status, 0);
      const state = snapshot(cwd);
      assert.deepEqual(state, 'a.xmi' in state ? OLD : MOVED, `killed at step ${step}`);
    }
    assert.ok(halfDone > 0);
  });
});
