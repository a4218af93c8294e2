import type { CodeAction, CodeActionParams, ServerCapabilities } from 'vscode-languageserver/node';
import type { RunOptions } from './background/background.js';
import type { Encoded } from './encoded.js';
import type { ServerSession } from './server-session.js';

/** A group of requests. The server merges what all of them offer. */
export interface LspFeature<S = ServerSession> {
  /** Called once, when the client has said what it supports. Registers handlers and returns what they serve. */
  start?(session: S): ServerCapabilities;
  /** Called once the client may be sent requests. */
  initialized?(session: S): void;
  readonly codeActionKinds?: readonly string[];
  codeActions?(session: S, params: CodeActionParams, signal: AbortSignal): CodeAction[] | Promise<CodeAction[]>;
  /** Adds the edit to an action that was listed without one. Undefined if its `data` is not this feature's. */
  resolveCodeAction?(session: S, action: CodeAction, signal: AbortSignal): Promise<Encoded<CodeAction>> | undefined;
  /** By name, for `workspace/executeCommand`. The arguments come from the client and need checking. */
  readonly commands?: Readonly<Record<string, (session: S, args: readonly unknown[], options: RunOptions) => unknown>>;
}
