// Builds each workspace's index while the worker has nothing else to do.
import { soughtPaths } from '../../workspace/watch/watched-folders.js';
import type { Workspace } from '../../workspace/workspace.js';
import { INDEXED, INDEXING, PAUSE_INDEXING } from '../background/messages.js';
import type { WorkerSession } from './worker-session.js';

/** Less work than this is over before anybody could read of it. */
const FEWEST_FILES_FOR_PROGRESS = 20;

/** One stretch of indexing, from a change to the next complete state. */
interface Round {
  /** The most files that have been left to do. */
  total: number;
  percentage: number;
  isPaused: boolean;
}

export function indexInBackground(session: WorkerSession): void {
  const { connection, idleWork, workspaces } = session;
  const rounds = new Map<Workspace, Round>();

  const step = ({ root, index: { indexer } }: Workspace, round: Round): void => {
    round.total = Math.max(round.total, indexer.pendingCount);
    const percentage = 5 * Math.floor(20 * (1 - indexer.pendingCount / round.total));
    if (round.total >= FEWEST_FILES_FOR_PROGRESS && percentage > round.percentage)
      session.tell(INDEXING, { root, percentage: (round.percentage = percentage) });
    indexer.stepAndTrim();
  };
  const finish = (workspace: Workspace): void => {
    const { root, evidence, index } = workspace;
    rounds.delete(workspace);
    index.indexer.weighEvidence();
    session.tell(INDEXED, { root, sought: soughtPaths(workspace), proven: [...evidence.proven] });
    for (const listener of session.indexedListeners) listener();
  };

  workspaces.listen({
    added(workspace) {
      const begin = (): void => {
        if (!rounds.has(workspace)) rounds.set(workspace, { total: 0, percentage: -1, isPaused: false });
        idleWork.wake();
      };
      workspace.index.indexer.listeners.add(begin);
      begin();
    },
    removed: (workspace) => rounds.delete(workspace),
  });
  connection.onNotification(PAUSE_INDEXING, ({ root }) => {
    for (const [workspace, round] of rounds) if (workspace.root === root) round.isPaused = true;
  });
  // A request may have finished an index that was paused.
  session.requestListeners.push(() => rounds.size > 0 && idleWork.wake());
  idleWork.add(() => {
    const [workspace, round] =
      [...rounds].find(([{ index }, { isPaused }]) => index.indexer.isComplete || !isPaused) ?? [];
    if (!workspace || !round) return false;
    if (workspace.index.indexer.isComplete) finish(workspace);
    else step(workspace, round);
    return true;
  });
}
