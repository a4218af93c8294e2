// The least that a client needs: start the server, open a document, hear its diagnostics, ask for a definition.
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
// This package also exports the protocol's connection and messages, which serve both sides.
import {
  createProtocolConnection,
  DefinitionRequest,
  DidOpenTextDocumentNotification,
  ExitNotification,
  InitializedNotification,
  InitializeRequest,
  PublishDiagnosticsNotification,
  ShutdownRequest,
  type Diagnostic,
  type Location,
  type Position,
  type ProtocolConnection,
} from 'vscode-languageserver/node';

export class StdioClient {
  readonly #server: ChildProcess;
  readonly #connection: ProtocolConnection;
  /** Settles when the server's process has ended, so that nobody waits for a dead server. */
  readonly #ended: Promise<unknown>;
  readonly #awaited = new Map<string, (diagnostics: Diagnostic[]) => void>();

  private constructor(script: string) {
    const server = spawn(process.execPath, [script, '--stdio'], { stdio: ['pipe', 'pipe', 'inherit'] });
    this.#server = server;
    this.#connection = createProtocolConnection(server.stdout, server.stdin);
    this.#ended = once(server, 'close').finally(() => this.#connection.dispose());
    this.#connection.onNotification(PublishDiagnosticsNotification.type, ({ uri, diagnostics }) =>
      this.#awaited.get(uri)?.(diagnostics),
    );
    this.#connection.listen();
  }

  /** Starts the server in `script` on the workspace folder `root`. */
  static async start(script: string, root: string): Promise<StdioClient> {
    const client = new StdioClient(script);
    const params = { processId: process.pid, rootUri: pathToFileURL(root).href, capabilities: {} };
    await client.#connection.sendRequest(InitializeRequest.type, params);
    await client.#connection.sendNotification(InitializedNotification.type, {});
    return client;
  }

  /** Opens a file, and gives the first diagnostics that the server publishes for it. */
  async open(path: string): Promise<Diagnostic[]> {
    const uri = pathToFileURL(path).href;
    const published = new Promise<Diagnostic[]>((resolve) => this.#awaited.set(uri, resolve));
    const textDocument = { uri, languageId: 'emf', version: 1, text: readFileSync(path, 'utf8') };
    await this.#connection.sendNotification(DidOpenTextDocumentNotification.type, { textDocument });
    const died = this.#ended.then(() => Promise.reject(new Error(`The server ended with ${this.#server.exitCode}.`)));
    return Promise.race([published, died]);
  }

  async definition(path: string, position: Position): Promise<Location | undefined> {
    const textDocument = { uri: pathToFileURL(path).href };
    const answer = await this.#connection.sendRequest(DefinitionRequest.type, { textDocument, position });
    // A client that does not advertise links gets locations.
    return (answer as Location[] | null)?.at(0);
  }

  async stop(): Promise<void> {
    await this.#connection.sendRequest(ShutdownRequest.type);
    await this.#connection.sendNotification(ExitNotification.type);
    await this.#ended;
  }
}
