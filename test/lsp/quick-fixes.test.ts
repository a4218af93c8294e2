import assert from 'node:assert/strict';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { QuickFixes } from '../../server/src/features/quick-fixes.js';
import { shop } from '../refactor/fixes/fixing.js';
import { Editor } from '../support/editor.js';
import { fixture } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';
import { jar } from '../support/temp-folder.js';

const textDocument = {
  codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } }, isPreferredSupport: true },
};
const featuring = (href) => `<featured xsi:type="shop:Pot" href="${href}#p"/>`;
const POT = '<items xsi:type="shop:Pot" xmi:id="p"/>';
const applied = (text, edits) => TextDocument.applyEdits(TextDocument.create('', 'emf', 1, text), edits);

describe('quick fixes in an editor', () => {
  let editor;
  afterEach(() => editor.stop());

  async function open(source, workspaceEdit?, extraFiles = {}) {
    const { root, cursor, files } = fixture(SHOP_ECORE + source, extraFiles);
    editor = await Editor.start(root, { textDocument, workspace: { workspaceEdit } });
    editor.open(cursor.file);
    const actions = (context = {}, position = cursor.position, file = cursor.file) =>
      editor.ask('codeAction', file, {
        range: { start: position, end: position },
        context: { diagnostics: [], only: ['quickfix'], ...context },
      });
    return { actions, files, cursor };
  }

  it('offers those for the range, or for the diagnostics that the client names', async () => {
    const { actions, files } = await open(shop('a.xmi', '\n<clerks $0bagde="1"/>\n<clerks badg="2"/>'));
    const [first, ...rest] = await actions();
    assert.deepEqual(
      [first.title, first.isPreferred, first.diagnostics[0].code],
      ["Change 'bagde' to 'badge'", true, 'unknown-feature'],
    );
    assert.deepEqual(
      rest.map(({ title }) => title),
      ["Remove 'bagde'"],
    );
    const text = applied(files['a.xmi'], first.edit.changes[editor.uri('a.xmi')]);
    assert.equal(text, files['a.xmi'].replace('bagde', 'badge'));

    editor.change('a.xmi', text);
    const diagnostics = await editor.untilCodes('a.xmi', ['unknown-feature']);
    assert.deepEqual(await actions(), []);
    assert.equal((await actions({ diagnostics }, { line: 2, character: 0 }))[0].title, "Change 'badg' to 'badge'");
  });

  it('applies all safe fixes as a source action', async () => {
    const { actions, files } = await open(shop('a.xmi', '$0<clerks bagde="1"/><clerks bagde="2" zzz="3"/>'));
    const [{ edit }] = await actions({ only: ['source.fixAll'] });
    assert.equal(
      applied(files['a.xmi'], edit.changes[editor.uri('a.xmi')]),
      files['a.xmi'].replaceAll('bagde', 'badge'),
    );
  });

  it('gives the versions of open documents in an edit of several', async () => {
    const source = shop('lib/b.xmi', POT) + shop('a.xmi', featuring('$0b.xmi')) + shop('c.xmi', featuring('b.xmi'));
    const { actions } = await open(source, { documentChanges: true });
    const [, { edit }] = await actions();
    assert.deepEqual(
      edit.documentChanges.map((change) => change.textDocument),
      [
        { uri: editor.uri('a.xmi'), version: 1 },
        { uri: editor.uri('c.xmi'), version: null },
      ],
    );
  });

  const unmapped = shop('lib/b.xmi', POT) + shop('a.xmi', featuring('$0pathmap://LIB/b.xmi'));
  it('creates the configuration for a client that can', async () => {
    const { actions } = await open(unmapped, { documentChanges: true, resourceOperations: ['create'] });
    const [creation, filling] = (await actions())[0].edit.documentChanges;
    assert.deepEqual(creation, { kind: 'create', uri: editor.uri('emf.config.json') });
    assert.deepEqual(JSON.parse(applied('', filling.edits)), { uriMap: { 'pathmap://LIB/': 'lib/' } });
  });

  it('does not offer that to a client that cannot', async () =>
    assert.deepEqual(await (await open(unmapped, { documentChanges: true })).actions(), []));

  it("offers nothing in a jar's entry", async () => {
    const broken = `<shop:Shop ${SHOP}>\n<clerks bagde="1"/>${POT}</shop:Shop>`;
    const source = shop('a.xmi', featuring('$0platform:/plugin/lib/b.xmi'));
    const { actions, cursor } = await open(source, undefined, {
      'emf.config.json': '{"bundles": ["lib.jar"]}',
      'lib.jar': jar({ 'META-INF/MANIFEST.MF': 'Bundle-SymbolicName: lib\n', 'b.xmi': broken }),
    });
    const [{ uri }] = await editor.ask('definition', 'a.xmi', { position: cursor.position });
    editor.open(uri);
    assert.deepEqual(await actions({}, { line: 1, character: 9 }, uri), []);
  });
});

describe('a quick fix that needs the index', () => {
  it('stops waiting for it when the request is cancelled', async () => {
    const { workspace, document, cursor } = fixture(SHOP_ECORE + shop('a.xmi', featuring('lo$0st.xmi')));
    const fixes = new QuickFixes({ fromEditor: () => ({ workspace, uri: document.uri, isStandIn: false }) });
    const range = { start: cursor.position, end: cursor.position };
    const query = { range, named: [], wantsEach: true, wantsAll: false };
    await assert.rejects(fixes.find(String(document.uri), query, AbortSignal.abort()), {
      name: 'AbortError',
    });
    assert.equal(workspace.index.indexer.isComplete, false);
  });
});
