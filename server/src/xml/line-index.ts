import { addFrom, resized } from '../base/cells.js';
import type { TextEdit } from '../base/piece-text.js';
import { CARRIAGE_RETURN, LINE_FEED } from './char-codes.js';
import { NarrowText } from './narrow-text.js';
import { lastAtMost } from '../base/search.js';
import { doubled } from './tag-list.js';
import type { Span } from './xml-tree.js';

/** Zero-based, with characters counted in UTF-16 units, as in LSP. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

export interface Range {
  readonly start: Position;
  readonly end: Position;
}

/** Where line breaks are gathered before their number is known. */
let breaks: Int32Array = new Int32Array(1 << 17);

/** The offset of the next line break, or the end of the text. */
function nextBreak({ bytes, view, length }: NarrowText, offset: number): number {
  for (; offset < length; offset++) {
    // Skips four bytes at a time while none is below U+000E.
    for (let four; (((four = view.getInt32(offset, true)) - 0x0e0e0e0e) & ~four & 0x80808080) === 0;) offset += 4;
    if (bytes[offset] === LINE_FEED || bytes[offset] === CARRIAGE_RETURN) return offset;
  }
  return length;
}

/** Fills `breaks` with the start and end of each line, and returns how many cells that took. */
function gatherLines(text: NarrowText): number {
  const { bytes } = text;
  let count = 0;
  for (let start = 0; start <= text.length;) {
    if (count === breaks.length) breaks = doubled(breaks);
    const end = nextBreak(text, start);
    breaks[count++] = start;
    breaks[count++] = end;
    start = bytes[end + 1] === LINE_FEED && bytes[end] === CARRIAGE_RETURN ? end + 2 : end + 1;
  }
  return count;
}

/** Converts between offsets and positions. Lines end in LF, CRLF or CR. Arguments out of range are clamped. */
export class LineIndex {
  /** For each line, where it starts and where its line break starts. The text itself is not kept. */
  private bounds: Int32Array;

  constructor(text: string | NarrowText) {
    const count = gatherLines(NarrowText.of(text));
    this.bounds = breaks.slice(0, count);
  }

  /** Follows an edit in place. */
  edited({ start, end, growth, text }: TextEdit): this {
    // A line break of two characters may be split or made at either end.
    const from = text.slice(Math.max(start - 1, 0), start) === '\r' ? start - 1 : start;
    const to = text.slice(end + growth, end + growth + 1) === '\n' ? end + 1 : end;
    const breaksBefore = (offset: number): number =>
      lastAtMost(this.lineCount - 1, (line) => this.bounds[2 * line + 1], offset - 1) + 1;
    const [first, last] = [2 * breaksBefore(from) + 1, 2 * breaksBefore(to) + 1];
    const count = gatherLines(NarrowText.of(text.slice(from, to + growth))) - 2;
    this.bounds = resized(this.bounds, first, last, count);
    for (let cell = 0; cell < count; cell++) this.bounds[first + cell] = breaks[cell + 1] + from;
    addFrom(this.bounds, first + count, growth);
    return this;
  }

  get lineCount(): number {
    return this.bounds.length / 2;
  }

  positionAt(offset: number): Position {
    const { bounds } = this;
    const line = lastAtMost(this.lineCount, (index) => bounds[2 * index], offset);
    if (line < 0) return { line: 0, character: 0 };
    return { line, character: Math.min(offset, bounds[2 * line + 1]) - bounds[2 * line] };
  }

  offsetAt({ line, character }: Position): number {
    const { start, end } = this.lineSpan(line);
    return Math.min(start + Math.max(character, 0), end);
  }

  rangeOf(span: Span): Range {
    return { start: this.positionAt(span.start), end: this.positionAt(span.end) };
  }

  /** A line without its line break. */
  lineSpan(line: number): Span {
    if (line < 0) return { start: 0, end: 0 };
    if (line < this.lineCount) return { start: this.bounds[2 * line], end: this.bounds[2 * line + 1] };
    const end = this.bounds[this.bounds.length - 1];
    return { start: end, end };
  }
}
