import { startsIn, type TreeChange } from '../../xml/edit/tree-change.js';
import type { NarrowText } from '../../xml/narrow-text.js';
import { hashOfString, hashOfWord, haveSameBytes, NOT_PLAIN } from '../../xml/plain-words.js';
import { NONE, type Span, type XmlTree } from '../../xml/xml-tree.js';

export interface DuplicateId {
  readonly id: string;
  readonly span: Span;
  readonly earlier: Span;
  readonly earlierElement: number;
}

export interface ReplacedIds {
  /** Those that the change has now, or had as duplicates. */
  readonly ids: ReadonlySet<string>;
  readonly areSame: boolean;
  /** Of all IDs that the change had or has. The text of those that it had is gone. */
  readonly hashes: readonly number[];
}

interface Occurrence extends Span {
  readonly id: string;
  readonly element: number;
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
  duplicates: DuplicateId[] = [];
  #entries = EMPTY;
  #count = 0;
  /** Open addressing; holds an entry's offset plus one, and 0 in a free slot. */
  #slots = EMPTY;
  /** By entry, the few IDs that are not a plain word of the text. */
  #decoded: Map<number, string> | undefined;

  /** Whether an edit has left the entries in another order than the text's. */
  #isShuffled = false;

  constructor(
    private tree: XmlTree,
    private readonly expected = tree.elementCount,
  ) {}

  get size(): number {
    return this.#count;
  }

  add(element: number, attribute: number): void {
    const { narrowSource, valueStart, valueEnd } = this.tree;
    const start = valueStart[attribute];
    const end = valueEnd[attribute];
    const hash = hashOfWord(narrowSource.view, start, end);
    if (hash === NOT_PLAIN) return this.addDecoded(element, this.tree.value(attribute), { start, end });
    this.#addWord(element, start, end, hash);
  }

