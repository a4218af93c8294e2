import { homedir } from 'node:os';
import { dirname, join, resolve, sep } from 'node:path';
import { storedPath } from '../../io/disk/file-identity.js';
import { isWithin, withSeparator } from '../../io/disk/paths.js';
import { withoutArchiveSchemes } from '../../uri/archive-uris.js';
import { URI } from '../../uri/uri.js';

export { isLink, isWithin, statOf, withSeparator } from '../../io/disk/paths.js';

/** The part of `path` below `folder`, with `/` on every system. */
export function pathBelow(folder: string, path: string): string {
  const below = path.slice(withSeparator(folder).length);
  return sep === '/' ? below : below.replaceAll(sep, '/');
}

/** The folder, then each folder above it. */
export function foldersUpward(folder: string): string[] {
  const folders = [folder];
  for (let at = folder; dirname(at) !== at; at = dirname(at)) folders.push(dirname(at));
  return folders;
}

/** Whether a folder holds far more than any one piece of work, so that we neither search nor watch it unasked. */
export function isVast(folder: string): boolean {
  return dirname(folder) === folder || isWithin(folder, homedir());
}

/** A path as the configuration writes it: from the root, or from the home folder after `~`. */
export function configuredPath(root: string, path: string): string {
  const absolute = /^~([\\/]|$)/.test(path) ? resolve(join(homedir(), path.slice(1))) : resolve(root, path);
  // Merely asking about a path on another computer logs in there.
  return isNetworkShare(absolute) && !isWithin(root, absolute) ? absolute : storedPath(absolute, root);
}

/** Whether a text starts with a scheme. One letter is a Windows drive. */
export function hasScheme(text: string): boolean {
  return /^[a-z][a-z0-9+._-]+:/i.test(text);
}

/** Whether a path or `file:` URI, in an archive's URI too, lies on another computer. */
export function isNetworkShare(location: string): boolean {
  const place = withoutArchiveSchemes(location.replace(/%5c|%2f|\\/gi, '/'));
  return /^(\/\/|file:\/\/(?!\/|localhost\/)|file:\/{4})/i.test(place);
}

export function folderURI(folder: string): URI {
  return URI.createFileURI(withSeparator(folder));
}
