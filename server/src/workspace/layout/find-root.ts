import { dirname, join, resolve } from 'node:path';
import { CONFIGURATION_FILE } from './configuration.js';
import { foldersUpward, statOf } from './paths.js';

/** The nearest folder, from a file or folder upward, that has a configuration file or `.git`; else where we began. */
export function findRoot(startPath: string): string {
  const start = resolve(startPath);
  const folder = statOf(start)?.isDirectory() ? start : dirname(start);
  const isRoot = (at: string): boolean => [CONFIGURATION_FILE, '.git'].some((name) => statOf(join(at, name)));
  return foldersUpward(folder).find(isRoot) ?? folder;
}
