import { lastAtMost, nextIndex } from './search.js';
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
let breaks = new Int32Array(1024);

/** Converts between offsets and positions. Lines end in LF, CRLF or CR. Arguments out of range are clamped. */
export class LineIndex {
  /** For each line, where it starts and where its line break starts. The text itself is not kept. */
  private readonly bounds: Int32Array;

  constructor(text: string) {
    let count = 0;
    const add = (end: number, start: number): void => {
      if (count + 2 > breaks.length) {
        const longer = new Int32Array(breaks.length * 2);
        longer.set(breaks);
        breaks = longer;
      }
      breaks[count++] = end;
      breaks[count++] = start;
    };
    add(0, 0);
    let feed = nextIndex(text, '\n', 0);
    let carriageReturn = nextIndex(text, '\r', 0);
    while (feed !== carriageReturn) {
      const end = Math.min(feed, carriageReturn);
      const start = feed === end + 1 && feed < text.length ? end + 2 : end + 1;
      add(end, start);
      if (feed < start) feed = nextIndex(text, '\n', start);
      if (carriageReturn < start) carriageReturn = nextIndex(text, '\r', start);
    }
    add(text.length, text.length);
    this.bounds = breaks.slice(1, count - 1);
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
