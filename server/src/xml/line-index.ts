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

/** Converts between offsets and positions. Lines end in LF, CRLF or CR. Arguments out of range are clamped. */
export class LineIndex {
  /** Where each line starts and where its line break starts. The text itself is not kept. */
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;

  constructor(text: string) {
    const starts = [0];
    const ends: number[] = [];
    let feed = nextIndex(text, '\n', 0);
    let carriageReturn = nextIndex(text, '\r', 0);
    while (feed !== carriageReturn) {
      const end = Math.min(feed, carriageReturn);
      const start = feed === end + 1 && feed < text.length ? end + 2 : end + 1;
      ends.push(end);
      starts.push(start);
      if (feed < start) feed = nextIndex(text, '\n', start);
      if (carriageReturn < start) carriageReturn = nextIndex(text, '\r', start);
    }
    ends.push(text.length);
    this.starts = new Int32Array(starts);
    this.ends = new Int32Array(ends);
  }

  get lineCount(): number {
    return this.starts.length;
  }

  positionAt(offset: number): Position {
    const { starts, ends } = this;
    const line = lastAtMost(starts.length, (index) => starts[index], offset);
    if (line < 0) return { line: 0, character: 0 };
    return { line, character: Math.min(offset, ends[line]) - starts[line] };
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
    if (line < this.lineCount) return { start: this.starts[line], end: this.ends[line] };
    const end = this.ends[this.lineCount - 1];
    return { start: end, end };
  }
}
