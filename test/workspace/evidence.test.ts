import assert from 'node:assert/strict';
import fc from 'fast-check';
import { applyPlan } from '../../server/src/refactor/apply-plan.js';
import { RefactoringContext } from '../../server/src/refactor/context.js';
import { deleteElement } from '../../server/src/refactor/delete.js';
import { Workspace } from '../../server/src/workspace/workspace.js';
import { describeWith } from '../support/abilities.js';
import { run } from '../support/command.js';
import { Editor } from '../support/editor.js';
import { XMI } from '../support/fixture.js';
import { repository } from '../support/git.js';
import { read, write } from '../support/history.js';
import { tempFolder } from '../support/temp-folder.js';

const uuid = (number) => `0b1c2d3${number}-4e5f-4a6b-8c7d-9e0f1a2b3c4d`;
const each = (element, attribute, values) => values.map((value) => `<${element} ${attribute}="${value}"/>`).join('\n');
const model = (body, namespace = 'urn:m') => `<m:M ${XMI} xmlns:m="${namespace}">\n${body}\n</m:M>\n`;
/** Parts with these IDs, and a wire for each word. */
const wired = (ids, words, { id = 'xmi:id', name = 'to' } = {}) =>
  model(`${each('part', id, ids)}\n${each('wire', name, words)}`);

function errorsOf(workspace, diagnose = (uri) => workspace.diagnose(uri)) {
  return workspace.documentURIs.flatMap((uri) =>
    diagnose(uri)
      .filter(({ severity }) => severity === 'error')
      .map(
        ({ span }) => `${workspace.displayName(uri)} ${workspace.document(uri).tree.text.slice(span.start, span.end)}`,
      ),
  );
}
const errors = (files) => errorsOf(new Workspace(tempFolder(files)));

const SOUND = wired(['pump', 'valve'], ['pump']);
const BROKEN = wired(['tank'], ['boiler']);

