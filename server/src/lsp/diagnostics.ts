import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Diagnostic as LspDiagnostic } from 'vscode-languageserver/node';
import { Pacer } from '../base/pacer.js';
import type { Diagnostic } from '../resource/diagnostic.js';
import type { URI } from '../uri/uri.js';
import type { Workspace } from '../workspace/workspace.js';
import { toLspDiagnostics } from './lsp-diagnostics.js';
import { prepareDiagnosis } from './preparation.js';
import type { ServerSession } from './server-session.js';

/** Keystrokes that follow each other this closely are diagnosed together. */
const DEBOUNCE_MS = 1;
/** The other open documents wait for a pause, so that checking them never holds up the next keystroke. */
const OTHERS_DELAY_MS = 150;
/** A request takes several turns of the event loop to be read and answered. Unedited documents can wait for that. */
const TURNS_FOR_REQUESTS = 4;

type DiagnosticSource = (workspace: Workspace, uri: URI) => Diagnostic[];

/** Pushes diagnostics: the edited document's first, then other open documents'. Closed ones' come from a worker. */
export class DiagnosticsPublisher {
  /** They add to the diagnostics of open models. One that has news calls `renewOpenDocuments`. */
  readonly sources: DiagnosticSource[] = [];
  readonly #edited = new Set<string>();
  readonly #affected = new Set<string>();
  readonly #published = new Map<string, string>();
  readonly #unconfigured = new Set<Workspace>();
  /** The closed documents whose problems the client shows. */
  readonly #closed = new Set<string>();
  /** What is left to do ahead of the first affected document's diagnosis. */
  #preparation: { clientURI: string; steps: Iterator<void> } | undefined;
  #lastEdit = -Infinity;
  #timer: NodeJS.Timeout | undefined;
  #isRunning = false;
  #awaited: Promise<unknown> | undefined;

  constructor(private readonly session: ServerSession) {}

  start(): void {
    const { documentListeners, workspaces } = this.session;
    documentListeners.push((clientURI) => {
      this.#closed.delete(clientURI);
      this.#edited.add(clientURI);
      this.#lastEdit = performance.now();
      this.#schedule(DEBOUNCE_MS);
    });
    workspaces.listen({
      added: (workspace) => this.#workspaceAdded(workspace),
      removed: (workspace) => this.#workspaceRemoved(workspace),
    });
  }

  renewOpenDocuments(): void {
    for (const clientURI of this.session.openDocuments.keys()) this.#affected.add(clientURI);
    this.#schedule(DEBOUNCE_MS);
  }

  /** Holds the diagnostics of open documents back until a source is ready. */
  waitFor(promise: Promise<unknown>): void {
    this.#awaited = promise;
  }

  get filesWithProblems(): number {
    return this.#published.size;
  }

  publishClosed(clientURI: string, diagnostics: LspDiagnostic[]): void {
    if (this.session.openDocuments.has(clientURI)) return;
    if (diagnostics.length > 0) this.#closed.add(clientURI);
    else this.#closed.delete(clientURI);
    this.#publish(clientURI, diagnostics);
  }

  /** For when nobody keeps them current any more. */
  withdrawClosed(): void {
    for (const clientURI of this.#closed) this.publishClosed(clientURI, []);
  }

  #workspaceAdded(workspace: Workspace): void {
    workspace.onDidChange(({ scopes }) => this.#workspaceChanged(scopes.has('layout') ? workspace : undefined));
    this.#workspaceChanged(workspace);
  }

  #workspaceRemoved(workspace: Workspace): void {
    this.#unconfigured.delete(workspace);
    this.#publish(this.session.uris.toClientFile(workspace.configurationURI), []);
    this.#workspaceChanged();
  }

  #workspaceChanged(unconfigured?: Workspace): void {
    if (unconfigured) this.#unconfigured.add(unconfigured);
    this.renewOpenDocuments();
  }

  #schedule(milliseconds: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void this.#run(), milliseconds);
  }

  async #run(): Promise<void> {
    if (this.#isRunning) return;
    this.#isRunning = true;
    while (this.#edited.size + this.#affected.size + this.#unconfigured.size > 0) {
      // A request that came with the edit goes first: the user is waiting for that.
      await nextTurn();
      for (let turn = 0; turn < TURNS_FOR_REQUESTS && this.#edited.size === 0; turn++) await nextTurn();
      await this.session.ready;
      for (let awaited; awaited !== this.#awaited;) await (awaited = this.#awaited);
      const wait = this.#edited.size > 0 ? 0 : this.#lastEdit + OTHERS_DELAY_MS - performance.now();
      if (wait > 0) {
        this.#schedule(wait);
        break;
      }
      this.session.guard(() => this.#step());
      await nextTurn();
    }
    this.#isRunning = false;
  }

  #step(): void {
    const session = this.session;
    const [clientURI] = this.#edited.size > 0 ? this.#edited : this.#affected;
    if (clientURI === undefined) {
      const [workspace] = this.#unconfigured;
      if (!this.#unconfigured.delete(workspace)) return;
      const diagnostics = toLspDiagnostics(session, workspace, workspace.configurationDiagnostics);
      return this.#publish(session.uris.toClientFile(workspace.configurationURI), diagnostics);
    }
    if (!this.#edited.has(clientURI) && !this.#prepare(clientURI)) return;
    this.#preparation = undefined;
    const wasEdited = this.#edited.delete(clientURI);
    this.#affected.delete(clientURI);
    const open = session.openDocuments.get(clientURI);
    if (!open) return this.#documentClosed(clientURI);
    const workspace = session.workspaceOf(open.uri);
    if (open.uri.equals(workspace.configurationURI)) return;
    const isModel = workspace.isModel(open.uri);
    this.#publish(
      clientURI,
      isModel ? this.#diagnose(workspace, open.uri) : [],
      open.text.version,
      wasEdited && isModel,
    );
  }

  /** False if requests should have their turn first. */
  #prepare(clientURI: string): boolean {
    const pacer = new Pacer();
    if (this.#preparation?.clientURI !== clientURI)
      this.#preparation = { clientURI, steps: prepareDiagnosis(this.session, clientURI) };
    while (!this.#preparation.steps.next().done) if (pacer.isDue) return false;
    return true;
  }

  #documentClosed(clientURI: string): void {
    const { uri } = this.session.uris.fromClient(clientURI);
    const owner = this.session.workspaces.around(uri);
    if (this.#closed.has(clientURI) || (owner && uri.equals(owner.configurationURI))) return;
    this.#publish(clientURI, []);
  }

  #diagnose(workspace: Workspace, uri: URI): LspDiagnostic[] {
    const found = [...workspace.diagnoseAtOnce(uri), ...this.sources.flatMap((source) => source(workspace, uri))];
    return toLspDiagnostics(this.session, workspace, found);
  }

  /** An edited document's are sent even if they are the same, which tells the client that its version is checked. */
  #publish(uri: string, diagnostics: LspDiagnostic[], version?: number, always = false): void {
    const { connection, client } = this.session;
    const sent = JSON.stringify(diagnostics);
    if (!always && sent === (this.#published.get(uri) ?? '[]')) return;
    if (diagnostics.length > 0) this.#published.set(uri, sent);
    else this.#published.delete(uri);
    const versioned = client.textDocument?.publishDiagnostics?.versionSupport ? { version } : {};
    connection.sendDiagnostics({ uri, diagnostics, ...versioned }).catch(() => undefined);
  }
}
