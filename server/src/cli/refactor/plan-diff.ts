import { formatPatch, OMIT_HEADERS, structuredPatch } from 'diff';
import { effectiveEdits, type EditPlan } from '../../features/edit-plan.js';
import { applyChanges } from '../../resource/write/text-change.js';
import type { Workspace } from '../../workspace/workspace.js';

const CONTEXT_LINES = 3;

/** The edits as a unified diff between the files' present places, then the moves in Git's notation. */
export function diffOf(workspace: Workspace, plan: EditPlan): string {
  const edits = effectiveEdits(plan).map(({ document: { uri, tree }, changes }) => {
    const name = workspace.displayName(uri);
    const patch = structuredPatch(name, name, tree.text, applyChanges(tree.text, changes), '', '', {
      context: CONTEXT_LINES,
    });
    // A tab ends a name that holds blanks.
    const end = name.includes(' ') ? '\t' : '';
    return `--- a/${name}${end}\n+++ b/${name}${end}\n${formatPatch(patch, OMIT_HEADERS)}`;
  });
  const moves = (plan.moves ?? []).map((move) => {
    const [from, to] = [move.from, move.to].map((uri) => workspace.displayName(uri));
    return `diff --git a/${from} b/${to}\nrename from ${from}\nrename to ${to}\n`;
  });
  return [...edits, ...moves].join('');
}
