import fs from 'node:fs';
import { basename } from 'node:path';
import type { URI } from '../uri/uri.js';
import { checkSize } from './io-error.js';
import type { Limits } from './limits.js';
import { isReadOnly, statIfPresent, withRegularFile } from './regular-file.js';
import type { URIAttributes, URIHandler } from './uri-handler.js';
import { filePathOf, isFileURI, shareOf } from './uri-spelling.js';

/** Serves `file:` URIs. */
export class FileHandler implements URIHandler {
  constructor(
    private readonly limits: () => Limits,
    private readonly isShareAllowed: (share: string) => boolean,
  ) {}

  canHandle(uri: URI): boolean {
    if (!isFileURI(uri)) return false;
    const share = shareOf(uri);
    return share === undefined || this.isShareAllowed(share);
  }

  getAttributes(uri: URI): URIAttributes | undefined {
    const path = filePathOf(uri);
    const stats = statIfPresent(path);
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
    return withRegularFile(uri, (file) => {
      if (headBytes !== undefined) return file.read(0, headBytes);
      checkSize(uri, file.size, { bytes: this.limits().documentBytes, setting: 'documentBytes' });
      return file.read(0, file.size);
    });
  }

  list(folder: URI): string[] {
    try {
      return fs.readdirSync(filePathOf(folder));
    } catch {
      return [];
    }
  }
}
