// Diagnostics in the protocol's form.
import {
  DiagnosticSeverity,
  type ClientCapabilities,
  type Diagnostic as LspDiagnostic,
} from 'vscode-languageserver/node';
import { editorDiagnostic, type EditorDiagnostic } from '../features/editor-host.js';
import type { Diagnostic } from '../resource/diagnostic.js';
import type { Workspace } from '../workspace/workspace.js';
import type { Session } from './session.js';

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

/** Errors go first when there are too many to send. */
function capped(diagnostics: readonly Diagnostic[]): readonly Diagnostic[] {
  if (diagnostics.length <= MOST_DIAGNOSTICS) return diagnostics;
  const ranked = diagnostics.toSorted((a, b) => SEVERITIES[a.severity] - SEVERITIES[b.severity]);
  const message = `${diagnostics.length - MOST_DIAGNOSTICS} more problems are not shown. 'emf-language-server check' lists them all.`;
  const { range, span } = ranked[MOST_DIAGNOSTICS];
  return [...ranked.slice(0, MOST_DIAGNOSTICS), { code: 'limit-exceeded', severity: 'info', message, range, span }];
}

/** Those of one document. */
export function toLspDiagnostics(
  session: Session,
  workspace: Workspace,
  diagnostics: readonly Diagnostic[],
): LspDiagnostic[] {
  return capped(diagnostics).map((each) => toLspDiagnostic(session.client, editorDiagnostic(session, workspace, each)));
}
