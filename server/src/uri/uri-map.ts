import type { URI } from './uri.js';

export interface URIMapping {
  readonly from: URI;
  readonly to: URI;
}

/**
 * Redirects URIs. A mapping between two prefixes (URIs that end with a slash) also redirects all that is below.
 * `get`, `delete`, `clear` and iteration see this map's own mappings; `lookup` sees those of its parent too.
 */
export class URIMap implements Iterable<[URI, URI]> {
  readonly #parent: URIMap | undefined;
  readonly #mappings = new Map<string, URIMapping>();
  /** The prefix mappings, deepest first. Derived on demand. */
  #folders: URIMapping[] | undefined;
  #changes = 0;

  constructor(parent?: URIMap) {
    this.#parent = parent;
  }

  get size(): number {
    return this.#mappings.size;
  }

  /** @internal Grows with each change of this map or its parent. */
  get version(): number {
    return this.#changes + (this.#parent?.version ?? 0);
  }

  get(from: URI): URI | undefined {
    return this.#mappings.get(from.toString())?.to;
  }

  set(from: URI, to: URI): this {
    this.#mappings.set(from.toString(), { from, to });
    this.#noteChange();
    return this;
  }

  delete(from: URI): boolean {
    this.#noteChange();
    return this.#mappings.delete(from.toString());
  }

  clear(): void {
    this.#noteChange();
    this.#mappings.clear();
  }

  *[Symbol.iterator](): Iterator<[URI, URI]> {
    for (const { from, to } of this.#mappings.values()) yield [from, to];
  }

  /**
   * One step of redirection: by a mapping of this very URI, else of its document, else of its longest prefix. The parent
   * is asked only when none applies. The query and the fragment are kept, unless they are part of the key.
   */
  lookup(uri: URI): (URIMapping & { readonly result: URI }) | undefined {
    if (this.#mappings.size === 0) return this.#parent?.lookup(uri);
    const exact = this.#mappings.get(uri.toString());
    if (exact) return { ...exact, result: exact.to };
    const document = this.#mappings.get(uri.trimFragment().trimQuery().toString());
    if (document) {
      const { to } = document;
      return { ...document, result: to.appendQuery(uri.query ?? to.query).appendFragment(uri.fragment ?? to.fragment) };
    }

    this.#folders ??= [...this.#mappings.values()]
      .filter(({ from, to }) => from.isPrefix && to.isPrefix)
      .sort((a, b) => b.from.segmentCount - a.from.segmentCount);
    for (const folder of this.#folders) {
      const result = uri.replacePrefix(folder.from, folder.to);
      if (result) return { ...folder, result };
    }
    return this.#parent?.lookup(uri);
  }

  #noteChange(): void {
    this.#folders = undefined;
    this.#changes++;
  }
}
