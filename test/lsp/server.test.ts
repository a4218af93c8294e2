import assert from 'node:assert/strict';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Editor } from '../support/editor.js';
import { fixture } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';
import { jar, tempFolder } from '../support/temp-folder.js';

const pot = (id, href = '') =>
  `<shop:Pot ${SHOP} xmi:id="${id}">\n${href && `<related xsi:type="shop:Pot" href="${href}"/>`}\n</shop:Pot>`;
const onFragment = (text) => ({ position: { line: 1, character: text.split('\n')[1].indexOf('#') + 1 } });

describe('the server', () => {
  let editor;
  afterEach(() => editor?.stop().then(() => (editor = undefined)));

  it('renews diagnostics on an edit, and when a document that they depend on changes', async () => {
    const { root } = fixture(SHOP_ECORE, { 'a.xmi': pot('a', 'b.xmi#x'), 'b.xmi': pot('b') });
    editor = await Editor.start(root);
    editor.open('a.xmi');
    const [{ range }] = await editor.untilCodes('a.xmi', ['unresolved-fragment']);
    editor.change('a.xmi', 'b.xmi#b', range);
    await editor.untilCodes('a.xmi', []);
    editor.open('b.xmi', pot('other'));
    await editor.untilCodes('a.xmi', ['unresolved-fragment']);
    editor.close('b.xmi');
    await editor.untilCodes('a.xmi', []);
    editor.open('shop.ecore', readFileSync(join(root, 'shop.ecore'), 'utf8').replace('"related"', '"similar"'));
    await editor.untilCodes('a.xmi', ['unknown-feature']);
  });

  it("answers in the client's spelling of a URI", async () => {
    const { root } = fixture(SHOP_ECORE, { 'a.xmi': pot('a', 'é%20[1].xmi#b'), 'é [1].xmi': pot('b') });
    editor = await Editor.start(root);
    const spelt = `${pathToFileURL(root).href}/%c3%a9%20[1].xmi`;
    editor.open(spelt);
    const [{ uri }] = await editor.ask('definition', 'a.xmi', onFragment(pot('a', 'é%20[1].xmi#b')));
    assert.equal(uri, spelt);
  });

  const inJar = pot('j', 'k.xmi#k');
  const intoJar = pot('a', 'platform:/plugin/lib/j.xmi#j');
  const withJar = () =>
    fixture(SHOP_ECORE, {
      'a.xmi': intoJar,
      'lib.jar': jar({ 'META-INF/MANIFEST.MF': 'Bundle-SymbolicName: lib\n', 'j.xmi': inJar, 'k.xmi': pot('k') }),
    });

  it('leads into a jar through a read-only copy, and onward from there', async () => {
    editor = await Editor.start(withJar().root);
    const [{ uri }] = await editor.ask('definition', 'a.xmi', onFragment(intoJar));
    assert.equal(readFileSync(fileURLToPath(uri), 'utf8'), inJar);
    assert.equal(statSync(fileURLToPath(uri)).mode & 0o222, 0);
    editor.open(uri);
    const [onward] = await editor.ask('definition', uri, onFragment(inJar));
    assert.equal(readFileSync(fileURLToPath(onward.uri), 'utf8'), pot('k'));
  });

  it('serves the content itself to a client that asks for it', async () => {
    editor = await Editor.start(withJar().root, { workspace: { textDocumentContent: {} } });
    const [{ uri }] = await editor.ask('definition', 'a.xmi', onFragment(intoJar));
    assert.match(uri, /^emf:\/j.xmi/);
    assert.deepEqual(await editor.request('workspace/textDocumentContent', { uri }), { text: inJar });
    const [onward] = await editor.ask('definition', uri, onFragment(inJar));
    assert.match(onward.uri, /^emf:\/k.xmi/);
  });

  it('takes settings at the start and as they change', async () => {
    const { root } = fixture(SHOP_ECORE, { 'a.xmi': pot('a', 'pathmap://LIB/b.xmi#x'), 'lib/b.xmi': pot('b') });
    editor = await Editor.start(root, {}, { initializationOptions: { uriMap: { 'pathmap://LIB/': 'lib/' } } });
    editor.open('a.xmi');
    await editor.untilCodes('a.xmi', ['unresolved-fragment']);
    editor.notify('workspace/didChangeConfiguration', { settings: { emf: { uriMap: {} } } });
    await editor.untilCodes('a.xmi', ['unmapped-uri']);
  });

  it('asks a client for its settings before it answers', async () => {
    const text = pot('a', 'pathmap://LIB/b.xmi#b');
    const { root } = fixture(SHOP_ECORE, { 'a.xmi': text, 'lib/b.xmi': pot('b') });
    const answers = { 'workspace/configuration': () => [{ uriMap: { 'pathmap://LIB/': 'lib/' } }] };
    editor = await Editor.start(root, { workspace: { configuration: true } }, {}, answers);
    assert.equal((await editor.ask('definition', 'a.xmi', onFragment(text)))[0].uri, editor.uri('lib/b.xmi'));
  });

  it('serves a lone file, and a folder that is added or removed', async () => {
    const { root } = fixture(SHOP_ECORE, { 'deep/a.xmi': pot('a') });
    editor = await Editor.start(root, { workspace: { workspaceFolders: true } }, { rootUri: null });
    editor.open('deep/a.xmi');
    await editor.untilCodes('deep/a.xmi', ['unknown-package']);
    const folders = [{ uri: pathToFileURL(root).href, name: 'models' }];
    editor.notify('workspace/didChangeWorkspaceFolders', { event: { added: folders, removed: [] } });
    await editor.untilCodes('deep/a.xmi', []);
    editor.notify('workspace/didChangeWorkspaceFolders', { event: { added: [], removed: folders } });
    await editor.untilCodes('deep/a.xmi', ['unknown-package']);
  });

  it('shows a bad configuration key in its file', async () => {
    editor = await Editor.start(tempFolder({ 'emf.config.json': '{ "uriMapp": {} }' }));
    const [{ message }] = await editor.untilCodes('emf.config.json', ['bad-configuration']);
    assert.match(message, /uriMapp/);
  });
});
