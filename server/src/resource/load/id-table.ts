import { NONE, type Span, type XmlTree } from '../../xml/xml-tree.js';

export interface DuplicateId {
  readonly id: string;
  readonly span: Span;
  readonly earlier: Span;
}

/** Finds elements by one kind of ID. Of several with one ID the last wins, as in EMF. */
export class IdTable {
  readonly duplicates: DuplicateId[] = [];
  readonly #tree: XmlTree;
  /** Where each ID stands: an attribute, or the complement of an element that holds it as text. */
  readonly #places = new Map<string, number>();

  constructor(tree: XmlTree) {
    this.#tree = tree;
  }

  get size(): number {
    return this.#places.size;
  }

  add(attribute: number): void {
    this.#put(this.#tree.value(attribute), attribute);
  }

  /** The element's text is the ID of its parent. */
  addText(element: number): void {
    this.#put(this.#tree.textOf(element), ~element);
  }

  /** The element with that ID, or NONE. */
  find(id: string): number {
    const place = this.#places.get(id);
    if (place === undefined) return NONE;
    return place < 0 ? this.#tree.parent[~place] : this.#tree.ownerOf(place);
  }

  delete(id: string): void {
    this.#places.delete(id);
  }

  ids(): Iterable<string> {
    return this.#places.keys();
  }

  #put(id: string, place: number): void {
    const earlier = this.#places.get(id);
    if (earlier !== undefined) this.duplicates.push({ id, span: this.#spanOf(place), earlier: this.#spanOf(earlier) });
    this.#places.set(id, place);
  }

  #spanOf(place: number): Span {
    return place < 0 ? this.#tree.textSpan(~place) : this.#tree.valueSpan(place);
  }
}
