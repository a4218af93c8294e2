import {
  ErrorCodes,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  ShowMessageNotification,
  type CancellationToken,
  type ClientCapabilities,
  type Connection,
  type InitializeParams,
} from 'vscode-languageserver/node';
import { RequestError } from '../base/errors.js';
import type { EditorHost, FileOperation } from '../features/editor-host.js';
import { LanguageService } from '../features/language-service.js';
import { PlanRefusal } from '../refactor/edit-plan.js';
import type { URI } from '../uri/uri.js';
import { Workspace } from '../workspace/workspace.js';
import { signalOf } from './cancellation.js';
import { ClientUris, type ClientDocument } from './client-uris.js';
import type { Encoded } from './encoded.js';
import { ShiftWatch } from './worker/shift-watch.js';
import type { OpenText } from './open-text.js';
import { Workspaces } from './workspaces.js';

export interface OpenDocument extends ClientDocument {
  readonly text: OpenText;
  /** Differs each time that a document is opened, when its versions start anew. */
  readonly opening: number;
}

export interface ServerOptions {
  readonly allowedHosts?: readonly string[];
}

type Answer<R> = R | Encoded<R> | undefined;
type Handler<P, R> = (params: P, signal: AbortSignal) => Answer<R> | Promise<Answer<R>>;
/** An undefined answer is sent as null, which the protocol allows where the library's types do not. */
type RequestHandler<P, R> = (params: P, token: CancellationToken) => Promise<R>;

/** What a thread knows of one editor: its workspaces and buffers, and what it supports. */
export class Session implements EditorHost {
  readonly connection: Connection;
  readonly client: ClientCapabilities;
  readonly options: ServerOptions;
  readonly uris: ClientUris;
  readonly workspaces: Workspaces;
  readonly service: LanguageService = new LanguageService(this);
  /** By the client's URI. */
  readonly openDocuments = new Map<string, OpenDocument>();
  /** Called after a document was opened, edited or closed. */
  readonly documentListeners: ((clientURI: string) => void)[] = [];
  /** Called after the client has saved a document. */
  readonly saveListeners: (() => void)[] = [];
  /** Called after a request was handled. */
  readonly requestListeners: (() => void)[] = [];
  /** How many requests are being handled. */
  activeRequests = 0;
  /** Called when the client shuts us down. */
  readonly shutdownListeners: (() => void)[] = [];
  /** The settings of a workspace that the client has not been asked about yet. */
  settings: unknown;
  /** Pending while the client is being asked for settings, as answers would be wrong without them. */
  ready: Promise<unknown> = Promise.resolve();
  readonly shifts: ShiftWatch = new ShiftWatch(this);
  readonly #shownWarnings = new Set<string>();

  constructor(connection: Connection, params: Partial<InitializeParams>, options: ServerOptions) {
    const { allowedHosts } = (this.options = options);
    this.connection = connection;
    this.client = params.capabilities ?? {};
    this.settings = params.initializationOptions ?? undefined;
    this.uris = new ClientUris(this.client.workspace?.textDocumentContent !== undefined, () =>
      this.workspaces.folders.map(({ root }) => root),
    );
    this.workspaces = new Workspaces((root, shallow) => {
      const workspace = new Workspace(root, { settings: this.settings, allowedHosts, shallow });
      for (const { uri, isStandIn, text } of this.openDocuments.values())
        if (!isStandIn) workspace.setBuffer(uri, text.content);
      workspace.onDidChange(() => this.uris.forgetStandIns());
      return workspace;
    });
  }

  workspaceOf(uri: URI): Workspace {
    const home = this.uris.homes.get(uri.toString());
    return home && this.workspaces.all.includes(home) ? home : this.workspaces.of(uri);
  }

  fromEditor(clientURI: string): ClientDocument & { workspace: Workspace } {
    const { uri, isStandIn } = this.openDocuments.get(clientURI) ?? this.uris.fromClient(clientURI);
    return { workspace: this.workspaceOf(uri), uri, isStandIn };
  }

  supports(operation: FileOperation): boolean {
    return this.client.workspace?.workspaceEdit?.resourceOperations?.includes(operation) ?? false;
  }

  readonly versionOf = (clientURI: string): number | undefined => this.openDocuments.get(clientURI)?.text.version;

  readonly openingOf = (clientURI: string): number | undefined => this.openDocuments.get(clientURI)?.opening;

  /** Wraps a request's handler: it waits for settings, heeds cancellation, and answers a refusal or crash as an error. */
  readonly request = <P, R>(handle: Handler<P, R>): RequestHandler<P, R> => {
    return async (params, token) => {
      await this.ready;
      this.activeRequests++;
      try {
        const signal = signalOf(token);
        signal.throwIfAborted();
        return ((await handle(params, signal)) ?? null) as R;
      } catch (error) {
        if (error instanceof ResponseError) throw error;
        if (error instanceof RequestError) throw new ResponseError(ErrorCodes.InvalidParams, error.message);
        if (!(error instanceof PlanRefusal)) this.logCrash(error);
        throw new ResponseError(LSPErrorCodes.RequestFailed, error instanceof Error ? error.message : String(error));
      } finally {
        this.activeRequests--;
        for (const listener of this.requestListeners) listener();
      }
    };
  };

  /** Runs work that nobody waits for. A problem in it is logged, and the server stays up. */
  guard(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.logCrash(error);
    }
  }

  readonly warn = (message: string): void => {
    this.connection
      .sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message })
      .catch(() => undefined);
  };

  /** For requests that the editor repeats as the user types. */
  readonly warnOnce = (message: string): void => {
    if (!this.#shownWarnings.has(message)) this.warn(message);
    this.#shownWarnings.add(message);
  };

  logCrash(error: unknown): void {
    this.connection.console.error(error instanceof Error ? (error.stack ?? error.message) : String(error));
  }
}
