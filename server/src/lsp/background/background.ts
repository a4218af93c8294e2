import { LSPErrorCodes, ResponseError, type NotificationType, type ProgressToken } from 'vscode-languageserver/node';
import type { PieceText } from '../../base/piece-text.js';
import { readDocumentText } from '../../resource/document-text.js';
import { cancellationError } from '../cancellation.js';
import type { Progress } from '../progress.js';
import type { ServerSession } from '../server-session.js';
import type { Task } from '../task.js';
import { HOME, SHUT_DOWN, type TaskAnswer } from './messages.js';
import { WorkerLink } from './worker-link.js';

/** Work that is over sooner would only make the status bar flicker. */
const PROGRESS_DELAY_MS = 200;
/** A plan that a change has overtaken is made again. */
const MOST_ATTEMPTS = 3;
/** The worker that draws is ended when it has had nothing to do for this long, */
const DRAWING_IDLE_MS = 60_000;
/** or when a cancelled task goes on for this long, as a layout by Graphviz may. */
const DRAWING_PATIENCE_MS = 500;

export interface RunOptions {
  readonly signal: AbortSignal;
  /** The token for progress that came with the client's request. */
  readonly workDoneToken?: ProgressToken;
  /** In place of the task's own. */
  readonly title?: string;
}

/** Changes have overtaken each try at a plan. */
export class OvertakenError extends ResponseError {
  constructor(code: number, message: string) {
    super(code, message);
    // The library's constructor sets its own.
    Object.setPrototypeOf(this, OvertakenError.prototype);
  }
}

/**
 * Tells whether a position in the document still means what it did. A version would not: a closed file has none, and
 * one that is opened again starts anew.
 */
function watchText(session: ServerSession, clientURI: string): () => boolean {
  const read = (): PieceText | string => {
    const { workspace, uri } = session.fromEditor(clientURI);
    return session.openDocuments.get(clientURI)?.text.content ?? readDocumentText(workspace.uriConverter, uri).text;
  };
  const first = read();
  return () => {
    const now = read();
    return now === first || (now.length === first.length && now.toString() === first.toString());
  };
}

/** Settles as the promise does, or rejects as soon as the signal is aborted. */
function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

/**
 * Runs tasks in worker threads, each with workspaces of its own that follow the session's. One keeps the index, and
 * one draws. A worker starts when it is needed, and so again after a crash.
 */
export class Background {
  /** Called with each new worker that keeps the index. */
  readonly indexWorkerListeners: ((link: WorkerLink) => void)[] = [];
  #indexing: WorkerLink | undefined;
  #drawing: WorkerLink | undefined;
  #drawingTimer: NodeJS.Timeout | undefined;
  /** For each task that has not answered, what cancels it. */
  readonly #running = new Set<() => void>();
  readonly #writing = new Set<Promise<unknown>>();

