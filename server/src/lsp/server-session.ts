import {
  DidChangeTextDocumentNotification,
  DidCloseTextDocumentNotification,
  DidOpenTextDocumentNotification,
  Message,
  type Connection,
  type DidChangeTextDocumentParams,
  type InitializeParams,
} from 'vscode-languageserver/node';
import { recover } from '../io/changes/recover.js';
import type { Workspace } from '../workspace/workspace.js';
import { Background } from './background/background.js';
import { FILES_CHANGED } from './background/messages.js';
import { DiagnosticsPublisher } from './diagnostics.js';
import { ProgressReports } from './progress.js';
import { Session, type ServerOptions } from './session.js';
import { ShiftWarnings } from './shift-warnings.js';

const BUFFER_NOTIFICATIONS: readonly string[] = [
  DidOpenTextDocumentNotification.method,
  DidChangeTextDocumentNotification.method,
  DidCloseTextDocumentNotification.method,
];

/** The session of the main thread. It answers questions about one document, and has no index. */
export class ServerSession extends Session {
  readonly progress: ProgressReports = new ProgressReports(this.connection, this.client);
  readonly background: Background = new Background(this);
  readonly diagnostics: DiagnosticsPublisher = new DiagnosticsPublisher(this);
  readonly shiftWarnings: ShiftWarnings = new ShiftWarnings(this);
  /** Called when the user pauses and an index is complete again, with the paths outside it that documents lead to. */
  readonly indexedListeners: ((workspace: Workspace, sought: readonly string[]) => void)[] = [];

  constructor(connection: Connection, params: InitializeParams, options: ServerOptions) {
    super(connection, params, options);
    this.workspaces.listen({ added: ({ root }) => recover(root).forEach(({ message }) => this.warn(message)) });
  }

  /** Has a message of the client's handled. What it says of buffers goes to the workers as well. */
  receive<T>(message: Message, handle: (message: Message) => T): T {
    if (!Message.isNotification(message) || !BUFFER_NOTIFICATIONS.includes(message.method)) return handle(message);
    this.background.send(message.method, message.params);
    const handled = handle(message);
    if (message.method === DidChangeTextDocumentNotification.method)
      this.guard(() => this.shiftWarnings.expectAfter(message.params as DidChangeTextDocumentParams));
    return handled;
  }

  /** Tells the workspaces, here and in the workers, what has happened on disk. */
  readonly filesChanged = (paths: readonly string[], workspaces = this.workspaces.all): void => {
    this.background.send(FILES_CHANGED, { roots: workspaces.map(({ root }) => root), paths });
    for (const workspace of workspaces) this.guard(() => workspace.filesChanged(paths));
  };
}
