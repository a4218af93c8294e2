/** Answers by string, for keys that documents choose. When it is full it starts afresh, and it keeps no long key. */
export class BoundedCache<T> {
  readonly #known = new Map<string, T>();

  constructor(
    private readonly mostEntries: number,
    private readonly longestKey = Infinity,
  ) {}

  get(key: string): T | undefined {
    return this.#known.get(key);
  }

  /** Returns the value. */
  keep(key: string, value: T): T {
    if (this.#known.size >= this.mostEntries) this.#known.clear();
    if (key.length <= this.longestKey) this.#known.set(key, value);
    return value;
  }

  clear(): void {
    this.#known.clear();
  }
}
