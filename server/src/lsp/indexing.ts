// Builds each workspace's index in the background.
import { basename } from 'node:path';
import type { WorkDoneProgressServerReporter } from 'vscode-languageserver/node';
import type { Workspace } from '../workspace/workspace.js';
import type { LspFeature } from './feature.js';
import type { Session } from './session.js';

/** Less work than this is over before anybody could read of it. */
const FEWEST_FILES_FOR_PROGRESS = 20;

/** One stretch of indexing, from a change to the next complete state. */
class Round {
  readonly #workspace: Workspace;
  readonly #total: number;
  readonly #progress: Promise<WorkDoneProgressServerReporter | undefined> | undefined;
  #percentage = 0;

  constructor({ connection, client }: Session, workspace: Workspace) {
    this.#workspace = workspace;
    this.#total = workspace.index.indexer.pendingCount;
    if (!client.window?.workDoneProgress || this.#total < FEWEST_FILES_FOR_PROGRESS) return;
    this.#progress = connection.window.createWorkDoneProgress().catch(() => undefined);
    void this.#progress.then((progress) => progress?.begin(`Indexing ${basename(workspace.root)}`, 0));
  }

  step(): void {
    const { indexer } = this.#workspace.index;
    indexer.stepAndTrim();
    const percentage = 5 * Math.floor(20 * (1 - indexer.pendingCount / this.#total));
    if (!(percentage > this.#percentage)) return;
    this.#percentage = percentage;
    void this.#progress?.then((progress) => progress?.report(percentage));
  }

  end(): void {
    void this.#progress?.then((progress) => progress?.done());
  }
}

function indexInBackground(session: Session): void {
  const idle = session.idleWork;
  const rounds = new Map<Workspace, Round | undefined>();
  const end = (workspace: Workspace): void => {
    rounds.get(workspace)?.end();
    rounds.delete(workspace);
  };
  session.workspaces.listen({
    added(workspace) {
      const begin = (): void => {
        rounds.set(workspace, rounds.get(workspace));
        idle.wake();
      };
      workspace.index.indexer.listeners.add(begin);
      begin();
    },
    removed: end,
  });
  idle.add(() => {
    const [workspace] = rounds.keys();
    if (!workspace) return false;
    if (workspace.index.indexer.isComplete) {
      end(workspace);
      workspace.index.indexer.weighEvidence();
      workspace.freeMemory();
      for (const listener of session.indexedListeners) listener();
    } else {
      const round = rounds.get(workspace) ?? new Round(session, workspace);
      rounds.set(workspace, round);
      round.step();
    }
    return true;
  });
}

interface WorkspaceStatus {
  readonly root: string;
  readonly projects: number;
  /** Until all are indexed, this also counts the files that may yet turn out to be no models. */
  readonly documents: number;
  readonly indexed: number;
}

function indexStatus(session: Session): { workspaces: WorkspaceStatus[] } {
  const workspaces = session.workspaces.all.map(({ root, layout, index: { indexer } }) => {
    const indexed = indexer.store.records.size;
    return { root, projects: layout.projectCount, documents: indexed + indexer.pendingCount, indexed };
  });
  return { workspaces };
}

export const indexing: LspFeature = {
  initialized: indexInBackground,
  commands: {
    'emf.status': indexStatus,
    'emf.check': (session, _, signal) => session.diagnostics.checkWorkspace(signal),
  },
};
