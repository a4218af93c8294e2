import { diffLines } from 'diff';
import { effectiveEdits, type DocumentEdit, type EditPlan } from '../../refactor/edit-plan.js';
import { sortChanges, type TextChange } from '../../resource/write/text-change.js';
import type { Workspace } from '../../workspace/workspace.js';
import type { NarrowText } from '../../xml/narrow-text.js';
import type { Span } from '../../xml/xml-tree.js';
import { endOfLine, Hunks, startOfLine } from './hunks.js';

/** Piece by piece: the edits as a unified diff between the files' present places, then the moves in Git's notation. */
export function* diffsOf(workspace: Workspace, plan: EditPlan): Iterable<string | Buffer> {
  for (const edit of effectiveEdits(plan)) {
    const name = workspace.displayName(edit.document.uri);
    // A tab ends a name that holds blanks.
    const end = name.includes(' ') ? '\t' : '';
    yield `--- a/${name}${end}\n+++ b/${name}${end}\n`;
    yield hunksOf(edit);
  }
  for (const move of plan.moves ?? []) {
    const [from, to] = [move.from, move.to].map((uri) => workspace.displayName(uri));
    yield `diff --git a/${from} b/${to}\nrename from ${from}\nrename to ${to}\n`;
  }
}

/** Only the lines of each change are compared: whole texts take time by the square. */
function hunksOf({ document, changes }: DocumentEdit): Buffer {
  const sorted = sortChanges(changes);
  const before = document.tree.narrowText;
  const after = before.edited(sorted);
  const hunks = new Hunks(before, after);
  const isSame = (old: Span, now: Span): boolean =>
    old.end - old.start === now.end - now.start && before.slice(old.start, old.end) === after.slice(now.start, now.end);
  for (const { old, now } of blocksOf(before, sorted)) {
    if (isOneLine(before, old) && isOneLine(after, now) && !isSame(old, now)) {
      hunks.replace(old, now);
      continue;
    }
    let [from, to] = [old.start, now.start];
    for (const { added, removed, value } of diffLines(before.slice(from, old.end), after.slice(to, now.end))) {
      const gone = { start: from, end: (from += added ? 0 : value.length) };
      const come = { start: to, end: (to += removed ? 0 : value.length) };
      if (added || removed) hunks.replace(gone, come);
    }
  }
  return hunks.finish();
}

function isOneLine(text: NarrowText, { start, end }: Span): boolean {
  return start < end && endOfLine(text, start) >= end;
}

/** The whole lines that changes touch, in the old text and in the new. */
function* blocksOf(text: NarrowText, changes: readonly TextChange[]): Iterable<{ old: Span; now: Span }> {
  for (let index = 0, growth = 0; index < changes.length;) {
    const start = startOfLine(text, changes[index].start);
    const newStart = start + growth;
    let end = start;
    do {
      const change = changes[index++];
      if (change.end >= end) end = endOfLine(text, change.end);
      growth += change.text.length - (change.end - change.start);
    } while (index < changes.length && (changes[index].start < end || end === text.length));
    yield { old: { start, end }, now: { start: newStart, end: end + growth } };
  }
}
