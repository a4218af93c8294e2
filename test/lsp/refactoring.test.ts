import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Editor } from '../support/editor.js';
import { parseFixture, XMI } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';
import { tempFolder } from '../support/temp-folder.js';

const shop = (...names: string[]) =>
  `<shop:Shop ${SHOP}>\n${names.map((name) => `  <items xsi:type="shop:Pot" name="${name}"/>\n`).join('')}</shop:Shop>\n`;
const user = (...indexes: number[]) =>
  `<shop:Pot ${SHOP}>\n${indexes.map((index) => `  <related xsi:type="shop:Pot" href="a.xmi#//@items.${index}"/>\n`).join('')}</shop:Pot>\n`;
const FILES = { ...parseFixture(SHOP_ECORE).files, 'a.xmi': shop('a', 'b', 'c'), 'b.xmi': user(0, 1) };

const literals = { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } };
const CAPABLE = {
  textDocument: {
    rename: { prepareSupport: true },
    publishDiagnostics: { versionSupport: true, relatedInformation: true },
    codeAction: { ...literals, dataSupport: true, resolveSupport: { properties: ['edit'] } },
  },
};
const at = (line, character) => ({ line, character });

describe('refactoring in the editor', () => {
  let editor: Editor;
  afterEach(() => editor.stop());

  async function start(capabilities = CAPABLE, files = {}) {
    editor = await Editor.start(tempFolder({ ...FILES, ...files }), capabilities);
  }
  const applied = (edit, file, text = FILES[file]) =>
    TextDocument.applyEdits(TextDocument.create('', '', 0, text), edit.changes[editor.uri(file)] ?? []);
  const actionsAt = (line, only?) =>
    editor.ask('codeAction', 'a.xmi', {
      range: { start: at(line, 3), end: at(line, 3) },
      context: { diagnostics: [], only },
    });
  const indexed = () => editor.request('workspace/symbol', { query: 'x' });

  /** Types the text, and gives the codes that are published for that very version. */
  async function codesAfter(text) {
    await indexed();
    const version = editor.change('a.xmi', text);
    const isAnswer = ({ method, params }) =>
      method.endsWith('publishDiagnostics') && params.uri === editor.uri('a.xmi') && params.version === version;
    const { params } = await editor.until(() => editor.received.find(isAnswer));
    return params.diagnostics.map(({ code }) => code);
  }

  const shown = (method) => editor.until(() => editor.received.find((each) => each.method === method)?.params.message);

  it('lists the lines that a rename could not follow', async () => {
    await start(CAPABLE, { 'rules.ocl': '-- [all](command:x)\ncontext Pot -- [all](command:x)\n' });
    await editor.ask('rename', 'a.xmi', { position: at(1, 25), newName: 'Jug' });
    assert.match(await shown('window/showMessage'), /1 line.*\nrules.ocl:2: context Pot -- \[all\] \(command:x\)$/);
  });

  for (const hasPreview of [true, false])
    it(`says what a deletion takes along, in ${hasPreview ? 'an annotation' : 'a message'}`, async () => {
      const workspaceEdit = { documentChanges: true, ...(hasPreview && { changeAnnotationSupport: {} }) };
      const diagram = `<n:Diagram ${XMI} xmlns:n="http://www.eclipse.org/gmf/runtime/1.0.2/notation">
        <children xmi:type="n:Shape"><element href="a.xmi#//@items.0"/></children></n:Diagram>`;
      await start({ ...CAPABLE, workspace: { workspaceEdit } }, { 'a.notation': diagram });
      const [action] = await actionsAt(1, ['refactor.rewrite']);
      const { changeAnnotations, documentChanges } = (await editor.request('codeAction/resolve', action)).edit;
      const ids = new Set(documentChanges.flatMap(({ edits }) => edits.map(({ annotationId }) => annotationId)));
      assert.deepEqual([...ids], hasPreview ? Object.keys(changeAnnotations) : [undefined]);
      const said = hasPreview ? Object.values(changeAnnotations)[0].description : await shown('window/showMessage');
      assert.match(said, /a.notation:2: Shape 'a' is deleted too/);
    });

  it('prepares a rename and makes it', async () => {
    await start();
    const position = at(1, 25);
    assert.deepEqual(await editor.ask('prepareRename', 'a.xmi', { position }), {
      range: { start: at(1, 24), end: at(1, 27) },
      placeholder: 'Pot',
    });
    const edit = await editor.ask('rename', 'a.xmi', { position, newName: 'Jug' });
    for (const file of Object.keys(FILES)) assert.equal(applied(edit, file), FILES[file].replaceAll('Pot', 'Jug'));
    await assert.rejects(editor.ask('rename', 'a.xmi', { position, newName: 'Tea' }), /would clash/);
    assert.equal(await editor.ask('prepareRename', 'a.xmi', { position: at(1, 0) }), null);
    assert.ok(!editor.received.some(({ method }) => method === 'window/logMessage'));
  });

  it('refuses to break a document in another folder of the editor', async () => {
    const root = tempFolder({
      'one/a.xmi': `<m:M xmi:id="_a" ${XMI} xmlns:m="urn:m"/>`,
      'two/b.xmi': `<m:M ${XMI} xmlns:m="urn:m"><to href="../one/a.xmi#_a"/></m:M>`,
    });
    const workspaceFolders = ['one', 'two'].map((name) => ({ name, uri: pathToFileURL(join(root, name)).href }));
    editor = await Editor.start(root, CAPABLE, { workspaceFolders });
    await assert.rejects(
      editor.ask('rename', 'one/a.xmi', { position: at(0, 14), newName: '_b' }),
      /b.xmi would have to change/,
    );
  });

  it('answers a move with text edits only, and a refused one with a message', async () => {
    await start();
    const willRename = (from, to) =>
      editor.request('workspace/willRenameFiles', { files: [{ oldUri: editor.uri(from), newUri: editor.uri(to) }] });
    const edit = await willRename('a.xmi', 'd/c.xmi');
    assert.deepEqual(Object.keys(edit.changes), [editor.uri('b.xmi')]);
    assert.equal(applied(edit, 'b.xmi'), FILES['b.xmi'].replaceAll('a.xmi', 'd/c.xmi'));
    assert.equal(await willRename('notes.txt', '../notes.txt'), null);
    assert.ok(!editor.received.some(({ method }) => method === 'window/showMessage'));
    assert.equal(await willRename('shop.ecore', 'shop.txt'), null);
    await editor.until(() => editor.received.find(({ params }) => /not updated/.test(params?.message)));
  });

  it('formats', async () => {
    await start();
    const text = FILES['a.xmi'].replace('  <items', '<items  ');
    editor.open('a.xmi', text);
    const edits = await editor.ask('formatting', 'a.xmi', { options: { tabSize: 2, insertSpaces: true } });
    assert.ok(
      applied({ changes: { [editor.uri('a.xmi')]: edits } }, 'a.xmi', text).endsWith(FILES['a.xmi'].replace(/.*/, '')),
    );
  });

  it('works an action out when it is resolved, unless the text has changed', async () => {
    await start();
    editor.open('a.xmi');
    const actions = await actionsAt(1);
    assert.deepEqual(
      actions.map(({ kind, edit }) => [kind, edit]),
      [
        ['refactor.move.down', undefined],
        ['refactor.rewrite.delete', undefined],
      ],
    );
    const { edit } = await editor.request('codeAction/resolve', actions[0]);
    assert.deepEqual([applied(edit, 'a.xmi'), applied(edit, 'b.xmi')], [shop('b', 'a', 'c'), user(1, 0)]);
    editor.change('a.xmi', shop('x', 'y'));
    await assert.rejects(editor.request('codeAction/resolve', actions[0]), /has changed/);
  });

  it('refuses an action from before its document was opened again at the same version', async () => {
    await start();
    editor.open('a.xmi');
    const [action] = await actionsAt(1, ['refactor.rewrite']);
    editor.close('a.xmi');
    editor.open('a.xmi', shop('x', 'y', 'z'));
    await assert.rejects(editor.request('codeAction/resolve', action), /has changed/);
  });

  it('applies an action through a command for a client that resolves none', async () => {
    const workspaceEdit = { resourceOperations: ['create', 'delete'] };
    await start({ textDocument: { codeAction: literals }, workspace: { applyEdit: true, workspaceEdit } });
    editor.answers['workspace/applyEdit'] = () => ({ applied: true });
    const [{ command }] = await actionsAt(2, ['refactor.extract']);
    await editor.request('workspace/executeCommand', command);
    const { edit } = editor.received.find(({ method }) => method === 'workspace/applyEdit').params;
    assert.deepEqual(
      edit.documentChanges.find(({ kind }) => kind),
      { kind: 'create', uri: editor.uri('b-2.xmi') },
    );
    await assert.rejects(
      editor.request('workspace/executeCommand', { command: command.command, arguments: [1] }),
      /takes the argument/,
    );
  });

  describe('after an edit that shifts indexes', () => {
    it('warns until the edit is undone', async () => {
      await start();
      editor.open('a.xmi');
      assert.deepEqual(await codesAfter(shop('a', 'b', 'c', 'd')), []);
      assert.deepEqual(await codesAfter(shop('a', 'B', 'c', 'd')), []);
      assert.deepEqual(await codesAfter(shop('a', 'new', 'B', 'c', 'd')), ['shifted-index']);
      const [{ range, message, relatedInformation }] = editor.diagnostics.get(editor.uri('a.xmi'));
      assert.equal(range.start.line, 3);
      assert.match(
        message,
        /1 reference by index, in b.xmi. '\/\/@items.1' meant Pot 'B', which is now '\/\/@items.2'/,
      );
      assert.deepEqual(
        relatedInformation.map(({ location }) => [location.uri, location.range.start.line]),
        [[editor.uri('b.xmi'), 2]],
      );
      assert.deepEqual(await codesAfter(shop('a', 'B', 'c', 'd')), []);
    });

    it('warns until the repair is applied, and again when that is undone', async () => {
      await start();
      editor.open('a.xmi');
      assert.deepEqual(await codesAfter(shop('b', 'c')), ['shifted-index']);
      const [{ title, edit }] = await actionsAt(1, ['quickfix']);
      assert.match(title, /renumber 1 reference and remove 1 reference/);
      assert.equal(applied(edit, 'b.xmi'), user(0));
      editor.open('b.xmi');
      editor.change('b.xmi', user(0));
      await editor.untilCodes('a.xmi', []);
      editor.change('b.xmi', user(0, 1));
      await editor.untilCodes('a.xmi', ['shifted-index']);
    });

    it('clears when the repair is written to a closed file', async () => {
      await start();
      editor.open('a.xmi');
      await codesAfter(shop('new', 'a', 'b', 'c'));
      const [{ edit }] = await actionsAt(2, ['quickfix']);
      writeFileSync(join(editor.root, 'b.xmi'), applied(edit, 'b.xmi'));
      editor.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: editor.uri('b.xmi'), type: 2 }] });
      await editor.untilCodes('a.xmi', []);
    });

    it('keeps warning of the references that were not mended by hand', async () => {
      await start();
      editor.open('a.xmi');
      editor.open('b.xmi');
      await codesAfter(shop('new', 'a', 'b', 'c'));
      editor.change('b.xmi', user(0, 2));
      await editor.until(() =>
        /of 1 reference .* meant Pot 'a'/.test(editor.diagnostics.get(editor.uri('a.xmi'))[0]?.message),
      );
    });

    it('also repairs the document’s own references', async () => {
      const featuring = (index, text) => text.replace('>', ` featured="//@items.${index}">`);
      await start(CAPABLE, { 'a.xmi': featuring(2, shop('a', 'b', 'c')) });
      editor.open('a.xmi');
      const text = featuring(2, shop('a', 'b', 'new', 'c'));
      assert.deepEqual(await codesAfter(text), ['shifted-index']);
      const [{ edit }] = await actionsAt(4, ['quickfix']);
      assert.equal(applied(edit, 'a.xmi', text), text.replace('items.2', 'items.3'));
      assert.deepEqual(await codesAfter(applied(edit, 'a.xmi', text)), []);
    });

    for (const order of [
      ['a.xmi', 'b.xmi'],
      ['b.xmi', 'a.xmi'],
    ])
      it(`is silent about our own refactoring when ${order[0]} is edited first`, async () => {
        await start();
        order.forEach((file) => editor.open(file));
        await codesAfter(FILES['a.xmi']);
        const { edit } = await editor.request('codeAction/resolve', (await actionsAt(1, ['refactor.move']))[0]);
        const texts = { ...FILES };
        for (const file of order) {
          texts[file] = applied(edit, file);
          editor.change(file, texts[file]);
          assert.deepEqual(await codesAfter(texts['a.xmi']), []);
        }
        assert.ok(!JSON.stringify(editor.received).includes('shifted-index'));
        for (const file of order) editor.change(file, FILES[file]);
        assert.deepEqual(await codesAfter(FILES['a.xmi']), []);
      });
  });
});
