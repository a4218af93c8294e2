// Memory grows with what a text holds, not with its size: an empty element takes four bytes, and seventy once read.
import { CARRIAGE_RETURN, EXCLAMATION_MARK, LESS_THAN, LINE_FEED, SPACE } from './char-codes.js';
import type { NarrowText } from './narrow-text.js';
import { isLetterOrDigit } from './plain-words.js';

export const DEFAULT_NODES = 12_000_000;
/** A new name, type, namespace scope or entity, and an element of a metamodel, each take the memory of so many elements. */
export const NODES_PER_NAME = 25;
/** What gets an object of its own, such as a reference that is followed, or a repeated ID. */
export const NODES_PER_OBJECT = 3;

const MARKS: Record<string, number> = { '=': 1, '\n': 1, '&': NODES_PER_OBJECT };
const NODES_OF_BYTE = Uint8Array.from({ length: 0x100 }, (_, code) => MARKS[String.fromCharCode(code)] ?? 0);
/** A value or text that is longer than this may be a list of millions of references. */
const LONG_RUN = 2 ** 16;
/** A damaged text is held both as bytes and as a string. */
const CHARACTERS_PER_NODE = 64;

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

  /** Refuses a text before any memory is spent on it, by the size, tags, attributes, lines and long lists. */
  foresee({ bytes, length }: NarrowText, scans = 1): void {
    // So short a text cannot cost much, and ordinary files are spared the pass.
    if (scans * length <= this.#left) return;
    let nodes = Math.floor(length / CHARACTERS_PER_NODE);
    for (let at = 0, longFrom = LONG_RUN; at < length; at++) {
      const code = bytes[at];
      if (code === LESS_THAN) {
        const isDeclaration = bytes[at + 1] === EXCLAMATION_MARK && isLetterOrDigit(bytes[at + 2]);
        nodes += isDeclaration ? NODES_PER_NAME : 1;
        longFrom = at + LONG_RUN;
      } else if (at > longFrom && code <= SPACE && bytes[at - 1] > SPACE) nodes += NODES_PER_OBJECT;
      else nodes += NODES_OF_BYTE[code] + +(code === CARRIAGE_RETURN && bytes[at + 1] !== LINE_FEED);
    }
    if (scans * nodes > this.#left) throw new TooManyNodes(this.limit);
  }
}
