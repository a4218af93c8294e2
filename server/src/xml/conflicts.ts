import { matchEnd } from '../base/search.js';
import type { MergeConflict, Span } from './xml-tree.js';

/** Git's markers are seven characters long, unless `conflict-marker-size` says otherwise. */
const USUAL_MARKER = /(?<![^\r\n\ufeff])(?:(?:<{7,}|\|{7,}|>{7,})(?:[ \t][^\r\n]*)?|={7,}[ \t]*)(?![^\r\n])/g;
const SHORT_MARKER = /(?<![^\r\n\ufeff])(?:(?:<{1,6}|\|{1,6}|>{1,6}) [^\r\n]+|={1,6})(?![^\r\n])/g;
const LINE_BREAK = /\r?\n?/y;

interface Marker extends Span {
  readonly sign: string;
  readonly size: number;
  readonly nextLine: number;
}

export interface ConflictMarkers {
  readonly conflicts: MergeConflict[];
  /** Opening markers whose conflict lacks its other markers. */
  readonly leftovers: Span[];
}

function* markersOf(text: string, pattern: RegExp): Generator<Marker> {
  for (const { 0: line, index: start } of text.matchAll(pattern)) {
    const end = start + line.length;
    yield { start, end, sign: line[0], size: line.search(/\s|$/), nextLine: matchEnd(LINE_BREAK, text, end) };
  }
}

/** A conflict's span and its sides are whole lines, line breaks included. */
export function findConflicts(text: string): ConflictMarkers {
  if (text.includes('<<<<<<<')) return conflictsOf(markersOf(text, USUAL_MARKER));
  // A short marker by itself may as well be a tag that is being typed.
  return { conflicts: text.includes('< ') ? conflictsOf(markersOf(text, SHORT_MARKER)).conflicts : [], leftovers: [] };
}

function conflictsOf(markers: Iterable<Marker>): ConflictMarkers {
  const conflicts: MergeConflict[] = [];
  const leftovers: Span[] = [];
  let opening: Marker | undefined;
  let base: Marker | undefined;
  let separator: Marker | undefined;
  for (const marker of markers) {
    // Longer markers belong to a conflict within a merged common ancestor.
    if (opening && marker.size !== opening.size) continue;
    if (marker.sign === '<') {
      if (opening) leftovers.push(opening);
      [opening, base, separator] = [marker, undefined, undefined];
    } else if (marker.sign === '|' && !separator) {
      base ??= marker;
    } else if (marker.sign === '=') {
      separator ??= marker;
    } else if (marker.sign === '>' && opening && separator) {
      conflicts.push({
        start: opening.start,
        end: marker.nextLine,
        ours: { start: opening.nextLine, end: (base ?? separator).start },
        ...(base && { base: { start: base.nextLine, end: separator.start } }),
        theirs: { start: separator.nextLine, end: marker.start },
      });
      opening = undefined;
    }
  }
  if (opening) leftovers.push(opening);
  return { conflicts, leftovers };
}

/** The parts of the conflicts that are not on one side. */
export function spansOutside(conflicts: readonly MergeConflict[], side: 'ours' | 'theirs'): Span[] {
  return conflicts.flatMap((conflict) => [
    { start: conflict.start, end: conflict[side].start },
    { start: conflict[side].end, end: conflict.end },
  ]);
}

/** The text with spaces for the given spans. Their line breaks stay, and so does every offset. */
export function blankOut(text: string, spans: readonly Span[]): string {
  const parts: string[] = [];
  let offset = 0;
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    const blank = text.slice(start, end).replace(/[^\r\n]+/g, (line) => ' '.repeat(line.length));
    parts.push(text.slice(offset, start), blank);
    offset = end;
  }
  return [...parts, text.slice(offset)].join('');
}

/** The text to put in place of the conflict's span. */
export function resolveConflict(text: string, conflict: MergeConflict, keep: 'ours' | 'theirs' | 'both'): string {
  const sides = keep === 'both' ? [conflict.ours, conflict.theirs] : [conflict[keep]];
  return sides.map(({ start, end }) => text.slice(start, end)).join('');
}

/** The text with each of the conflicts settled. */
export function withSides(
  text: string,
  conflicts: readonly MergeConflict[],
  keep: (conflict: MergeConflict) => 'ours' | 'theirs' | 'both',
): string {
  const parts = conflicts.map(
    (conflict, at) =>
      text.slice(conflicts[at - 1]?.end, conflict.start) + resolveConflict(text, conflict, keep(conflict)),
  );
  return parts.join('') + text.slice(conflicts.at(-1)?.end);
}
