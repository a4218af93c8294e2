// Memory grows with what a text holds, not with its size: an empty element takes four bytes, and seventy once read.
import type { NarrowText } from './narrow-text.js';

export const DEFAULT_NODES = 12_000_000;
/** A new name, type or namespace scope, and a class that is read, take the memory of so many elements. */
export const NODES_PER_NAME = 25;

const LESS_THAN = 0x3c;
const SPACE = 0x20;
const IS_MARK = Uint8Array.from({ length: 0x100 }, (_, code) => +'=&\n'.includes(String.fromCharCode(code)));
/** A value or text that is longer than this may be a list of millions of references. */
const LONG_RUN = 2 ** 16;
const NODES_PER_WORD = 2;

export class TooManyNodes extends Error {
  constructor(limit: number) {
    super(
      `This document holds more than the limit of ${limit} nodes (elements, attributes, references and the like), ` +
        `so it was not read. If you trust the file, raise 'limits.nodes' in emf.config.json.`,
    );
  }
}

/** What is left of `limits.nodes` while one document is read. */
export class NodeBudget {
  #left: number;

  constructor(private readonly limit = DEFAULT_NODES) {
    this.#left = limit;
  }

  /** Throws `TooManyNodes` past the limit. */
  spend(nodes: number): void {
    if ((this.#left -= nodes) < 0) throw new TooManyNodes(this.limit);
  }

  /** Refuses a text before any memory is spent on it, by the tags, attributes, lines and long lists in its bytes. */
  foresee({ bytes, length }: NarrowText): void {
    if (length * NODES_PER_WORD <= this.#left) return;
    let nodes = 0;
    for (let at = 0, longFrom = LONG_RUN; at < length; at++) {
      const code = bytes[at];
      if (code === LESS_THAN) {
        nodes++;
        longFrom = at + LONG_RUN;
      } else if (at > longFrom && code <= SPACE && bytes[at - 1] > SPACE) nodes += NODES_PER_WORD;
      else nodes += IS_MARK[code] | +(code === 0x0d && bytes[at + 1] !== 0x0a);
    }
    if (nodes > this.#left) throw new TooManyNodes(this.limit);
  }
}
