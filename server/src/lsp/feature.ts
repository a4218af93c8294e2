import type { CodeAction, CodeActionParams, ServerCapabilities, WorkspaceEdit } from 'vscode-languageserver/node';
import type { Session } from './session.js';

/** A group of requests. The server merges what all of them offer. */
export interface LspFeature<S = Session> {
  /** Called once, when the client has said what it supports. Registers handlers and returns what they serve. */
  start?(session: S): ServerCapabilities;
  /** Called once the client may be sent requests. */
  initialized?(session: S): void;
  readonly codeActionKinds?: readonly string[];
  codeActions?(session: S, params: CodeActionParams, signal: AbortSignal): CodeAction[] | Promise<CodeAction[]>;
  /** The edit of an action that was listed without one. Undefined if the action's `data` is not this feature's. */
  resolveCodeAction?(session: S, data: unknown, signal: AbortSignal): Promise<WorkspaceEdit | undefined>;
  /** By name, for `workspace/executeCommand`. The arguments come from the client and need checking. */
  readonly commands?: Readonly<Record<string, (session: S, args: readonly unknown[], signal: AbortSignal) => unknown>>;
}
