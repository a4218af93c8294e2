import type { NarrowText } from '../../xml/narrow-text.js';
import type { Span } from '../../xml/xml-tree.js';

type Text = string | NarrowText;

/** Replaces a span of the original text. */
export interface TextChange extends Span {
  readonly text: string;
}

/** By position. Insertions come before a replacement that starts at the same place, and keep their order. */
export function sortChanges(changes: readonly TextChange[]): TextChange[] {
  return changes.toSorted((a, b) => a.start - b.start || a.end - b.end);
}

/** The text, or a span of it, after the changes. They must not overlap. */
export function applyChanges(text: string, changes: readonly TextChange[], within?: Span): string {
  let result = '';
  let at = within?.start ?? 0;
  for (const change of sortChanges(changes)) {
    if (change.start < at) throw new RangeError(`Two changes overlap at offset ${change.start}.`);
    result += text.slice(at, change.start) + change.text;
    at = change.end;
  }
  return result + text.slice(at, within?.end);
}

/** Sorts the changes, leaves out those inside a removed span or without effect, and joins those that touch. */
function settleChanges(text: Text, changes: readonly TextChange[], removed: readonly Span[]): TextChange[] {
  const holes = removed.toSorted((a, b) => a.start - b.start || b.end - a.end);
  const settled: TextChange[] = [];
  let hole = 0;
  for (const change of sortChanges(changes)) {
    while (hole < holes.length && holes[hole].end <= change.start) hole++;
    if (hole < holes.length && liesInside(change, holes[hole])) continue;
    if (change.text.length === change.end - change.start && text.slice(change.start, change.end) === change.text)
      continue;
    const last = settled.at(-1);
    if (last && change.start < last.end) throw new RangeError(`Two changes overlap at offset ${change.start}.`);
    if (last?.end !== change.start) settled.push(change);
    else settled[settled.length - 1] = { start: last.start, end: change.end, text: last.text + change.text };
  }
  return settled;
}

/** An insertion at either end is outside, and so is the removal itself. */
function liesInside(change: Span, hole: Span): boolean {
  if (change.start === change.end) return hole.start < change.start && change.start < hole.end;
  return hole.start <= change.start && change.end <= hole.end && change.end - change.start < hole.end - hole.start;
}

export function insertion(offset: number, text: string): TextChange {
  return { start: offset, end: offset, text };
}

/** Changes in the making. Where several insert at one offset, `leading` come first and `trailing` last. */
export class ChangeList {
  readonly leading: TextChange[] = [];
  readonly plain: TextChange[] = [];
  readonly trailing: TextChange[] = [];
  readonly #removed: Span[] = [];

  /** Other changes inside the span are void. */
  remove({ start, end }: Span, text = ''): void {
    this.#removed.push({ start, end });
    this.plain.push({ start, end, text });
  }

  settle(text: Text): TextChange[] {
    return settleChanges(text, [...this.leading, ...this.plain, ...this.trailing], this.#removed);
  }
}
