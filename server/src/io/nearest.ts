import type { URI } from '../uri/uri.js';
import { locationOf } from './uri-spelling.js';

/** The segments that lead to a URI, the scheme first. An archive counts as a folder in its file's place. */
export function placeOf(uri: URI): readonly string[] {
  if (uri.scheme === 'file' && !uri.hasAuthority && !uri.hasDevice && !uri.toString().includes('!')) {
    return ['file:', ...uri.segments.filter((segment) => segment !== '')];
  }
  return locationOf(uri)
    .replace(/^(?:(?:archive|jar|zip):)+/i, '')
    .split(/!?\//)
    .filter((segment) => segment !== '');
}

/** How many leading segments two normalized URIs share. */
export function sharedPrefixLength(a: URI, b: URI): number {
  const [left, right] = [placeOf(a), placeOf(b)];
  let length = 0;
  while (length < left.length && left[length] === right[length]) length++;
  return Math.max(0, length - 1);
}

/** Whether a path, relative to a project or the root, lies where builds keep their copies of models. */
export function isBuildCopy(relativePath: string): boolean {
  return /(?:^|[/\\])(?:src|bin|target)[/\\]/.test(relativePath);
}
