import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  DiagnosticSeverity,
  type ClientCapabilities,
  type Diagnostic as LspDiagnostic,
} from 'vscode-languageserver/node';
import { completeIndexes, editorDiagnostic, type EditorDiagnostic } from '../features/editor-host.js';
import { localPathOf } from '../io/uri-spelling.js';
import type { Diagnostic } from '../resource/diagnostic.js';
import type { URI } from '../uri/uri.js';
import type { Workspace } from '../workspace/workspace.js';
import { ClosedDocumentQueue } from './closed-diagnostics.js';
import type { Session } from './session.js';
import { innermost } from './workspaces.js';

/** Keystrokes that follow each other this closely are diagnosed together. */
const DEBOUNCE_MS = 10;
/** The other open documents wait for a pause, so that checking them never holds up the next keystroke. */
const OTHERS_DELAY_MS = 150;
const MOST_DIAGNOSTICS = 1000;
const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
};

export function toLspDiagnostic(client: ClientCapabilities, diagnostic: EditorDiagnostic): LspDiagnostic {
  const { range, severity, code, message, relatedInformation } = diagnostic;
  const related = client.textDocument?.publishDiagnostics?.relatedInformation ? relatedInformation : undefined;
  return {
    range,
    severity: SEVERITIES[severity],
    code,
    source: 'emf',
    message,
    relatedInformation: related?.map(({ uri, range, message }) => ({ location: { uri, range }, message })),
  };
}

type DiagnosticSource = (workspace: Workspace, uri: URI) => Diagnostic[];

/** Errors go first when there are too many to send. */
function capped(diagnostics: readonly Diagnostic[]): readonly Diagnostic[] {
  if (diagnostics.length <= MOST_DIAGNOSTICS) return diagnostics;
  const ranked = diagnostics.toSorted((a, b) => SEVERITIES[a.severity] - SEVERITIES[b.severity]);
  const message = `${diagnostics.length - MOST_DIAGNOSTICS} more problems are not shown. 'emf-language-server check' lists them all.`;
  const { range, span } = ranked[MOST_DIAGNOSTICS];
  return [...ranked.slice(0, MOST_DIAGNOSTICS), { code: 'limit-exceeded', severity: 'info', message, range, span }];
}

/** Pushes diagnostics: the edited document's first, then other open documents', and closed ones' when all is idle. */
export class DiagnosticsPublisher {
  /** They add to the diagnostics of open models. One that has news calls `renewOpenDocuments`. */
  readonly sources: DiagnosticSource[] = [];
  readonly #edited = new Set<string>();
  readonly #affected = new Set<string>();
  readonly #published = new Map<string, string>();
  readonly #unconfigured = new Set<Workspace>();
  readonly #closed = new Map<Workspace, ClosedDocumentQueue>();
  #lastEdit = -Infinity;
  #timer: NodeJS.Timeout | undefined;
  #isRunning = false;

  constructor(private readonly session: Session) {}

  start(): void {
    const { idleWork, documentListeners, workspaces } = this.session;
    idleWork.add(() => this.#stepClosed());
    documentListeners.push((clientURI) => {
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

  #workspaceAdded(workspace: Workspace): void {
    this.#closed.set(workspace, new ClosedDocumentQueue(workspace));
    workspace.onDidChange(({ scopes }) => this.#workspaceChanged(scopes.has('layout') ? workspace : undefined));
    this.#foldersChanged(workspace);
  }

  #workspaceRemoved(workspace: Workspace): void {
    const { uris } = this.session;
    for (const uri of this.#closed.get(workspace)?.shown ?? [])
      if (!this.#isOpen(uri)) this.#publish(uris.toClientFile(uri), []);
    this.#closed.delete(workspace);
    this.#unconfigured.delete(workspace);
    this.#publish(uris.toClientFile(workspace.configurationURI), []);
    this.#foldersChanged();
  }

  /** A document may belong to another workspace now. */
  #foldersChanged(added?: Workspace): void {
    for (const queue of this.#closed.values()) queue.add(undefined);
    this.#workspaceChanged(added);
  }

  #workspaceChanged(unconfigured?: Workspace): void {
    if (unconfigured) this.#unconfigured.add(unconfigured);
    this.renewOpenDocuments();
    this.session.idleWork.wake();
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
      await this.session.ready;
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
      const diagnostics = this.#toLsp(workspace, workspace.configurationDiagnostics);
      return this.#publish(session.uris.toClientFile(workspace.configurationURI), diagnostics);
    }
    const wasEdited = this.#edited.delete(clientURI);
    this.#affected.delete(clientURI);
    const open = session.openDocuments.get(clientURI);
    if (!open) return this.#documentClosed(clientURI);
    const workspace = session.workspaceOf(open.uri);
    if (open.uri.equals(workspace.configurationURI)) return;
    const isModel = workspace.isModel(open.uri);
    this.#publish(
      clientURI,
      isModel ? this.#diagnose(workspace, open.uri, this.sources) : [],
      open.text.version,
      wasEdited && isModel,
    );
  }

  /** Publishes the problems of all closed documents, and keeps them current from then on. */
  async checkWorkspace(signal: AbortSignal): Promise<{ filesWithProblems: number }> {
    const { folders } = this.session.workspaces;
    for (const workspace of folders) this.#closed.get(workspace)?.turnOn();
    await completeIndexes(folders, signal);
    while (this.#stepClosed()) await nextTurn(undefined, { signal });
    return { filesWithProblems: this.#published.size };
  }

  #documentClosed(clientURI: string): void {
    const { uri } = this.session.uris.fromClient(clientURI);
    const owner = this.#ownerOf(uri);
    if (owner && uri.equals(owner.configurationURI)) return;
    this.#publish(clientURI, owner ? this.#diagnoseClosed(owner, uri) : []);
  }

  #stepClosed(): boolean {
    for (const [workspace, queue] of this.#closed) {
      const uri = queue.next();
      if (!uri) continue;
      if (this.#isOpen(uri) || uri.equals(workspace.configurationURI)) return true;
      queue.setShown(uri, false);
      this.#publish(this.session.uris.toClientFile(uri), this.#diagnoseClosed(this.#ownerOf(uri) ?? workspace, uri));
      return true;
    }
    return false;
  }

  #diagnoseClosed(workspace: Workspace, uri: URI): LspDiagnostic[] {
    const isWanted = this.#closed.get(workspace)?.isOn && workspace.isIndexed(uri);
    const diagnostics = isWanted ? this.#diagnose(workspace, uri) : [];
    this.#closed.get(workspace)?.setShown(uri, diagnostics.length > 0);
    return diagnostics;
  }

  #diagnose(workspace: Workspace, uri: URI, sources: readonly DiagnosticSource[] = []): LspDiagnostic[] {
    const found = [...workspace.diagnoseAtOnce(uri), ...sources.flatMap((source) => source(workspace, uri))];
    return this.#toLsp(workspace, capped(found));
  }

  #toLsp(workspace: Workspace, diagnostics: readonly Diagnostic[]): LspDiagnostic[] {
    const session = this.session;
    return diagnostics.map((each) => toLspDiagnostic(session.client, editorDiagnostic(session, workspace, each)));
  }

  /** The innermost workspace around a file. Unlike `Session.workspaceOf`, it never makes one. */
  #ownerOf(uri: URI): Workspace | undefined {
    const path = localPathOf(uri);
    return path === undefined ? undefined : innermost(this.session.workspaces.all, path);
  }

  #isOpen(uri: URI): boolean {
    return this.session.openDocuments.has(this.session.uris.toClientFile(uri));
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
