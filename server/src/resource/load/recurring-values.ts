import { intern } from '../../xml/name-table.js';
import type { XmlTree } from '../../xml/xml-tree.js';

const SLOTS = 512;

/** Decodes values that recur, such as type names and document parts, without a new string and a new hash each time. */
export class RecurringValues {
  readonly #tree: XmlTree;
  /** The last value that was seen with each length and last characters. */
  readonly #recent = new Array<string | undefined>(SLOTS);

  constructor(tree: XmlTree) {
    this.#tree = tree;
  }

  decode(start: number, end: number): string {
    const { source } = this.#tree;
    const slot = ((end - start) * 61 + source.charCodeAt(end - 1) * 7 + source.charCodeAt((start + end) >>> 1)) % SLOTS;
    const recent = this.#recent[slot];
    // V8 compares whole strings several times faster than `startsWith` walks them.
    if (recent === source.slice(start, end)) return recent;
    const value = this.#tree.decode(start, end);
    // Only a value that is its own text may be recognised by its text.
    return value.length === end - start ? (this.#recent[slot] = intern(value)) : value;
  }
}
