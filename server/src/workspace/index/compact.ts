// Containers that cost a few bytes an item and keep no document's text alive.
import { BoundedCache } from '../../base/bounded-cache.js';
import { detach } from '../../base/detached-strings.js';
import { lastAtMost } from '../../base/search.js';

const MOST_SHARED_STRINGS = 50_000;
const sharedStrings = new BoundedCache<string>(MOST_SHARED_STRINGS);

/** One copy for all records of a string that many of them hold, such as a metamodel's URI. */
export function shared(text: string): string {
  const known = sharedStrings.get(text);
  if (known !== undefined) return known;
  const copy = detach(text);
  return sharedStrings.keep(copy, copy);
}

/** Numbers distinct strings, in the order in which they come. */
export class StringNumbers {
  readonly #numbers = new Map<string, number>();

  numberOf(text: string): number {
    let number = this.#numbers.get(text);
    if (number === undefined) this.#numbers.set(text, (number = this.#numbers.size));
    return number;
  }

  toList(): StringList {
    return new StringList([...this.#numbers.keys()]);
  }
}

export class StringList {
  /** Each string, followed by a line feed. */
  readonly joined: string;
  readonly #starts: Int32Array;

  constructor(strings: readonly string[]) {
    // The way through bytes gives a copy of its own, with one byte a character wherever that will do.
    this.joined = Buffer.from([...strings, ''].join('\n')).toString();
    this.#starts = new Int32Array(strings.length + 1);
    strings.forEach(({ length }, index) => (this.#starts[index + 1] = this.#starts[index] + length + 1));
  }

  get length(): number {
    return this.#starts.length - 1;
  }

  at(index: number): string {
    return this.joined.slice(this.#starts[index], this.#starts[index + 1] - 1);
  }

  *[Symbol.iterator](): Iterator<string> {
    for (let index = 0; index < this.length; index++) yield this.at(index);
  }

  /** The string that an offset in `joined` lies in. */
  indexAt(offset: number): number {
    return lastAtMost(this.length, (index) => this.#starts[index], offset);
  }
}

/** FNV-1a. */
export function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash | 0;
}

/** A set of strings that holds only their hashes. It is never wrong about an absent one, and rarely otherwise. */
export class HashedSet {
  readonly #hashes: Int32Array;

  constructor(hashes: Iterable<number>) {
    this.#hashes = Int32Array.from(hashes).sort();
  }

  mayHave(hash: number): boolean {
    const hashes = this.#hashes;
    return hashes[lastAtMost(hashes.length, (index) => hashes[index], hash)] === hash;
  }
}

/** Sets by key, of which none is empty. */
export class Multimap<V> {
  readonly #sets = new Map<string, Set<V>>();

  add(key: string, value: V): void {
    this.#sets.set(key, (this.#sets.get(key) ?? new Set<V>()).add(value));
  }

  delete(key: string, value: V): void {
    const values = this.#sets.get(key);
    if (values?.delete(value) && values.size === 0) this.#sets.delete(key);
  }

  has(key: string): boolean {
    return this.#sets.has(key);
  }

  get(key: string): V[] {
    return [...(this.#sets.get(key) ?? [])];
  }
}
