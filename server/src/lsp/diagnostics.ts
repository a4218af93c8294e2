import { setImmediate as nextTurn } from 'node:timers/promises';
import { DiagnosticSeverity, type Diagnostic as LspDiagnostic } from 'vscode-languageserver/node';
import type { Diagnostic } from '../resource/diagnostic.js';
import type { Workspace } from '../workspace/workspace.js';
import type { LspFeature } from './feature.js';
import type { Session } from './session.js';

/** Keystrokes that follow each other this closely are diagnosed together. */
const DEBOUNCE_MS = 10;
const MOST_DIAGNOSTICS = 1000;
const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
};

export function toLspDiagnostic(session: Session, workspace: Workspace, diagnostic: Diagnostic): LspDiagnostic {
  const { range, severity, code, message, relatedInformation } = diagnostic;
  const related = session.client.textDocument?.publishDiagnostics?.relatedInformation ? relatedInformation : undefined;
  return {
    range,
    severity: SEVERITIES[severity],
    code,
    source: 'emf',
    message,
    relatedInformation: related?.map((place) => ({
      location: session.location(workspace, place.uri, place.range),
      message: place.message,
    })),
  };
}

/** Errors go first when there are too many to send. */
function capped(diagnostics: readonly Diagnostic[]): readonly Diagnostic[] {
  if (diagnostics.length <= MOST_DIAGNOSTICS) return diagnostics;
  const ranked = diagnostics.toSorted((a, b) => SEVERITIES[a.severity] - SEVERITIES[b.severity]);
  const message = `${diagnostics.length - MOST_DIAGNOSTICS} more problems are not shown. 'emf-language-server check' lists them all.`;
  const { range, span } = ranked[MOST_DIAGNOSTICS];
  return [...ranked.slice(0, MOST_DIAGNOSTICS), { code: 'limit-exceeded', severity: 'info', message, range, span }];
}

/** Pushes diagnostics: the edited document's first, then those of other open documents if they have changed. */
class DiagnosticsPublisher {
  readonly #session: Session;
  readonly #edited = new Set<string>();
  readonly #affected = new Set<string>();
  readonly #published = new Map<string, string>();
  readonly #unconfigured = new Set<Workspace>();
  #timer: NodeJS.Timeout | undefined;
  #isRunning = false;

  constructor(session: Session) {
    this.#session = session;
  }

  documentChanged(clientURI: string): void {
    this.#edited.add(clientURI);
    this.#schedule();
  }

  workspaceChanged(workspace?: Workspace): void {
    if (workspace) this.#unconfigured.add(workspace);
    for (const clientURI of this.#session.openDocuments.keys()) this.#affected.add(clientURI);
    this.#schedule();
  }

  workspaceRemoved(workspace: Workspace): void {
    this.#unconfigured.delete(workspace);
    this.#publish(this.#session.uris.toClientFile(workspace.configurationURI), []);
    this.workspaceChanged();
  }

  #schedule(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void this.#run(), DEBOUNCE_MS);
  }

  async #run(): Promise<void> {
    if (this.#isRunning) return;
    this.#isRunning = true;
    while (this.#edited.size + this.#affected.size + this.#unconfigured.size > 0) {
      await this.#session.ready;
      this.#session.guard(() => this.#step());
      await nextTurn();
    }
    this.#isRunning = false;
  }

  #step(): void {
    const session = this.#session;
    const [clientURI] = this.#edited.size > 0 ? this.#edited : this.#affected;
    if (clientURI === undefined) {
      const [workspace] = this.#unconfigured;
      if (!this.#unconfigured.delete(workspace)) return;
      const diagnostics = workspace.configurationDiagnostics.map((found) => toLspDiagnostic(session, workspace, found));
      return this.#publish(session.uris.toClientFile(workspace.configurationURI), diagnostics);
    }
    const wasEdited = this.#edited.delete(clientURI);
    this.#affected.delete(clientURI);
    const open = session.openDocuments.get(clientURI);
    if (!open) return this.#publish(clientURI, []);
    const workspace = session.workspaceOf(open.uri);
    if (open.uri.equals(workspace.configurationURI)) return;
    const isModel = workspace.isModel(open.uri);
    const found = isModel ? capped(workspace.diagnose(open.uri)) : [];
    const diagnostics = found.map((diagnostic) => toLspDiagnostic(session, workspace, diagnostic));
    this.#publish(clientURI, diagnostics, open.text.version, wasEdited && isModel);
  }

  /** An edited document's are sent even if they are the same, which tells the client that its version is checked. */
  #publish(uri: string, diagnostics: LspDiagnostic[], version?: number, always = false): void {
    const { connection, client } = this.#session;
    const sent = JSON.stringify(diagnostics);
    if (!always && sent === (this.#published.get(uri) ?? '[]')) return;
    if (diagnostics.length > 0) this.#published.set(uri, sent);
    else this.#published.delete(uri);
    const versioned = client.textDocument?.publishDiagnostics?.versionSupport ? { version } : {};
    connection.sendDiagnostics({ uri, diagnostics, ...versioned }).catch(() => undefined);
  }
}

export const diagnostics: LspFeature = {
  start: () => ({}),

  initialized(session) {
    const publisher = new DiagnosticsPublisher(session);
    session.documentListeners.push((clientURI) => publisher.documentChanged(clientURI));
    session.workspaces.listen({
      added(workspace) {
        workspace.onDidChange(({ scopes }) => publisher.workspaceChanged(scopes.has('layout') ? workspace : undefined));
        publisher.workspaceChanged(workspace);
      },
      removed: (workspace) => publisher.workspaceRemoved(workspace),
    });
  },
};
