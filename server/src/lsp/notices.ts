import { MessageType, ShowMessageNotification } from 'vscode-languageserver/node';
import type { Session } from './session.js';

const told = new WeakMap<Session, Set<string>>();

export function tellUser({ connection }: Session, message: string): void {
  connection
    .sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message })
    .catch(() => undefined);
}

/** For requests that the editor repeats as the user types. */
export function tellUserOnce(session: Session, message: string): void {
  const messages = told.get(session) ?? new Set();
  if (!messages.has(message)) tellUser(session, message);
  told.set(session, messages.add(message));
}
