import assert from 'node:assert/strict';
import { fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { LSPErrorCodes } from 'vscode-languageserver/node';
import { itWith } from '../support/abilities.js';
import { BIN } from '../support/command.js';
import { Editor } from '../support/editor.js';
import { tempFolder } from '../support/temp-folder.js';
import {
  codesOf,
  diagnosticsOnOpening,
  faultsLoggedBy,
  jump,
  METAMODEL,
  placeIn,
  referrerTo,
  SUBJECT,
} from './support.js';

const OTHER = referrerTo('subject.xmi');
const FILES = { ...METAMODEL, 'subject.xmi': SUBJECT, 'other.xmi': OTHER };
const METHODS = ['definition', 'hover', 'references', 'completion', 'documentHighlight', 'documentSymbol'];

describe('the server stays up', () => {
  let editor;
  before(async () => (editor = await Editor.start(tempFolder({ ...FILES, 'gone/a.xmi': SUBJECT }))));
  after(() => editor.stop());
  afterEach(async () => {
    assert.deepEqual(
      await jump(editor, 'other.xmi', OTHER, '#late'),
      placeIn(editor, 'subject.xmi', SUBJECT, 'Sencha'),
    );
    assert.deepEqual(faultsLoggedBy(editor), []);
  });
  const askAll = (file, position) =>
    Promise.all(METHODS.map((method) => editor.ask(method, file, { position, context: { includeDeclaration: true } })));

  for (const uri of ['untitled:Untitled-1', 'git:/a.xmi?%7B%22ref%22%3A%22~%22%7D', 'vscode-vfs://github/a b/#c.xmi']) {
    it(`and serves the buffer ${uri}`, async () => {
      const text = SUBJECT.replace(/<related.*?>/, '').replace('"3"', '"x"');
      assert.deepEqual(codesOf(await diagnosticsOnOpening(editor, uri, text)), ['illegal-value']);
      assert.deepEqual(await jump(editor, uri, text, 'related="early'), placeIn(editor, uri, text, 'Assam'));
      editor.close(uri);
    });
  }

  it('when asked about what is not there', async () => {
    for (const file of ['none.xmi', 'gone', 'unknown://a/b.xmi', 'emf:/a.xmi?AAAA', `${editor.uri('a')}%00%zz.xmi`])
      assert.deepEqual(
        await askAll(file, { line: 0, character: 0 }),
        METHODS.map(() => null),
      );
  });

  it('at positions out of range', async () => {
    for (const [line, character] of [
      [1e9, 0],
      [2, 1e9],
      [-1, -1],
    ]) {
      const [definition] = await askAll('subject.xmi', { line, character });
      assert.equal(definition, null);
    }
  });

  it('after an edit out of range, or of a document that is not open', async () => {
    const far = { line: 1e9, character: 1e9 };
    editor.notify('textDocument/didChange', { textDocument: { uri: editor.uri('none.xmi') }, contentChanges: [] });
    editor.open('subject.xmi');
    editor.change('subject.xmi', '<', { start: far, end: far });
    await editor.untilCodes('subject.xmi', ['malformed-xml']);
    editor.close('subject.xmi');
  });

  it('when files vanish that it has listed', async () => {
    rmSync(join(editor.root, 'gone'), { recursive: true });
    await askAll('gone/a.xmi', { line: 2, character: 5 });
    const symbols = await editor.request('workspace/symbol', { query: 'Samovar' });
    assert.deepEqual(
      symbols.map(({ name }) => name),
      ['Samovar'],
    );
  });

  it('after a fault in a request, which it logs and answers as an error', async () => {
    await assert.rejects(editor.ask('definition', 'subject.xmi'), { code: LSPErrorCodes.RequestFailed });
    assert.match(faultsLoggedBy(editor).join(), /TypeError/);
    editor.received.length = 0;
  });

  it('after a message that is not JSON', () => {
    editor.server.stdin.write('Content-Length: 3\r\n\r\n{{{');
  });
});

describe('the server exits', () => {
  const initialize = () => ({
    jsonrpc: '2.0',
    id: 1,
    method: 'initialize',
    params: { rootPath: tempFolder(FILES), capabilities: {} },
  });
  const initialized = { jsonrpc: '2.0', method: 'initialized', params: {} };
  const framed = (message) =>
    `Content-Length: ${Buffer.byteLength(JSON.stringify(message))}\r\n\r\n${JSON.stringify(message)}`;

  /** Its file watcher, which starts after a moment, gives the process a reason of its own to go on. */
  const whenWatching = () => new Promise((done) => setTimeout(done, 1000));

  let server;
  afterEach(() => server.kill());
  const assertExits = async () => assert.equal(typeof (await once(server, 'exit'))[0], 'number');

  it('when its input closes', async () => {
    ({ server } = await Editor.start(tempFolder(FILES)));
    await whenWatching();
    server.stdin.end();
    await assertExits();
  });

  it('when the process that the client named has ended', async () => {
    const parent = spawn(process.execPath, ['-e', 'process.stdin.resume()']);
    ({ server } = await Editor.start(tempFolder(FILES), {}, { processId: parent.pid }));
    parent.stdin.end();
    await assertExits();
  });

  it('when its IPC channel closes', async () => {
    server = fork(BIN, ['--node-ipc'], { execArgv: [] });
    server.send(initialize());
    await once(server, 'message');
    server.send(initialized);
    await whenWatching();
    server.disconnect();
    await assertExits();
  });

  itWith('TCP connections')('when its socket closes', async () => {
    const listener = createServer().listen(0, '127.0.0.1');
    await once(listener, 'listening');
    server = spawn(process.execPath, [BIN, `--socket=${listener.address().port}`]);
    const [socket] = await once(listener, 'connection');
    listener.close();
    socket.write(framed(initialize()));
    await once(socket, 'data');
    socket.write(framed(initialized));
    await whenWatching();
    socket.destroy();
    await assertExits();
  });
});