  constructor(private readonly session: ServerSession) {
    const sendWorkspaces = (): void => this.#links.forEach((link) => link.sendWorkspaces());
    session.workspaces.listen({
      added: (workspace) => {
        sendWorkspaces();
        workspace.onDidChange(({ scopes }) => {
          // The settings may be new.
          if (scopes.has('layout')) sendWorkspaces();
          for (const link of this.#links) link.noteChange();
        });
      },
      removed: sendWorkspaces,
    });
    session.uris.homeListeners.push((uri, { root }) => this.send(HOME, { uri, root }));
  }

  /** Only a request starts the index's worker again then, as what made it crash may do so again. */
  get hasCrashed(): boolean {
    return this.#indexing?.isOver ?? false;
  }

  /** Starts the worker that keeps the index, unless it runs. */
  indexWorker(): WorkerLink {
    if (this.#indexing && !this.#indexing.isOver) return this.#indexing;
    const link = (this.#indexing = new WorkerLink(this.session, true));
    for (const listener of this.indexWorkerListeners) listener(link);
    return link;
  }

  /** To the workers that run. */
  send<P>(type: NotificationType<P> | string, params: P): void {
    for (const link of this.#links) link.send(type, params);
  }

  async run<P extends { readonly uri?: string }, R>(task: Task<P, R>, params: P, options: RunOptions): Promise<R> {
    const { session } = this;
    const { uri } = params;
    // A file outside all workspaces gets one, here and thereby in the worker.
    if (uri !== undefined) session.fromEditor(uri);
    const isSameText = uri !== undefined && task.kind === 'plans' ? watchText(session, uri) : () => true;
    const { title = task.title, workDoneToken: token } = options;
    const progress = title ? session.progress.begin(title, { token, delayMs: PROGRESS_DELAY_MS }) : undefined;
    const controller = new AbortController();
    const { signal } = controller;
    const cancel = (): void => controller.abort(cancellationError());
    if (options.signal.aborted) cancel();
    for (const each of [options.signal, progress?.signal]) each?.addEventListener('abort', cancel);
    this.#running.add(cancel);
    // A request that waits for a worker holds no document here, and keeps nothing on this thread from going on.
    session.activeRequests--;
    try {
      for (let attempt = 0; attempt < MOST_ATTEMPTS && isSameText(); attempt++) {
        signal.throwIfAborted();
        const link = task.kind === 'draws' ? this.#drawingWorker() : this.indexWorker();
        const answer = await this.#attempt(link, task, params, signal, progress);
        if (!answer || answer.isOutdated) continue;
        const isCurrent = task.kind !== 'plans' || (await unlessAborted(link.isCurrent(answer), signal));
        if (isCurrent && isSameText()) return answer.result as R;
      }
      // Editors pass over `ContentModified` in silence, which is right only if the user has typed on.
      const code = isSameText() ? LSPErrorCodes.RequestFailed : LSPErrorCodes.ContentModified;
      throw new OvertakenError(code, 'The workspace changed while this was being worked out. Try again.');
    } finally {
      session.activeRequests++;
      this.#running.delete(cancel);
      progress?.end();
    }
  }

  /** Cancels all work, and resolves once no task is writing files. */
  async shutDown(): Promise<void> {
    this.send(SHUT_DOWN, {});
    for (const cancel of this.#running) cancel();
    await Promise.allSettled(this.#writing);
  }

  #attempt(
    link: WorkerLink,
    { name, kind }: Task,
    params: unknown,
    signal: AbortSignal,
    progress: Progress | undefined,
  ): Promise<TaskAnswer<unknown> | undefined> {
    const running = link.run(name, params, signal, (report) => progress?.report(report));
    if (kind === 'writes') {
      this.#writing.add(running);
      return running.finally(() => this.#writing.delete(running));
    }
    if (kind === 'draws') this.#endWhenDue(link, running, signal);
    return unlessAborted(running, signal);
  }

  #drawingWorker(): WorkerLink {
    if (!this.#drawing || this.#drawing.isOver) this.#drawing = new WorkerLink(this.session, false);
    // It has no index of its own to take evidence from.
    else this.#drawing.sendWorkspaces();
    return this.#drawing;
  }

  #endWhenDue(link: WorkerLink, running: Promise<unknown>, signal: AbortSignal): void {
    let patience: NodeJS.Timeout | undefined;
    const onAbort = (): void => void (patience = setTimeout(() => link.stop(), DRAWING_PATIENCE_MS).unref());
    const onEnd = (): void => {
      signal.removeEventListener('abort', onAbort);
      clearTimeout(patience);
      clearTimeout(this.#drawingTimer);
      this.#drawingTimer = setTimeout(() => this.#drawing?.isIdle && this.#drawing.stop(), DRAWING_IDLE_MS).unref();
    };
    signal.addEventListener('abort', onAbort);
    running.then(onEnd, onEnd);
  }

  get #links(): WorkerLink[] {
    return [this.#indexing, this.#drawing].flatMap((link) => (link && !link.isOver ? link : []));
  }
}
