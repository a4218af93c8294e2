// The record in an output folder says which files are ours. It holds no absolute path and no time, so it can be committed.
import * as v from 'valibot';
import { unlessThrown } from '../../base/errors.js';
import { compareText } from '../../base/order.js';

export const RECORD_FILE = '.emf-generated.json';
const VERSION = 1;

export interface RecordEntry {
  /** Of the bytes, or of the text as UTF-8 with `\n`, so that a checkout's line ends do not count. */
  readonly sha256: string;
  /** The runs that want the file, each as `TARGET MODEL`, where the model's path starts at the output folder. */
  readonly from: readonly string[];
}

/** Whether a path stays below the folder that it starts at, on every system. */
export function isPlainPath(path: string): boolean {
  return !/[\\:\0]/.test(path) && path.split('/').every((segment) => !/^[. ]*$/.test(segment));
}

const RECORD = v.object({
  version: v.literal(VERSION),
  files: v.array(
    v.object({ path: v.pipe(v.string(), v.check(isPlainPath)), sha256: v.string(), from: v.array(v.string()) }),
  ),
});

/** The entries by path, or why the text is no record. */
export function parseRecord(text: string): Map<string, RecordEntry> | string {
  const data: unknown = unlessThrown(() => JSON.parse(text));
  if (data === undefined) return 'it is not JSON, perhaps after a merge conflict';
  if (v.is(RECORD, data)) return new Map(data.files.map(({ path, sha256, from }) => [path, { sha256, from }]));
  return v.is(v.object({ version: v.pipe(v.number(), v.gtValue(VERSION)) }), data)
    ? `it has version ${data.version}, from a later release`
    : 'it is not a list of generated files';
}

/** One line for each file, which merges well. */
export function printRecord(entries: ReadonlyMap<string, RecordEntry>): string {
  const lines = [...entries]
    .sort(([a], [b]) => compareText(a, b))
    .map(([path, { sha256, from }]) => `    ${JSON.stringify({ path, sha256, from: from.toSorted() })}`);
  return `{\n  "version": ${VERSION},\n  "files": [\n${lines.join(',\n')}\n  ]\n}\n`;
}
