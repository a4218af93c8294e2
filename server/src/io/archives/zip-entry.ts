import type { URI } from '../../uri/uri.js';
import type { ByteSource } from '../bytes.js';
import { checkSize, IOError, messageOf, type SizeLimit } from '../io-error.js';
import lazy from '../../base/lazy-libraries.cjs';
import { damagedArchive, ZIP, type ZipEntry } from './zip-directory.js';

const ENCRYPTED_FLAG = 1;
const SMALL_ENTRY_BYTES = 2 ** 20;
/** Deflate expands about a thousandfold at most, so one chunk yields no more than 17 MB. */
const CHUNK_BYTES = 16 * 1024;
/** No deflate block is this long without yielding a byte. */
const MOST_BARREN_BYTES = 128 * 1024;
/** Damage can make an entry overshoot its size somewhat. Beyond this it is a bomb. */
const MOST_OVERSHOOT_BYTES = 4 * 2 ** 20;

/** The content of an entry, or at least its first `headBytes`. `uri` names it in errors. */
export function readZipEntry(
  uri: URI,
  source: ByteSource,
  entry: ZipEntry,
  limit: SizeLimit,
  headBytes?: number,
): Buffer {
  if (entry.flags & ENCRYPTED_FLAG || (entry.method !== ZIP.stored && entry.method !== ZIP.deflated)) {
    const message = `${uri} has a password or a compression that Java cannot read. Zip it again with plain deflate.`;
    throw new IOError('unreadable', uri, message);
  }
  if (headBytes === undefined) checkSize(uri, entry.size, limit);
  const wanted = Math.min(entry.size, headBytes ?? Infinity);
  const start = dataPosition(uri, source, entry);
  const content =
    entry.method === ZIP.stored
      ? source.read(start, wanted)
      : (inflateSmall(source, start, entry, wanted) ?? inflate(uri, source, start, entry, wanted, limit));
  if (content.length !== wanted || (wanted === entry.size && lazy.zlib().crc32(content) !== entry.crc)) {
    throw damagedArchive(uri, 'its content does not match its checksum');
  }
  return content;
}

function dataPosition(uri: URI, source: ByteSource, entry: ZipEntry): number {
  const header = source.read(Math.min(entry.position, source.size), ZIP.localBytes);
  if (header.length < ZIP.localBytes || header.readUInt32LE(0) !== ZIP.localSignature) {
    throw damagedArchive(uri, 'the entry is not where the table of contents says');
  }
  const position = entry.position + ZIP.localBytes + header.readUInt16LE(26) + header.readUInt16LE(28);
  if (position + entry.compressedSize > source.size) throw damagedArchive(uri, 'the entry is cut short');
  return position;
}

/**
 * For the manifests of a thousand jars, setting up fflate's stream costs more than inflating. Node's zlib cannot stream
 * synchronously, so it takes only what is small. Undefined leaves the entry, and the naming of any damage, to fflate.
 */
function inflateSmall(source: ByteSource, start: number, entry: ZipEntry, wanted: number): Buffer | undefined {
  if (Math.max(entry.size, entry.compressedSize) > SMALL_ENTRY_BYTES) return undefined;
  const zlib = lazy.zlib();
  const length = wanted < entry.size ? Math.min(entry.compressedSize, wanted + 1024) : entry.compressedSize;
  try {
    const options = { maxOutputLength: entry.size || 1, finishFlush: zlib.constants.Z_SYNC_FLUSH };
    const content = zlib.inflateRawSync(source.read(start, length), options);
    return content.length >= wanted ? content.subarray(0, wanted) : undefined;
  } catch {
    return undefined;
  }
}

function inflate(
  uri: URI,
  source: ByteSource,
  start: number,
  entry: ZipEntry,
  wanted: number,
  limit: SizeLimit,
): Buffer {
  const content = Buffer.allocUnsafe(wanted);
  const isHead = wanted < entry.size;
  let produced = 0;
  let barren = 0;
  const inflater = new (lazy.fflate().Inflate)((chunk) => {
    if (produced < wanted) content.set(chunk.subarray(0, wanted - produced), produced);
    if (chunk.length > 0) barren = 0;
    produced += chunk.length;
  });
  for (let consumed = 0; consumed < entry.compressedSize && barren < MOST_BARREN_BYTES; consumed += CHUNK_BYTES) {
    const length = Math.min(CHUNK_BYTES, entry.compressedSize - consumed);
    barren += length;
    try {
      inflater.push(source.read(start + consumed, length), consumed + length === entry.compressedSize);
    } catch (error) {
      throw damagedArchive(uri, `its compressed data is damaged (${messageOf(error)})`);
    }
    if (isHead && produced >= wanted) return content;
    if (produced > Math.min(entry.size + MOST_OVERSHOOT_BYTES, Math.max(limit.bytes, wanted))) {
      const message = `${uri} inflates far beyond the ${entry.size} bytes that its archive declares. Do not trust this archive.`;
      throw new IOError('limit-exceeded', uri, message);
    }
  }
  if (produced !== wanted) throw damagedArchive(uri, 'its content does not have the declared size');
  return content;
}

export function timeStampOf({ dosTime }: ZipEntry): number {
  const field = (shift: number, bits: number): number => (dosTime >>> shift) & ((1 << bits) - 1);
  return new Date(
    1980 + field(25, 7),
    field(21, 4) - 1,
    field(16, 5),
    field(11, 5),
    field(5, 6),
    field(0, 5) * 2,
  ).getTime();
}
