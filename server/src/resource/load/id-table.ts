import type { NarrowText } from '../../xml/narrow-text.js';
import { hashOfString, hashOfWord, haveSameBytes, NOT_PLAIN } from '../../xml/plain-words.js';
import { NONE, type Span, type XmlTree } from '../../xml/xml-tree.js';

export interface DuplicateId {
  readonly id: string;
  readonly span: Span;
  readonly earlier: Span;
}

/** An entry's fields. */
const HASH = 0;
const START = 1;
const END = 2;
const ELEMENT = 3;
const FIELDS = 4;
const EMPTY = new Int32Array(0);

/**
 * Finds elements by one kind of ID. Of several with one ID the last wins, as in EMF.
 * It is a hash table over offsets, because a `Map` would need a string for each ID and each reference.
 */
export class IdTable {
  readonly duplicates: DuplicateId[] = [];
  #entries = EMPTY;
  #count = 0;
  /** Open addressing; holds an entry's offset plus one, and 0 in a free slot. */
  #slots = EMPTY;
  /** By entry, the few IDs that are not a plain word of the text. */
  #decoded: Map<number, string> | undefined;

  constructor(private readonly tree: XmlTree) {}

  get size(): number {
    return this.#count;
  }

  add(element: number, attribute: number): void {
    const { narrowSource, valueStart, valueEnd } = this.tree;
    const start = valueStart[attribute];
    const end = valueEnd[attribute];
    const hash = hashOfWord(narrowSource.view, start, end);
    if (hash === NOT_PLAIN) return this.addDecoded(element, this.tree.value(attribute), { start, end });
    this.#makeRoom();
    this.#put(this.#entryIn(this.#slotOfWord(hash, narrowSource, start, end), hash), element, start, end);
  }

  /** For an ID that is not just the text of its span. */
  addDecoded(element: number, id: string, { start, end }: Span): void {
    this.#makeRoom();
    const entry = this.#entryIn(this.#slotOfString(id), hashOfString(id));
    (this.#decoded ??= new Map()).set(entry, id);
    this.#put(entry, element, start, end);
  }

  /** The element with that ID, or NONE. */
  find(id: string): number {
    return this.#count === 0 ? NONE : this.#elementIn(this.#slotOfString(id));
  }

  /** Like `find` in the first table that has the ID, for one that stands in some XML. NONE also unless it is a plain word. */
  static findWritten(first: IdTable, second: IdTable, xml: NarrowText, start: number, end: number): number {
    const hash = hashOfWord(xml.view, start, end);
    if (hash === NOT_PLAIN) return NONE;
    const element = first.#count === 0 ? NONE : first.#elementIn(first.#slotOfWord(hash, xml, start, end));
    return element !== NONE || second.#count === 0
      ? element
      : second.#elementIn(second.#slotOfWord(hash, xml, start, end));
  }

  *ids(): Iterable<string> {
    for (let entry = 0; entry < this.#count * FIELDS; entry += FIELDS) yield this.#idOf(entry);
  }

  #idOf(entry: number): string {
    return (
      this.#decoded?.get(entry) ??
      this.tree.narrowSource.slice(this.#entries[entry + START], this.#entries[entry + END])
    );
  }

  #elementIn(slot: number): number {
    return this.#slots[slot] === 0 ? NONE : this.#entries[this.#slots[slot] - 1 + ELEMENT];
  }

  #put(entry: number, element: number, start: number, end: number): void {
    const entries = this.#entries;
    if (entries[entry + ELEMENT] !== NONE) {
      const earlier = { start: entries[entry + START], end: entries[entry + END] };
      this.duplicates.push({ id: this.#idOf(entry), span: { start, end }, earlier });
    }
    entries[entry + START] = start;
    entries[entry + END] = end;
    entries[entry + ELEMENT] = element;
  }

  /** The entry in a slot, which is made if there is none. */
  #entryIn(slot: number, hash: number): number {
    if (this.#slots[slot] !== 0) return this.#slots[slot] - 1;
    const entry = this.#count++ * FIELDS;
    this.#slots[slot] = entry + 1;
    this.#entries[entry + HASH] = hash;
    this.#entries[entry + ELEMENT] = NONE;
    return entry;
  }

  /** The slot that holds the ID, else the free one where it belongs. */
  #slotOfWord(hash: number, text: NarrowText, start: number, end: number): number {
    const slots = this.#slots;
    const entries = this.#entries;
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const entry = slots[slot] - 1;
      if (entry < 0 || (entries[entry + HASH] === hash && this.#isWord(entry, text, start, end))) return slot;
    }
  }

  #isWord(entry: number, text: NarrowText, start: number, end: number): boolean {
    if (this.#decoded?.has(entry)) return this.#idOf(entry) === text.slice(start, end);
    const own = this.#entries[entry + START];
    const length = this.#entries[entry + END] - own;
    return length === end - start && haveSameBytes(this.tree.narrowSource.view, own, text.view, start, length);
  }

  #slotOfString(id: string): number {
    const slots = this.#slots;
    const hash = hashOfString(id);
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const entry = slots[slot] - 1;
      if (entry < 0 || (this.#entries[entry + HASH] === hash && this.#idOf(entry) === id)) return slot;
    }
  }

  #makeRoom(): void {
    if (this.#count * FIELDS === this.#entries.length) this.#grow();
  }

  /** The first size is enough for one ID on every element, so most tables never grow again. */
  #grow(): void {
    const capacity = Math.max(this.tree.elementCount, this.#count * 2);
    const entries = new Int32Array(capacity * FIELDS);
    entries.set(this.#entries);
    this.#entries = entries;
    const slots = (this.#slots = new Int32Array(2 ** Math.ceil(Math.log2(capacity * 1.5))));
    for (let entry = 0; entry < this.#count * FIELDS; entry += FIELDS) {
      let slot = entries[entry + HASH] & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = entry + 1;
    }
  }
}
