import { groupBy } from '../base/groups.js';
import { counted } from '../base/wording.js';
import { DocumentEditor } from '../resource/write/document-editor.js';
import type { Workspace } from '../workspace/workspace.js';
import { joinEdits } from './context.js';
import { editOf, PlanRefusal, type EditPlan } from './edit-plan.js';
import type { Shift } from './shifts.js';

export function repairTitle(shifts: readonly Shift[]): string {
  const removed = shifts.filter(({ repaired }) => repaired === undefined).length;
  const parts = [
    ...(removed < shifts.length ? [`renumber ${counted(shifts.length - removed, 'reference')}`] : []),
    ...(removed > 0 ? [`remove ${counted(removed, 'reference')} to what was removed`] : []),
  ];
  return `Repair shifted indexes: ${parts.join(' and ')}`;
}

/** Renumbers the references, and removes those whose targets were removed. */
export function repairShifts(workspace: Workspace, shifts: readonly Shift[]): EditPlan {
  const edits = [...groupBy(shifts, ({ uri }) => uri.toString()).values()].map((group) => {
    const document = workspace.document(group[0].uri);
    const editor = new DocumentEditor(document);
    for (const { ordinal, fragment, repaired } of group) {
      const reference = document.references.at(ordinal);
      if (!reference || document.fragmentOf(reference) !== fragment)
        throw new PlanRefusal(`${document.displayName} has just changed on disk. Try again.`);
      if (repaired === undefined) editor.removeReference(reference);
      else editor.setFragment(reference, repaired);
    }
    return editOf(document, editor.changes);
  });
  return { label: repairTitle(shifts), edits: joinEdits(workspace, edits) };
}
