const ASCII_NAME = /^[A-Za-z_:][\w:.-]*$/;
const IS_NAME_CHARACTER = Uint8Array.from({ length: 0x80 }, (_, code) => +/[\w:.-]/.test(String.fromCharCode(code)));

/** Differs from run to run, so that no document can be made of colliding names. Ids do not depend on it. */
const MULTIPLIER = (Math.random() * 2 ** 29) | 0x20000001;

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

/** Numbers the names in one text. Unlike a `Map`, it finds a known name without making a substring. */
export class NameTable {
  readonly names: string[] = [''];
  /** Where the name that was read last ends. */
  end = 0;
  hasUnusualName = false;
  private readonly hashes: number[] = [0];
  /** Open addressing; holds ids, and `EMPTY_NAME` in a free slot. */
  private slots = new Int32Array(256);
  private shift = 24;

  constructor(private readonly text: string) {}

  /** The id of the name that starts at an offset. */
  read(start: number): number {
    const { text, slots, names } = this;
    let hash = 0;
    let end = start;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (!isNameCharacter(code)) break;
      hash = Math.imul(hash ^ (hash >>> 15) ^ code, MULTIPLIER);
    }
    this.end = end;
    if (end === start) return EMPTY_NAME;
    for (let slot = hash >>> this.shift; slots[slot] !== EMPTY_NAME; slot = (slot + 1) & (slots.length - 1)) {
      const id = slots[slot];
      if (this.hashes[id] === hash && names[id].length === end - start && this.isAt(id, start)) return id;
    }
    return this.add(detach(text.slice(start, end)), hash);
  }

  private isAt(id: number, offset: number): boolean {
    const { text } = this;
    const name = this.names[id];
    for (let index = 0; index < name.length; index++) {
      if (name.charCodeAt(index) !== text.charCodeAt(offset + index)) return false;
    }
    return true;
  }

  private add(name: string, hash: number): number {
    const id = this.names.push(name) - 1;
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
