import type { Worker } from 'node:worker_threads';
import {
  CancellationTokenSource,
  createMessageConnection,
  DidOpenTextDocumentNotification,
  LSPErrorCodes,
  PortMessageReader,
  PortMessageWriter,
  ResponseError,
  type MessageConnection,
  type NotificationType,
} from 'vscode-languageserver/node';
import { messageOf } from '../../io/io-error.js';
import type { ProgressReport } from '../progress.js';
import type { ServerSession } from '../server-session.js';
import {
  HOME,
  RUN,
  STATE,
  TASK_PROGRESS,
  WORKSPACES,
  type TaskAnswer,
  type WorkerSetup,
  type WorkerState,
} from './messages.js';
import { startWorker } from './start-worker.js';

function failureOf(error: NodeJS.ErrnoException | undefined): ResponseError {
  const message =
    error?.code === 'ERR_WORKER_OUT_OF_MEMORY'
      ? 'The background work ran out of memory. Add folders to "exclude" in emf.config.json, or give Node more with NODE_OPTIONS=--max-old-space-size=MEGABYTES.'
      : `The background work ended unexpectedly${error ? `: ${messageOf(error)}` : '.'}`;
  return new ResponseError(LSPErrorCodes.RequestFailed, message);
}

/** One worker thread, from its start to its end. It begins with the session's workspaces and buffers. */
export class WorkerLink {
  readonly connection: MessageConnection;
  /** Resolves when the thread has ended: with the reason, unless `stop` ended it. */
  readonly ended: Promise<ResponseError | undefined>;
  readonly #worker: Worker;
  /** For each task that has not answered, what gets its progress. */
  readonly #tasks = new Map<number, (report: ProgressReport) => void>();
  #lastId = 0;
  #sent = 0;
  /** How many notifications had been sent when a workspace last changed. */
  #sentAtChange = 0;
  #isOver = false;
  #failure: ResponseError | undefined;

  constructor(
    private readonly session: ServerSession,
    keepsIndex: boolean,
  ) {
    const { client, options, uris } = session;
    const workerData: WorkerSetup = {
      params: { capabilities: client },
      options,
      keepsIndex,
      spellings: uris.spellings,
    };
    const worker = (this.#worker = startWorker(workerData));
    this.connection = createMessageConnection(new PortMessageReader(worker), new PortMessageWriter(worker));
    let crash: Error | undefined;
    worker.on('error', (error: Error) => (crash = error));
    this.ended = new Promise((resolve) =>
      worker.once('exit', () => {
        if (!this.#isOver) this.#failure = failureOf(crash);
        this.#isOver = true;
        this.connection.dispose();
        resolve(this.#failure);
      }),
    );
    worker.unref();
    this.#listen();

    this.sendWorkspaces();
    for (const [uri, { root }] of uris.homes) this.send(HOME, { uri, root });
    for (const [uri, { text }] of session.openDocuments) {
      const textDocument = { uri, languageId: text.languageId, version: text.version, text: text.getText() };
      this.send(DidOpenTextDocumentNotification.method, { textDocument });
    }
  }

  get isOver(): boolean {
    return this.#isOver;
  }

  get isIdle(): boolean {
    return this.#tasks.size === 0;
  }

  send<P>(type: NotificationType<P> | string, params: P): void {
    if (this.#isOver) return;
    this.#sent++;
    this.connection.sendNotification(typeof type === 'string' ? type : type.method, params).catch(() => undefined);
  }

  sendWorkspaces(): void {
    this.send(WORKSPACES, { settings: this.session.settings, workspaces: this.session.workspaces.describe() });
  }

  /** Call it once the notification that tells of the change has been sent. */
  noteChange(): void {
    this.#sentAtChange = this.#sent;
  }

  /** Whether no change has overtaken a plan. Only the worker can tell which of the latest ones matter. */
  async isCurrent(answer: TaskAnswer<unknown>): Promise<boolean> {
    let state: WorkerState = answer;
    while (!this.#isOver && state.changes === answer.changes && state.seen < this.#sentAtChange)
      state = await this.connection.sendRequest(STATE).catch(() => state);
    return state.changes === answer.changes && state.seen >= this.#sentAtChange;
  }

  /** Settles when the task has ended in the worker. Undefined if the worker was stopped first. */
  async run(
    name: string,
    params: unknown,
    signal: AbortSignal,
    onProgress: (report: ProgressReport) => void,
  ): Promise<TaskAnswer<unknown> | undefined> {
    const id = ++this.#lastId;
    const source = new CancellationTokenSource();
    const cancel = (): void => source.cancel();
    signal.addEventListener('abort', cancel);
    this.#tasks.set(id, onProgress);
    try {
      return await this.connection.sendRequest(RUN, { id, name, params }, source.token);
    } catch (error) {
      if (!this.#isOver) throw error;
      if (this.#failure) throw this.#failure;
      return undefined;
    } finally {
      this.#tasks.delete(id);
      signal.removeEventListener('abort', cancel);
    }
  }

  stop(): void {
    this.#isOver = true;
    this.connection.dispose();
    void this.#worker.terminate();
  }

  #listen(): void {
    const { connection, session } = this;
    connection.onNotification(TASK_PROGRESS, ({ id, ...report }) => this.#tasks.get(id)?.(report));
    connection.onNotification(HOME, ({ uri, root }) => session.uris.setHome(uri, session.workspaces.at(root)));
    // The rest are messages for the user.
    connection.onNotification((method, params) => session.connection.sendNotification(method, params));
    connection.listen();
  }
}
