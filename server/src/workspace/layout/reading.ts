import { unlessThrown } from '../../base/errors.js';
import { IOError } from '../../io/io-error.js';
import type { URIConverter } from '../../io/uri-converter.js';
import { archiveURI, containerOf } from '../../uri/archive-uris.js';
import { URI } from '../../uri/uri.js';

/** The result, or undefined if a file cannot be read or a URI is bad. Discovery goes on without either. */
export function attempt<T>(action: () => T): T | undefined {
  return unlessThrown(action, IOError, URIError);
}

export function readFileText(converter: URIConverter, path: string): string | undefined {
  return attempt(() => converter.readText(URI.createFileURI(path)).text);
}

export function archiveRoot(path: string): URI {
  return archiveURI(URI.createFileURI(path));
}

/** The file or folder of a normalized URI; for an archive's entry, the outermost archive. */
export function pathOnDisk(uri: URI): string | undefined {
  const file = containerOf(uri);
  return file.isFile && !file.isRelative ? file.trimFragment().toFileString() : undefined;
}
