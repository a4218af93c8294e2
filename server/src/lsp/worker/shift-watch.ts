import type { EditPlan } from '../../refactor/edit-plan.js';
import { ExpectedPlan, ShiftTracker } from '../../refactor/shift-tracker.js';
import { shiftWarning, type Shift } from '../../refactor/shifts.js';
import type { Workspace } from '../../workspace/workspace.js';
import { FIND_SHIFTS, SHIFT_WARNINGS, type PlainDiagnostic } from '../background/messages.js';
import type { OpenDocument, Session } from '../session.js';
import type { WorkerSession } from './worker-session.js';

/** Keystrokes that follow each other this closely are one step for the trackers. */
const PAUSE_MS = 100;

/** Follows the open documents of a session. What it knows of one goes when that is closed. */
export class ShiftWatch {
  readonly #trackers = new WeakMap<OpenDocument, { workspace: Workspace; tracker: ShiftTracker }>();
  #plan: ExpectedPlan | undefined;

  constructor(private readonly session: Session) {}

  /** The edits of our own refactorings shift nothing, in whatever order they arrive. */
  expect(plan: EditPlan): void {
    this.#plan = new ExpectedPlan(plan);
  }

  shiftsIn(clientURI: string): Shift[] {
    const open = this.session.openDocuments.get(clientURI);
    if (!open || open.isStandIn) return [];
    const workspace = this.session.workspaceOf(open.uri);
    let entry = this.#trackers.get(open);
    if (entry?.workspace !== workspace)
      this.#trackers.set(open, (entry = { workspace, tracker: new ShiftTracker(workspace, open.uri) }));
    return entry.tracker.shifts(this.#plan);
  }
}

function warningsIn(session: Session, clientURI: string): PlainDiagnostic[] {
  if (!session.openDocuments.has(clientURI)) return [];
  const { workspace, uri } = session.fromEditor(clientURI);
  if (!workspace.isModel(uri)) return [];
  const warnings = shiftWarning(workspace, workspace.document(uri), session.shifts.shiftsIn(clientURI));
  return warnings.map(({ relatedInformation, ...warning }) => ({
    ...warning,
    relatedInformation: relatedInformation?.map((each) => ({ ...each, uri: each.uri.toString() })),
  }));
}

/** Tells the main thread whenever the warning of an open document changes. */
export function reportShifts(session: WorkerSession): void {
  /** As JSON, by the client's URI. */
  const told = new Map<string, string>();
  const report = (uri: string): void => {
    const warnings = warningsIn(session, uri);
    const json = JSON.stringify(warnings);
    if (json !== (told.get(uri) ?? '[]')) session.tell(SHIFT_WARNINGS, { uri, warnings });
    if (warnings.length > 0) told.set(uri, json);
    else told.delete(uri);
  };
  const reportAll = (): void => {
    for (const uri of session.openDocuments.keys()) session.guard(() => report(uri));
  };
  const timer = setTimeout(reportAll, PAUSE_MS);
  session.documentListeners.push((uri) => (session.openDocuments.has(uri) ? timer.refresh() : report(uri)));
  session.workspaces.listen({ added: (workspace) => workspace.onDidChange(() => timer.refresh()) });
  session.connection.onRequest(FIND_SHIFTS, ({ uri }) => session.guard(() => report(uri)));
  // Referrers become known as the index grows.
  session.indexedListeners.push(reportAll);
}
