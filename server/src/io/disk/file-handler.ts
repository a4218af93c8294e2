import fs from 'node:fs';
import { basename, dirname } from 'node:path';
import type { URI } from '../../uri/uri.js';
import {
  changing,
  fileError,
  landingPlace,
  lstatIfPresent,
  permissionsOf,
  replaceFile,
  requireWritable,
  temporaryBeside,
} from '../changes/atomic-write.js';
import type { ByteSource } from '../bytes.js';
import { checkSize } from '../io-error.js';
import type { Limits } from '../limits.js';
import { entriesOf, statOf } from './paths.js';
import { isReadOnly, withRegularFile } from './regular-file.js';
import type { SettableAttributes, URIAttributes, URIHandler } from '../uri-handler.js';
import { filePathOf, shareOf } from '../uri-spelling.js';

const SHARED_BYTES = 8 * 2 ** 20;
let shared: Buffer | undefined;

/** Serves `file:` URIs. */
export class FileHandler implements URIHandler {
  constructor(
    private readonly limits: () => Limits,
    private readonly isShareAllowed: (share: string) => boolean,
  ) {}

  canHandle(uri: URI): boolean {
    if (uri.scheme !== 'file') return false;
    const share = shareOf(uri);
    return share === undefined || this.isShareAllowed(share);
  }

  /** Several times quicker than asking for the attributes. */
  exists(uri: URI): boolean {
    return fs.existsSync(filePathOf(uri));
  }

  getAttributes(uri: URI): URIAttributes | undefined {
    const path = filePathOf(uri);
    const stats = statOf(path);
    if (!stats) return undefined;
    return {
      timeStamp: stats.mtimeMs,
      length: stats.size,
      readOnly: isReadOnly(stats),
      executable: (stats.mode & 0o111) !== 0,
      hidden: basename(path).startsWith('.'),
      directory: stats.isDirectory(),
    };
  }

  read(uri: URI, headBytes?: number): Uint8Array {
    return headBytes === undefined
      ? this.readWhole(uri, Buffer.allocUnsafe)
      : withRegularFile(uri, (file) => file.read(0, headBytes));
  }

  /** Like `read`, but the bytes last only until the next call. Fresh memory for each file costs as much as reading it. */
  borrow(uri: URI): Uint8Array {
    return this.readWhole(uri, (length) =>
      length > SHARED_BYTES
        ? Buffer.allocUnsafe(length)
        : (shared ??= Buffer.allocUnsafeSlow(SHARED_BYTES)).subarray(0, length),
    );
  }

  list(folder: URI): string[] {
    return this.exists(folder) ? entriesOf(filePathOf(folder)).map(({ name }) => name) : [];
  }

  write(uri: URI, bytes: Uint8Array): void {
    const given = filePathOf(uri);
    changing(given, () => {
      const path = landingPlace(given);
      const old = lstatIfPresent(path);
      if (old && !old.isFile())
        throw fileError('unwritable', path, `${path} is not a regular file. Move it away first.`);
      requireWritable(path);
      fs.mkdirSync(dirname(path), { recursive: true });
      const token = Math.random().toString(36).slice(2);
      replaceFile(path, bytes, temporaryBeside(path, token), old && permissionsOf(old));
    });
  }

  /** Deletes a file, a link or an empty folder. */
  delete(uri: URI): void {
    this.changeExisting(uri, lstatIfPresent, (path, stats) => {
      requireWritable(path);
      if (stats.isDirectory()) fs.rmdirSync(path);
      else fs.unlinkSync(path);
    });
  }

  setAttributes(uri: URI, { timeStamp, readOnly, executable }: SettableAttributes): void {
    this.changeExisting(uri, statOf, (path, stats) => {
      let mode = permissionsOf(stats);
      if (readOnly !== undefined) mode = readOnly ? mode & ~0o222 : mode | 0o200;
      if (executable !== undefined) mode = executable ? mode | ((mode & 0o444) >> 2) : mode & ~0o111;
      if (timeStamp !== undefined) fs.utimesSync(path, stats.atime, new Date(timeStamp));
      if (mode !== permissionsOf(stats)) fs.chmodSync(path, mode);
    });
  }

  private readWhole(uri: URI, allocate: (length: number) => Buffer): Uint8Array {
    const read = (file: ByteSource): Uint8Array => {
      checkSize(uri, file.size, { bytes: this.limits().documentBytes, setting: 'documentBytes' });
      return file.read(0, file.size);
    };
    return withRegularFile(uri, read, allocate);
  }

  private changeExisting(uri: URI, look: typeof statOf, change: (path: string, stats: fs.Stats) => void): void {
    const path = filePathOf(uri);
    changing(path, () => {
      const stats = look(path);
      if (!stats) throw fileError('missing-document', path, `There is no file ${path}.`);
      change(path, stats);
    });
  }
}