  #addWord(element: number, start: number, end: number, hash: number): void {
    this.#makeRoom();
    this.#put(this.#entryIn(this.#slotOfWord(hash, this.tree.narrowSource, start, end), hash), element, start, end);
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
    if (this.#isShuffled) this.#sort();
    for (let entry = 0; entry < this.#count * FIELDS; entry += FIELDS) yield this.#idOf(entry);
  }

  /** All elements that have one of the IDs. */
  holdersOf(ids: ReadonlySet<string>): number[] {
    const earlier = this.duplicates.filter(({ id }) => ids.has(id)).map(({ earlierElement }) => earlierElement);
    return [...earlier, ...Array.from(ids, (id) => this.find(id)).filter((element) => element !== NONE)];
  }

  /** Follows a change in place: takes the IDs that `part` has in its span, and moves the later ones. */
  replace(change: TreeChange, part: IdTable): ReplacedIds {
    const { oldSpan } = change;
    this.tree = change.tree;
    const removed = moveEntries(this.#entries, this.#count * FIELDS, change);
    const taken = part.#occurrences().filter(({ start }) => startsIn(change.span, start));
    const ids = new Set(taken.map(({ id }) => id));
    for (const { id, span, earlier } of this.duplicates)
      if (startsIn(oldSpan, span.start) || startsIn(oldSpan, earlier.start)) ids.add(id);
    const hashes = [...removed.map((entry) => this.#entries[entry + HASH]), ...Array.from(ids, hashOfString)];

    const isRepeated = this.duplicates.some(({ id }) => ids.has(id));
    this.duplicates = this.duplicates
      .filter(({ earlier }) => !startsIn(oldSpan, earlier.start))
      .map(({ id, span, earlier, earlierElement }) => ({
        id,
        span: change.movedSpan(span),
        earlier: change.movedSpan(earlier),
        earlierElement: change.moved(earlierElement),
      }));
    const areSame = !isRepeated && this.#reuse(removed, taken);
    if (!areSame) {
      for (const entry of removed.reverse()) this.#delete(entry);
      this.#enterAnew(ids, taken);
    }
    return { ids, hashes, areSame };
  }

  /** Most edits leave the IDs as they are. Then their entries stay, and so does the order of all. */
  #reuse(entries: readonly number[], occurrences: readonly Occurrence[]): boolean {
    const inOrder = entries.toSorted((a, b) => this.#entries[a + START] - this.#entries[b + START]);
    const fits = ({ id, start, end }: Occurrence, index: number): boolean =>
      this.#entries[inOrder[index] + HASH] === hashOfString(id) &&
      isPlainWord(this.tree.narrowSource, start, end, id) &&
      !this.#decoded?.has(inOrder[index]);
    if (entries.length !== occurrences.length || !occurrences.every(fits)) return false;
    for (const [index, { start, end, element }] of occurrences.entries())
      this.#entries.set([start, end, element], inOrder[index] + START);
    return true;
  }

  /** Enters the IDs with the given occurrences and those that they have already, in the order of the text. */
  #enterAnew(ids: ReadonlySet<string>, added: readonly Occurrence[]): void {
    const occurrences = [...added, ...this.duplicates.filter(({ id }) => ids.has(id)).map(earlierOf)];
    this.duplicates = this.duplicates.filter(({ id }) => !ids.has(id));
    for (const id of this.#count > 0 ? ids : []) {
      const entry = this.#slots[this.#slotOfString(id)] - 1;
      if (entry < 0) continue;
      occurrences.push(this.#occurrenceAt(entry));
      this.#delete(entry);
    }
    for (const { id, element, start, end } of occurrences.sort((a, b) => a.start - b.start)) {
      if (isPlainWord(this.tree.narrowSource, start, end, id)) this.#addWord(element, start, end, hashOfString(id));
      else this.addDecoded(element, id, { start, end });
    }
    this.duplicates.sort((a, b) => a.span.start - b.span.start);
    this.#isShuffled = true;
  }

  #occurrences(): Occurrence[] {
    const last = Array.from({ length: this.#count }, (_, index) => this.#occurrenceAt(index * FIELDS));
    return [...this.duplicates.map(earlierOf), ...last];
  }

  #occurrenceAt(entry: number): Occurrence {
    const entries = this.#entries;
    return {
      id: this.#idOf(entry),
      element: entries[entry + ELEMENT],
      start: entries[entry + START],
      end: entries[entry + END],
    };
  }

  /** The last entry takes its place. It reads no text, which may be gone. */
  #delete(entry: number): void {
    const [slots, entries] = [this.#slots, this.#entries];
    const mask = slots.length - 1;
    // Those that a collision has pushed past the freed slot move up.
    let free = this.#slotOfEntry(entry);
    for (let slot = (free + 1) & mask; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const home = entries[slots[slot] - 1 + HASH] & mask;
      if (((slot - home) & mask) < ((slot - free) & mask)) continue;
      slots[free] = slots[slot];
      free = slot;
    }
    slots[free] = 0;
    this.#decoded?.delete(entry);
    const last = --this.#count * FIELDS;
    if (last === entry) return;
    slots[this.#slotOfEntry(last)] = entry + 1;
    entries.copyWithin(entry, last, last + FIELDS);
    const decoded = this.#decoded?.get(last);
    if (decoded !== undefined) this.#decoded?.set(entry, decoded).delete(last);
  }

  #slotOfEntry(entry: number): number {
    const mask = this.#slots.length - 1;
    let slot = this.#entries[entry + HASH] & mask;
    while (this.#slots[slot] !== entry + 1) slot = (slot + 1) & mask;
    return slot;
  }

  /** Puts the entries in the order in which the text first has their IDs. */
  #sort(): void {
    const old = this.#entries.slice(0, this.#count * FIELDS);
    const starts = new Int32Array(this.#count).map((_, index) => old[index * FIELDS + START]);
    for (const { id, earlier } of this.duplicates.toReversed())
      starts[(this.#slots[this.#slotOfString(id)] - 1) / FIELDS] = earlier.start;
    const decoded = this.#decoded;
    this.#decoded &&= new Map();
    for (const [place, index] of Array.from(starts.keys())
      .sort((a, b) => starts[a] - starts[b])
      .entries()) {
      for (let field = 0; field < FIELDS; field++) this.#entries[place * FIELDS + field] = old[index * FIELDS + field];
      const id = decoded?.get(index * FIELDS);
      if (id !== undefined) this.#decoded?.set(place * FIELDS, id);
    }
    this.#fillSlots(this.#slots.fill(0));
    this.#isShuffled = false;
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
      this.duplicates.push({
        id: this.#idOf(entry),
        span: { start, end },
        earlier,
        earlierElement: entries[entry + ELEMENT],
      });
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
    const capacity = Math.max(this.expected, this.#count * 2);
    const entries = new Int32Array(capacity * FIELDS);
    entries.set(this.#entries);
    this.#entries = entries;
    this.#fillSlots((this.#slots = new Int32Array(2 ** Math.ceil(Math.log2(capacity * 1.5)))));
  }

  #fillSlots(slots: Int32Array): void {
    const entries = this.#entries;
    for (let entry = 0; entry < this.#count * FIELDS; entry += FIELDS) {
      let slot = entries[entry + HASH] & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = entry + 1;
    }
  }
}

function earlierOf({ id, earlier, earlierElement }: DuplicateId): Occurrence {
  return { id, element: earlierElement, ...earlier };
}

function isPlainWord(text: NarrowText, start: number, end: number, id: string): boolean {
  return hashOfWord(text.view, start, end) !== NOT_PLAIN && text.slice(start, end) === id;
}

/** Moves the entries that lie after the change, and returns those within it. */
function moveEntries(entries: Int32Array, length: number, change: TreeChange): number[] {
  const { start: from, end: to } = change.oldSpan;
  const { text } = change.growth;
  const within: number[] = [];
  for (let entry = 0; entry < length; entry += FIELDS) {
    const start = entries[entry + START];
    if (start >= to) {
      entries[entry + START] = start + text;
      entries[entry + END] += text;
      entries[entry + ELEMENT] = change.moved(entries[entry + ELEMENT]);
    } else if (start >= from) within.push(entry);
  }
  return within;
}
