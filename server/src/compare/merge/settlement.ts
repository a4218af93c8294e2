import { DOCUMENT, NONE } from '../../xml/xml-tree.js';
import type { Fork } from './fork.js';
import type { Side, SideName } from './side.js';

/**
 * Which nodes a merge keeps and where, with each conflict settled in favour of one side. A merge with conflicts is
 * made twice, once for each side, and its markers go where the two texts differ.
 */
export class Settlement {
  readonly favoured: Side;
  /** By node; NONE for one that is left out. */
  readonly parents: Int32Array;
  /** Nodes whose own attributes and text are the favoured side's. */
  readonly takenWhole = new Set<number>();
  /** By node: single attributes that are. */
  readonly takenAttributes = new Map<number, Set<string>>();
  /** Nodes that must lose their references to what is left out. */
  readonly unlinked = new Set<number>();
  /** In the model's words, by a key that is the same in favour of either side. */
  readonly conflicts = new Map<string, string>();

  constructor(
    readonly fork: Fork,
    readonly favour: SideName,
  ) {
    this.favoured = fork[favour];
    this.parents = new Int32Array(fork.nodeCount).fill(NONE);
  }

  keeps(node: number): boolean {
    return node === DOCUMENT || this.parents[node] !== NONE;
  }

  /** The nodes that it keeps, of the children that a version has. */
  childrenIn(side: Side, node: number): number[] {
    return side.childrenOf(node).filter((child) => this.parents[child] === node);
  }

  /** One conflict for each node and topic. */
  report(node: number, topic: string, message: string): void {
    const key = `${node} ${topic}`;
    if (!this.conflicts.has(key)) this.conflicts.set(key, `${this.fork.describe(node)}: ${message}.`);
  }

  /** Reports what a side has done to a node that the other has deleted, once for all that was deleted with it. */
  reportDeletion(node: number, deed: string): void {
    const { base, ours, theirs } = this.fork;
    const [deleter, keeper] = ours.has(node) ? [theirs, ours] : [ours, theirs];
    let top = node;
    while (base.has(top) && !deleter.has(base.parentOf(top)) && keeper.has(base.parentOf(top)))
      top = base.parentOf(top);
    const what = top === node ? 'it' : this.fork.describe(node);
    this.report(top, 'deleted', `${deleter.name} deleted it, and ${keeper.name} ${deed} ${what}`);
  }

  /** Puts the node where the favoured side has it, or leaves it out as that side does. */
  place(node: number): void {
    this.parents[node] = this.favoured.parentOf(node);
  }

  /** The same, with that side's values. */
  take(node: number): void {
    if (this.favoured.has(node)) this.restore(node);
    this.place(node);
    this.takenWhole.add(node);
  }

  /** Brings back a node of the favoured side, with all that was deleted around it and in it. */
  restore(node: number): void {
    const { favoured } = this;
    if (this.keeps(node) || !favoured.has(node)) return;
    let top = node;
    while (!this.keeps(favoured.parentOf(top))) top = favoured.parentOf(top);
    for (const each of favoured.subtreeOf(top)) if (!this.keeps(each)) this.place(each);
  }

  /** Sees to it that each node that is kept has a way up to the document. */
  makeTree(): void {
    while (this.#adoptOrphans() || this.#breakCycles());
  }

  #adoptOrphans(): boolean {
    const { parents, fork } = this;
    let hasChanged = false;
    for (let node = DOCUMENT + 1; node < parents.length; node++) {
      const parent = parents[node];
      if (parent === NONE || this.keeps(parent)) continue;
      if (fork.base.has(parent)) this.reportDeletion(parent, fork.base.has(node) ? 'moved something into' : 'added to');
      if (this.favoured.has(parent)) this.restore(parent);
      else this.place(node);
      hasChanged = true;
    }
    return hasChanged;
  }

  #breakCycles(): boolean {
    const { parents } = this;
    const reachedFrom = new Int32Array(parents.length);
    let hasChanged = false;
    for (let start = DOCUMENT + 1; start < parents.length; start++) {
      let node = start;
      for (; node > DOCUMENT && reachedFrom[node] === 0; node = parents[node]) reachedFrom[node] = start;
      if (node <= DOCUMENT || reachedFrom[node] !== start) continue;
      const cycle = [node];
      for (let each = parents[node]; each !== node; each = parents[each]) cycle.push(each);
      this.report(node, 'cycle', 'the moves of the two sides together would put it inside itself');
      for (const each of cycle) this.place(each);
      hasChanged = true;
    }
    return hasChanged;
  }
}
