import { LSPErrorCodes, ResponseError } from 'vscode-languageserver/node';
import type { WorkControl } from '../features/editor-host.js';
import type { Session } from './session.js';

/** All that a task sees of its worker. It may send the client messages, but no requests. */
export type TaskContext = Pick<Session, 'connection' | 'client' | 'service' | 'versionOf' | 'warn' | 'warnOnce'>;

/** Long work, which runs in a worker thread. `uri` names the document that it is about, as the client does. */
export interface Task<P extends { readonly uri?: string } = never, R = unknown> {
  readonly name: string;
  /** For its progress. What editors ask for by themselves has none. */
  readonly title?: string;
  /**
   * - `plans`: its answer holds edits, and is never passed on once the workspace has changed.
   * - `writes`: it changes files, so only its own answer tells whether a cancellation came in time.
   * - `draws`: it needs no index and may not stop when asked to, so it has a worker of its own that can be ended.
   */
  readonly kind?: 'plans' | 'writes' | 'draws';
  /** The parameters and the answer are plain data. The answer, or fields of it, may be `Encoded`. */
  run(context: TaskContext, params: P, control: WorkControl): R | Promise<R>;
}

/** Finishes the indexes that a search from the document reads. It fails if the document changes meanwhile. */
export async function awaitIndex({ service, versionOf }: TaskContext, uri: string, signal: AbortSignal): Promise<void> {
  const version = versionOf(uri);
  await service.completeIndex(uri, signal);
  if (versionOf(uri) !== version)
    throw new ResponseError(
      LSPErrorCodes.ContentModified,
      'The document changed while the workspace was being indexed.',
    );
}
