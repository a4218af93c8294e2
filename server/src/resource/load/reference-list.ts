import { resized } from '../../base/cells.js';
import { startsIn, type TreeChange } from '../../xml/edit/tree-change.js';
import type { EStructuralFeature } from '../../model/metamodel.js';
import { lastAtMost } from '../../base/search.js';
import { doubled } from '../../xml/tag-list.js';
import { NONE, type Span } from '../../xml/xml-tree.js';
import type { ReferenceForm, WrittenReference } from './written-reference.js';

const FORMS: readonly ReferenceForm[] = ['word', 'href', 'idref', 'path', 'schema-location'];

/** A row's cells. `KIND` holds the feature's number above the form's. */
const START = 0;
const END = 1;
const HASH = 2;
const OWNER = 3;
const ELEMENT = 4;
const ATTRIBUTE = 5;
const KIND = 6;
const WIDTH = 7;
const FORM_BITS = 3;
const MOST_COMPARED = 48;

/**
 * The references of a document, numbered in the order of its text. They are rows of numbers, and become objects only
 * when asked for: the garbage collector would spend longer on an object for each than it takes to check them.
 */
export class ReferenceList {
  count = 0;
  /** Each feature once. Its place here is its number. */
  readonly features: (EStructuralFeature | undefined)[] = [];
  readonly #featureNumbers = new Map<EStructuralFeature | undefined, number>();
  /** By the start of the reference that follows. */
  qualifiers = new Map<number, Span>();
  #rows: Int32Array;
  #isInOrder = true;
  #made: (WrittenReference | undefined)[] | undefined;
  #isAllMade = false;

  constructor(expected: number) {
    this.#rows = new Int32Array((expected + 1) * WIDTH);
  }

