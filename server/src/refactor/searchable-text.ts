// A document that is too large to be read may still refer to what changes.
import { withRegularFile } from '../io/disk/regular-file.js';
import { orElse } from '../io/io-error.js';
import { localPathOf } from '../io/uri-spelling.js';
import { readDocumentText } from '../resource/document-text.js';
import type { URI } from '../uri/uri.js';
import type { Workspace } from '../workspace/workspace.js';

const PIECE_BYTES = 2 ** 20;

export interface Searchable {
  includes(word: string): boolean;
}

/** A document's text. Past a limit, it is searched on the disk, and in doubt it has every word. */
export function searchableText({ uriConverter }: Workspace, uri: URI): Searchable {
  const { text, failure } = readDocumentText(uriConverter, uri);
  if (failure?.code !== 'limit-exceeded') return text;
  const isStored = localPathOf(uri) !== undefined && !uriConverter.buffers.has(uri.toString());
  return { includes: (word) => !isStored || /[^ -~]/.test(word) || orElse(true, () => fileMayHold(uri, word)) };
}

function fileMayHold(uri: URI, word: string): boolean {
  return withRegularFile(uri, (file) => {
    // Zipped and UTF-16 files have a zero among their first bytes.
    if (file.read(0, 8).includes(0)) return true;
    for (let start = 0; start < file.size; start += PIECE_BYTES)
      if (file.read(start, PIECE_BYTES + word.length).includes(word)) return true;
    return false;
  });
}
