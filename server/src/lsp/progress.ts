import {
  WorkDoneProgress,
  WorkDoneProgressCancelNotification,
  WorkDoneProgressCreateRequest,
  type ClientCapabilities,
  type Connection,
  type ProgressToken,
  type WorkDoneProgressBegin,
  type WorkDoneProgressEnd,
  type WorkDoneProgressReport,
} from 'vscode-languageserver/node';
import { cancellationError } from './cancellation.js';

export interface ProgressOptions {
  /** The one that the client sent with its request. */
  readonly token?: ProgressToken;
  /** Without a token, work that is over sooner shows nothing. */
  readonly delayMs?: number;
}

export type ProgressReport = Pick<WorkDoneProgressReport, 'percentage' | 'message'>;

/** One piece of work, as the user sees it. */
export interface Progress {
  /** Aborted when the user cancels it. */
  readonly signal: AbortSignal;
  report(report: ProgressReport): void;
  end(): void;
}

/** Shows progress in the editor. The library's reporters cannot be cancelled when the token is the client's. */
export class ProgressReports {
  readonly #running = new Map<ProgressToken, AbortController>();
  #count = 0;

  constructor(
    private readonly connection: Connection,
    private readonly client: ClientCapabilities,
  ) {
    connection.onNotification(WorkDoneProgressCancelNotification.type, ({ token }) =>
      this.#running.get(token)?.abort(cancellationError()),
    );
  }

  begin(title: string, { token: given, delayMs = 0 }: ProgressOptions = {}): Progress {
    const { connection, client } = this;
    const token = given ?? `emf-${++this.#count}`;
    const controller = new AbortController();
    this.#running.set(token, controller);
    let latest: ProgressReport = {};
    let isShown = false;
    let isOver = false;
    const send = (value: WorkDoneProgressBegin | WorkDoneProgressReport | WorkDoneProgressEnd): void =>
      void connection.sendProgress(WorkDoneProgress.type, token, value).catch(() => undefined);
    const show = (): void => {
      isShown = true;
      // Without a percentage here, a client may ignore those that follow.
      send({ kind: 'begin', title, cancellable: true, percentage: 0, ...latest });
      // A client keeps a token that it has accepted until that ends.
      if (isOver) send({ kind: 'end' });
    };
    const create = (): void =>
      void connection.sendRequest(WorkDoneProgressCreateRequest.type, { token }).then(show, () => undefined);
    let timer: NodeJS.Timeout | undefined;
    if (given !== undefined) show();
    else if (client.window?.workDoneProgress && delayMs === 0) create();
    else if (client.window?.workDoneProgress) timer = setTimeout(create, delayMs).unref();
    return {
      signal: controller.signal,
      report(report) {
        latest = report;
        if (isShown && !isOver) send({ kind: 'report', cancellable: true, ...report });
      },
      end: () => {
        clearTimeout(timer);
        this.#running.delete(token);
        if (isShown && !isOver) send({ kind: 'end' });
        isOver = true;
      },
    };
  }
}
