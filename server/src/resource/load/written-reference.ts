import type { EStructuralFeature } from '../../model/metamodel.js';
import { AMPERSAND, COLON, HASH, SPACE } from '../../xml/char-codes.js';
import type { NarrowText } from '../../xml/narrow-text.js';
import { firstMarkedByte } from '../../xml/plain-words.js';
import { lastAtMost } from '../../base/search.js';
import { NONE, type Span } from '../../xml/xml-tree.js';

/**
 * - `href`, `idref`: an element that stands for the target.
 * - `word`: one word of a list, in an attribute or in an element's text.
 * - `path`: a string feature that holds a document's path.
 * - `schema-location`: where a namespace's package is.
 */
export type ReferenceForm = 'href' | 'idref' | 'word' | 'path' | 'schema-location';

/** One reference as a document spells it. Its span covers the document part and the fragment. */
export interface WrittenReference extends Span {
  readonly form: ReferenceForm;
  /** The element of the object that refers. */
  readonly owner: number;
  /** The element in whose start tag or text it stands. */
  readonly element: number;
  /** NONE when it stands in the element's text. */
  readonly attribute: number;
  /** Undefined for a schema location. */
  readonly feature: EStructuralFeature | undefined;
  /** The offset of `#`, or NONE. */
  readonly hash: number;
  /** The type name before it in a list. */
  readonly qualifier: Span | undefined;
}

/** Whether it is a value of an EReference, which Eclipse must be able to follow. */
export function isModelReference({ form }: WrittenReference): boolean {
  return form !== 'path' && form !== 'schema-location';
}

/** Whether it has no `#` and still names an object: an ID or a path in its own document. */
export function isBareFragment({ form, hash }: WrittenReference): boolean {
  return hash === NONE && (form === 'word' || form === 'idref');
}

/** Empty for a reference within the document. */
export function documentSpanOf(reference: WrittenReference): Span {
  const { start, end, hash } = reference;
  return { start, end: isBareFragment(reference) ? start : hash === NONE ? end : hash };
}

/** Undefined when it names a whole document. */
export function fragmentSpanOf(reference: WrittenReference): Span | undefined {
  const { start, end, hash } = reference;
  if (hash !== NONE) return { start: hash + 1, end };
  return isBareFragment(reference) ? { start, end } : undefined;
}

/** The offset of the next `:`, `#` or byte below `#`, which a blank is. At most `end`. */
export function nextMark({ view }: NarrowText, start: number, end: number): number {
  for (let at = start; at < end; at += 4) {
    const four = view.getInt32(at, true);
    // Each subtraction sets the top bit of the first byte that it is looking for.
    const marks = ((four - 0x24242424) | ((four ^ 0x3a3a3a3a) - 0x01010101)) & ~four & 0x80808080;
    if (marks !== 0) return Math.min(at + firstMarkedByte(marks), end);
  }
  return end;
}

/** Whether a `#` stands there that is not part of a character reference. */
export function isHashAt({ bytes }: NarrowText, offset: number): boolean {
  return bytes[offset] === HASH && bytes[offset - 1] !== AMPERSAND;
}

/** The first such `#` between the offsets, or NONE. */
export function findHash(text: NarrowText, start: number, end: number): number {
  for (let at = nextMark(text, start, end); at < end; at = nextMark(text, at + 1, end)) {
    if (isHashAt(text, at)) return at;
  }
  return NONE;
}

export interface Word extends Span {
  readonly hash: number;
  readonly qualifier: Span | undefined;
}

/** Splits a reference list. As in EMF, a word with `:` and no `#` is the type of the next one. */
export function splitReferenceList(text: NarrowText, from: number, to: number): Word[] {
  const words: Word[] = [];
  let qualifier: Span | undefined;
  for (let at = from; at < to; at++) {
    const start = at;
    let hash = NONE;
    let hasColon = false;
    for (; (at = nextMark(text, at, to)) < to && text.bytes[at] > SPACE; at++) {
      if (text.bytes[at] === COLON) hasColon = true;
      else if (hash === NONE && isHashAt(text, at)) hash = at;
    }
    if (at === start) continue;
    if (hasColon && hash === NONE) {
      if (qualifier) words.push({ ...qualifier, hash: NONE, qualifier: undefined });
      qualifier = { start, end: at };
    } else {
      words.push({ start, end: at, hash, qualifier });
      qualifier = undefined;
    }
  }
  // A type name needs an href after it, so one without can only be meant as an ID.
  if (qualifier) words.push({ ...qualifier, hash: NONE, qualifier: undefined });
  return words;
}

/** The blank-separated words between two offsets. */
export function wordsIn(text: string | NarrowText, { start, end }: Span): Span[] {
  return [...text.slice(start, end).matchAll(/[^ \t\r\n]+/g)].map(({ index, 0: word }) => ({
    start: start + index,
    end: start + index + word.length,
  }));
}

/** The index of the first of the sorted references that starts at or after the offset. */
export function firstReferenceFrom(references: readonly WrittenReference[], offset: number): number {
  return lastAtMost(references.length, (index) => references[index].start, offset - 1) + 1;
}
