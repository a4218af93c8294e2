import fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { URI } from '../../uri/uri.js';
import { IOError, type IOErrorCode, messageOf, systemCode } from '../io-error.js';
import { isReadOnly } from '../disk/regular-file.js';

const MOST_LINKS = 40;
const RENAME_WAITS = [10, 20, 40, 80, 150, 300, 600, 800];

export function fileError(code: IOErrorCode, path: string, message: string, cause?: unknown): IOError {
  return new IOError(code, URI.createFileURI(path), message, cause === undefined ? undefined : { cause });
}

export function changedOnDisk(place: string | URI): IOError {
  const message = `${place} has changed on disk since it was read. Read it again, or force the change.`;
  return new IOError('changed-on-disk', typeof place === 'string' ? URI.createFileURI(place) : place, message);
}

/** Runs a change to `path`, and turns whatever the system throws into an `IOError`. */
export function changing<T>(path: string, change: () => T): T {
  try {
    return change();
  } catch (error) {
    if (error instanceof IOError) throw error;
    throw fileError('unwritable', path, `Cannot change ${path}: ${messageOf(error)}`, error);
  }
}

/** Does not follow a link at the end. */
export function lstatIfPresent(path: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if (systemCode(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

/** Where a write to an absolute path would land, even if that does not exist yet or a link on the way dangles. */
export function landingPlace(path: string, linksLeft = MOST_LINKS): string {
  try {
    return fs.realpathSync.native(path);
  } catch (error) {
    if (linksLeft === 0 || !['ENOENT', 'ENOTDIR'].includes(systemCode(error) ?? '') || dirname(path) === path)
      throw error;
  }
  const folder = landingPlace(dirname(path), linksLeft);
  const place = join(folder, basename(path));
  if (!lstatIfPresent(place)?.isSymbolicLink()) return place;
  return landingPlace(resolve(folder, fs.readlinkSync(place)), linksLeft - 1);
}

/** Refuses if the file, or the folder that holds or would hold it, is read-only. */
export function requireWritable(path: string): void {
  let folder = dirname(path);
  while (!lstatIfPresent(folder) && folder !== dirname(folder)) folder = dirname(folder);
  for (const place of [path, folder]) {
    const stats = lstatIfPresent(place);
    // On Windows the attribute means something else for a folder.
    if (!stats || !isReadOnly(stats) || (stats.isDirectory() && process.platform === 'win32')) continue;
    throw fileError('read-only', path, `${place} is read-only. Make it writable to change it.`);
  }
}

/** A name beside `path`, since a rename is atomic only within one file system. */
export function temporaryBeside(path: string, token: string): string {
  return join(dirname(path), `.emf-ls-${token}.tmp`);
}

/** Readers see the old bytes or the new, also after a crash. Without `mode` the file gets the default one. */
export function replaceFile(path: string, bytes: Uint8Array, temporary: string, mode?: number): void {
  const descriptor = fs.openSync(temporary, 'wx', mode === undefined ? 0o666 : 0o600);
  try {
    try {
      fs.writeFileSync(descriptor, bytes);
      keepOwner(descriptor, lstatIfPresent(path));
      if (mode !== undefined) fs.fchmodSync(descriptor, mode);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    rename(temporary, path);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}

/** Waits a little for a file that is open elsewhere: on Windows, virus scanners and indexers open each new file. */
export function rename(from: string, to: string): void {
  for (const milliseconds of RENAME_WAITS) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      if (systemCode(error) !== 'EPERM' && systemCode(error) !== 'EBUSY') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
    }
  }
  fs.renameSync(from, to);
}

function keepOwner(descriptor: number, old: fs.Stats | undefined): void {
  if (!old || !process.getuid || (old.uid === process.getuid() && old.gid === process.getgid?.())) return;
  try {
    fs.fchownSync(descriptor, old.uid, old.gid);
  } catch {
    // Only an administrator can give a file away.
  }
}

export function permissionsOf(stats: fs.Stats): number {
  return stats.mode & 0o7777;
}
