// Differences and merges of plain lines.
import { diffArrays } from 'diff';
import { groupBy } from '../../base/groups.js';
import { longestRise } from '../../base/order.js';
import { NONE, type Span } from '../../xml/xml-tree.js';

/** Lines of one text that stand in the place of lines of another. Either may be none. */
export interface Hunk {
  readonly old: Span;
  readonly current: Span;
}

/** The search takes the square of this, so beyond it a stretch counts as replaced whole. */
const MOST_EDITS = 1000;

export function linesOf(text: string): string[] {
  return text === '' ? [] : text.split(/(?<=\n|\r(?!\n))/);
}

/** Lines that each text has once are taken first, which keeps long texts with many changes quick. */
export function diffLines(olds: readonly string[], currents: readonly string[]): Hunk[] {
  const [oldPlaces, currentPlaces] = [olds, currents].map((lines) => groupBy(lines.keys(), (at) => lines[at]));
  const partners = olds.map((line) => {
    const places = currentPlaces.get(line);
    return places?.length === 1 && oldPlaces.get(line)?.length === 1 ? places[0] : NONE;
  });
  partners.push(currents.length);
  const isStaying = longestRise(partners);
  const hunks: Hunk[] = [];
  let [old, current] = [0, 0];
  partners.forEach((partner, at) => {
    if (!isStaying[at]) return;
    if (old < at || current < partner) {
      const [left, right] = [olds.slice(old, at), currents.slice(current, partner)];
      const parts = diffArrays(left, right, { maxEditLength: MOST_EDITS }) ?? [
        { count: left.length, removed: true, added: false },
        { count: right.length, removed: false, added: true },
      ];
      for (const { count, added, removed } of parts) {
        const last = hunks.at(-1);
        const start = last?.old.end === old && last.current.end === current && (added || removed) && hunks.pop();
        const [oldStart, currentStart] = start ? [start.old.start, start.current.start] : [old, current];
        old += added ? 0 : count;
        current += removed ? 0 : count;
        if (added || removed)
          hunks.push({ old: { start: oldStart, end: old }, current: { start: currentStart, end: current } });
      }
    }
    [old, current] = [at + 1, partner + 1];
  });
  return hunks;
}

/** A stretch of a merge. Its sides are the same array unless they contradict each other. */
export interface MergedLines {
  readonly ours: readonly string[];
  readonly theirs: readonly string[];
}

/** Changes contradict each other if they overlap, or if one adds lines at the edge of the other. */
export function mergeLines(base: readonly string[], ours: readonly string[], theirs: readonly string[]): MergedLines[] {
  const sides = [ours, theirs];
  const hunks = sides
    .flatMap((lines, side) => diffLines(base, lines).map((hunk) => ({ ...hunk, side })))
    .sort((a, b) => a.old.start - b.old.start);
  const merged: MergedLines[] = [];
  const agree = (lines: readonly string[]): void => void merged.push({ ours: lines, theirs: lines });
  const shifts = [0, 0];
  let done = 0;
  for (let next = 0; next < hunks.length;) {
    const { start } = hunks[next].old;
    const starts = shifts.map((shift) => start + shift);
    const changed = new Set<number>();
    agree(base.slice(done, start));
    let endsInAddition = true;
    for (done = start; next < hunks.length; next++) {
      const { old, current, side } = hunks[next];
      if (old.start > done || (old.start === done && !endsInAddition && old.end > old.start)) break;
      endsInAddition = old.start === old.end;
      done = Math.max(done, old.end);
      shifts[side] = current.end - old.end;
      changed.add(side);
    }
    const [ourLines, theirLines] = sides.map((lines, side) => lines.slice(starts[side], done + shifts[side]));
    if (!changed.has(0)) agree(theirLines);
    else if (!changed.has(1) || ourLines.join('') === theirLines.join('')) agree(ourLines);
    else merged.push({ ours: ourLines, theirs: theirLines });
  }
  agree(base.slice(done));
  return merged;
}
