import { NONE, type Span, type XmlTree } from '../../xml/xml-tree.js';

export interface DuplicateId {
  readonly id: string;
  readonly span: Span;
  readonly earlier: Span;
}

/** Differs from run to run, so that no document can be made of colliding IDs. Answers do not depend on it. */
const MULTIPLIER = (Math.random() * 2 ** 29) | 0x20000001;
const AMPERSAND = 0x26;
const SPACE = 0x20;
/** What `hashOf` gives for text that an XML parser would change. */
const ENCODED = -1;

/** An entry's fields. Its element is NONE once it is deleted. */
const [HASH, START, END, ELEMENT, FIELDS] = [0, 1, 2, 3, 4];

function hashOf(text: string, start: number, end: number, isDecoded: boolean): number {
  let hash = 0;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code <= AMPERSAND && !isDecoded && (code === AMPERSAND || code <= SPACE)) return ENCODED;
    hash = Math.imul(hash ^ (hash >>> 15) ^ code, MULTIPLIER);
  }
  return hash >>> 2;
}

/**
 * Finds elements by one kind of ID. Of several with one ID the last wins, as in EMF.
 * It is a hash table over offsets, because a `Map` would need a string for each ID and each reference.
 */
export class IdTable {
  readonly duplicates: DuplicateId[] = [];
  readonly #tree: XmlTree;
  #entries = new Int32Array(0);
  #count = 0;
  /** Open addressing; holds an entry's offset plus one, and 0 in a free slot. */
  #slots = new Int32Array(0);
  /** By entry, the few IDs that differ from their text. */
  readonly #decoded = new Map<number, string>();

  constructor(tree: XmlTree) {
    this.#tree = tree;
  }

  get size(): number {
    return this.#count;
  }

  add(element: number, attribute: number): void {
    const { source, valueStart, valueEnd } = this.#tree;
    const start = valueStart[attribute];
    const end = valueEnd[attribute];
    const hash = hashOf(source, start, end, false);
    if (hash === ENCODED) this.addDecoded(element, this.#tree.value(attribute), { start, end });
    else this.#put(this.#entryFor(hash, source, start, end), element, start, end);
  }

  /** For an ID that is not just the text of its span. */
  addDecoded(element: number, id: string, { start, end }: Span): void {
    const entry = this.#entryFor(hashOf(id, 0, id.length, true), id, 0, id.length);
    this.#decoded.set(entry, id);
    this.#put(entry, element, start, end);
  }

  /** The element with that ID, or NONE. */
  find(id: string): number {
    return this.#count === 0 ? NONE : this.#elementIn(this.#slotFor(hashOf(id, 0, id.length, true), id, 0, id.length));
  }

  /** Like `find` in the first table that has the ID, for one that stands in some XML. NONE also if it needs decoding. */
  static findWritten(first: IdTable, second: IdTable, xml: string, start: number, end: number): number {
    const hash = hashOf(xml, start, end, false);
    if (hash === ENCODED) return NONE;
    const element = first.#count === 0 ? NONE : first.#elementIn(first.#slotFor(hash, xml, start, end));
    return element !== NONE || second.#count === 0
      ? element
      : second.#elementIn(second.#slotFor(hash, xml, start, end));
  }

  delete(id: string): void {
    if (this.find(id) === NONE) return;
    this.#entries[this.#entryFor(hashOf(id, 0, id.length, true), id, 0, id.length) + ELEMENT] = NONE;
  }

  *ids(): Iterable<string> {
    for (let entry = 0; entry < this.#count * FIELDS; entry += FIELDS) {
      if (this.#entries[entry + ELEMENT] !== NONE) yield this.#idOf(entry);
    }
  }

  #idOf(entry: number): string {
    return (
      this.#decoded.get(entry) ?? this.#tree.source.slice(this.#entries[entry + START], this.#entries[entry + END])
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

  /** The entry of an ID, which is made if there is none. */
  #entryFor(hash: number, text: string, start: number, end: number): number {
    if (this.#count * FIELDS === this.#entries.length) this.#grow();
    const slot = this.#slotFor(hash, text, start, end);
    if (this.#slots[slot] !== 0) return this.#slots[slot] - 1;
    const entry = this.#count++ * FIELDS;
    this.#slots[slot] = entry + 1;
    this.#entries[entry + HASH] = hash;
    this.#entries[entry + ELEMENT] = NONE;
    return entry;
  }

  /** The slot that holds the ID, else the free one where it belongs. */
  #slotFor(hash: number, text: string, start: number, end: number): number {
    const slots = this.#slots;
    const mask = slots.length - 1;
    let slot = (hash ^ (hash >>> 15)) & mask;
    while (slots[slot] !== 0 && !this.#matches(slots[slot] - 1, hash, text, start, end)) slot = (slot + 1) & mask;
    return slot;
  }

  #matches(entry: number, hash: number, text: string, start: number, end: number): boolean {
    const entries = this.#entries;
    if (entries[entry + HASH] !== hash) return false;
    if (this.#decoded.size > 0 && this.#decoded.has(entry)) return this.#idOf(entry) === text.slice(start, end);
    const { source } = this.#tree;
    const shift = entries[entry + START] - start;
    if (entries[entry + END] !== end + shift) return false;
    for (let at = start; at < end; at++) if (text.charCodeAt(at) !== source.charCodeAt(at + shift)) return false;
    return true;
  }

  /** The first size is enough for one ID on every element, so most tables never grow again. */
  #grow(): void {
    const capacity = Math.max(this.#tree.elementCount, this.#count * 2);
    const entries = new Int32Array(capacity * FIELDS);
    entries.set(this.#entries);
    this.#entries = entries;
    const slots = (this.#slots = new Int32Array(2 ** Math.ceil(Math.log2(capacity * 1.5))));
    for (let entry = 0; entry < this.#count * FIELDS; entry += FIELDS) {
      let slot = (entries[entry + HASH] ^ (entries[entry + HASH] >>> 15)) & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = entry + 1;
    }
  }
}
