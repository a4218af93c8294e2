import type { NarrowText } from './narrow-text.js';
import { hashOfWord, haveSameBytes, NOT_PLAIN, sampleOfWord } from './plain-words.js';

const SLOTS = 1 << 14;
const LENGTH_BITS = 10;
const LONGEST_WORD = (1 << LENGTH_BITS) - 1;
/** A longer word is a path. */
const LONGEST_NAME = 96;
const STORE_BYTES = 1 << 21;

/** By hash, the word that was last seen, and where its bytes are: their offset above their length. */
const words = new Array<string>(SLOTS).fill('');
const places = new Int32Array(SLOTS);
const store = new Uint8Array(STORE_BYTES + 4);
const storeView = new DataView(store.buffer);
let used = 0;

/**
 * The string of a plain word that documents repeat, such as a name, a type or a document part. A known word costs no
 * new string, and is quick as a key of a `Map`. Undefined if the span is no plain word, or a long one.
 */
export function recurringWord(text: NarrowText, start: number, end: number): string | undefined {
  const length = end - start;
  if (length <= 0) return '';
  if (length > LONGEST_WORD) return undefined;
  // Long paths differ anywhere, so a sample would not tell them apart.
  const hash = length > LONGEST_NAME ? hashOfWord(text.view, start, end) : sampleOfWord(text.view, start, end);
  const slot = hash & (SLOTS - 1);
  if (isInSlot(slot, text, start, length)) return words[slot];
  // Two frequent words with one slot would otherwise drive each other out.
  if (isInSlot(slot ^ 1, text, start, length)) return words[slot ^ 1];
  return hashOfWord(text.view, start, end) === NOT_PLAIN ? undefined : remember(slot, text, start, end);
}

function isInSlot(slot: number, { view }: NarrowText, start: number, length: number): boolean {
  const place = places[slot];
  return (place & LONGEST_WORD) === length && haveSameBytes(storeView, place >>> LENGTH_BITS, view, start, length);
}

function remember(slot: number, text: NarrowText, start: number, end: number): string {
  if (used + LONGEST_WORD > STORE_BYTES) {
    places.fill(0);
    used = 0;
  }
  words[slot ^ 1] = words[slot];
  places[slot ^ 1] = places[slot];
  places[slot] = (used << LENGTH_BITS) | (end - start);
  for (let at = start; at < end; at++) store[used++] = text.bytes[at];
  return (words[slot] = text.slice(start, end));
}
