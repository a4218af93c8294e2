import { Pacer } from '../../base/pacer.js';
import { completeIndexes, type WorkControl } from '../../features/editor-host.js';
import type { Diagnostic } from '../../resource/diagnostic.js';
import type { URI } from '../../uri/uri.js';
import type { Workspace } from '../../workspace/workspace.js';
import { CLOSED_DIAGNOSTICS } from '../background/messages.js';
import { toLspDiagnostics } from '../lsp-diagnostics.js';
import { ClosedDocumentQueue } from './closed-queue.js';
import type { WorkerSession } from './worker-session.js';

/** Diagnoses closed documents while the worker is idle, for the main thread to publish. */
export class ClosedDiagnostics {
  readonly #queues = new Map<Workspace, ClosedDocumentQueue>();

  constructor(private readonly session: WorkerSession) {}

  start(): void {
    const { idleWork, documentListeners, openDocuments, uris, workspaces } = this.session;
    idleWork.add(() => this.#step());
    documentListeners.push((clientURI) => {
      if (!openDocuments.has(clientURI)) this.#renew(uris.fromClient(clientURI).uri);
    });
    workspaces.listen({
      added: (workspace) => {
        this.#queues.set(workspace, new ClosedDocumentQueue(workspace));
        workspace.onDidChange(() => idleWork.wake());
        this.#foldersChanged();
      },
      removed: (workspace) => {
        for (const uri of this.#queues.get(workspace)?.shown ?? []) this.#send(workspace, uri, []);
        this.#queues.delete(workspace);
        this.#foldersChanged();
      },
    });
  }

  /** Sends the problems of all closed documents, and keeps them current from then on. A cancelled check sends no more. */
  async checkAll({ signal, onProgress }: WorkControl): Promise<void> {
    const { folders } = this.session.workspaces;
    const queues = folders.flatMap((workspace) => this.#queues.get(workspace) ?? []);
    await completeIndexes(folders, signal);
    const wereAskedFor = queues.map(({ isAskedFor }) => isAskedFor);
    for (const queue of queues) queue.setAskedFor(true);
    const pacer = new Pacer(signal);
    try {
      for (let done = 1; this.#step(); done++) {
        onProgress(done, done + queues.reduce((sum, { dueCount }) => sum + dueCount, 0));
        await pacer.pace();
        await completeIndexes(folders, signal);
      }
    } catch (error) {
      queues.forEach((queue, index) => queue.setAskedFor(wereAskedFor[index]));
      this.session.idleWork.wake();
      throw error;
    }
  }

  /** A document may belong to another workspace now. */
  #foldersChanged(): void {
    for (const queue of this.#queues.values()) queue.add(undefined);
    this.session.idleWork.wake();
  }

  #step(): boolean {
    for (const [workspace, queue] of this.#queues) {
      const uri = queue.next();
      if (!uri) continue;
      if (this.session.openDocuments.has(this.session.uris.toClientFile(uri))) return true;
      queue.setShown(uri, false);
      this.#renew(uri, workspace);
      return true;
    }
    return false;
  }

  #renew(uri: URI, fallback?: Workspace): void {
    const workspace = this.session.workspaces.around(uri) ?? fallback;
    if (!workspace || uri.equals(workspace.configurationURI)) return;
    const queue = this.#queues.get(workspace);
    const diagnostics = queue?.isOn && workspace.isIndexed(uri) ? workspace.diagnoseAtOnce(uri) : [];
    queue?.setShown(uri, diagnostics.length > 0);
    this.#send(workspace, uri, diagnostics);
  }

  #send(workspace: Workspace, uri: URI, found: readonly Diagnostic[]): void {
    const { session } = this;
    const diagnostics = toLspDiagnostics(session, workspace, found);
    session.tell(CLOSED_DIAGNOSTICS, { uri: session.uris.toClientFile(uri), diagnostics });
  }
}
