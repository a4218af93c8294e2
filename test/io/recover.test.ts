import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { basename, join } from 'node:path';
import { has, itWith } from '../support/abilities.js';
import { recover } from '../../server/src/io/changes/recover.js';
import { WorkspaceFiles } from '../../server/src/io/changes/workspace-files.js';
import { bundled, folderWith, snapshot } from './fixtures.js';

// Where there are no links, a plain file plays that part.
const LINKS = has('symbolic links');
const OLD = { a: 'a', 'd/b': 'b', 'gone/x': 'x', link: LINKS ? '-> a' : 'a' };
const NEW = { a: LINKS ? 'A' : 'a', 'n/d/b': 'B', 'n/link': LINKS ? '-> ../a' : 'A', d: 'file' };

const SCRIPT = `
import { recover } from '../../server/src/io/changes/recover.js';
import { WorkspaceFiles } from '../../server/src/io/changes/workspace-files.js';
const [task, root] = process.argv.slice(2);
if (task === 'recover') recover(root);
else new WorkspaceFiles(root).apply([
  { kind: 'write', path: 'link', content: 'A' },
  { kind: 'write', path: 'gone/x', content: 'X' },
  { kind: 'move', path: 'd', to: 'n/d' },
  { kind: 'write', path: 'n/d/b', content: 'B' },
  { kind: 'move', path: 'link', to: 'n/link' },
  { kind: 'delete', path: 'gone' },
  { kind: 'create', path: 'd', content: 'file' },
], { label: 'tidy' });`;

describe('an interrupted change', function () {
  this.timeout(600_000);
  let script: string;
  /** The step just before the change counts as made. */
  let lastStep: number;

  const command = (task: string, root: string) => [
    '-r',
    join(import.meta.dirname, 'interrupt.cjs'),
    script,
    task,
    root,
  ];
  const settings = (INTERRUPT: string) => ({ env: { ...process.env, INTERRUPT } });
  const run = (task: string, root: string, interrupt: string) => {
    const { stdout, status } = spawnSync(process.execPath, command(task, root), settings(interrupt));
    return { interrupted: stdout.length > 0, succeeded: status === 0 };
  };
  const journals = () => join(process.env.EMF_LS_STATE_DIR!, 'journals');

  function workspace() {
    const root = folderWith({ a: 'a', 'd/b': 'b', 'gone/x': 'x' });
    if (LINKS) fs.symlinkSync('a', join(root, 'link'));
    else fs.writeFileSync(join(root, 'link'), 'a');
    return root;
  }

  function killedAtTheEnd() {
    const root = workspace();
    run('change', root, `kill ${lastStep}`);
    assert.deepEqual(snapshot(root), NEW);
    return root;
  }

  before(() => {
    script = bundled(SCRIPT);
    let [interrupted, finished] = [0, 256];
    while (finished - interrupted > 1) {
      const [root, step] = [workspace(), (interrupted + finished) >> 1];
      if (run('change', root, `kill ${step}`).interrupted) interrupted = step;
      else finished = step;
      recover(root);
    }
    lastStep = interrupted;
    assert.ok(lastStep > 30);
  });

  it('leaves the old state or the new, whichever step it is killed at', () => {
    for (let step = 1; step <= lastStep + 1; step++) {
      const root = workspace();
      const { succeeded } = run('change', root, `kill ${step}`);
      recover(root);
      assert.equal(succeeded, step > lastStep);
      assert.deepEqual(snapshot(root), succeeded ? NEW : OLD, `step ${step}`);
      assert.equal(new WorkspaceFiles(root).history().length, Number(succeeded));
    }
    assert.deepEqual(fs.readdirSync(journals()), []);
  });

  it('undoes itself, whichever step fails', () => {
    for (let step = 1; step <= lastStep; step++) {
      const root = workspace();
      assert.equal(run('change', root, `fail ${step}`).succeeded, false);
      assert.deepEqual(snapshot(root), OLD, `step ${step}`);
    }
  });

  it('undoes itself, and spares a file that is edited after its step was logged', () => {
    const root = folderWith({ a: 'a', b: 'b', c: 'c' });
    const { renameSync } = fs;
    fs.renameSync = (from, to) => {
      if (basename(String(to)) === 'a') fs.writeFileSync(join(root, 'b'), 'mine');
      renameSync(from, to);
    };
    const files = new WorkspaceFiles(root);
    try {
      const changes = [...'abc'].map((path) => ({ kind: 'write', path, content: 'new' }) as const);
      assert.throws(() => files.apply(changes), { code: 'changed-on-disk' });
    } finally {
      fs.renameSync = renameSync;
    }
    assert.deepEqual([snapshot(root), files.history()], [{ a: 'a', b: 'mine', c: 'c' }, []]);
  });

  it('is undone even if the recovery is killed at any step', () => {
    for (let step = 1, interrupted = true; interrupted; step++) {
      const root = killedAtTheEnd();
      ({ interrupted } = run('recover', root, `kill ${step}`));
      assert.deepEqual(
        recover(root).flatMap(({ kept }) => kept),
        [],
      );
      assert.deepEqual(snapshot(root), OLD, `step ${step}`);
    }
  });

  it('spares what the user edited after the crash, and keeps the old content in history', () => {
    const root = killedAtTheEnd();
    fs.writeFileSync(join(root, 'n/d/b'), 'mine');
    assert.deepEqual(
      recover(root).map(({ label, kept }) => [label, kept]),
      [['tidy', ['d/b']]],
    );
    assert.deepEqual(snapshot(root), { ...OLD, 'd/b': 'mine' });
    const files = new WorkspaceFiles(root);
    files.restore(files.history('d/b')[0].id, { path: 'd/b' });
    assert.deepEqual(snapshot(root), OLD);
  });

  itWith('symbolic links')('follows no link that has appeared since', () => {
    const root = killedAtTheEnd();
    const outside = folderWith({ 'd/b': 'B' });
    fs.rmSync(join(root, 'n'), { recursive: true });
    fs.symlinkSync(outside, join(root, 'n'));
    recover(root);
    assert.deepEqual(snapshot(outside), { 'd/b': 'B' });
  });

  it('is found from a folder in its root, not from another workspace', () => {
    const root = killedAtTheEnd();
    assert.deepEqual(recover(folderWith()), []);
    assert.match(recover(join(root, 'n'))[0].message, /"tidy" was interrupted and has been undone/);
  });

  it('is left alone while its process lives', async () => {
    const root = workspace();
    const child = spawn(process.execPath, command('change', root), settings(`pause ${lastStep}`));
    try {
      await once(child.stdout, 'data');
      assert.deepEqual(recover(root), []);
    } finally {
      child.stdin.end();
    }
    assert.deepEqual([await once(child, 'exit'), snapshot(root)], [[0, null], NEW]);
  });

  it('is reported and kept if a later release wrote its journal', () => {
    const root = killedAtTheEnd();
    const log = join(journals(), fs.readdirSync(journals())[0], 'log.jsonl');
    const text = fs.readFileSync(log, 'utf8');
    fs.writeFileSync(log, text.replace('"version":1', '"version":2'));
    assert.match(recover(root)[0].message, /format version 2/);
    fs.writeFileSync(log, text);
    recover(root);
    assert.deepEqual(snapshot(root), OLD);
  });
});
