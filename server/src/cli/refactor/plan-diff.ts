import { diffLines, formatPatch, OMIT_HEADERS, type StructuredPatchHunk } from 'diff';
import { effectiveEdits, type EditPlan } from '../../refactor/edit-plan.js';
import { applyChanges, sortChanges, type TextChange } from '../../resource/write/text-change.js';
import type { Workspace } from '../../workspace/workspace.js';

const CONTEXT_LINES = 3;

/** The edits as a unified diff between the files' present places, then the moves in Git's notation. */
export function diffOf(workspace: Workspace, plan: EditPlan): string {
  const edits = effectiveEdits(plan).map(({ document: { uri, tree }, changes }) => {
    const name = workspace.displayName(uri);
    const hunks = hunksOf(rowsOf(tree.text, changes));
    const patch = { oldFileName: name, newFileName: name, oldHeader: '', newHeader: '', hunks };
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

/** Every line with its sign. Only the lines of each change are compared: whole texts take time by the square. */
function rowsOf(text: string, changes: readonly TextChange[]): string[] {
  const blocks: { start: number; end: number; changes: TextChange[] }[] = [];
  for (const change of sortChanges(changes)) {
    let block = blocks.at(-1);
    if (!block || (change.start >= block.end && block.end < text.length)) {
      const start = change.start === 0 ? 0 : text.lastIndexOf('\n', change.start - 1) + 1;
      blocks.push((block = { start, end: start, changes: [] }));
    }
    if (change.end >= block.end) block.end = text.indexOf('\n', change.end) + 1 || text.length;
    block.changes.push(change);
  }
  const signed = (sign: string, lines: string): string[] =>
    (lines.match(/[^\n]*\n|[^\n]+/g) ?? []).map((line) => sign + line);
  const rows = blocks.flatMap((block, index) => [
    ...signed(' ', text.slice(index === 0 ? 0 : blocks[index - 1].end, block.start)),
    ...diffLines(text.slice(block.start, block.end), applyChanges(text, block.changes, block)).flatMap(
      ({ added, removed, value }) => signed(added ? '+' : removed ? '-' : ' ', value),
    ),
  ]);
  return rows.concat(signed(' ', text.slice(blocks.at(-1)?.end)));
}

function hunksOf(rows: readonly string[]): StructuredPatchHunk[] {
  const hunks: StructuredPatchHunk[] = [];
  let hunk: StructuredPatchHunk | undefined;
  let [oldStart, newStart] = [1, 1];
  rows.forEach((row, index) => {
    const near = rows.slice(Math.max(index - CONTEXT_LINES, 0), index + CONTEXT_LINES + 1);
    const [isOld, isNew] = [Number(row[0] !== '+'), Number(row[0] !== '-')];
    if (near.every((each) => each[0] === ' ')) hunk = undefined;
    else {
      if (!hunk) hunks.push((hunk = { oldStart, oldLines: 0, newStart, newLines: 0, lines: [] }));
      hunk.lines.push(...(row.endsWith('\n') ? [row.slice(0, -1)] : [row, '\\ No newline at end of file']));
      hunk.oldLines += isOld;
      hunk.newLines += isNew;
    }
    oldStart += isOld;
    newStart += isNew;
  });
  return hunks;
}
