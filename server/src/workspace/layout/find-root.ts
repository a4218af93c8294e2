import { dirname, join } from 'node:path';
import { storedPath } from '../../io/disk/file-identity.js';
import { CONFIGURATION_FILE } from './configuration.js';
import { foldersUpward, statOf } from '../../io/disk/paths.js';

export function isMarkedAsRoot(folder: string): boolean {
  return [CONFIGURATION_FILE, '.git'].some((name) => statOf(join(folder, name)));
}

/** The nearest folder, from a file or folder upward, that has a configuration file or `.git`; else where we began. */
export function findRoot(startPath: string): string {
  const start = storedPath(startPath);
  const folder = statOf(start)?.isDirectory() ? start : dirname(start);
  return foldersUpward(folder).find(isMarkedAsRoot) ?? folder;
}
