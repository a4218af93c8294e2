import assert from 'node:assert/strict';
import { fork, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { createMessageConnection, IPCMessageReader, IPCMessageWriter } from 'vscode-languageserver/node';
import { itWith } from '../support/abilities.js';
import { BIN, run } from '../support/command.js';
import { tempFolder } from '../support/temp-folder.js';

const INITIALIZE = { processId: null, rootUri: null, capabilities: {} };
const pipeName = () =>
  process.platform === 'win32' ? `\\\\.\\pipe\\emf-${randomUUID()}` : join(tempFolder(), 'client.sock');

describe('the protocol', () => {
  let server;
  afterEach(() => server?.kill());

  function connect(reader, writer) {
    const connection = createMessageConnection(reader, writer);
    connection.listen();
    return connection;
  }

  async function assertServes(connection) {
    const exited = once(server, 'exit');
    const { serverInfo } = await connection.sendRequest('initialize', INITIALIZE);
    assert.equal(serverInfo.name, 'emf-language-server');
    await connection.sendRequest('shutdown');
    await connection.sendNotification('exit');
    assert.equal((await exited)[0], 0);
  }

  async function assertCallsBack(address, argumentsFor) {
    const listener = createServer().listen(address);
    await once(listener, 'listening');
    server = spawn(process.execPath, [BIN, ...argumentsFor(listener.address())]);
    const [socket] = await once(listener, 'connection');
    listener.close();
    await assertServes(connect(socket, socket));
  }

  it("runs over Node's IPC", async () => {
    server = fork(BIN, ['--node-ipc'], { execArgv: [] });
    await assertServes(connect(new IPCMessageReader(server), new IPCMessageWriter(server)));
  });

  for (const flags of ['--socket=N', '--socket N', '--port=N', '--socket --port=N']) {
    itWith('TCP connections')(`runs over a loopback socket with ${flags}`, () =>
      assertCallsBack({ host: '127.0.0.1', port: 0 }, ({ port }) => flags.replace('N', port).split(' ')),
    );
  }

  it('runs over a pipe', () => assertCallsBack({ path: pipeName() }, (name) => [`--pipe=${name}`]));

  it('runs from its source, workers included', async () => {
    const main = join(import.meta.dirname, '../../server/src/cli/main.ts');
    server = spawn(process.execPath, ['--import=tsx', main, '--stdio']);
    const connection = connect(server.stdout, server.stdin);
    await connection.sendRequest('initialize', INITIALIZE);
    assert.deepEqual(await connection.sendRequest('workspace/symbol', { query: 'a' }), []);
  });

  it('says what is wrong with an address', () => {
    for (const [flag, message] of [
      ['--socket', /--socket needs a port number/],
      ['--port=http', /--port takes a port number, not 'http'/],
      ['--socket=0', /--socket takes a port number, not '0'/],
      ['--port=65536', /--port takes a port number, not '65536'/],
      [`--pipe=${pipeName()}`, /The client must listen before it starts the server/],
    ]) {
      const { status, stderr } = run(tempFolder(), flag);
      assert.equal(status, 2);
      assert.match(stderr, message);
    }
  });

  it('refuses requests before initialize and after shutdown', async () => {
    server = spawn(process.execPath, [BIN, '--stdio']);
    const connection = connect(server.stdout, server.stdin);
    const symbols = () => connection.sendRequest('workspace/symbol', { query: 'a' });
    await assert.rejects(symbols(), { code: -32002 });
    await assert.rejects(connection.sendRequest('shutdown'), { code: -32002 });
    await connection.sendRequest('initialize', INITIALIZE);
    await connection.sendNotification('initialized', {});
    await assert.rejects(connection.sendRequest('initialize', INITIALIZE), { code: -32600 });
    assert.deepEqual(await symbols(), []);
    await connection.sendRequest('shutdown');
    await assert.rejects(symbols(), { code: -32600 });
    await assert.rejects(connection.sendRequest('shutdown'), { code: -32600 });
    await connection.sendNotification('exit');
    assert.equal((await once(server, 'exit'))[0], 0);
  });

  it('exits with 1 when told to before initialize', async () => {
    server = spawn(process.execPath, [BIN, '--stdio']);
    await connect(server.stdout, server.stdin).sendNotification('exit');
    assert.equal((await once(server, 'exit'))[0], 1);
  });
});
