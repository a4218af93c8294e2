import { addTo } from '../../base/groups.js';
import { asBuffer } from '../../io/bytes.js';
import { foldName } from '../../io/disk/file-identity.js';
import { isPlainPath, RECORD_FILE } from './record.js';

export type Content = string | Uint8Array;
export type Update = (text: string) => string;

/** What a run wants the output folder to hold. */
export class OutputFiles {
  /** Text has `\n` as its line end. */
  readonly emitted = new Map<string, Content>();
  readonly merged = new Map<string, Update[]>();
  readonly #spellings = new Map<string, string>();

  emit(path: string, given: Content): void {
    const content = typeof given === 'string' ? withLineEnds(given, '\n') : given;
    const earlier = this.emitted.get(path);
    if (earlier === undefined) this.#claim(path);
    else if (!isSameContent(earlier, content)) throw new Error(`${path} was already given another content.`);
    this.emitted.set(path, content);
  }

  merge(path: string, update: Update): void {
    if (!this.merged.has(path)) this.#claim(path);
    addTo(this.merged, path, update);
  }

  #claim(path: string): void {
    const folded = foldName(path);
    if (!isPlainPath(path) || folded === RECORD_FILE)
      throw new Error(`'${path}' is not a path that may be written in the output folder.`);
    const rival = this.#spellings.get(folded);
    if (rival !== undefined) throw new Error(`${path} would replace ${rival}, at least on some file systems.`);
    this.#spellings.set(folded, path);
  }
}

export function withLineEnds(text: string, lineEnd: string): string {
  return text.replace(/\r\n?|\n/g, lineEnd);
}

function isSameContent(a: Content, b: Content): boolean {
  return typeof a === 'string' || typeof b === 'string' ? a === b : asBuffer(a).equals(b);
}
