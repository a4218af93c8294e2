import assert from 'node:assert/strict';
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { itWith } from '../support/abilities.js';
import { Editor } from '../support/editor.js';
import { fixture } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';
import { jar, tempFolder } from '../support/temp-folder.js';

const pot = (id, related = '') => `<shop:Pot ${SHOP} xmi:id="${id}" related="${related && `shop:Pot ${related}`}"/>`;
const ON_ROOT = { position: { line: 0, character: 1 }, context: { includeDeclaration: false } };
const WATCHING = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };

describe('the server, across a workspace', () => {
  let editor;
  afterEach(() => editor.stop());
  const start = async (files, ...rest) => (editor = await Editor.start(fixture(SHOP_ECORE, files).root, ...rest));
  const path = (file) => join(editor.root, file);
  const received = (method, test = (params) => params !== null) =>
    editor.until(() => editor.received.find((each) => each.method === method && test(each.params)));

  /** Writes twice: before the watch may have begun, and when it has. */
  async function seesChanges(write) {
    editor.open('a.xmi');
    await editor.untilCodes('a.xmi', []);
    write('other');
    await editor.untilCodes('a.xmi', ['unresolved-fragment']);
    write('b');
    await editor.untilCodes('a.xmi', []);
  }

  it('finds references before the index is built, and from another folder', async () => {
    const { root } = fixture(SHOP_ECORE, {
      'one/a.xmi': pot('a'),
      'one/b.xmi': pot('b', 'a.xmi#a'),
      'two/c.xmi': pot('c', '../one/a.xmi#a'),
    });
    const workspaceFolders = ['one', 'two'].map((name) => ({ name, uri: pathToFileURL(join(root, name)).href }));
    editor = await Editor.start(root, {}, { workspaceFolders });
    const found = await editor.ask('references', 'one/a.xmi', ON_ROOT);
    assert.deepEqual(
      found.map(({ uri }) => uri),
      [editor.uri('one/b.xmi'), editor.uri('two/c.xmi')],
    );
  });

  it('reports progress and status', async () => {
    await start(Object.fromEntries(Array.from({ length: 30 }, (_, id) => [`${id}.xmi`, pot(id)])), {
      window: { workDoneProgress: true },
    });
    const { params } = await received('window/workDoneProgress/create');
    await new Promise((done) =>
      editor.connection.onUnhandledProgress(
        ({ token, value }) => token === params.token && value.kind === 'end' && done(token),
      ),
    );
    assert.deepEqual(await editor.request('workspace/executeCommand', { command: 'emf.status' }), {
      workspaces: [{ root: editor.root, projects: 0, documents: 31, indexed: 31 }],
    });
  });

  it('answers others while a request waits for the index', async () => {
    const long = `<shop:Shop ${SHOP}>${'<clerks/>'.repeat(20_000)}</shop:Shop>`;
    await start(Object.fromEntries(Array.from({ length: 150 }, (_, id) => [`${id}.xmi`, long])));
    const symbols = editor.request('workspace/symbol', { query: 'Pot' });
    const seen = new Set();
    while (!seen.has(151))
      seen.add((await editor.request('workspace/executeCommand', { command: 'emf.status' })).workspaces[0].indexed);
    assert.ok(
      [...seen].some((indexed) => indexed > 100 && indexed < 151),
      [...seen].join(),
    );
    assert.equal((await symbols)[0].name, 'Pot');
  });

  it('resolves lenses, and has them refreshed after a change elsewhere', async () => {
    await start(
      { 'a.xmi': pot('a'), 'b.xmi': pot('b', 'a.xmi#a') },
      { workspace: { codeLens: { refreshSupport: true } } },
    );
    const [lens] = await editor.ask('codeLens', 'a.xmi');
    assert.deepEqual((await editor.request('codeLens/resolve', lens)).command, {
      title: '1 reference',
      command: 'emf.showReferences',
      arguments: [editor.uri('a.xmi'), { line: 0, character: 0 }, await editor.ask('references', 'a.xmi', ON_ROOT)],
    });
    editor.open('b.xmi', pot('b'));
    await received('workspace/codeLens/refresh');
    assert.equal((await editor.request('codeLens/resolve', lens)).command.title, '');
    assert.deepEqual(await editor.ask('codeLens', 'a.xmi'), []);
  });

  it('walks the type hierarchy', async () => {
    await start({ 'a.xmi': pot('a') });
    const [item] = await editor.ask('prepareTypeHierarchy', 'a.xmi', ON_ROOT);
    const [above] = await editor.request('typeHierarchy/supertypes', { item });
    const below = await editor.request('typeHierarchy/subtypes', { item: above });
    assert.deepEqual(
      [item, above, ...below].map(({ name }) => name),
      ['Pot', 'Item', 'Tea', 'Pot'],
    );
  });

  it('says when it has capped a list', async () => {
    await start({
      'a.xmi': `<shop:Shop ${SHOP}>${'<items xsi:type="shop:Pot" name="pot"/>'.repeat(5001)}</shop:Shop>`,
    });
    assert.equal((await editor.request('workspace/symbol', { query: 'pot' })).length, 500);
    await received('window/showMessage', ({ message }) => message.includes('500 best symbols'));
    const position = { line: 0, character: `<shop:Shop ${SHOP}><i`.length };
    assert.equal((await editor.ask('implementation', 'a.xmi', { position })).length, 5000);
    await received('window/showMessage', ({ message }) => message.includes('first 5000'));
  });

  for (const [place, file, test] of [
    ['a scanned folder', 'sub/b.xmi', it],
    ['an ignored folder', 'built/deep/b.xmi', itWith('a watch that sees unlisted and renamed folders')],
  ]) {
    test(`sees a file change in ${place}`, async () => {
      await start({ '.gitignore': 'built/', 'a.xmi': pot('a', `${file}#b`), [file]: pot('b') });
      await seesChanges((id) => writeFileSync(path(file), pot(id)));
    });
  }

  it('sees a folder take the place of another, and then watches the new one', async () => {
    await start({ 'a.xmi': pot('a', 'sub/b.xmi#b'), 'sub/b.xmi': pot('b') });
    await seesChanges((id) => {
      renameSync(path('sub'), join(tempFolder(), 'old'));
      mkdirSync(path('sub'));
      writeFileSync(path('sub/b.xmi'), pot(id));
    });
    rmSync(path('sub/b.xmi'));
    await editor.untilCodes('a.xmi', ['missing-document']);
  });

  it('sees a bundle outside the root change, though the client watches', async () => {
    const bundle = (id) => jar({ 'META-INF/MANIFEST.MF': 'Bundle-SymbolicName: lib\n', 'b.xmi': pot(id) });
    const plugins = tempFolder({ 'lib.jar': bundle('b') });
    await start({ 'a.xmi': pot('a', 'platform:/plugin/lib/b.xmi#b') }, WATCHING, {
      initializationOptions: { bundles: [plugins] },
    });
    await seesChanges((id) => writeFileSync(join(plugins, 'lib.jar'), bundle(id)));
  });

  it("takes the client's events and saves", async () => {
    await start({ 'a.xmi': pot('a', 'b.xmi#b'), 'b.xmi': pot('b') }, WATCHING);
    await received(
      'client/registerCapability',
      ({ registrations }) => registrations[0].method === 'workspace/didChangeWatchedFiles',
    );
    const uri = editor.uri('b.xmi');
    await seesChanges((id) => {
      writeFileSync(path('b.xmi'), pot(id));
      if (id === 'b') editor.notify('textDocument/didSave', { textDocument: { uri } });
      else editor.notify('workspace/didChangeWatchedFiles', { changes: [{ uri, type: 2 }] });
    });
  });

  it('watches by itself when the client refuses to', async () => {
    const refuse = () => Promise.reject(new Error('No.'));
    await start(
      { 'a.xmi': pot('a', 'b.xmi#b'), 'b.xmi': pot('b') },
      WATCHING,
      {},
      { 'client/registerCapability': refuse },
    );
    await seesChanges((id) => writeFileSync(path('b.xmi'), pot(id)));
  });

  it('publishes for closed files while the setting is on and the file is there', async () => {
    await start({
      'a.xmi': pot('a', 'b.xmi#x'),
      'b.xmi': pot('b'),
      'c.xmi': pot('c', 'c.xmi#x'),
      'd.xmi': pot('d', 'd.xmi#x'),
    });
    const configure = (diagnoseClosedFiles) =>
      editor.notify('workspace/didChangeConfiguration', { settings: { emf: { diagnoseClosedFiles } } });
    configure(true);
    for (const file of ['a.xmi', 'c.xmi', 'd.xmi']) await editor.untilCodes(file, ['unresolved-fragment']);
    editor.open('b.xmi', pot('x'));
    await editor.untilCodes('a.xmi', []);
    rmSync(path('c.xmi'));
    await editor.untilCodes('c.xmi', []);
    configure(false);
    await editor.untilCodes('d.xmi', []);
  });
});
