import type { EditPlan } from '../refactor/edit-plan.js';
import { ExpectedPlan, ShiftTracker } from '../refactor/shift-tracker.js';
import { shiftWarning, type Shift } from '../refactor/shifts.js';
import type { Workspace } from '../workspace/workspace.js';
import type { OpenDocument, Session } from './session.js';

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

export function watchShifts(session: Session): void {
  const watch = session.shifts;
  /** How many shifts the diagnostics of each document last told of. */
  const shown = new Map<string, number>();
  session.diagnostics.sources.push((workspace, uri) => {
    const clientURI = session.uris.toClientFile(uri);
    const shifts = watch.shiftsIn(clientURI);
    shown.set(clientURI, shifts.length);
    return shiftWarning(workspace, workspace.document(uri), shifts);
  });
  // Referrers become known as the index grows.
  session.indexedListeners.push(() => {
    for (const clientURI of shown.keys()) if (!session.openDocuments.has(clientURI)) shown.delete(clientURI);
    if ([...shown].some(([clientURI, count]) => watch.shiftsIn(clientURI).length !== count))
      session.diagnostics.renewOpenDocuments();
  });
}
