// The layers between a document's text and its stored bytes: encoding, then zip, then cipher.
import type { URI } from '../uri/uri.js';
import { memorySource } from './bytes.js';
import type { Cipher } from './cipher.js';
import { IOError, messageOf, type SizeLimit } from './io-error.js';
import type { Limits } from './limits.js';
import { type DecodedText, decodeText } from './text-codec.js';
import { damagedArchive, isZip, ZipDirectory } from './zip-directory.js';
import { readZipEntry } from './zip-entry.js';

export interface ReadTextOptions {
  readonly cipher?: Cipher;
}

/** @internal The tighter of the two limits on a document in an archive. */
export function zippedDocumentLimit({ documentBytes, inflatedBytes }: Limits): SizeLimit {
  return documentBytes < inflatedBytes
    ? { bytes: documentBytes, setting: 'documentBytes' }
    : { bytes: inflatedBytes, setting: 'inflatedBytes' };
}

/** @internal */
export function unpackText(uri: URI, stored: Uint8Array, limits: Limits, { cipher }: ReadTextOptions): DecodedText {
  const bytes = cipher ? decrypt(uri, stored, cipher) : stored;
  if (!isZip(bytes)) return decodeText(bytes);
  const source = memorySource(bytes);
  const limit = zippedDocumentLimit(limits);
  const entry = new ZipDirectory(uri, source, limit).entries().find(({ name }) => !name.endsWith('/'));
  if (!entry) throw damagedArchive(uri, 'it holds no file');
  const decoded = decodeText(readZipEntry(uri, source, entry, limit));
  return { ...decoded, format: { ...decoded.format, zipEntry: entry.name } };
}

function decrypt(uri: URI, stored: Uint8Array, cipher: Cipher): Uint8Array {
  try {
    return cipher.decrypt(stored);
  } catch (cause) {
    throw new IOError('bad-key', uri, `Cannot decrypt ${uri}: ${messageOf(cause)}`, { cause });
  }
}
