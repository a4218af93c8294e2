import { memoizeWeakly } from '../../base/groups.js';
import { sharedLength } from '../../base/order.js';
import { withoutArchiveSchemes } from '../../uri/archive-uris.js';
import type { URI } from '../../uri/uri.js';
import { locationOf } from '../../uri/locations.js';

/** The segments that lead to a URI, the scheme first. An archive counts as a folder in its file's place. */
export function placeOf(uri: URI): readonly string[] {
  return withoutArchiveSchemes(locationOf(uri))
    .split(/!?\//)
    .filter((segment) => segment !== '');
}

/** Every document compares itself with the same few candidates. */
const knownPlaceOf = memoizeWeakly(placeOf);

/** How many leading segments two normalized URIs share. */
export function sharedPrefixLength(a: URI, b: URI): number {
  return Math.max(0, sharedLength(knownPlaceOf(a), knownPlaceOf(b)) - 1);
}

/** Whether a path, relative to a project or the root, lies where builds keep their copies of models. */
export function isBuildCopy(relativePath: string): boolean {
  return /(?:^|[/\\])(?:src|bin|target)[/\\]/.test(relativePath);
}
