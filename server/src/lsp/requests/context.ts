import type { ServerCapabilities } from 'vscode-languageserver/node';
import type { ServerSession } from '../server-session.js';

/** All that a handler sees of the session. It reaches models through `service`, and through tasks in the `background`. */
export type Context = Pick<
  ServerSession,
  | 'connection'
  | 'client'
  | 'service'
  | 'background'
  | 'request'
  | 'versionOf'
  | 'openingOf'
  | 'filesChanged'
  | 'shiftWarnings'
  | 'warn'
  | 'warnOnce'
>;

/** Registers the handlers of a request, and returns the capability that announces them. */
export type Serve = (context: Context) => ServerCapabilities;

/** A client says which commands it carries out by listing them in `experimental.commands`. */
export function hasCommand({ experimental }: Context['client'], name: string): boolean {
  const { commands } = (experimental ?? {}) as { commands?: unknown };
  return Array.isArray(commands) && commands.includes(name);
}
