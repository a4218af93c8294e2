// The part of a URI that says where a document is, as text.
import { posix } from 'node:path';
import { encodePath } from './escapes.js';
import { URI } from './uri.js';

/** The text of a URI before its query and fragment. */
export function locationOf(uri: URI): string {
  const text = uri.toString();
  const end = text.search(/[?#]/);
  return end < 0 ? text : text.slice(0, end);
}

export function withFragmentOf(original: URI, uri: URI): URI {
  return original.fragment === undefined ? uri : uri.appendFragment(original.fragment);
}

/** An absolute path without empty and dot segments. */
export function cleanPath(path: string): string {
  return posix.normalize(`/${path}`);
}

/** The URI of a `/`-separated path, not yet encoded, below a folder or an archive's root. */
export function uriBelow(folder: URI | string, path: string): URI {
  return URI.createURI(folder.toString() + encodePath(path));
}
