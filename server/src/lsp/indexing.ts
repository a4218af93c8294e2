// Has a worker build the indexes, and follows what it reports.
import { basename } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { CLOSED_DIAGNOSTICS, INDEXED, INDEXING, PAUSE_INDEXING } from './background/messages.js';
import type { WorkerLink } from './background/worker-link.js';
import type { LspFeature } from './feature.js';
import type { Progress } from './progress.js';
import type { ServerSession } from './server-session.js';
import { CHECK, STATUS } from './worker/workspace-tasks.js';

/** The first answers go first. One of them may outlast the first delay, with another waiting behind it. */
const START_DELAYS_MS = [250, 25];

function follow(session: ServerSession, link: WorkerLink): void {
  /** By root. */
  const shown = new Map<string, Progress>();
  const end = (root: string): void => {
    shown.get(root)?.end();
    shown.delete(root);
  };
  const begin = (root: string): Progress => {
    const progress = session.progress.begin(`Indexing ${basename(root)}`);
    progress.signal.addEventListener('abort', () => {
      link.send(PAUSE_INDEXING, { root });
      progress.end();
    });
    shown.set(root, progress);
    return progress;
  };
  session.shutdownListeners.push(() => shown.forEach((progress) => progress.end()));
  session.workspaces.listen({ removed: ({ root }) => end(root) });
  link.connection.onNotification(INDEXING, ({ root, percentage }) => {
    if (session.workspaces.at(root)) (shown.get(root) ?? begin(root)).report({ percentage });
  });
  link.connection.onNotification(INDEXED, ({ root, sought, proven }) =>
    session.guard(() => {
      end(root);
      const workspace = session.workspaces.at(root);
      if (!workspace) return;
      workspace.evidence.follow(proven);
      for (const listener of session.indexedListeners) listener(workspace, sought);
    }),
  );
  link.connection.onNotification(CLOSED_DIAGNOSTICS, ({ uri, diagnostics }) =>
    session.diagnostics.publishClosed(uri, diagnostics),
  );
  void link.ended.then((failure) => {
    for (const root of shown.keys()) end(root);
    session.diagnostics.withdrawClosed();
    if (failure) session.warn(`${failure.message} The workspace is indexed again when a request needs that.`);
  });
}

export const indexing: LspFeature = {
  start(session) {
    session.background.indexWorkerListeners.push((link) => follow(session, link));
    return {};
  },

  initialized(session) {
    const { background, workspaces } = session;
    const startSoon = async (): Promise<void> => {
      for (const milliseconds of START_DELAYS_MS) await delay(milliseconds, undefined, { ref: false });
      await session.ready;
      if (!background.hasCrashed) session.guard(() => background.indexWorker());
    };
    workspaces.listen({ added: () => void startSoon() });
  },

  commands: {
    'emf.status': ({ background }, _, options) => background.run(STATUS, {}, options),
    async 'emf.check'({ background, diagnostics }, _, options) {
      await background.run(CHECK, {}, options);
      return { filesWithProblems: diagnostics.filesWithProblems };
    },
  },
};
