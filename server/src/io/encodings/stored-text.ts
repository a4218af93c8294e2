// The layers between a document's text and its stored bytes: encoding, then zip, then cipher.
import type { URI } from '../../uri/uri.js';
import { memorySource } from '../bytes.js';
import type { Cipher } from './cipher.js';
import { IOError, messageOf, type SizeLimit } from '../io-error.js';
import type { Limits } from '../limits.js';
import { ZIPPED_RESOURCE_ENTRY } from '../model-content.js';
import { digestOf } from '../disk/private-folders.js';
import { type DecodedText, decodeForScanning, decodeText, encodeText, type TextFormat } from './text-codec.js';
import { damagedArchive, isZip, ZipDirectory } from '../archives/zip-directory.js';
import { readZipEntry } from '../archives/zip-entry.js';
import { createZip, updateZip } from '../archives/zip-writer.js';

export interface ReadTextOptions {
  readonly cipher?: Cipher;
  /** @internal The result may make its `text` on first use, so it must not be spread. */
  readonly forScanning?: boolean;
}

export interface WriteTextOptions extends ReadTextOptions {
  /** Store the document zipped, as EMF's `OPTION_ZIP` does. Default: as the format says. */
  readonly zip?: boolean;
  /** The text as it was read. The write is refused if the stored text is another by now. */
  readonly expected?: string;
}

/** The bytes to store for a text. Throws a `RangeError` if the encoding lacks one of its characters. */
export function packText(text: string, format: TextFormat, options: WriteTextOptions = {}): Uint8Array {
  const { zip = format.zipEntry !== undefined, cipher } = options;
  const encoded = encodeText(text, format);
  const bytes = zip ? zipContent(encoded, format) : encoded;
  return cipher ? cipher.encrypt(bytes) : bytes;
}

function zipContent(content: Uint8Array, { zipEntry = ZIPPED_RESOURCE_ENTRY, zipped }: TextFormat): Uint8Array {
  const entry = { content, timeStamp: Date.now() };
  if (!zipped) return createZip(zipEntry, entry);
  return zipped.digest === digestOf(content) ? zipped.archive : updateZip(zipped.uri, zipped.archive, zipEntry, entry);
}

/** @internal The tighter of the two limits on a document in an archive. */
export function zippedDocumentLimit({ documentBytes, inflatedBytes }: Limits): SizeLimit {
  return documentBytes < inflatedBytes
    ? { bytes: documentBytes, setting: 'documentBytes' }
    : { bytes: inflatedBytes, setting: 'inflatedBytes' };
}

/** @internal The result keeps no hold on `stored`. */
export function unpackText(
  uri: URI,
  stored: Uint8Array,
  limits: Limits,
  { cipher, forScanning }: ReadTextOptions,
): DecodedText {
  const bytes = cipher ? decrypt(uri, stored, cipher) : stored;
  if (!isZip(bytes)) return forScanning ? decodeForScanning(bytes) : decodeText(bytes);
  const source = memorySource(bytes);
  const limit = zippedDocumentLimit(limits);
  const entry = new ZipDirectory(uri, source, limit).entries().find(({ name }) => !name.endsWith('/'));
  if (!entry) throw damagedArchive(uri, 'it holds no file');
  const content = readZipEntry(uri, source, entry, limit);
  const decoded = decodeText(content);
  const zipped = { uri, archive: Buffer.from(bytes), digest: digestOf(content) };
  return { ...decoded, format: { ...decoded.format, zipEntry: entry.name, zipped } };
}

function decrypt(uri: URI, stored: Uint8Array, cipher: Cipher): Uint8Array {
  try {
    return cipher.decrypt(stored);
  } catch (cause) {
    throw new IOError('bad-key', uri, `Cannot decrypt ${uri}: ${messageOf(cause)}`, { cause });
  }
}
