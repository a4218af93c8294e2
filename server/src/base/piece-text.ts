/** Neighbours that are this short together become one piece, so typing in one place adds none. */
const SHORT_PIECE = 2048;
const MOST_PIECES = 512;

/** A text that is edited without being copied, as a list of strings. It never changes: an edit makes a new one. */
export class PieceText {
  readonly length: number;
  readonly #pieces: readonly string[];
  /** V8 copies the characters of joined strings only when somebody reads them. */
  readonly #whole: string;

  constructor(...pieces: string[]) {
    this.#pieces = pieces;
    this.#whole = pieces.reduce((whole, piece) => whole + piece, '');
    this.length = this.#whole.length;
  }

  replaced(start: number, end: number, text: string): PieceText {
    const pieces: string[] = [];
    for (const piece of [...this.#between(0, start), text, ...this.#between(end, this.length)]) {
      const last = pieces.length - 1;
      if (last >= 0 && pieces[last].length + piece.length <= SHORT_PIECE) pieces[last] += piece;
      else if (piece !== '') pieces.push(piece);
    }
    return pieces.length > MOST_PIECES ? new PieceText(pieces.join('')) : new PieceText(...pieces);
  }

  slice(start: number, end: number): string {
    return this.#between(start, end).join('');
  }

  toString(): string {
    return this.#whole;
  }

  #between(start: number, end: number): string[] {
    const parts: string[] = [];
    let offset = 0;
    for (const piece of this.#pieces) {
      if (offset >= end) break;
      if (offset + piece.length > start) parts.push(piece.slice(Math.max(start - offset, 0), end - offset));
      offset += piece.length;
    }
    return parts;
  }
}

/** The part of a text from `start` to `end` was replaced, which gave `text`. */
export interface TextEdit {
  readonly start: number;
  readonly end: number;
  /** How much longer the text has become. */
  readonly growth: number;
  readonly text: PieceText;
}

export function editOf(before: PieceText, start: number, end: number, inserted: string): TextEdit {
  return { start, end, growth: inserted.length - (end - start), text: before.replaced(start, end, inserted) };
}

/** One edit that does what two do, one after the other. */
export function joinEdits(first: TextEdit, second: TextEdit): TextEdit {
  return {
    start: Math.min(first.start, second.start),
    end: Math.max(first.end, second.end - first.growth),
    growth: first.growth + second.growth,
    text: second.text,
  };
}
