// A baseline is JSON Lines: a header, then one sorted entry a line, so that branches merge cleanly.
import { resolve } from 'node:path';
import { IOError } from '../../io/io-error.js';
import { URIConverter } from '../../io/uri-converter.js';
import { URI } from '../../uri/uri.js';
import { statOf } from '../../io/disk/paths.js';
import { UsageError } from '../terminal.js';
import type { FileProblem } from './report.js';

const HEADER = { format: 'emf-language-server baseline', version: 1 };

interface Entry {
  readonly file: string;
  readonly code: string;
  readonly object: string;
  readonly text: string;
  readonly count: number;
}

export interface Comparison {
  readonly fresh: FileProblem[];
  /** How many problems of the checked files are listed and no longer occur. */
  readonly mended: number;
}

/** Tells whether a file, named from the root, was part of the run. */
export type Coverage = (file: string) => boolean;

function keyOf({ file, code, object, text }: Entry): string {
  return JSON.stringify([file, code, object, text]);
}

function entryOf({ file, code, anchor }: FileProblem): Entry {
  // macOS and Linux spell the accents of one file name differently.
  return { file: file.normalize(), code, object: anchor.object, text: anchor.text, count: 1 };
}

function parseLine(line: string): Record<string, unknown> {
  try {
    return { ...JSON.parse(line) };
  } catch {
    return {};
  }
}

function parseEntry(line: string): Entry | undefined {
  const { file, code, object, text, count } = parseLine(line);
  if (typeof file !== 'string' || typeof code !== 'string') return undefined;
  if (typeof object !== 'string' || typeof text !== 'string' || typeof count !== 'number') return undefined;
  return Number.isInteger(count) && count > 0 ? { file, code, object, text, count } : undefined;
}

/** The problems that a project has chosen to live with. */
export class Baseline {
  readonly #path: string;
  readonly #uri: URI;
  readonly #converter = new URIConverter();
  readonly #entries = new Map<string, Entry>();

  /** One that is about to be updated may be absent, or hold lines that are no entries, such as conflict markers. */
  constructor(path: string, willUpdate: boolean) {
    this.#path = path;
    this.#uri = URI.createFileURI(resolve(path));
    this.#converter.allowShareOf(this.#uri);
    const exists = statOf(path) !== undefined;
    if (!exists && !willUpdate)
      throw new UsageError(`There is no baseline '${path}'. Create it with --update-baseline.`);
    const text = exists ? this.#access(() => this.#converter.readText(this.#uri).text) : '';
    if (text.trim() === '') return;

    const [header, ...lines] = text.split(/\r?\n/);
    this.#checkHeader(header);
    for (const [index, line] of lines.entries()) {
      const entry = parseEntry(line);
      // A union merge may keep two counts for one entry.
      if (entry && entry.count > (this.#entries.get(keyOf(entry))?.count ?? 0)) this.#entries.set(keyOf(entry), entry);
      if (!entry && line.trim() !== '' && !willUpdate)
        throw new UsageError(
          `${path}:${index + 2}: This is no baseline entry. Mend it, or run with --update-baseline.`,
        );
    }
  }

  compare(problems: readonly FileProblem[], isCovered: Coverage): Comparison {
    const left = new Map([...this.#entries].map(([key, { count }]) => [key, count]));
    const fresh = problems.filter((problem) => {
      const key = keyOf(entryOf(problem));
      const count = left.get(key) ?? 0;
      if (count > 0) left.set(key, count - 1);
      return count === 0;
    });
    let mended = 0;
    for (const [key, { file }] of this.#entries) if (isCovered(file)) mended += left.get(key) ?? 0;
    return { fresh, mended };
  }

  /** Stores the problems in place of the entries of the checked files. Other files keep theirs. */
  update(problems: readonly FileProblem[], isCovered: Coverage): void {
    const found = new Map<string, Entry>();
    for (const entry of problems.map(entryOf))
      found.set(keyOf(entry), { ...entry, count: (found.get(keyOf(entry))?.count ?? 0) + 1 });
    for (const [key, { file }] of this.#entries) if (isCovered(file)) this.#entries.delete(key);
    for (const [key, entry] of found) this.#entries.set(key, entry);
    const sorted = [...this.#entries.keys()].sort().map((key) => this.#entries.get(key));
    const text = [HEADER, ...sorted].map((line) => `${JSON.stringify(line)}\n`).join('');
    this.#access(() => this.#converter.write(this.#uri, Buffer.from(text)));
  }

  #checkHeader(line: string): void {
    const { format, version } = parseLine(line);
    if (format !== HEADER.format) throw new UsageError(`'${this.#path}' is not a baseline file. Name another.`);
    if (version === HEADER.version) return;
    const remedy = 'Upgrade emf-language-server, or delete the file and run with --update-baseline.';
    throw new UsageError(`The baseline '${this.#path}' has version ${version}, not ${HEADER.version}. ${remedy}`);
  }

  #access<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof IOError ? new UsageError(`The baseline '${this.#path}': ${error.message}`) : error;
    }
  }
}
