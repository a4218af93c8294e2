// A file is known by one path: the one that listing its folders gives. Every path from outside is respelt here, be it
// from an editor, a command line, the configuration or an href. From there on, paths are compared as text.
import fs from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { replaceContainer } from '../../uri/archive-uris.js';
import { URI } from '../../uri/uri.js';
import { filePathOf, localPathOf } from '../uri-spelling.js';
import { entriesOf, isLink, isWithin, realPathOf } from './paths.js';

/** These systems give the real path as the disk spells it. Linux repeats the spelling that it was asked with. */
const REAL_PATH_IS_STORED = process.platform === 'win32' || process.platform === 'darwin';

/** Equal for names that differ only in letter case or Unicode form. */
export function foldName(name: string): string {
  return name.normalize().toLowerCase();
}

/**
 * The absolute path as the disk spells it: the drive in upper case, a share in lower case, no short names, and each
 * name in its stored case and Unicode form. Links are not followed, and what does not exist stays as it is.
 * `known` is a path that is spelt so already, which saves asking about the folders that the two share.
 */
export function storedPath(path: string, known = ''): string {
  const absolute = resolve(path);
  return respell(process.platform === 'win32' ? resolve(filePathOf(URI.createFileURI(absolute))) : absolute, known);
}

/** The same, but the last name stays as given: a rename from `a` to `A` has two names for one file. */
export function inStoredFolder(path: string, known = ''): string {
  return join(storedPath(dirname(resolve(path)), known), basename(resolve(path)));
}

/** `storedPath` for the normalized URI of a file or an archive's entry. Any other URI stays as it is. */
export function storedURI(uri: URI, known?: URI): URI {
  return replaceContainer(uri, (file) => {
    const path = localPathOf(file);
    if (path === undefined || path.endsWith(sep)) return file;
    const stored = respell(path, (known && localPathOf(known)) ?? '');
    return stored === path ? file : URI.createFileURI(stored);
  });
}

/** A stored path, by way of the root that holds the file. A link or a mapped drive may lead there by another way. */
export function asSeenFrom(roots: readonly string[], path: string): string {
  const stored = storedPath(path);
  if (roots.some((root) => isWithin(root, stored))) return stored;
  const real = realPathOf(stored) ?? stored;
  for (const root of roots) {
    const realRoot = realPathOf(root) ?? root;
    if (isWithin(realRoot, real)) return join(root, relative(realRoot, real));
  }
  return stored;
}

function respell(path: string, known: string): string {
  const folder = dirname(path);
  if (folder === path) return path.startsWith('\\\\') ? path.toLowerCase() : path;
  if (isWithin(path, known)) return path;
  const real = REAL_PATH_IS_STORED ? realPathOf(path) : undefined;
  if (real === path && !path.startsWith('\\\\')) return path;
  return join(respell(folder, known), storedName(path, real));
}

function storedName(path: string, real: string | undefined): string {
  const name = basename(path);
  if (real !== undefined && !isLink(path)) return basename(real);
  if (!mayBeMisspelt(path)) return name;
  const names = entriesOf(dirname(path)).map((entry) => entry.name);
  return names.includes(name) ? name : (names.find((other) => foldName(other) === foldName(name)) ?? name);
}

/** Whether the file answers to a second spelling too. Where none does, the folder need not be listed. */
function mayBeMisspelt(path: string): boolean {
  const name = basename(path);
  const others = new Set([name.toUpperCase(), name.toLowerCase(), name.normalize('NFC'), name.normalize('NFD')]);
  return (
    [...others].some((other) => other !== name && fs.existsSync(join(dirname(path), other))) && fs.existsSync(path)
  );
}
