// Tells the workspaces what happens on disk. The client watches its folders if it can; we watch all the rest.
import { DidChangeWatchedFilesNotification, FileChangeType, type FileEvent } from 'vscode-languageserver/node';
import { statOf } from '../io/disk/paths.js';
import { WorkspaceWatcher } from '../workspace/watch/workspace-watcher.js';
import type { Workspace } from '../workspace/workspace.js';
import { writtenPathOf } from './client-uris.js';
import type { LspFeature } from './feature.js';
import type { ServerSession } from './server-session.js';

/** Long enough for the first answers to go first. What changes meanwhile is caught up with. */
const UPDATE_DELAY_MS = 200;

/** A folder counts as changed whenever something in it is, which has an event of its own. */
function pathsOf({ uri, type }: FileEvent): string[] {
  // Each workspace respells it.
  const path = writtenPathOf(uri);
  return path === undefined || (type === FileChangeType.Changed && statOf(path)?.isDirectory()) ? [] : [path];
}

class Watchers {
  isClientWatching = false;
  readonly #watchers = new Map<Workspace, WorkspaceWatcher>();
  #timer: NodeJS.Timeout | undefined;
  #isExhausted = false;

  constructor(private readonly session: ServerSession) {}

  add(workspace: Workspace): void {
    const session = this.session;
    const watcher = new WorkspaceWatcher(workspace, {
      watchesScanned: () => !this.isClientWatching || !session.workspaces.folders.includes(workspace),
      onChange: (paths) => {
        session.filesChanged(paths, [workspace]);
        this.updateSoon();
      },
      onExhausted: ({ message }) => {
        // The limit is the user's, so the next workspace would only run into it again.
        if (this.#isExhausted) return;
        this.#isExhausted = true;
        session.warn(
          `Some folders of ${workspace.root} cannot be watched, so changes there may go unseen (${message}). Raise the system's limit (fs.inotify.max_user_watches on Linux), or add folders to "exclude" in emf.config.json.`,
        );
      },
    });
    this.#watchers.set(workspace, watcher);
    workspace.onDidChange(({ scopes }) => scopes.has('layout') && this.updateSoon());
    this.updateSoon();
  }

  /** `sought` has the paths that the workspace's index knows documents to lead to. */
  indexed(workspace: Workspace, sought: readonly string[]): void {
    const watcher = this.#watchers.get(workspace);
    if (watcher) watcher.alsoSought = sought;
    this.updateSoon();
  }

  remove(workspace: Workspace): void {
    this.#watchers.get(workspace)?.close();
    this.#watchers.delete(workspace);
  }

  updateSoon(): void {
    this.#timer ??= setTimeout(() => void this.#update(), UPDATE_DELAY_MS).unref();
  }

  updateAfterTyping(): void {
    this.#timer?.refresh();
    this.updateSoon();
  }

  async #update(): Promise<void> {
    await this.session.ready;
    this.#timer = undefined;
    for (const watcher of this.#watchers.values())
      await watcher.update().catch((error) => this.session.logCrash(error));
  }
}

export const watching: LspFeature = {
  start(session) {
    session.connection.onDidChangeWatchedFiles(({ changes }) =>
      session.guard(() => session.filesChanged(changes.flatMap(pathsOf))),
    );
    session.connection.onDidSaveTextDocument(({ textDocument: { uri } }) =>
      session.guard(() => {
        session.filesChanged(pathsOf({ uri, type: FileChangeType.Changed }));
        for (const listener of session.saveListeners) listener();
      }),
    );
    return {};
  },

  initialized(session) {
    const watchers = new Watchers(session);
    session.workspaces.listen({
      added: (workspace) => watchers.add(workspace),
      removed: (workspace) => watchers.remove(workspace),
    });
    session.shutdownListeners.push(() => session.workspaces.all.forEach((workspace) => watchers.remove(workspace)));
    // A document that was opened or edited may lead to places that nothing led to before.
    session.documentListeners.push(() => watchers.updateAfterTyping());
    session.indexedListeners.push((workspace, sought) => watchers.indexed(workspace, sought));
    if (!session.client.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
    watchers.isClientWatching = true;
    // A model may have any name.
    session.connection.client
      .register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: '**/*' }] })
      .catch(() => {
        watchers.isClientWatching = false;
        watchers.updateSoon();
      });
  },
};
