import { IOError } from '../../io/io-error.js';
import type { URIConverter } from '../../io/uri-converter.js';
import { archiveURI, containerOf } from '../../uri/archive-uris.js';
import { encodePath } from '../../uri/locations.js';
import { URI } from '../../uri/uri.js';

/** The result, or undefined if a file cannot be read or a URI is bad. Discovery goes on without either. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof IOError || error instanceof URIError) return undefined;
    throw error;
  }
}

export function readFileText(converter: URIConverter, path: string): string | undefined {
  return attempt(() => converter.readText(URI.createFileURI(path)).text);
}

/** The URI of a `/`-separated path, not yet encoded, below a folder or an archive's root. */
export function uriBelow(folder: URI, path: string): URI {
  return URI.createURI(folder.toString() + encodePath(path));
}

export function archiveRoot(path: string): URI {
  return archiveURI(URI.createFileURI(path));
}

/** The file or folder of a normalized URI; for an archive's entry, the outermost archive. */
export function pathOnDisk(uri: URI): string | undefined {
  const file = containerOf(uri);
  return file.isFile && !file.isRelative ? file.trimFragment().toFileString() : undefined;
}