describe('evidence from other documents, without a metamodel', () => {
  it('proves the only use in a file lost, whichever comes first', () => {
    assert.deepEqual(errors({ 'b.xmi': BROKEN }), []);
    assert.deepEqual(errors({ 'a.xmi': SOUND, 'b.xmi': BROKEN }), ['b.xmi boiler']);
    assert.deepEqual(errors({ 'c.xmi': SOUND, 'b.xmi': BROKEN }), ['b.xmi boiler']);
    assert.deepEqual(errors({ 'a.xmi': SOUND, 'b.xmi': wired([], ['boiler']) }), ['b.xmi boiler']);
  });

  it('takes its proof back from a document that has become damaged, as a restart would', async () => {
    const workspace = new Workspace(tempFolder({ 'a.xmi': SOUND, 'b.xmi': BROKEN }));
    const uri = workspace.uriOf('b.xmi');
    await workspace.index.complete();
    assert.equal(workspace.document(uri).references.length, 1);
    workspace.setBuffer(uri, BROKEN.replace('<wire', '<x <wire'));
    await workspace.index.complete();
    assert.equal(workspace.document(uri).references.length, 0);
  });

  it('reads a document in UTF-16', () => {
    assert.deepEqual(errors({ 'c.xmi': Buffer.from(`\uFEFF${SOUND}`, 'utf16le'), 'b.xmi': BROKEN }), ['b.xmi boiler']);
  });

  it('counts only the same namespace, element and name', () => {
    for (const other of [SOUND.replace('urn:m', 'urn:n'), SOUND.replace('wire', 'pipe'), SOUND.replace(' to=', ' at=')])
      assert.deepEqual(errors({ 'a.xmi': other, 'b.xmi': BROKEN }), []);
  });

  it('proves a UUID lost, by a word that is found or by an href', () => {
    const broken = wired([uuid(1)], [uuid(2)], { id: 'id' });
    const linking = model(`<wire><to href="b.xmi#${uuid(1)}"/></wire>`);
    assert.deepEqual(errors({ 'b.xmi': broken }), []);
    for (const other of [wired([uuid(3)], [uuid(3)], { id: 'id' }), linking])
      assert.deepEqual(errors({ 'c.xmi': other, 'b.xmi': broken }), [`b.xmi ${uuid(2)}`]);
  });

  it('proves a word after a hash lost', () => {
    const files = { 'a.xmi': wired(['pump'], ['#pump']), 'b.xmi': wired(['tank'], ['#boiler']) };
    assert.deepEqual(errors(files), ['b.xmi #boiler']);
  });

  it('needs more of plain id values, which text may equal', () => {
    const among = (...ids) => errors({ 'a.xmi': wired(ids, ids, { id: 'id' }), 'b.xmi': BROKEN });
    assert.deepEqual(among('a', 'b', 'c'), []);
    assert.deepEqual(among('a', 'b', 'c', 'd'), ['b.xmi boiler']);
    assert.deepEqual(among('p1', 'p2'), ['b.xmi boiler']);
  });

  it('proves a number lost only where it would not match by chance', () => {
    const numbered = (name, first, lost = first + 50) => {
      const ids = [0, 1, 2, 3].map((step) => first + step);
      return errors({ 'a.xmi': wired(ids, ids, { name }), 'b.xmi': wired([first], [lost], { name }) });
    };
    assert.deepEqual(numbered('width', 1), []);
    assert.deepEqual(numbered('feeds', 4711), ['b.xmi 4761']);
    assert.deepEqual(numbered('target', 1), ['b.xmi 51']);
    assert.deepEqual(numbered('sparePart', 1), ['b.xmi 51']);
    assert.deepEqual(numbered('target', 1, 0), []);
    assert.deepEqual(numbered('partId', 4711), []);
  });

  it('is undone by text, by more lost words than found ones, and by a word that many have lost', () => {
    assert.deepEqual(errors({ 'a.xmi': SOUND, 'b.xmi': BROKEN, 'c.xmi': wired([], ['the (old) mill']) }), []);
    assert.deepEqual(errors({ 'a.xmi': SOUND, 'b.xmi': BROKEN, 'c.xmi': wired([], ['north']) }), []);
    const many = wired([...'abcdef'], [...'abcdef']);
    assert.equal(errors({ 'a.xmi': many, 'b.xmi': BROKEN, 'c.xmi': BROKEN }).length, 2);
    assert.deepEqual(errors({ 'a.xmi': many, 'b.xmi': BROKEN, 'c.xmi': BROKEN, 'd.xmi': BROKEN }), []);
  });

  it('takes no word for a keyword that is numbered as the IDs are', () => {
    const [ids, broken] = [['n1', 'n2', 'n3'], wired(['n1'], ['n2'])];
    assert.equal(errors({ 'a.xmi': wired(ids, ids), 'b.xmi': broken, 'c.xmi': broken, 'd.xmi': broken }).length, 3);
  });

  it('keeps a deletion from a word that other documents show to be data', async () => {
    const options = { id: 'id', name: 'gauge' };
    const files = { 'a.xmi': wired([1], [40, 50, 60], options), 'b.xmi': wired([6, 7], [7], options) };
    const workspace = new Workspace(tempFolder(files));
    await workspace.index.complete();
    const part = workspace.document(workspace.uriOf('b.xmi')).navigator.resolve('7');
    applyPlan(workspace, await RefactoringContext.run(workspace, {}, (context) => deleteElement(context, part)));
    assert.equal(read(workspace.root, 'b.xmi'), wired([6], [7], options));
  });

  it('leaves a word of another kind than the IDs, and one that is some other ID', () => {
    assert.deepEqual(errors({ 'a.xmi': wired([uuid(1)], [uuid(1)]), 'b.xmi': BROKEN }), []);
    assert.deepEqual(errors({ 'a.xmi': SOUND, 'b.xmi': wired([uuid(1)], ['String']) }), []);
    assert.deepEqual(errors({ 'a.xmi': SOUND, 'b.xmi': BROKEN.replace('<part', '<part guid="boiler"') }), []);
  });

  it('lets a deletion take the words of a proved attribute along', async () => {
    const numbered = (ids, words) => wired(ids, words, { name: 'target' });
    const files = { 'a.xmi': numbered([1, 2, 3, 4], [1, 2, 3, 4]), 'b.xmi': numbered([6, 7], [7, 8]) };
    const workspace = new Workspace(tempFolder(files));
    await workspace.index.complete();
    const part = workspace.document(workspace.uriOf('b.xmi')).navigator.resolve('7');
    applyPlan(workspace, await RefactoringContext.run(workspace, {}, (context) => deleteElement(context, part)));
    assert.equal(read(workspace.root, 'b.xmi'), model('<part xmi:id="6"/>\n<wire/>\n<wire target="8"/>'));
  });

  it('gives by the index, after any edits, what a fresh workspace gives', async () => {
    const texts = [
      SOUND,
      SOUND,
      BROKEN,
      BROKEN,
      wired([], ['a (b)']),
      wired([...'abc'], [...'abc']),
      wired(['a'], ['a', 'z']),
      wired(['a'], ['a'], { id: 'id' }),
      '<m',
    ];
    const edit = fc.tuple(fc.constantFrom('a.xmi', 'b.xmi', 'c.xmi'), fc.constantFrom(...texts, undefined));
    const root = tempFolder({});
    const [indexed, asked] = [new Workspace(root), new Workspace(root)];
    const seen = new Set();
    for (const [file, text] of fc.sample(edit, { seed: 1, numRuns: 160 })) {
      if (text === undefined) write(root, { [file]: '' });
      write(root, { [file]: text });
      for (const workspace of [indexed, asked]) workspace.filesChanged([file]);
      await indexed.index.complete();
      const restarted = new Workspace(root);
      await restarted.index.complete();
      assert.deepEqual(indexed.evidence.proven, restarted.evidence.proven);
      const fresh = errorsOf(new Workspace(root));
      assert.deepEqual(
        errorsOf(indexed, (uri) => indexed.diagnoseAtOnce(uri)),
        fresh,
      );
      assert.deepEqual(errorsOf(asked), fresh);
      if (file === 'b.xmi' && text === BROKEN) seen.add(fresh.includes('b.xmi boiler'));
    }
    assert.equal(seen.size, 2);
  });

  it('reaches the editor, follows its edits, and makes the other words references', async () => {
    const options = { name: 'target' };
    const ids = [1, 2, 3, 4];
    const broken = wired([7], [7, 8], options);
    const editor = await Editor.start(tempFolder({ 'a.xmi': wired(ids, ids, options), 'b.xmi': broken }));
    try {
      editor.open('b.xmi');
      await editor.untilCodes('b.xmi', ['unknown-package', 'unresolved-fragment']);
      const { changes } = await editor.ask('rename', 'b.xmi', { position: { line: 1, character: 14 }, newName: '9' });
      assert.deepEqual(
        changes[editor.uri('b.xmi')].map(({ range }) => range.start.line),
        [1, 2],
      );
      editor.open('a.xmi');
      editor.change('a.xmi', wired(ids, [], options));
      await editor.untilCodes('b.xmi', ['unknown-package']);
      editor.close('a.xmi');
      await editor.untilCodes('b.xmi', ['unknown-package', 'unresolved-fragment']);
    } finally {
      await editor.stop();
    }
  });
});

