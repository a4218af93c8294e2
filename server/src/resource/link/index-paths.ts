import { AT_SIGN, DOT, NINE, SLASH, ZERO } from '../../xml/char-codes.js';
import { NONE } from '../../xml/xml-tree.js';
import { Role } from '../load/shape.js';
import type { LoadedDocument } from '../loaded-document.js';

interface List {
  readonly name: string;
  readonly elements: readonly number[];
  /** Undefined where a step may have an index or not. */
  readonly isMany: boolean | undefined;
}

/**
 * Follows a document's own paths such as `//@items.2/@label` without making a string or an object. An element that
 * is typed into a long list turns all of them. It gives up on all but plain nesting, which is left to the navigator.
 */
export class IndexPaths {
  /** By element, the lists that steps have named. */
  readonly #lists = new Map<number, List[]>();

  constructor(private readonly document: LoadedDocument) {}

  /** The element that the path between two offsets leads to, or NONE. */
  follow(start: number, end: number): number {
    const { tree, roots, dialect } = this.document;
    const { bytes } = tree.narrowSource;
    if (bytes[start] !== SLASH || bytes[start + 1] !== SLASH || roots.length === 0 || dialect?.idInStep) return NONE;
    let { element } = roots[0];
    for (let at = start + 1; at < end;) {
      if (bytes[at] !== SLASH || bytes[at + 1] !== AT_SIGN) return NONE;
      const name = (at += 2);
      while (at < end && bytes[at] !== DOT && bytes[at] !== SLASH) at++;
      const { elements, isMany } = this.#listAt(element, name, at);
      const hasIndex = at < end && bytes[at] === DOT;
      let index = hasIndex ? 0 : elements.length - 1;
      if (hasIndex) {
        const digits = ++at;
        for (; at < end && bytes[at] >= ZERO && bytes[at] <= NINE; at++) index = index * 10 + bytes[at] - ZERO;
        if (at === digits || (bytes[digits] === ZERO && at > digits + 1)) return NONE;
      }
      if (isMany === !hasIndex || index < 0 || index >= elements.length) return NONE;
      element = elements[index];
    }
    return element;
  }

  #listAt(element: number, start: number, end: number): List {
    const source = this.document.tree.narrowSource;
    let lists = this.#lists.get(element);
    if (!lists) this.#lists.set(element, (lists = []));
    for (const list of lists) {
      const { name } = list;
      let at = name.length === end - start ? start : end + 1;
      while (at < end && source.bytes[at] === name.charCodeAt(at - start)) at++;
      if (at === end) return list;
    }
    const list = this.#readList(element, source.slice(start, end));
    if (list.elements.length > 0) lists.push(list);
    return list;
  }

  #readList(element: number, name: string): List {
    const { document } = this;
    const none = { name, elements: [], isMany: undefined };
    const feature = /^\w+$/.test(name) ? document.objectAt(element).feature(name) : undefined;
    if (!feature?.containment || feature.derived || document.attributeOf(element, feature) !== NONE) return none;
    const { subtreeEnd } = document.tree;
    const elements: number[] = [];
    for (let child = element + 1; child < subtreeEnd[element]; child = subtreeEnd[child]) {
      const shape = document.shapeOf(child);
      const isListed = shape.feature === feature || shape.holder === feature;
      if (shape.role === Role.Wrapper || (isListed && shape.role !== Role.Object)) return none;
      if (isListed) elements.push(child);
    }
    return { name, elements, isMany: feature.inferred ? undefined : feature.many };
  }
}
