import assert from 'node:assert/strict';
import { cpSync, existsSync, readdirSync, readFileSync, renameSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { itWith } from '../support/abilities.js';
import { generate } from '../../server/src/generate/generate.js';
import { digestOf } from '../../server/src/io/disk/private-folders.js';
import { WorkspaceFiles } from '../../server/src/io/changes/workspace-files.js';
import { Workspace } from '../../server/src/workspace/workspace.js';
import { tempFolder } from '../support/temp-folder.js';
import { eClass, ePackage } from './models.js';
import { project } from './project.js';

const RECORD = 'out/.emf-generated.json';
const changeZoo = (text) => text.replace('How many', 'Wie viele Füße');
const dropGoat = (text) => text.replace('"Goat"', '"Yak"');

describe('generated files', () => {
  it('are not rewritten when nothing changed', async () => {
    const { run, path } = project();
    assert.deepEqual((await run('docs')).statuses, { 'zoo.md': 'created', 'core.md': 'created' });
    for (const file of ['out/zoo.md', RECORD]) utimesSync(path(file), 1, 1);
    assert.deepEqual((await run('docs')).statuses, { 'zoo.md': 'unchanged', 'core.md': 'unchanged' });
    for (const file of ['out/zoo.md', RECORD]) assert.equal(statSync(path(file)).mtimeMs, 1000);
  });

  it('are only compared by a check', async () => {
    const { run, edit, path, read } = project();
    assert.equal((await run('docs', { check: true })).ok, false);
    assert.ok(!existsSync(path('out')));
    await run('docs');
    assert.equal((await run('docs', { check: true })).ok, true);
    edit('zoo.ecore', changeZoo);
    const { ok, statuses } = await run('docs', { check: true });
    assert.deepEqual([ok, statuses['zoo.md']], [false, 'updated']);
    assert.match(read('out/zoo.md'), /How many/);
  });

  it('leave alone a file that is not ours, and one that was edited', async () => {
    const { run, edit, read } = project({ 'out/core.md': 'mine' });
    assert.deepEqual((await run('docs')).statuses, { 'zoo.md': 'created', 'core.md': 'kept' });
    edit('out/zoo.md', (text) => `${text}A note.`);
    const { ok, problems } = await run('docs');
    assert.deepEqual([ok, problems], [false, ['out/zoo.md edited', 'out/core.md not-generated']]);
    assert.equal(read('out/core.md'), 'mine');
    assert.match(read('out/zoo.md'), /A note\.$/);
  });

  it('replace it when forced, and the history brings it back', async () => {
    const { run, root, read } = project({ 'out/core.md': 'mine' });
    assert.equal((await run('docs', { force: true })).statuses['core.md'], 'updated');
    assert.match(read('out/core.md'), /# core/);
    const files = new WorkspaceFiles(root);
    files.restore(files.history()[0].id);
    assert.equal(read('out/core.md'), 'mine');
  });

  it('are deleted when the model drops them, unless they were edited', async () => {
    for (const isEdited of [false, true]) {
      const { run, edit, path } = project();
      await run('java');
      if (isEdited) edit('out/zoo/Goat.java', (text) => `${text}// mine`);
      edit('zoo.ecore', dropGoat);
      assert.equal((await run('java')).statuses['zoo/Goat.java'], isEdited ? 'kept' : 'deleted');
      assert.equal(existsSync(path('out/zoo/Goat.java')), isEdited);
    }
  });

  it('stay ours in a clone with CRLF, and keep those line ends', async () => {
    const { run, edit, root } = project();
    await run('docs');
    for (const file of ['out/zoo.md', 'out/core.md', RECORD, 'zoo.ecore'])
      edit(file, (text) => text.replaceAll('\n', '\r\n'));
    const clone = project();
    cpSync(root, clone.root, { recursive: true });
    assert.equal((await clone.run('docs', { check: true })).ok, true);
    clone.edit('zoo.ecore', changeZoo);
    assert.deepEqual((await clone.run('docs')).statuses, { 'zoo.md': 'updated', 'core.md': 'unchanged' });
    for (const file of ['out/zoo.md', RECORD]) assert.doesNotMatch(clone.read(file), /[^\r]\n/);
  });

  it('keep their encoding, and are left alone if it lacks a character', async () => {
    const { run, edit, read } = project();
    edit('zoo.ecore', changeZoo);
    await run('docs');
    edit('out/zoo.md', (text) => Buffer.from(text, 'latin1'));
    edit('out/core.md', (text) => Buffer.from(`\ufeff${text}`, 'utf16le'));
    edit('zoo.ecore', dropGoat);
    edit('core.ecore', (text) => text.replace('Has a name', 'Hat einen Namen'));
    assert.equal((await run('docs')).ok, true);
    assert.match(read('out/zoo.md', 'latin1'), /Füße[^]*Yak/);
    assert.match(read('out/core.md', 'utf16le'), /^\ufeff[^]*Hat einen Namen/);
    edit('zoo.ecore', (text) => text.replace('Füße', '足'));
    assert.equal((await run('docs')).statuses['zoo.md'], 'kept');
  });

  it('may be shared by two models, and go with the last of them', async () => {
    const { run, edit } = project({ 'b.ecore': ePackage('b', eClass('B', 'eSuperTypes="core.ecore#//Named"')) });
    await run('docs');
    assert.deepEqual((await run('docs', { model: 'b.ecore' })).statuses, { 'b.md': 'created', 'core.md': 'unchanged' });
    assert.deepEqual((await run('docs', { dependencies: false })).statuses, { 'zoo.md': 'unchanged' });
    edit('b.ecore', () => ePackage('b'));
    assert.equal((await run('docs', { model: 'b.ecore' })).statuses['core.md'], 'deleted');
  });

  it("are not replaced by another model's namesake, but follow a model that moved", async () => {
    const { run, edit, path } = project({ 'other.ecore': ePackage('zoo') });
    await run('docs');
    assert.deepEqual((await run('docs', { model: 'other.ecore' })).problems, ['out/zoo.md not-generated']);
    edit('zoo.ecore', changeZoo);
    renameSync(path('zoo.ecore'), path('moved.ecore'));
    assert.equal((await run('docs', { model: 'moved.ecore' })).statuses['zoo.md'], 'updated');
  });

  it('wait for a record that can be read', async () => {
    const outside = { version: 1, files: [{ path: '../notes.txt', sha256: digestOf('mine'), from: [] }] };
    for (const [record, cause] of [
      ['<<<<<<< HEAD', /not JSON/],
      ['{"version": 2}', /version 2/],
      [JSON.stringify(outside), /not a list/],
    ] as const) {
      const { run, path, read } = project({ [RECORD]: record, 'notes.txt': 'mine' });
      assert.match((await run('docs')).diagnostics[0].message, cause);
      assert.ok(!existsSync(path('out/zoo.md')));
      assert.equal((await run('docs', { force: true })).ok, true);
      assert.equal(read('notes.txt'), 'mine');
    }
  });

  itWith('symbolic links')('go to a folder outside the workspace only when that is named', async () => {
    const { run, path, root } = project();
    const outside = tempFolder();
    symlinkSync(outside, path('out'), 'junction');
    assert.equal((await run('docs')).diagnostics[0].code, 'outside-workspace');
    assert.deepEqual(readdirSync(outside), []);
    const out = join(outside, 'new', 'pages');
    assert.equal((await generate(new Workspace(root), { model: 'zoo.ecore', target: 'docs', out })).ok, true);
    assert.match(readFileSync(join(out, 'zoo.md'), 'utf8'), /# zoo/);
  });
});