describeWith('git')('commands with evidence from other documents', () => {
  const errorsIn = (root, ...args) =>
    JSON.parse(run(root, 'check', '--format', 'json', ...args).stdout).diagnostics.filter(
      ({ severity }) => severity === 'error',
    );

  it('reports the same for the workspace, a folder, a file and since a revision', () => {
    const root = repository({ 'a/a.xmi': SOUND, 'b/b.xmi': wired(['boiler'], ['boiler']) });
    write(root, { 'b/b.xmi': BROKEN });
    const all = errorsIn(root);
    assert.deepEqual(
      all.map(({ file, code }) => `${file} ${code}`),
      ['b/b.xmi unresolved-fragment'],
    );
    for (const args of [['b'], ['b/b.xmi'], ['--since', 'HEAD']]) assert.deepEqual(errorsIn(root, ...args), all);
  });

  it('does not call a reference new that was lost before it could be proved', () => {
    const root = repository({ 'b.xmi': BROKEN });
    write(root, { 'a.xmi': SOUND, 'b.xmi': `${BROKEN}\n` });
    assert.equal(errorsIn(root).length, 1);
    assert.deepEqual(errorsIn(root, '--since', 'HEAD'), []);
  });

  it('renames the words of a proved attribute that name the object', () => {
    const numbered = (ids, words) => wired(ids, words, { name: 'target' });
    const root = repository({ 'a.xmi': numbered([1, 2, 3, 4], [1, 2, 3, 4]), 'b.xmi': numbered([7], [7, 8]) });
    assert.equal(run(root, 'rename', 'b.xmi#7', '9', '--id').status, 0);
    assert.equal(read(root, 'b.xmi'), numbered([9], [9, 8]));
  });

  it('renames no word that other documents show to be data, and lists it', () => {
    const renamed = (name, others) => {
      const numbered = (ids, words) => wired(ids, words, { id: 'id', name });
      const root = repository({ 'a.xmi': numbered([], others), 'b.xmi': numbered([7], [7]) });
      const { stdout } = run(root, 'rename', 'b.xmi#7', '9', '--id');
      return [/<wire \w+="(\d)"/.exec(read(root, 'b.xmi'))[1], stdout.includes('b.xmi:3')];
    };
    assert.deepEqual(renamed('gauge', [40, 50, 60]), ['7', true]);
    assert.deepEqual(renamed('value', ['half an inch']), ['7', true]);
    assert.deepEqual(renamed('gauge', [40]), ['9', false]);
    assert.deepEqual(renamed('target', [40, 50, 60]), ['9', false]);
    assert.deepEqual(renamed('partId', [40, 50, 60]), ['9', false]);
  });

  it('never fixes a lost ID by a similar one', () => {
    const broken = wired(['boiler12'], ['boiler13']);
    const root = repository({ 'a.xmi': SOUND, 'b.xmi': broken });
    assert.equal(errorsIn(root, '--fix').length, 1);
    assert.equal(read(root, 'b.xmi'), broken);
  });
});
