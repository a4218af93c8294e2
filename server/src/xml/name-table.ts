const ASCII_NAME = /^[A-Za-z_:][\w:.-]*$/;
const IS_NAME_CHARACTER = Uint8Array.from({ length: 0x80 }, (_, code) => +/[\w:.-]/.test(String.fromCharCode(code)));

/** Differs from run to run, so that no document can be made of colliding names. Ids do not depend on it. */
const MULTIPLIER = (Math.random() * 2 ** 29) | 0x20000001;

const GUESSES = 1024;

/** The id of the empty name: the document's, and that of a tag whose name is not typed yet. */
export const EMPTY_NAME = 0;

/** Generous beyond ASCII: a table that meets such a name says so in `hasUnusualName`. */
export function isNameCharacter(code: number): boolean {
  return code >= 0x80 || IS_NAME_CHARACTER[code] === 1;
}

/** A substring keeps its whole parent alive in V8; a property key is a string of its own. */
export function detach(substring: string): string {
  const holder: Record<string, boolean> = Object.create(null);
  holder[substring] = true;
  return Object.keys(holder)[0];
}

const MOST_INTERNED = 20_000;
const LONGEST_INTERNED = 256;
const interned = new Map<string, string>();

/** Like `detach`, and much faster for the names that every document of a workspace has. */
export function intern(substring: string): string {
  let known = interned.get(substring);
  if (known !== undefined) return known;
  known = detach(substring);
  if (interned.size >= MOST_INTERNED) interned.clear();
  if (known.length <= LONGEST_INTERNED) interned.set(known, known);
  return known;
}

/** Numbers the names in one text. Unlike a `Map`, it finds a known name without making a substring. */
export class NameTable {
  readonly names: string[] = [''];
  /** Where the name that was read last ends. */
  end = 0;
  hasUnusualName = false;
  private readonly hashes: number[] = [0];
  private readonly guesses = new Int32Array(GUESSES);
  /** By id, the name's bytes in fours; the last word holds what is left over, which may be nothing. */
  private readonly words: number[][] = [[0]];
  private readonly view: DataView;
  /** Open addressing; holds ids, and `EMPTY_NAME` in a free slot. */
  private slots = new Int32Array(256);
  private shift = 24;

  /** `bytes` is the narrowed text. */
  constructor(
    private readonly text: string,
    private readonly bytes: Uint8Array,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset);
  }

  /** Like `read`, and faster when the name is the one last read in the same context, which may be any number. */
  readIn(context: number, start: number): number {
    const slot = context & (GUESSES - 1);
    const guess = this.guesses[slot];
    return this.standsAt(guess, start) ? guess : (this.guesses[slot] = this.read(start));
  }

  /** The id of the name that starts at an offset. */
  read(start: number): number {
    const { text, slots } = this;
    let hash = 0;
    let end = start;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (!isNameCharacter(code)) break;
      hash = Math.imul(hash ^ (hash >>> 15) ^ code, MULTIPLIER);
    }
    for (let slot = hash >>> this.shift; slots[slot] !== EMPTY_NAME; slot = (slot + 1) & (slots.length - 1)) {
      const id = slots[slot];
      if (this.hashes[id] === hash && this.standsAt(id, start)) return id;
    }
    this.end = end;
    return end === start ? EMPTY_NAME : this.add(start, end, hash);
  }

  /** Whether a name stands at an offset, in full. */
  private standsAt(id: number, start: number): boolean {
    const name = this.names[id];
    const end = (this.end = start + name.length);
    if (end > this.text.length || isNameCharacter(this.bytes[end])) return false;
    const words = this.words[id];
    const last = words.length - 1;
    for (let index = 0; index < last; index++) {
      if (words[index] !== this.view.getInt32(start + index * 4, true)) return false;
    }
    // Names beyond Latin-1 can have the same bytes.
    return words[last] === this.lastWord(start, end) && (!this.hasUnusualName || this.text.startsWith(name, start));
  }

  private lastWord(start: number, end: number): number {
    const left = (end - start) & 3;
    return this.view.getInt32(end - left, true) & ((1 << (left * 8)) - 1);
  }

  private add(start: number, end: number, hash: number): number {
    const name = intern(this.text.slice(start, end));
    const id = this.names.push(name) - 1;
    const words: number[] = [];
    for (let offset = start; offset + 4 <= end; offset += 4) words.push(this.view.getInt32(offset, true));
    words.push(this.lastWord(start, end));
    this.words.push(words);
    this.hashes.push(hash);
    this.hasUnusualName ||= !ASCII_NAME.test(name);
    if (id * 2 > this.slots.length) {
      this.slots = new Int32Array(this.slots.length * 4);
      this.shift -= 2;
      for (let known = 1; known < id; known++) this.place(known);
    }
    this.place(id);
    return id;
  }

  private place(id: number): void {
    let slot = this.hashes[id] >>> this.shift;
    while (this.slots[slot] !== EMPTY_NAME) slot = (slot + 1) & (this.slots.length - 1);
    this.slots[slot] = id;
  }
}
