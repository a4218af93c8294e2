import type { NotificationType } from 'vscode-languageserver/node';
import { Session } from '../session.js';
import { ClosedDiagnostics } from './closed-diagnostics.js';
import { IdleWork } from './idle-work.js';

/** The session of a worker thread. Its connection leads to the main thread. */
export class WorkerSession extends Session {
  readonly idleWork: IdleWork = new IdleWork(this);
  readonly closedDiagnostics: ClosedDiagnostics = new ClosedDiagnostics(this);
  /** Called when the user pauses and an index is complete again. */
  readonly indexedListeners: (() => void)[] = [];

  tell<P>(type: NotificationType<P>, params: P): void {
    this.connection.sendNotification(type.method, params).catch((error: unknown) => this.logCrash(error));
  }
}
