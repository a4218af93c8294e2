import { isAscii, isUtf8 } from 'node:buffer';
import { withSpareRoom } from '../base/cells.js';
import { PieceText, type TextEdit } from '../base/piece-text.js';
import { isSpace, lastAtMost } from '../base/search.js';

/** Zero bytes after the text, so that a reader may look a little past its end. */
const PADDING = 16;
/** The byte of each UTF-16 unit from U+00FF on. */
const WIDE = 0xff;
const NO_CHARACTER = /[\p{Surrogate}\ufffe\uffff]/u;
const BEYOND_LATIN_1 = /[\u0100-\uffff]/g;
const WIDE_UNIT = /[\u00ff-\uffff]/;
/** With more than one wide unit in so many bytes, a string is the better store. */
const BYTES_PER_WIDE_UNIT = 64;
/** ASCII is skipped in ever smaller blocks. */
const BLOCK_SIZES = [65_536, 4096, 256];

/**
 * A text with one byte for each UTF-16 unit, so offsets are those of a string. Bytes are read four at a time, and an
 * ordinary text that is only checked never becomes a string, which would cost more than scanning it.
 */
export class NarrowText {
  readonly view: DataView;
  /** Whether it may have a lone surrogate, U+FFFE or U+FFFF, which the bytes do not show. */
  readonly hasNonCharacter: boolean;
  readonly #hasWide: boolean;

