import { withoutArchiveSchemes } from '../../uri/archive-uris.js';
import { encodePath } from '../../uri/escapes.js';
import { URI } from '../../uri/uri.js';
import { locationOf } from '../../uri/locations.js';
import { foldName } from './file-identity.js';

export interface Spelling {
  readonly uri: URI;
  readonly difference: 'case' | 'unicode';
}

/**
 * @internal How the folders really spell a normalized URI, if that differs in letter case or Unicode form alone.
 * It goes by listings, so it also tells on a file system that forgives the difference.
 */
export function findSpelling(uri: URI, list: (folder: URI) => string[]): Spelling | undefined {
  if (uri.scheme === 'file' && isSurelyAbsent(uri, list)) return undefined;
  const [, root, path] =
    /^([^/]*(?:\/\/[^/]*(?:\/[^/]*)?)?\/(?:[A-Z]:\/)?)(.*)$/s.exec(withoutArchiveSchemes(locationOf(uri))) ?? [];
  if (path === undefined) return undefined;
  let found = root;
  let difference: Spelling['difference'] | undefined;
  for (const [, segment, separator] of path.matchAll(/([^/]+?)(!\/|\/|$)/g)) {
    const name = URI.decode(segment);
    const names = list(URI.createURI(found));
    // A folder that may be entered but not listed is taken at its word.
    const actual = names.length === 0 && separator !== '' ? name : closest(name, names);
    if (actual === undefined) return undefined;
    if (actual.normalize() !== name.normalize()) difference = 'case';
    else if (actual !== name) difference ??= 'unicode';
    found = `${uri.isArchive && separator === '!/' ? 'archive:' : ''}${found}${encodePath(actual)}${separator}`;
  }
  return difference && { uri: URI.createURI(found), difference };
}

/** The usual answer, which takes one listing and not one for each folder from the root down. */
function isSurelyAbsent(uri: URI, list: (folder: URI) => string[]): boolean {
  for (let below = uri; below.segmentCount > 1 && below.lastSegment; below = below.trimSegments(1)) {
    const names = list(below.trimSegments(1));
    if (names.length > 0) return closest(URI.decode(below.lastSegment), names) === undefined;
  }
  return false;
}

function closest(name: string, names: readonly string[]): string | undefined {
  if (names.includes(name)) return name;
  const folded = foldName(name);
  const alike = names.filter((other) => foldName(other) === folded).sort();
  return alike.find((other) => other.normalize() === name.normalize()) ?? alike[0];
}
