// The tasks that are about the worker's own state.
import type { Task } from '../task.js';
import type { WorkerSession } from './worker-session.js';

interface WorkspaceStatus {
  readonly root: string;
  readonly projects: number;
  /** Until all are indexed, this also counts the files that may yet turn out to be no models. */
  readonly documents: number;
  readonly indexed: number;
}

export const STATUS: Task<object, { workspaces: WorkspaceStatus[] }> = {
  name: 'status',
  run: ({ workspaces }: WorkerSession) => ({
    workspaces: workspaces.all.map(({ root, layout, index: { indexer } }) => {
      const indexed = indexer.store.records.size;
      return { root, projects: layout.projectCount, documents: indexed + indexer.pendingCount, indexed };
    }),
  }),
};

export const CHECK: Task<object, void> = {
  name: 'check',
  title: 'Checking all models',
  run: ({ closedDiagnostics }: WorkerSession, _, control) => closedDiagnostics.checkAll(control),
};
