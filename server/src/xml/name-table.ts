import { HYPHEN, NINE } from './char-codes.js';
import type { NarrowText } from './narrow-text.js';
import { NODES_PER_NAME, type NodeBudget } from './node-budget.js';
import { haveSameBytes } from './plain-words.js';
import { recurringWord } from './recurring-words.js';

const IS_NAME_CHARACTER = Uint8Array.from(
  { length: 0x100 },
  (_, code) => +(code >= 0x80 || /[\w:.-]/.test(String.fromCharCode(code))),
);

const SCATTER = 0x2c1b3c6d;
const GUESS_BITS = 11;
/** Cleared for each text. One scan ends before the next begins. */
const guesses = new Int32Array(1 << GUESS_BITS);

/** The id of the empty name: the document's, and that of a tag whose name is not typed yet. */
export const EMPTY_NAME = 0;

/** Generous beyond ASCII: a table that meets such a name says so in `hasUnusualName`. */
export function isNameCharacter(code: number): boolean {
  return code >= 0x80 || IS_NAME_CHARACTER[code] === 1;
}

/** Numbers the names in one text. It finds a known name without making a substring. */
export class NameTable {
  readonly names: string[] = [''];
  /** Where the name that was read last ends. */
  end = 0;
  hasUnusualName = false;
  private readonly ids = new Map<string, number>();
  /** By id, where the name first stands and its length. The length is 0 if its bytes do not tell it from others. */
  private readonly places: number[] = [0, 0];

  constructor(
    private readonly text: NarrowText,
    private readonly budget?: NodeBudget,
  ) {
    guesses.fill(EMPTY_NAME);
  }

  /** Like `read`, and faster when a tag that starts alike came before. Many names share their first letters. */
  readTagName(start: number): number {
    const { view } = this.text;
    const first = Math.imul(view.getInt32(start, true), SCATTER) ^ view.getInt32(start + 4, true);
    return this.readGuessing(Math.imul(first, SCATTER) ^ view.getInt32(start + 8, true), start);
  }

  /** The same for an attribute, which mostly follows the name that it followed before. */
  readAfter(previous: number, start: number): number {
    return this.readGuessing((previous << 16) | this.text.view.getUint16(start, true), start);
  }

  private readGuessing(clue: number, start: number): number {
    const slot = Math.imul(clue, SCATTER) >>> (32 - GUESS_BITS);
    const guess = guesses[slot];
    return this.standsAt(guess, start) ? guess : (guesses[slot] = this.read(start));
  }

  /** The id of the name that starts at an offset. */
  read(start: number): number {
    const { text } = this;
    const { bytes } = text;
    let end = start;
    while (IS_NAME_CHARACTER[bytes[end]] === 1) end++;
    this.end = end;
    if (end === start) return EMPTY_NAME;
    const plain = recurringWord(text, start, end);
    const name = plain ?? text.slice(start, end);
    const known = this.ids.get(name);
    if (known !== undefined) return known;
    this.budget?.spend(NODES_PER_NAME);
    this.hasUnusualName ||= plain === undefined || (bytes[start] >= HYPHEN && bytes[start] <= NINE);
    this.ids.set(name, this.names.length);
    this.places.push(start, plain === undefined ? 0 : end - start);
    return this.names.push(name) - 1;
  }

  private standsAt(id: number, start: number): boolean {
    const { text, places } = this;
    const length = places[2 * id + 1];
    const end = (this.end = start + length);
    if (length === 0 || end > text.length || IS_NAME_CHARACTER[text.bytes[end]] === 1) return false;
    return haveSameBytes(text.view, places[2 * id], text.view, start, length);
  }
}
