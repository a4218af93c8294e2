import fs from 'node:fs';
import type { URI } from '../../uri/uri.js';
import type { ByteSource } from '../bytes.js';
import { IOError, messageOf, systemCode } from '../io-error.js';
import { filePathOf } from '../uri-spelling.js';

/** By the mode alone, so that the administrator respects it too. */
export function isReadOnly(stats: fs.Stats): boolean {
  return (stats.mode & 0o222) === 0;
}

/** Differs once the file has been written or replaced. */
export function stampOf(stats: fs.Stats): string {
  return `${stats.ino}:${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}`;
}

/** Lends out a regular file, which is closed again before this returns. */
export function withRegularFile<T>(
  uri: URI,
  use: (source: ByteSource, stats: fs.Stats) => T,
  allocate: (length: number) => Buffer = Buffer.allocUnsafe,
): T {
  const path = filePathOf(uri);
  let descriptor: number | undefined;
  try {
    // Merely opening a device has effects, so look first. Look again afterwards, as the file may have been swapped.
    requireRegular(uri, fs.statSync(path));
    const opened = (descriptor = fs.openSync(path, fs.constants.O_RDONLY | (fs.constants.O_NONBLOCK ?? 0)));
    const stats = fs.fstatSync(opened);
    requireRegular(uri, stats);
    const read: ByteSource['read'] = (position, length) =>
      readAt(opened, position, allocate(Math.max(0, Math.min(length, stats.size - position))));
    return use({ size: stats.size, read }, stats);
  } catch (error) {
    throw error instanceof IOError ? error : readFailure(uri, path, error);
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

function requireRegular(uri: URI, stats: fs.Stats): void {
  if (stats.isFile()) return;
  const kind = stats.isDirectory() ? 'a folder' : 'a pipe, socket or device';
  throw new IOError('unreadable', uri, `${filePathOf(uri)} is ${kind}. Only regular files are read.`);
}

function readAt(descriptor: number, position: number, buffer: Buffer): Buffer {
  const { length } = buffer;
  let filled = 0;
  while (filled < length) {
    const count = fs.readSync(descriptor, buffer, filled, length - filled, position + filled);
    if (count === 0) return buffer.subarray(0, filled);
    filled += count;
  }
  return buffer;
}

function readFailure(uri: URI, path: string, cause: unknown): IOError {
  switch (systemCode(cause)) {
    case 'ENOENT':
    case 'ENOTDIR':
    case 'ENAMETOOLONG':
    case 'ERR_INVALID_ARG_VALUE':
      return new IOError('missing-document', uri, `There is no file ${path}.`, { cause });
    case 'ELOOP':
      return new IOError('unreadable', uri, `The symbolic links at ${path} form a loop. Mend one of them.`, { cause });
    case 'EACCES':
    case 'EPERM':
      return new IOError('unreadable', uri, `You may not read ${path}. Check its permissions.`, { cause });
    default:
      return new IOError('unreadable', uri, `Cannot read ${path}: ${messageOf(cause)}`, { cause });
  }
}
