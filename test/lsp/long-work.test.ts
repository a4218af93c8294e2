import assert from 'node:assert/strict';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CancellationTokenSource, LSPErrorCodes } from 'vscode-languageserver/node';
import { Editor } from '../support/editor.js';
import { fixture } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';
import { workerTrap } from '../support/worker-trap.js';

const pot = (id, related = '') => `<shop:Pot xmi:id="${id}" ${SHOP} related="${related && `shop:Pot ${related}`}"/>`;
const FILES = { 'a.xmi': pot('a'), 'b.xmi': pot('b', 'a.xmi#a'), 'trap.xmi': pot('t') };
const ON_ID = { position: { line: 0, character: '<shop:Pot xmi:id="'.length } };
const CAPABILITIES = { window: { workDoneProgress: true }, workspace: { workspaceEdit: { documentChanges: true } } };
const CANCELLED = { code: LSPErrorCodes.RequestCancelled };

describe('long work in the editor', () => {
  let editor, trap, progress;
  afterEach(() => (trap.release(), editor?.stop()));

  async function start(files, ...trapped: Parameters<typeof workerTrap>) {
    trap = workerTrap(...trapped);
    const { root } = fixture(SHOP_ECORE, files);
    editor = await trap.start(() => Editor.start(root, CAPABILITIES));
    progress = [];
    editor.connection.onUnhandledProgress(({ token, value }) => progress.push({ token, ...value }));
    editor.open('a.xmi');
  }
  const rename = (more = {}, token?) =>
    editor.request(
      'textDocument/rename',
      { textDocument: { uri: editor.uri('a.xmi') }, ...ON_ID, newName: 'z', ...more },
      token,
    );
  const editedFiles = ({ documentChanges }) => documentChanges.map(({ textDocument }) => textDocument.uri).sort();
  const BOTH = () => ['a.xmi', 'b.xmi'].map((file) => editor.uri(file));
  const hover = () => editor.ask('hover', 'a.xmi', { position: { line: 0, character: 2 } });
  /** A request is answered after all that was sent before it, so each round brings the news. */
  async function shown(test) {
    while (!progress.some(test)) await hover();
    return progress.find(test);
  }

  it('holds up neither a hover nor diagnostics', async () => {
    await start(FILES, 'reading trap.xmi', 'wait');
    const renaming = rename();
    await trap.sprung();
    assert.match((await hover()).contents.value, /Pot/);
    editor.open('b.xmi');
    await editor.untilCodes('b.xmi', []);
    trap.release();
    assert.deepEqual(editedFiles(await renaming), BOTH());
  });

  it('is cancelled at once, also while the worker cannot stop', async () => {
    await start(FILES, 'reading trap.xmi', 'wait');
    const source = new CancellationTokenSource();
    const renaming = rename({ workDoneToken: 'mine' }, source.token);
    await trap.sprung();
    source.cancel();
    await assert.rejects(renaming, CANCELLED);
    assert.deepEqual(
      progress.map(({ token, kind, title }) => [token, kind, title]),
      [
        ['mine', 'begin', 'Renaming'],
        ['mine', 'end', undefined],
      ],
    );
    trap.release();
    assert.deepEqual(editedFiles(await rename()), BOTH());
  });

  for (const [owner, params] of Object.entries({ server: {}, client: { workDoneToken: 7 } })) {
    it(`is cancelled from its progress, with a token of the ${owner}'s`, async () => {
      await start(FILES, 'reading trap.xmi', 'wait');
      const renaming = rename(params);
      const { token, cancellable } = await shown(({ title }) => title === 'Renaming');
      assert.equal(cancellable, true);
      editor.notify('window/workDoneProgress/cancel', { token });
      await assert.rejects(renaming, CANCELLED);
      assert.equal(progress.at(-1).kind, 'end');
    });
  }

  it('reports how far a rename has got', async () => {
    await start(FILES, 'reading trap.xmi', 'wait');
    const renaming = rename({ workDoneToken: 'mine' });
    await trap.sprung();
    trap.release();
    await renaming;
    const percentages = progress.filter(({ kind }) => kind === 'report').map(({ percentage }) => percentage);
    assert.deepEqual(percentages, [0, 50]);
  });

  it('never passes on a plan that an edit has overtaken', async () => {
    await start(FILES, 'encoding an edit', 'wait');
    editor.open('b.xmi');
    const renaming = rename();
    await trap.sprung();
    const version = editor.change('b.xmi', `\n${FILES['b.xmi']}`);
    await hover();
    trap.release();
    const { textDocument, edits } = (await renaming).documentChanges.find(
      (each) => each.textDocument.uri === editor.uri('b.xmi'),
    );
    assert.deepEqual([textDocument.version, edits[0].range.start.line], [version, 1]);
  });

  it('makes a plan again when a model changes under it', async () => {
    await start(FILES, 'reading trap.xmi', 'wait');
    const renaming = rename();
    await trap.sprung();
    editor.open('new.xmi', pot('n', 'a.xmi#a'));
    await hover();
    trap.release();
    assert.deepEqual(editedFiles(await renaming), [...BOTH(), editor.uri('new.xmi')]);
  });

  it('plans a rename and a move though a log is being written all the while', async () => {
    const filler = '<clerks/>'.repeat(20_000);
    const long = `<shop:Shop ${SHOP} featured="shop:Pot a.xmi#a">${filler}</shop:Shop>`;
    const referrers = Object.fromEntries(Array.from({ length: 20 }, (_, id) => [`${id}.xmi`, long]));
    await start({ 'a.xmi': pot('a'), ...referrers }, 'reading trap.xmi', 'wait');
    const logging = setInterval(() => {
      appendFileSync(join(editor.root, 'build.log'), 'Still building.\n');
      editor.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: editor.uri('build.log'), type: 2 }] });
    }, 20);
    try {
      assert.equal(editedFiles(await rename()).length, 21);
      const files = [{ oldUri: editor.uri('a.xmi'), newUri: editor.uri('z.xmi') }];
      assert.equal(editedFiles(await editor.request('workspace/willRenameFiles', { files })).length, 20);
    } finally {
      clearInterval(logging);
    }
  });

  it('looks at each closed file once more, as the editor may not report a change', async () => {
    trap = workerTrap('seeking mentions in trap.java', 'wait');
    const { root } = fixture(SHOP_ECORE, { 'a.xmi': `<shop:Pot stock="1" ${SHOP}/>`, 'trap.java': 'getStock()' });
    const watching = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
    editor = await trap.start(() => Editor.start(root, watching));
    const lines = readFileSync(join(root, 'shop.ecore'), 'utf8').split('\n');
    const line = lines.findIndex((each) => each.includes('"stock"'));
    const position = { line, character: lines[line].indexOf('stock') };
    const renaming = editor.ask('rename', 'shop.ecore', { position, newName: 'amount' });
    await trap.sprung();
    writeFileSync(join(root, 'a.xmi'), `\n<shop:Pot stock="1" ${SHOP}/>`);
    trap.release();
    assert.equal((await renaming).changes[editor.uri('a.xmi')][0].range.start.line, 1);
  });

  it('is cancelled by a shutdown', async () => {
    await start(FILES, 'reading trap.xmi', 'wait');
    const renaming = assert.rejects(rename(), CANCELLED);
    await trap.sprung();
    await editor.stop();
    await renaming;
    editor = undefined;
  });

  /** Another element comes to stand where the renamed one stood. */
  const displaced = pot('other');
  for (const [how, change] of Object.entries({
    'is edited': () => editor.change('a.xmi', displaced),
    'is opened again at the same version': () => (editor.close('a.xmi'), editor.open('a.xmi', displaced)),
    'changes on disk while it is closed': () => {
      editor.close('a.xmi');
      writeFileSync(join(editor.root, 'a.xmi'), displaced);
      editor.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: editor.uri('a.xmi'), type: 2 }] });
    },
  })) {
    it(`gives a plan up if the document that it was asked in ${how}`, async () => {
      await start(FILES, 'encoding an edit', 'wait');
      const renaming = rename();
      await trap.sprung();
      change();
      await hover();
      trap.release();
      await assert.rejects(renaming, { code: LSPErrorCodes.ContentModified });
    });
  }

  for (const [action, message] of [
    ['crash', /background work ended unexpectedly/],
    ['fill the heap', /ran out of memory.*max-old-space-size/],
  ] as const) {
    it(`says so if a worker should ${action}, and starts another with the open buffers`, async () => {
      await start(FILES, 'reading trap.xmi', action, '--max-old-space-size=128');
      editor.open('new.xmi', pot('n', 'a.xmi#a'));
      await assert.rejects(rename(), { code: LSPErrorCodes.RequestFailed, message });
      assert.deepEqual(editedFiles(await rename()), [...BOTH(), editor.uri('new.xmi')]);
    });
  }

  it('ends a drawing that does not stop when it is cancelled, and searches meanwhile', async () => {
    const draw = (file, token?) =>
      editor.request(
        'workspace/executeCommand',
        { command: 'emf.preview', arguments: [{ uri: editor.uri(file) }] },
        token,
      );
    await start({ ...FILES, '.gitignore': 'trap.xmi' }, 'reading trap.xmi', 'wait');
    const source = new CancellationTokenSource();
    const stuck = draw('trap.xmi', source.token);
    await trap.sprung();
    assert.equal((await editor.request('workspace/symbol', { query: 'Pot' }))[0].name, 'Pot');
    const next = draw('shop.ecore');
    source.cancel();
    await assert.rejects(stuck, CANCELLED);
    assert.match((await next).svg, /Shelf/);
  });

  it('pauses indexing that is cancelled, until a request needs the index', async () => {
    const many = Object.fromEntries(Array.from({ length: 30 }, (_, id) => [`z${id}.xmi`, pot(`z${id}`, 'a.xmi#a')]));
    await start({ ...FILES, ...many }, 'reading trap.xmi', 'wait');
    await trap.sprung();
    const { token } = await shown(({ title }) => title?.startsWith('Indexing'));
    editor.notify('window/workDoneProgress/cancel', { token });
    await shown(({ kind }) => kind === 'end');
    trap.release();
    const indexed = async () =>
      (await editor.request('workspace/executeCommand', { command: 'emf.status' })).workspaces[0].indexed;
    const paused = await indexed();
    await new Promise((done) => setTimeout(done, 600));
    assert.equal(await indexed(), paused);
    assert.ok(paused < 34);
    assert.equal((await editor.ask('references', 'a.xmi', { ...ON_ID, context: {} })).length, 31);
  });
});
