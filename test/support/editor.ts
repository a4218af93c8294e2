// Plays an editor against the built server.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { BIN } from './command.js';

const running = new Set();
process.on('exit', () => running.forEach((server) => server.kill()));

/** For each wait that is not over, a function that says what it expects and what it has got. */
const unmet = new Set<() => string>();
// A wait has no clock of its own. When Mocha gives up on the test, its bare "Timeout" gains the reason.
globalThis.afterEach?.(function () {
  const { err } = this.currentTest ?? {};
  if (err) err.stack = [...[...unmet].map((describeWait) => describeWait()), err.stack].join('\n');
  unmet.clear();
});

const show = (value) => inspect(value, { depth: 6, breakLength: 120, maxStringLength: 300, maxArrayLength: 20 });

export class Editor {
  /** The latest diagnostics, by URI. */
  diagnostics = new Map();
  /** Every notification and request from the server, as `{ method, params }`. */
  received = [];
  /** Answers to the server's requests, by method. Others get null. */
  answers = {};
  #versions = new Map();
  #waiting = new Set();

  /** `params` adds to or replaces those of `initialize`. */
  static async start(root, capabilities = {}, params = {}, answers = {}, readerOptions?) {
    const editor = Object.assign(new Editor(), { root, answers });
    editor.server = spawn(process.execPath, [BIN, '--stdio'], { stdio: ['pipe', 'pipe', 'inherit'] });
    running.add(editor.server);
    editor.connection = createMessageConnection(
      new StreamMessageReader(editor.server.stdout, readerOptions),
      new StreamMessageWriter(editor.server.stdin),
    );
    editor.connection.onNotification((method, params) => editor.#receive(method, params));
    editor.connection.onRequest((method, params) => editor.#receive(method, params));
    editor.connection.listen();
    const rootUri = pathToFileURL(root).href;
    ({ capabilities: editor.capabilities } = await editor.request('initialize', {
      processId: process.pid,
      rootUri,
      capabilities,
      ...params,
    }));
    editor.notify('initialized', {});
    return editor;
  }

  /** A URI, or a path from the root, as a URI. */
  uri(file) {
    if (/^[a-z][\w+.-]+:/i.test(file)) return file;
    // A drive is spelt as VS Code does, and as the server does for files that the client has not named.
    const { href } = pathToFileURL(resolve(this.root, file));
    return href.replace(/^file:\/\/\/([A-Z]):/, (_, drive) => `file:///${drive.toLowerCase()}%3A`);
  }

  request(method, params, token?) {
    return token ? this.connection.sendRequest(method, params, token) : this.connection.sendRequest(method, params);
  }

  notify(method, params) {
    void this.connection.sendNotification(method, params);
  }

  /** A `textDocument/…` request. */
  ask(method, file, params = {}) {
    return this.request(`textDocument/${method}`, { textDocument: { uri: this.uri(file) }, ...params });
  }

  open(file, text = readFileSync(new URL(this.uri(file)), 'utf8')) {
    this.#versions.set(file, 1);
    this.notify('textDocument/didOpen', { textDocument: { uri: this.uri(file), languageId: 'emf', version: 1, text } });
  }

  /** Replaces a range, or without one the whole text. Returns the new version. */
  change(file, text, range?) {
    const version = this.#versions.get(file) + 1;
    this.#versions.set(file, version);
    this.notify('textDocument/didChange', {
      textDocument: { uri: this.uri(file), version },
      contentChanges: [range ? { range, text } : { text }],
    });
    return version;
  }

  close(file) {
    this.notify('textDocument/didClose', { textDocument: { uri: this.uri(file) } });
  }

  /**
   * Resolves with the condition's value once that is truthy. It is tried after each message from the server.
   * If the test times out first, its failure shows `expected` and what `got` gives.
   */
  until(condition, expected = String(condition), got = () => ({ lastMessages: this.received.slice(-5) })) {
    const describeWait = () => `Expected: ${expected}\nGot: ${show(got())}`;
    unmet.add(describeWait);
    return new Promise((done) => {
      const attempt = () => {
        const value = condition();
        if (!value) return;
        this.#waiting.delete(attempt);
        unmet.delete(describeWait);
        done(value);
      };
      this.#waiting.add(attempt);
      attempt();
    });
  }

  /** Waits until the file has exactly these codes, and returns its diagnostics. */
  untilCodes(file, codes) {
    const found = () => this.diagnostics.get(this.uri(file));
    return this.until(
      () =>
        found()
          ?.map(({ code }) => code)
          .join() === codes.join() && found(),
      `the codes ${show(codes)} in ${file}`,
      () => found()?.map(({ code, message }) => `${code}: ${message}`) ?? 'no diagnostics were published for it',
    );
  }

  async stop() {
    const exited = once(this.server, 'exit');
    await this.connection.sendRequest('shutdown');
    await this.connection.sendNotification('exit');
    await exited;
    this.connection.dispose();
    running.delete(this.server);
  }

  #receive(method, params) {
    this.received.push({ method, params });
    if (method === 'textDocument/publishDiagnostics') this.diagnostics.set(params.uri, params.diagnostics);
    for (const attempt of [...this.#waiting]) attempt();
    return this.answers[method]?.(params) ?? null;
  }
}
