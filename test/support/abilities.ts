// What some systems cannot do. A test that needs it is skipped there, and its title says why.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { tempFolder } from './temp-folder.js';

const isWindows = process.platform === 'win32';
const isWine = isWindows && process.env.WINEPREFIX !== undefined;

/** Whether a change to a folder that holds the file `a` leaves a name `expected` in it. */
function leaves(expected: string, change: (at: (name: string) => string) => void): boolean {
  const folder = tempFolder({ a: '' });
  try {
    change((name) => join(folder, name));
  } catch {
    return false;
  }
  return fs.readdirSync(folder).includes(expected);
}

const ignoresCase = () => fs.existsSync(join(tempFolder({ a: '' }), 'A'));

const ABILITIES = {
  'symbolic links': () => leaves('b', (at) => fs.symlinkSync('a', at('b'))),
  'a rename that changes only letter case': () => leaves('A', (at) => fs.renameSync(at('a'), at('A'))),
  'a file system that ignores case': ignoresCase,
  'a file system that heeds case': () => !ignoresCase(),
  'POSIX signals': () => !isWindows,
  'POSIX modes': () => !isWindows,
  'POSIX file names': () => !isWindows,
  'named pipes in folders': () => !isWindows,
  Windows: () => isWindows,
  // Wine 8 refuses a socket option that Node sets for loopback connections.
  'TCP connections': () => !isWine,
  // Under Wine, the watch of a tree sees a folder only once that has been listed, and keeps its first name.
  'a watch that sees unlisted and renamed folders': () => !isWine,
  git: () => spawnSync('git', ['--version']).status === 0,
};

type Ability = keyof typeof ABILITIES;
const known = new Map<Ability, boolean>();

export function has(ability: Ability): boolean {
  if (!known.has(ability)) known.set(ability, ABILITIES[ability]());
  return known.get(ability)!;
}

/** What a file's permissions read back as. Windows keeps only whether it is read-only. */
export function keptMode(mode: number): number {
  if (has('POSIX modes')) return mode;
  return mode & 0o200 ? 0o666 : 0o444;
}

function needing(define, needs: Ability[]) {
  const lacking = needs.filter((ability) => !has(ability));
  return lacking.length === 0 ? define : (title, body) => define.skip(`${title} (needs ${lacking.join(', ')})`, body);
}

/** `itWith('git')('merges', …)` */
export const itWith = (...needs: Ability[]) => needing(it, needs);
export const describeWith = (...needs: Ability[]) => needing(describe, needs);
