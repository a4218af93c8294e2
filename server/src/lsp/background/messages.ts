// What the main thread and a worker tell each other, besides the client's own notifications about its buffers.
import {
  NotificationType,
  RequestType,
  RequestType0,
  type Diagnostic as LspDiagnostic,
  type InitializeParams,
} from 'vscode-languageserver/node';
import type { Diagnostic } from '../../resource/diagnostic.js';
import type { Range } from '../../xml/line-index.js';
import type { ProgressReport } from '../progress.js';
import type { ServerOptions } from '../session.js';
import type { WorkspaceDescription } from '../workspaces.js';

export interface WorkerSetup {
  readonly params: Pick<InitializeParams, 'capabilities'>;
  readonly options: ServerOptions;
  readonly keepsIndex: boolean;
  /** Every URI of a file or buffer that the client has named so far. */
  readonly spellings: readonly string[];
}

// To a worker.

export const WORKSPACES = new NotificationType<{ settings: unknown; workspaces: WorkspaceDescription[] }>(
  'emf/workspaces',
);
export const FILES_CHANGED = new NotificationType<{ roots: string[]; paths: readonly string[] }>('emf/filesChanged');
/** The client has shut the server down. */
export const SHUT_DOWN = new NotificationType<object>('emf/shutDown');
/** Stops indexing that nobody waits for, until a request needs the index. */
export const PAUSE_INDEXING = new NotificationType<{ root: string }>('emf/pauseIndexing');

/** How far a worker has followed the workspaces. */
export interface WorkerState {
  /** How many notifications it has handled. */
  readonly seen: number;
  /** How many changes that can outdate a plan have come of them. */
  readonly changes: number;
}

/** With the state in which the task ended. */
export interface TaskAnswer<R> extends WorkerState {
  readonly result?: R;
  /** The task gave up, because the workspace had changed under it. */
  readonly isOutdated?: boolean;
}

export const RUN = new RequestType<{ id: number; name: string; params: unknown }, TaskAnswer<unknown>, void>('emf/run');
export const STATE = new RequestType0<WorkerState, void>('emf/state');

// Both ways.

/** The workspace whose answer led the client to a stand-in. */
export const HOME = new NotificationType<{ uri: string; root: string }>('emf/home');

// From a worker.

export const TASK_PROGRESS = new NotificationType<ProgressReport & { id: number }>('emf/taskProgress');
export const INDEXING = new NotificationType<{ root: string; percentage: number }>('emf/indexing');
/** An index is complete. `sought` has the paths outside it that documents lead to, and `proven` its evidence. */
export const INDEXED = new NotificationType<{ root: string; sought: string[]; proven: string[] }>('emf/indexed');
export const CLOSED_DIAGNOSTICS = new NotificationType<{ uri: string; diagnostics: LspDiagnostic[] }>(
  'emf/closedDiagnostics',
);

/** With normalized URIs as text. */
export interface PlainDiagnostic extends Omit<Diagnostic, 'relatedInformation'> {
  readonly relatedInformation?: readonly { uri: string; range: Range; message: string }[];
}

/** Has the worker look at a document now. It answers after any news of its warnings. */
export const FIND_SHIFTS = new RequestType<{ uri: string }, void, void>('emf/findShifts');
export const SHIFT_WARNINGS = new NotificationType<{ uri: string; warnings: PlainDiagnostic[] }>('emf/shiftWarnings');
