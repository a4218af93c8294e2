// The hunks of a unified diff. They are made of bytes, as a patch may be as long as all the files that it changes.
import { LINE_FEED } from '../../xml/char-codes.js';
import type { NarrowText } from '../../xml/narrow-text.js';
import type { Span } from '../../xml/xml-tree.js';

const CONTEXT_LINES = 3;
const NO_LINE_END = '\n\\ No newline at end of file\n';
const [KEPT, REMOVED, ADDED] = Buffer.from(' -+');
const MOST_BYTES_PER_UNIT = 3;

export function startOfLine({ bytes }: NarrowText, offset: number): number {
  while (offset > 0 && bytes[offset - 1] !== LINE_FEED) offset--;
  return offset;
}

/** After the line feed, if there is one. */
export function endOfLine({ bytes, view, length }: NarrowText, offset: number): number {
  for (; offset < length; offset++) {
    // Skips four bytes at a time while none is below U+000B. For a line, that is quicker than a call of `indexOf`.
    for (let four; (((four = view.getInt32(offset, true)) - 0x0b0b0b0b) & ~four & 0x80808080) === 0;) offset += 4;
    if (bytes[offset] === LINE_FEED) return offset + 1;
  }
  return length;
}

/** Copies four bytes at a time, and up to three too many. False if some are not ASCII. */
function copyAscii(source: DataView, start: number, end: number, target: DataView, offset: number): boolean {
  let all = 0;
  for (let at = start; at < end; at += 4) {
    const four = source.getInt32(at, true);
    target.setInt32(offset + at - start, four, true);
    all |= four;
  }
  return (all & 0x80808080) === 0;
}

/** Takes the differences of two texts from the first to the last. Lines that no hunk shows are only counted. */
export class Hunks {
  /** For each line that is shown: its sign, start and end. An added one is of the new text. */
  readonly #rows: number[] = [];
  /** The header of each finished hunk, and where its rows end. */
  readonly #hunks: { readonly header: string; readonly end: number }[] = [];
  /** Where the hunk starts that is not finished yet. */
  #open: { readonly old: number; readonly now: number } | undefined;
  /** How many lines of each text have been passed, and the offset after those of the old one. */
  #old = 0;
  #now = 0;
  #at = 0;
  #units = 0;

  constructor(
    private readonly before: NarrowText,
    private readonly after: NarrowText,
  ) {}

  /** Both spans are whole lines, or empty. */
  replace(old: Span, now: Span): void {
    const { before, after } = this;
    if (this.#open) this.#showContext(old.start);
    let lead = old.start;
    for (let count = 0; count < CONTEXT_LINES && lead > this.#at; count++) lead = startOfLine(before, lead - 1);
    if (lead > this.#at) this.#close();
    for (; this.#at < lead; this.#old++, this.#now++) this.#at = endOfLine(before, this.#at);
    this.#open ??= { old: this.#old, now: this.#now };
    this.#showContext(old.start);
    for (; this.#at < old.end; this.#old++) this.#at = this.#show(REMOVED, before, this.#at);
    for (let at = now.start; at < now.end; this.#now++) at = this.#show(ADDED, after, at);
  }

  /** In UTF-8. */
  finish(): Buffer {
    if (this.#open) this.#showContext(this.before.length);
    this.#close();
    const rows = this.#rows;
    const patch = Buffer.allocUnsafeSlow(this.#units * MOST_BYTES_PER_UNIT + 2 * NO_LINE_END.length);
    const view = new DataView(patch.buffer);
    let [row, length] = [0, 0];
    for (const { header, end: last } of this.#hunks) {
      length += patch.write(header, length);
      for (; row < last; row += 3) {
        const text = rows[row] === ADDED ? this.after : this.before;
        const start = rows[row + 1];
        const end = rows[row + 2];
        patch[length++] = rows[row];
        length += copyAscii(text.view, start, end, view, length)
          ? end - start
          : patch.write(text.slice(start, end), length);
        if (text.bytes[end - 1] !== LINE_FEED) length += patch.write(NO_LINE_END, length);
      }
    }
    return patch.subarray(0, length);
  }

  #showContext(limit: number): void {
    for (let count = 0; count < CONTEXT_LINES && this.#at < limit; count++, this.#old++, this.#now++)
      this.#at = this.#show(KEPT, this.before, this.#at);
  }

  /** Gives the end of the line. */
  #show(sign: number, text: NarrowText, start: number): number {
    const end = endOfLine(text, start);
    this.#rows.push(sign, start, end);
    this.#units += 1 + end - start;
    return end;
  }

  #close(): void {
    if (!this.#open) return;
    // An empty range goes by the line before it.
    const range = (start: number, end: number): string => `${end > start ? start + 1 : start},${end - start}`;
    const header = `@@ -${range(this.#open.old, this.#old)} +${range(this.#open.now, this.#now)} @@\n`;
    this.#hunks.push({ header, end: this.#rows.length });
    this.#units += header.length;
    this.#open = undefined;
  }
}
