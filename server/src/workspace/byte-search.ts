// Searches a file's bytes for names, which is several times quicker than loading it.
import { isZip } from '../io/archives/zip-directory.js';
import { asBuffer } from '../io/bytes.js';
import type { URI } from '../uri/uri.js';
import { attempt } from './layout/reading.js';
import type { Workspace } from './workspace.js';

/** Strings of this size cost the collector little. */
const PIECE_BYTES = 32_768;

/** They last until the next read. Undefined if names are not written in them as ASCII. */
export function plainBytesOf({ uriConverter }: Workspace, uri: URI): Buffer | undefined {
  const bytes = attempt(() => uriConverter.borrow(uri) ?? asBuffer(uriConverter.read(uri))) ?? Buffer.alloc(0);
  return isZip(bytes) || bytes.subarray(0, 4).includes(0) ? undefined : bytes;
}

export function mayContain(bytes: Buffer | undefined, pattern: RegExp, longestMatch: number): boolean {
  for (let start = 0; bytes && start < bytes.length; start += PIECE_BYTES)
    if (pattern.test(bytes.toString('latin1', start, start + PIECE_BYTES + longestMatch))) return true;
  return bytes === undefined;
}
