import { join, relative, resolve, sep } from 'node:path';
import { storedPath } from '../../../io/disk/file-identity.js';
import { foldersUpward, isWithin, statOf } from '../../../io/disk/paths.js';

/** The folder from which a code host names files: the CI job's checkout, else the repository, else the root itself. */
export function checkoutOf(root: string, named = process.env.GITHUB_WORKSPACE): string {
  if (named && isWithin(storedPath(named), root)) return storedPath(named);
  return foldersUpward(root).find((folder) => statOf(join(folder, '.git'))) ?? root;
}

/** Of a file that is named from the root. It has `/`. */
export function pathFrom(checkout: string, root: string, file: string): string {
  return relative(checkout, resolve(root, file)).replaceAll(sep, '/');
}