  private constructor(
    readonly bytes: Buffer,
    readonly length: number,
    private string: string | PieceText | undefined,

    /** Without a string: the offset and then the unit of each `WIDE` byte. */
    private readonly wide: readonly number[],
    /** Given where it would take too long to look. */
    mayHaveWide?: boolean,
  ) {
    bytes.fill(0, length, length + PADDING);
    this.view = new DataView(bytes.buffer, bytes.byteOffset, length + PADDING);
    this.#hasWide = mayHaveWide ?? (string === undefined ? wide.length > 0 : bytes.includes(WIDE));
    this.hasNonCharacter = mayHaveWide ?? (typeof string === 'string' && this.#hasWide && NO_CHARACTER.test(string));
  }

  static of(text: string | NarrowText): NarrowText {
    if (typeof text !== 'string') return text;
    const bytes = Buffer.allocUnsafeSlow(text.length + PADDING);
    bytes.write(text, 'latin1');
    while (BEYOND_LATIN_1.test(text)) bytes[BEYOND_LATIN_1.lastIndex - 1] = WIDE;
    return new NarrowText(bytes, text.length, text, []);
  }

  /** Copies the bytes. Undefined unless they are UTF-8. */
  static fromUtf8(stored: Buffer): NarrowText | undefined {
    const bytes = Buffer.allocUnsafeSlow(stored.length + PADDING);
    if (isAscii(stored)) return new NarrowText(bytes, stored.copy(bytes), undefined, []);
    if (!isUtf8(stored)) return undefined;
    const wide: number[] = [];
    let length = 0;
    for (let at = 0; at < stored.length;) {
      const start = nextNonAscii(stored, at);
      length += stored.copy(bytes, length, at, start);
      for (at = start; at < stored.length && stored[at] > 0x7f;) at++;
      const run = stored.toString('utf8', start, at);
      const isDense = wide.length / 2 + run.length > stored.length / BYTES_PER_WIDE_UNIT;
      if (isDense || NO_CHARACTER.test(run)) return NarrowText.of(stored.toString());
      for (let index = 0; index < run.length; index++) {
        const unit = run.charCodeAt(index);
        if (unit >= WIDE) wide.push(length, unit);
        bytes[length++] = Math.min(unit, WIDE);
      }
    }
    return new NarrowText(bytes, length, undefined, wide);
  }

  /** A string of its own, which does not keep the text alive as a substring would. */
  slice(start: number, end: number): string {
    const narrow = this.bytes.toString('latin1', start, Math.min(end, this.length));
    if (!this.#hasWide || !narrow.includes('\xff')) return narrow;
    if (this.string !== undefined) return Buffer.from(this.string.slice(start, end), 'utf16le').toString('utf16le');
    const wide = this.wide;
    let index = lastAtMost(wide.length / 2, (each) => wide[2 * each], start - 1);
    return narrow.replace(/\xff/g, () => String.fromCharCode(wide[2 * ++index + 1]));
  }

  /** The text after changes that are sorted and do not overlap. */
  edited(changes: readonly { readonly start: number; readonly end: number; readonly text: string }[]): NarrowText {
    if (this.#isDense || changes.some(({ text }) => WIDE_UNIT.test(text))) {
      const old = this.toString();
      const pieces = changes.map(({ start, text }, index) => old.slice(changes[index - 1]?.end, start) + text);
      return NarrowText.of(pieces.join('') + old.slice(changes.at(-1)?.end));
    }
    const length = changes.reduce((sum, { start, end, text }) => sum + text.length - (end - start), this.length);
    const bytes = Buffer.allocUnsafeSlow(length + PADDING);
    const wide: number[] = [];
    let [from, to, nextWide] = [0, 0, 0];
    for (let index = 0; index <= changes.length; index++) {
      const { start, end, text } = changes[index] ?? { start: this.length, end: this.length, text: '' };
      for (; nextWide < this.wide.length && this.wide[nextWide] < start; nextWide += 2)
        if (this.wide[nextWide] >= from) wide.push(this.wide[nextWide] - from + to, this.wide[nextWide + 1]);
      to += this.bytes.copy(bytes, to, from, start);
      for (let at = 0; at < text.length; at++) bytes[to++] = text.charCodeAt(at);
      from = end;
    }
    const result = new NarrowText(bytes, length, undefined, wide);
    // A change may part a pair of surrogates, which only a string shows.
    return wide.some((unit, index) => index % 2 === 1 && isSurrogate(unit)) ? NarrowText.of(result.toString()) : result;
  }

  /** The text after an edit. It takes over this one's memory if that came from an edit too, and nothing is copied. */
  editedInPlace({ start, end, growth, text }: TextEdit): NarrowText {
    const old = this.bytes;
    const size = text.length + PADDING;
    const isReused = this.string instanceof PieceText && size <= old.buffer.byteLength;
    const bytes = Buffer.from(isReused ? old.buffer : Buffer.allocUnsafeSlow(withSpareRoom(size)).buffer, 0, size);
    if (isReused) this.#giveUpBytes();
    else old.copy(bytes, 0, 0, start);
    if (!isReused || growth !== 0) old.copy(bytes, end + growth, end, this.length);
    const inserted = NarrowText.of(text.slice(start, end + growth));
    inserted.bytes.copy(bytes, start, 0, inserted.length);
    return new NarrowText(bytes, text.length, text, [], this.#hasWide || inserted.#hasWide);
  }

  /** Whoever still holds this text, such as a plan, gets bytes that are made anew. */
  #giveUpBytes(): void {
    let remade: NarrowText | undefined;
    const part = (name: 'bytes' | 'view'): PropertyDescriptor => ({
      get: () => (remade ??= NarrowText.of(this.toString()))[name],
    });
    Object.defineProperties(this, { bytes: part('bytes'), view: part('view') });
  }

  equals(other: NarrowText): boolean {
    if (this.length !== other.length || this.bytes.compare(other.bytes, 0, this.length, 0, this.length) !== 0)
      return false;
    if (this.#isDense || other.#isDense) return this.toString() === other.toString();
    return this.wide.every((cell, index) => cell === other.wide[index]);
  }

  /** It may share its memory with the text. */
  toUtf8(): Buffer {
    const bytes = this.bytes.subarray(0, this.length);
    if (isAscii(bytes)) return bytes;
    if (this.#isDense) return Buffer.from(this.toString());
    const pieces: Buffer[] = [];
    for (let at = 0; at < bytes.length;) {
      const start = nextNonAscii(bytes, at);
      pieces.push(bytes.subarray(at, start));
      for (at = start; at < bytes.length && bytes[at] > 0x7f;) at++;
      pieces.push(Buffer.from(this.slice(start, at)));
    }
    return Buffer.concat(pieces);
  }

  /** Whether only its string has its wide units. */
  get #isDense(): boolean {
    return this.#hasWide && this.wide.length === 0;
  }

  /** The first offset from `offset` on that is not XML's white space. */
  skipSpace(offset: number): number {
    while (isSpace(this.bytes[offset])) offset++;
    return offset;
  }

  toString(): string {
    return (this.string ??= this.slice(0, this.length)).toString();
  }
}

function isSurrogate(unit: number): boolean {
  return unit >= 0xd800 && unit <= 0xdfff;
}

/** The offset of the next byte beyond ASCII, or the length. */
function nextNonAscii(bytes: Buffer, from: number): number {
  for (let at = from; at < bytes.length;) {
    // Such bytes come in company, and a look at a few is cheaper than a call.
    for (const end = Math.min(at + 256, bytes.length); at < end; at++) if (bytes[at] > 0x7f) return at;
    for (const size of BLOCK_SIZES) {
      while (at < bytes.length && isAscii(bytes.subarray(at, at + size))) at += size;
    }
  }
  return bytes.length;
}
