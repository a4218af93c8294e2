import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { describeWith } from '../support/abilities.js';
import { URIConverter } from '../../server/src/io/uri-converter.js';
import { assertFails, bundled, uri } from './fixtures.js';

// Reads block this thread, so the two servers run in another. The second only counts its visitors.
const SERVERS = `
const { parentPort, workerData: visits } = require('node:worker_threads');
const listen = (serve) => new Promise((resolve) => {
  const server = require('node:http').createServer(serve).listen(0, '127.0.0.1', () => resolve('127.0.0.1:' + server.address().port));
});
(async () => {
  const other = await listen((request, response) => { Atomics.add(visits, 0, 1); response.end('other'); });
  const redirects = { '/near': '/model', '/far': 'http://' + other + '/', '/loop': '/loop', '/file': 'file:///absent' };
  const main = await listen(({ url }, response) => {
    if (redirects[url]) response.writeHead(302, { location: redirects[url] }).end();
    else if (url === '/model') response.writeHead(200, { 'content-length': 4 }).end('<a/>');
    else if (url === '/endless') response.write('x'.repeat(5000));
    else if (url === '/broken') response.destroy();
    else response.writeHead(url === '/fault' ? 500 : 404).end();
  });
  parentPort.postMessage([main, other]);
})();`;

describeWith('TCP connections')('reading over HTTP', () => {
  const visits = new Int32Array(new SharedArrayBuffer(4));
  let worker: Worker, main: string, other: string;
  const at = (path: string) => uri(`http://${main}/${path}`);
  const allowing = (options = {}) => new URIConverter({ allowedHosts: [main], ...options });

  before(async () => {
    worker = new Worker(SERVERS, { eval: true, execArgv: [], workerData: visits });
    [[main, other]] = await once(worker, 'message');
  });
  beforeEach(() => Atomics.store(visits, 0, 0));
  after(() => worker.terminate());

  it('reads from an allowed host', () => {
    assert.equal(allowing().readText(at('near')).text, '<a/>');
    assert.deepEqual(allowing().getAttributes(at('model')), { readOnly: true, length: 4 });
    assert.equal(allowing().exists(at('absent')), false);
    assertFails(() => allowing().write(at('model'), Buffer.from('')), 'read-only');
  });

  it('asks no other host, also through mappings, archives and redirects', () => {
    for (const converter of [new URIConverter(), allowing()]) {
      converter.uriMap.set(uri('m:/'), uri(`http://${other}/`));
      for (const text of [`http://${other}/a`, `http://${main}@${other}/a`, 'm:/a', 'jar:m:/a!/b']) {
        assert.equal(converter.exists(uri(text)), false);
        assertFails(() => converter.read(uri(text)), 'unmapped-uri', /allowed hosts/);
      }
    }
    for (const path of ['far', 'file']) assertFails(() => allowing().read(at(path)), 'unmapped-uri', /not allowed/);
    assert.equal(Atomics.load(visits, 0), 0);
    assert.equal(allowing({ allowedHosts: [main, other] }).readText(at('far')).text, 'other');
    assert.equal(Atomics.load(visits, 0), 1);
  });

  it('names each failure', () => {
    assertFails(() => allowing().read(at('absent')), 'missing-document', /404/);
    assertFails(() => allowing().read(at('fault')), 'unreadable', /500/);
    assertFails(() => allowing().read(at('broken')), 'unreadable', /Cannot fetch/);
    assertFails(() => allowing().read(at('loop')), 'unreadable', /redirects more than/);
    assertFails(() => allowing({ httpTimeout: 300 }).read(at('endless')), 'unreadable', /within 300 ms/);
    assertFails(() => allowing({ limits: { documentBytes: 100 } }).read(at('endless')), 'limit-exceeded');
    assert.throws(() => allowing({ allowedHosts: [`http://${main}/`] }), /is not a host/);
  });

  it('works in a bundle', () => {
    const script = bundled(`import { URIConverter } from '../../server/src/io/uri-converter.js';
      import { URI } from '../../server/src/uri/uri.js';
      process.stdout.write(new URIConverter({ allowedHosts: ['${main}'] }).read(URI.createURI('${at('model')}')));`);
    assert.equal(String(execFileSync(process.execPath, [script])), '<a/>');
  });
});
