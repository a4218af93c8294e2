import type { CodeAction, CodeActionParams, ServerCapabilities, WorkspaceEdit } from 'vscode-languageserver/node';
import type { Asked, Session } from './session.js';

/** A group of requests. The server merges what all of them offer. */
export interface LspFeature {
  /** Called once, when the client has said what it supports. Registers handlers and returns what they serve. */
  start?(session: Session): ServerCapabilities;
  /** Called once the client may be sent requests. */
  initialized?(session: Session): void;
  readonly codeActionKinds?: readonly string[];
  codeActions?(
    session: Session,
    asked: Asked,
    params: CodeActionParams,
    signal: AbortSignal,
  ): CodeAction[] | Promise<CodeAction[]>;
  /** The edit of an action that was listed without one. Undefined if the action's `data` is not this feature's. */
  resolveCodeAction?(session: Session, data: unknown, signal: AbortSignal): Promise<WorkspaceEdit | undefined>;
  /** By name, for `workspace/executeCommand`. The arguments come from the client and need checking. */
  readonly commands?: Readonly<
    Record<string, (session: Session, args: readonly unknown[], signal: AbortSignal) => unknown>
  >;
}
