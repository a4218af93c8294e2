// `check --merge`: references that lead elsewhere than they did in the parent that wrote them.
import { counted, quote } from '../../base/wording.js';
import { describeObject } from '../../model/label.js';
import { applyPlan } from '../../refactor/apply-plan.js';
import { PlanRefusal } from '../../refactor/edit-plan.js';
import { MergeShifts } from '../../refactor/merge-shifts.js';
import { repairShifts } from '../../refactor/repair-shifts.js';
import type { Shift } from '../../refactor/shifts.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { URI } from '../../uri/uri.js';
import { Past } from '../../workspace/revisions/past.js';
import { Repository } from '../../workspace/revisions/repository.js';
import type { Workspace, WorkspaceOptions } from '../../workspace/workspace.js';
import { uninterrupted } from '../interrupts.js';
import { withProgress } from '../progress.js';
import { UsageError } from '../terminal.js';
import { fileProblemOf } from './file-problems.js';
import type { FileProblem } from './report.js';

const CODE = 'retargeted-reference';
const NO_MERGE = 'No merge is under way, and HEAD is none, so --merge had nothing to compare with.';

export class MergeCheck {
  /** Lines for the user, about the run. */
  readonly notes: string[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly uris: readonly URI[],
    private readonly options: WorkspaceOptions,
  ) {}

  /** Writes the references anew whose meant target is still there, and tells whether there were any. */
  async fix(): Promise<boolean> {
    const { workspace } = this;
    const found = await withProgress('Comparing with the parents', () => this.#find((_, shift) => shift));
    const shifts = found.filter(({ repaired }) => repaired !== undefined);
    if (shifts.length === 0) return false;
    try {
      const plan = repairShifts(workspace, shifts);
      const entry = await uninterrupted(() => applyPlan(workspace, plan));
      for (const { uri, range, fragment, repaired = '', meant } of shifts) {
        const place = `${workspace.displayName(uri)}:${range.start.line + 1}`;
        this.notes.push(`Fixed ${place}: Change ${quote(fragment)} to ${quote(repaired)}, for ${meant} [${CODE}]`);
      }
      const undo = entry ? ` To undo: emf-language-server restore ${entry.id}` : '';
      this.notes.push(`Mended ${counted(shifts.length, 'reference')} after the merge.${undo}`);
      return true;
    } catch (error) {
      throw error instanceof PlanRefusal ? new UsageError(error.message) : error;
    }
  }

  problems(): FileProblem[] {
    const severity = this.workspace.configuration.severity[CODE] ?? 'error';
    if (severity === 'off') return [];
    return this.#find((document, shift) => {
      const span = document.references[shift.ordinal];
      const message = messageOf(document, shift);
      return fileProblemOf(document, { code: CODE, severity, message, span, range: shift.range });
    });
  }

  /** Reads git and the disk anew, as a fix may have come between. */
  #find<T>(resultOf: (document: LoadedDocument, shift: Shift) => T): T[] {
    const { workspace } = this;
    if (workspace.configuration.severity[CODE] === 'off') return [];
    const repository = new Repository(workspace.root);
    const parents = repository.mergeParents.map((name) => new Past(workspace, repository, name, this.options));
    const suspects = new Set(parents.flatMap((parent) => parent.affected(this.uris)));
    if (parents.length === 0 && !this.notes.includes(NO_MERGE)) this.notes.push(NO_MERGE);
    const shifts = new MergeShifts(parents);
    return this.uris.flatMap((uri) => {
      if (!suspects.has(uri)) return [];
      return workspace.visit(uri, (document) => shifts.in(document).map((each) => resultOf(document, each)));
    });
  }
}

function messageOf(document: LoadedDocument, { ordinal, fragment, meant, repaired }: Shift): string {
  const hit = document.links.resolve(document.references[ordinal]);
  const remedy =
    repaired === undefined
      ? 'Choose its target anew, or remove it.'
      : `Write ${quote(repaired)}, or run check --merge --fix.`;
  const now = hit ? `to ${describeObject(hit) === meant ? 'another' : describeObject(hit)}` : 'nowhere';
  return `Before the merge, ${quote(fragment)} meant ${meant}. Now it leads ${now}. ${remedy}`;
}