  /** For the loader, which calls `sort` after the last. */
  add(
    form: ReferenceForm,
    owner: number,
    element: number,
    attribute: number,
    feature: EStructuralFeature | undefined,
    start: number,
    end: number,
    hash: number,
    qualifier?: Span,
  ): void {
    const row = this.count++ * WIDTH;
    if (row === this.#rows.length) this.#rows = doubled(this.#rows);
    const number = this.#numberOf(feature);
    const rows = this.#rows;
    if (row > 0 && rows[row - WIDTH + START] > start) this.#isInOrder = false;
    rows[row + START] = start;
    rows[row + END] = end;
    rows[row + HASH] = hash;
    rows[row + OWNER] = owner;
    rows[row + ELEMENT] = element;
    rows[row + ATTRIBUTE] = attribute;
    rows[row + KIND] = (number << FORM_BITS) | (form === 'word' ? 0 : form === 'href' ? 1 : FORMS.indexOf(form));
    if (qualifier) this.qualifiers.set(start, qualifier);
  }

  sort(): void {
    if (this.#isInOrder) return;
    const unsorted = this.#rows;
    const order = Array.from({ length: this.count }, (_, ordinal) => ordinal * WIDTH);
    order.sort((a, b) => unsorted[a + START] - unsorted[b + START]);
    const rows = (this.#rows = new Int32Array(this.count * WIDTH));
    for (let ordinal = 0; ordinal < order.length; ordinal++) {
      for (let cell = 0; cell < WIDTH; cell++) rows[ordinal * WIDTH + cell] = unsorted[order[ordinal] + cell];
    }
    this.#isInOrder = true;
  }

  /**
   * Follows a change in place: takes the references that `part` has in its span, and moves the later ones. `features`
   * says what each number stands for now. Returns how many it took.
   */
  replace(change: TreeChange, part: ReferenceList, features: readonly (EStructuralFeature | undefined)[]): number {
    this.#featureNumbers.clear();
    for (const [number, feature] of features.entries())
      this.#featureNumbers.set((this.features[number] = feature), number);
    const [from, to] = this.ordinalsIn(change.oldSpan);
    const [partFrom, partTo] = part.ordinalsIn(change.span);
    const taken = partTo - partFrom;
    const rows = resized(this.#rows.subarray(0, this.count * WIDTH), from * WIDTH, to * WIDTH, taken * WIDTH);
    rows.set(part.#rows.subarray(partFrom * WIDTH, partTo * WIDTH), from * WIDTH);
    for (let row = from * WIDTH; row < (from + taken) * WIDTH; row += WIDTH) {
      const number = this.#numberOf(part.features[rows[row + KIND] >> FORM_BITS]);
      rows[row + KIND] = (number << FORM_BITS) | (rows[row + KIND] & ((1 << FORM_BITS) - 1));
    }
    moveRows(rows, (from + taken) * WIDTH, change);

    const qualifiers = new Map<number, Span>();
    for (const [start, span] of this.qualifiers) if (start < change.oldSpan.start) qualifiers.set(start, span);
    for (const [start, span] of part.qualifiers) if (startsIn(change.span, start)) qualifiers.set(start, span);
    for (const [start, span] of this.qualifiers)
      if (start >= change.oldSpan.end) qualifiers.set(start + change.growth.text, change.movedSpan(span));
    this.qualifiers = qualifiers;
    this.#rows = rows;
    this.count = rows.length / WIDTH;
    this.#made = [];
    this.#isAllMade = false;
    return taken;
  }

  /** The first ordinal that starts within the span, and the first after it. */
  ordinalsIn({ start, end }: Span): [from: number, to: number] {
    return [this.firstFrom(start), this.firstFrom(end)];
  }

  start(ordinal: number): number {
    return this.#rows[ordinal * WIDTH + START];
  }

  end(ordinal: number): number {
    return this.#rows[ordinal * WIDTH + END];
  }

  hash(ordinal: number): number {
    return this.#rows[ordinal * WIDTH + HASH];
  }

  owner(ordinal: number): number {
    return this.#rows[ordinal * WIDTH + OWNER];
  }

  element(ordinal: number): number {
    return this.#rows[ordinal * WIDTH + ELEMENT];
  }

  form(ordinal: number): ReferenceForm {
    return FORMS[this.#rows[ordinal * WIDTH + KIND] & ((1 << FORM_BITS) - 1)];
  }

  featureNumber(ordinal: number): number {
    return this.#rows[ordinal * WIDTH + KIND] >> FORM_BITS;
  }

  /** Always the same object. */
  at(ordinal: number): WrittenReference {
    return ((this.#made ??= new Array<WrittenReference | undefined>(this.count))[ordinal] ??= this.#make(ordinal));
  }

  get all(): readonly WrittenReference[] {
    for (let ordinal = 0; !this.#isAllMade && ordinal < this.count; ordinal++) this.at(ordinal);
    this.#isAllMade = true;
    return (this.#made ??= []) as WrittenReference[];
  }

  slice(from: number, to: number): WrittenReference[] {
    const references: WrittenReference[] = [];
    for (let ordinal = from; ordinal < to; ordinal++) references.push(this.at(ordinal));
    return references;
  }

  /** The ordinals of the references whose feature passes a test, which is put to each feature once. */
  ordinalsOf(test: (feature: EStructuralFeature) => boolean): number[] {
    const passes = this.features.map((feature) => feature !== undefined && test(feature));
    const ordinals: number[] = [];
    for (let ordinal = passes.includes(true) ? 0 : this.count; ordinal < this.count; ordinal++) {
      if (passes[this.featureNumber(ordinal)]) ordinals.push(ordinal);
    }
    return ordinals;
  }

  /** The ordinal of the first reference that starts at or after the offset, else `count`. */
  firstFrom(offset: number): number {
    return lastAtMost(this.count, (ordinal) => this.start(ordinal), offset - 1) + 1;
  }

  /** Where the fragment starts, or NONE if the reference names a whole document. */
  fragmentStart(ordinal: number): number {
    const hash = this.hash(ordinal);
    if (hash !== NONE) return hash + 1;
    const form = this.form(ordinal);
    return form === 'word' || form === 'idref' ? this.start(ordinal) : NONE;
  }

  #numberOf(feature: EStructuralFeature | undefined): number {
    const { features } = this;
    // A document has few, and comparing them is quicker than hashing.
    for (let number = 0; number < features.length && number < MOST_COMPARED; number++) {
      if (features[number] === feature) return number;
    }
    let number = this.#featureNumbers.get(feature);
    if (number === undefined) this.#featureNumbers.set(feature, (number = features.push(feature) - 1));
    return number;
  }

  #make(ordinal: number): WrittenReference {
    const start = this.start(ordinal);
    return {
      start,
      end: this.end(ordinal),
      form: this.form(ordinal),
      owner: this.owner(ordinal),
      element: this.element(ordinal),
      attribute: this.#rows[ordinal * WIDTH + ATTRIBUTE],
      feature: this.features[this.featureNumber(ordinal)],
      hash: this.hash(ordinal),
      qualifier: this.qualifiers.size > 0 ? this.qualifiers.get(start) : undefined,
    };
  }
}

function moveRows(rows: Int32Array, from: number, change: TreeChange): void {
  const { text, elements, attributes } = change.growth;
  for (let row = from; row < rows.length; row += WIDTH) {
    rows[row + START] += text;
    rows[row + END] += text;
    if (rows[row + HASH] !== NONE) rows[row + HASH] += text;
    rows[row + OWNER] = change.moved(rows[row + OWNER]);
    rows[row + ELEMENT] += elements;
    if (rows[row + ATTRIBUTE] !== NONE) rows[row + ATTRIBUTE] += attributes;
  }
}
