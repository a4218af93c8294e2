import type { EObject } from '../model/e-object.js';
import { documentOf } from '../resource/document-objects.js';
import { Role } from '../resource/load/shape.js';
import { NONE } from '../xml/xml-tree.js';
import type { Version } from './version.js';

/** Which element of one version is which element of another. `matchVersions` fills it. */
export class Matching {
  /** By element of `before`: its element in `after`, or NONE if it was removed. */
  readonly forward: Int32Array;
  /** By element of `after`: its element in `before`, or NONE if it was added. */
  readonly backward: Int32Array;
  /** By removed element: an added one in its place that may be the same, though nothing shows it. */
  readonly replacements = new Map<number, number>();
  #grownLists: Set<string> | undefined;

  constructor(
    readonly before: Version,
    readonly after: Version,
  ) {
    this.forward = new Int32Array(before.tree.elementCount).fill(NONE);
    this.backward = new Int32Array(after.tree.elementCount).fill(NONE);
  }

  pair(old: number, current: number): void {
    this.forward[old] = current;
    this.backward[current] = old;
  }

  /** A name that an element of one of the two versions shares with its counterpart only. */
  nameOf(version: Version, element: number): number {
    if (version === this.before) return element;
    return this.backward[element] === NONE ? this.forward.length + element : this.backward[element];
  }

  /** What an object of `before` is in `after`, if it is still there. */
  counterpartOf(object: EObject): EObject | undefined {
    const { document } = this.after;
    const element = documentOf(object) === this.before.document ? this.forward[object.element] : NONE;
    return element !== NONE && document.shapeOf(element).role === Role.Object ? document.objectAt(element) : undefined;
  }

  /** Whether an element of `before` is gone for certain: nothing was added to the list that it has left. */
  isRemoved(element: number): boolean {
    const [{ tree: old }, { tree: current }] = [this.before, this.after];
    if (this.forward[element] !== NONE) return false;
    while (this.forward[old.parent[element]] === NONE) element = old.parent[element];
    const added = (): number[] => [...this.backward.keys()].filter((each) => this.backward[each] === NONE);
    this.#grownLists ??= new Set(added().map((each) => `${current.parent[each]} ${current.name(each)}`));
    return !this.#grownLists.has(`${this.forward[old.parent[element]]} ${old.name(element)}`);
  }

  isPaired(version: Version, element: number): boolean {
    return (version === this.before ? this.forward : this.backward)[element] !== NONE;
  }
}
