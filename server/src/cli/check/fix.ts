import { counted } from '../../base/wording.js';
import { applyPlan } from '../../refactor/apply-plan.js';
import { PlanRefusal } from '../../refactor/edit-plan.js';
import { fixDocuments, type FixOutcome } from '../../refactor/fixes/fix-documents.js';
import type { URI } from '../../uri/uri.js';
import type { Workspace } from '../../workspace/workspace.js';
import { uninterrupted } from '../interrupts.js';
import { withProgress } from '../progress.js';
import { UsageError } from '../terminal.js';

/** `check --fix`: writes the safe fixes, and returns the lines that report them. */
export async function runFix(
  workspace: Workspace,
  uris: readonly URI[],
  followsOtherFixes = false,
): Promise<{ hasChanged: boolean; lines: string[] }> {
  const outcome = await withProgress('Finding fixes', () => fixDocuments(workspace, uris));
  try {
    const entry =
      outcome.plan.edits.length > 0 ? await uninterrupted(() => applyPlan(workspace, outcome.plan)) : undefined;
    const [hasChanged, lines] = [outcome.applied.length > 0, describeFixes(outcome, entry?.id)];
    // The last line would say that nothing was changed.
    return { hasChanged, lines: followsOtherFixes && !hasChanged ? lines.slice(0, -1) : lines };
  } catch (error) {
    throw error instanceof PlanRefusal ? new UsageError(error.message) : error;
  }
}

function describeFixes({ applied, skipped }: FixOutcome, historyId: string | undefined): string[] {
  const files = new Set(applied.map(({ file }) => file)).size;
  const undo = historyId === undefined ? '' : ` To undo: emf-language-server restore ${historyId}`;
  return [
    ...applied.map(({ file, line, code, title }) => `Fixed ${file}:${line}: ${title} [${code}]`),
    ...[...skipped].map(([file, why]) => `Did not fix ${file}: ${why}`),
    files > 0
      ? `Applied ${counted(applied.length, 'fix', 'fixes')} in ${counted(files, 'file')}.${undo}`
      : 'Nothing was changed: --fix applies only the fixes that have exactly one safe answer.',
  ];
}
