import { NONE, type Span, type XmlTree } from '../../xml/xml-tree.js';
import type { Version } from '../version.js';

export type SideName = 'ours' | 'theirs';

/**
 * One of the three versions of a merge. A node is a number for an element that is the same in all three: the base's
 * elements come first, then those that the sides have added.
 */
export class Side {
  readonly tree: XmlTree;
  /** By node; NONE for one that this version lacks. */
  readonly elements: Int32Array;

  /** `nodes` has the node of each element. */
  constructor(
    readonly name: SideName | 'base',
    readonly version: Version,
    readonly nodes: Int32Array,
    nodeCount: number,
  ) {
    this.tree = version.tree;
    this.elements = new Int32Array(nodeCount).fill(NONE);
    for (let element = 0; element < nodes.length; element++) this.elements[nodes[element]] = element;
  }

  has(node: number): boolean {
    return this.elements[node] !== NONE;
  }

  /** NONE for the document, and for a node that this version lacks. */
  parentOf(node: number): number {
    const element = this.elements[node];
    return element > 0 ? this.nodes[this.tree.parent[element]] : NONE;
  }

  tagOf(node: number): string {
    return this.tree.name(this.elements[node]);
  }

  childrenOf(node: number): number[] {
    return this.has(node) ? this.tree.children(this.elements[node]).map((child) => this.nodes[child]) : [];
  }

  hasChildren(node: number): boolean {
    const element = this.elements[node];
    return element !== NONE && this.tree.subtreeEnd[element] > element + 1;
  }

  /** The node and all below it. */
  subtreeOf(node: number): Int32Array {
    const element = this.elements[node];
    return element === NONE ? new Int32Array() : this.nodes.subarray(element, this.tree.subtreeEnd[element]);
  }

  /** By name, in the order of the text. */
  attributesOf(node: number): Map<string, number> {
    const { firstAttribute } = this.tree;
    const attributes = new Map<string, number>();
    const element = this.elements[node];
    for (let at = firstAttribute[element]; element !== NONE && at < firstAttribute[element + 1]; at++)
      attributes.set(this.tree.attributeName(at), at);
    return attributes;
  }

  /** The start tag from the end of its name to the end of its last attribute. */
  attributesSpanOf(node: number): Span {
    const { firstAttribute, valueEnd } = this.tree;
    const element = this.elements[node];
    const start = this.tree.nameSpan(element).end;
    const last = firstAttribute[element + 1] - 1;
    return { start, end: last < firstAttribute[element] ? start : valueEnd[last] + 1 };
  }

  /** The white space, comments and text between the element and the tag before it. */
  leadOf(node: number): Span {
    const { parent, start, startTagEnd, end } = this.tree;
    const element = this.elements[node];
    let previous = element - 1;
    if (previous === parent[element]) return { start: previous > 0 ? startTagEnd[previous] : 0, end: start[element] };
    while (parent[previous] !== parent[element]) previous = parent[previous];
    return { start: end[previous], end: start[element] };
  }

  /** The same before its end tag. That is all its text if it has no children. */
  tailOf(node: number): Span {
    const { parent, subtreeEnd, startTagEnd, endTagStart, end, text } = this.tree;
    const element = this.elements[node];
    const stop = element > 0 ? endTagStart[element] : text.length;
    let last = subtreeEnd[element] - 1;
    if (last === element) return { start: element > 0 ? startTagEnd[element] : 0, end: stop };
    while (parent[last] !== element) last = parent[last];
    return { start: end[last], end: stop };
  }

  /** The node that a reference leads to, or NONE. */
  targetOf(ordinal: number): number {
    const target = this.version.targetOf(ordinal);
    return target === NONE ? NONE : this.nodes[target];
  }

  /** Whether a value holds a path within the document, so that equal text may mean something else. */
  hasPathIn(value: Span): boolean {
    return this.version.ordinalsIn(value).some((ordinal) => this.version.isOwnPath(ordinal));
  }

  meaningOf(value: Span): string {
    return this.version.meaningOf(value, (element) => this.nodes[element]);
  }
}

/** A stretch of one side's text. */
export interface Piece extends Span {
  readonly side: Side;
}

export function pieceOf(side: Side, { start, end }: Span): Piece {
  return { side, start, end };
}

export function textOf(piece: Piece | undefined): string | undefined {
  return piece?.side.version.slice(piece);
}

/** The side whose value wins, as the other has left it alone or agrees. Undefined if they contradict each other. */
export function winnerOf<T>(base: T, ours: T, theirs: T): SideName | undefined {
  return theirs === base || theirs === ours ? 'ours' : ours === base ? 'theirs' : undefined;
}
