import type { Span, XmlTree } from '../xml-tree.js';

/** How many more there are of each than before an edit. */
export interface Growth {
  readonly text: number;
  readonly elements: number;
  readonly attributes: number;
}

interface Run {
  readonly first: number;
  readonly end: number;
  /** The innermost element that holds all of the run, and held all of the old one. */
  readonly container: number;
  /** Where the scanned text starts. */
  readonly from: number;
}

/** A run of elements that took the place of another. All after it has moved, and is otherwise as it was. */
export class TreeChange implements Run {
  readonly first: number;
  readonly end: number;
  readonly container: number;
  readonly from: number;
  /** The text that holds all that these elements say, and nothing that others do. */
  readonly span: Span;
  readonly oldSpan: Span;
  /** The first element after the old run. */
  readonly oldEnd: number;

  constructor(
    readonly tree: XmlTree,
    { first, end, container, from }: Run,
    readonly growth: Growth,
    /** The elements of the old run that have descendants after it, and those that have them now. */
    readonly heirs: ReadonlyMap<number, number>,
    /**
     * If only values have changed: the names of those attributes, and of the elements with another text.
     * Undefined if an element came, went, moved, was renamed, or got or lost its text.
     */
    readonly changedNames: ReadonlySet<string> | undefined,
  ) {
    this.first = first;
    this.end = end;
    this.container = container;
    this.from = from;
    const startOf = (element: number): number =>
      element < tree.elementCount ? tree.start[element] : tree.narrowText.length + 1;
    this.span = { start: Math.min(from, startOf(first)), end: startOf(end) };
    this.oldSpan = { start: this.span.start, end: this.span.end - growth.text };
    this.oldEnd = end - growth.elements;
  }

  /** The same change, with a run that also takes in an element and all below it. */
  including(element: number): TreeChange {
    const { tree, from, growth, heirs, changedNames } = this;
    const [first, end] = [Math.min(this.first, element), Math.max(this.end, tree.subtreeEnd[element])];
    const container = Math.min(this.container, tree.parent[element]);
    return new TreeChange(tree, { first, end, container, from }, growth, heirs, changedNames);
  }

  /** The new number of an element that is not in the old run, or has an heir. */
  moved(element: number): number {
    if (element >= this.oldEnd) return element + this.growth.elements;
    return element < this.first ? element : (this.heirs.get(element) ?? element);
  }

  movedSpan<T extends Span>(span: T): T {
    const { text } = this.growth;
    return span.start < this.oldSpan.end || text === 0
      ? span
      : { ...span, start: span.start + text, end: span.end + text };
  }
}

export function startsIn({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset < end;
}
