import type { LineIndex, Range } from '../../xml/line-index.js';
import type { UseGroup } from './metamodel-uses.js';

/** `named`: the class, feature, enum or literal occurs. `instantiated`: the class or a subclass has an object there. */
export type Use = 'named' | 'instantiated';

/** Three numbers of up to 35 bits. */
const MOST_BYTES_PER_USE = 15;
/** Set in each byte of a number but the last. */
const MORE = 0x80;

/**
 * The places of a document's uses. Nearly every tag and attribute is one, so each is packed into about two bytes:
 * the lines since the last, the character, and the length if it has changed, seven bits a byte.
 */
export class UseTable {
  readonly #identities: readonly string[];
  readonly #lineages: readonly UseGroup['lineage'][];
  /** Where each group starts in the bytes, and where the last ends. */
  readonly #starts: Int32Array;
  readonly #bytes: Uint8Array;

  private constructor(groups: readonly UseGroup[], starts: Int32Array, bytes: Uint8Array) {
    this.#identities = groups.map(({ identity }) => identity);
    this.#lineages = groups.map(({ lineage }) => lineage);
    this.#starts = starts;
    this.#bytes = bytes;
  }

  static pack(groups: readonly UseGroup[], lines: LineIndex): UseTable {
    const bytes = new Uint8Array(MOST_BYTES_PER_USE * groups.reduce((sum, { offsets }) => sum + offsets.length / 2, 0));
    const starts = new Int32Array(groups.length + 1);
    let length = 0;
    const write = (number: number): void => {
      for (; number >= MORE; number >>>= 7) bytes[length++] = number | MORE;
      bytes[length++] = number;
    };
    for (const [group, { offsets }] of groups.entries()) {
      for (let at = 0, lastLine = 0, lastWidth = 0; at < offsets.length; at += 2) {
        const { line, character } = lines.positionAt(offsets[at]);
        const width = offsets[at + 1] - offsets[at];
        write(2 * (line - lastLine) + Number(width !== lastWidth));
        write(character);
        if (width !== lastWidth) write(width);
        lastLine = line;
        lastWidth = width;
      }
      starts[group + 1] = length;
    }
    return new UseTable(groups, starts, bytes.slice(0, length));
  }

  has(use: Use, identity: string): boolean {
    return use === 'named'
      ? this.#identities.includes(identity)
      : this.#lineages.some((lineage) => lineage?.includes(identity));
  }

  /** In the order of the text. */
  rangesOf(use: Use, identity: string): Range[] {
    return this.#identities
      .flatMap((own, group) => {
        const matches = use === 'named' ? own === identity : this.#lineages[group]?.includes(identity);
        return matches ? this.#unpack(group) : [];
      })
      .sort((a, b) => a.start.line - b.start.line || a.start.character - b.start.character);
  }

  #unpack(group: number): Range[] {
    let at = this.#starts[group];
    const read = (): number => {
      let number = 0;
      for (let shift = 0, byte = MORE; byte & MORE; shift += 7) number |= ((byte = this.#bytes[at++]) & ~MORE) << shift;
      return number;
    };
    const ranges: Range[] = [];
    for (let line = 0, width = 0; at < this.#starts[group + 1];) {
      const head = read();
      const character = read();
      line += head >>> 1;
      if (head & 1) width = read();
      ranges.push({ start: { line, character }, end: { line, character: character + width } });
    }
    return ranges;
  }
}
