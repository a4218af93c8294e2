// fflate's own zip reader wants the whole archive in memory; this one reads the central directory alone.
import type { URI } from '../../uri/uri.js';
import { type ByteSource, hasSignature } from '../bytes.js';
import { checkSize, IOError, type SizeLimit } from '../io-error.js';

export const ZIP = {
  localSignature: 0x04034b50,
  localBytes: 30,
  recordSignature: 0x02014b50,
  recordBytes: 46,
  endSignature: 0x06054b50,
  endBytes: 22,
  end64Signature: 0x06064b50,
  end64Bytes: 56,
  locator64Signature: 0x07064b50,
  locator64Bytes: 20,
  /** In a 32-bit field: the value is in the zip64 extension. */
  overflow: 0xffffffff,
  stored: 0,
  deflated: 8,
} as const;

export interface ZipEntry {
  readonly name: string;
  readonly flags: number;
  readonly method: number;
  /** Date and time in the MS-DOS layout. */
  readonly dosTime: number;
  readonly crc: number;
  readonly compressedSize: number;
  readonly size: number;
  /** Where its local header starts. */
  readonly position: number;
  /** Its record in the central directory. */
  readonly record: Buffer;
}

export function isZip(bytes: Uint8Array): boolean {
  return hasSignature(bytes, 'PK\x03\x04');
}

export function damagedArchive(uri: URI, detail: string): IOError {
  return new IOError('unreadable', uri, `Cannot unzip ${uri}: ${detail}. Download or build the archive again.`);
}

/** Most jars are asked for two or three entries, and a search of the raw bytes beats decoding every name. */
const SEARCHES_BEFORE_INDEXING = 8;

export class ZipDirectory {
  readonly comment: Buffer;
  /** The length of whatever precedes the archive, such as a launch script. */
  readonly preambleBytes: number;
  /** Where the entries end and the directory starts. */
  readonly position: number;
  private readonly bytes: Buffer;
  private readonly offsets: Uint32Array;
  private index: Map<string, number> | undefined;
  private searches = 0;

  constructor(
    private readonly uri: URI,
    source: ByteSource,
    limit: SizeLimit,
  ) {
    const end = readEnd(uri, source);
    this.comment = end.comment;
    this.position = end.position - end.directoryBytes;
    this.preambleBytes = this.position - end.directoryOffset;
    if (this.preambleBytes < 0) throw damagedArchive(uri, 'a part of it is missing');
    checkSize(uri, end.directoryBytes, limit);
    this.bytes = source.read(this.position, end.directoryBytes);
    this.offsets = recordOffsets(uri, this.bytes);
  }

  get memoryBytes(): number {
    return this.bytes.length;
  }

  names(): string[] {
    return Array.from(this.offsets, (offset) => this.nameAt(offset));
  }

  entries(): ZipEntry[] {
    return Array.from(this.offsets, (offset) => this.entryAt(offset));
  }

  find(name: string): ZipEntry | undefined {
    if (++this.searches > SEARCHES_BEFORE_INDEXING) {
      this.index ??= new Map(Array.from(this.offsets, (offset) => [this.nameAt(offset), offset]));
    }
    const offset = this.index ? this.index.get(name) : this.search(name, true);
    return offset === undefined ? undefined : this.entryAt(offset);
  }

  /** Folders need no entry of their own. `path` ends in a slash. */
  hasFolder(path: string): boolean {
    return this.search(path, false) !== undefined;
  }

  /** Of two entries with one name the later counts, as in Java. */
  private search(text: string, whole: boolean): number | undefined {
    const { bytes, offsets } = this;
    const wanted = Buffer.from(text);
    for (let i = offsets.length - 1; i >= 0; i--) {
      const length = uint16(bytes, offsets[i] + 28);
      if (whole ? length !== wanted.length : length < wanted.length) continue;
      const start = offsets[i] + ZIP.recordBytes;
      let matched = 0;
      while (matched < wanted.length && bytes[start + matched] === wanted[matched]) matched++;
      if (matched === wanted.length) return offsets[i];
    }
    return undefined;
  }

  private nameAt(offset: number): string {
    const start = offset + ZIP.recordBytes;
    return this.bytes.toString('utf8', start, start + uint16(this.bytes, offset + 28));
  }

  private entryAt(offset: number): ZipEntry {
    const record = this.bytes.subarray(offset, offset + recordLength(this.bytes, offset));
    const name = this.nameAt(offset);
    let wide = extraFields(record)
      .find((field) => field.readUInt16LE(0) === ZIP64_FIELD)
      ?.subarray(4);
    const widened = (at: number): number => {
      if (record.readUInt32LE(at) !== ZIP.overflow) return record.readUInt32LE(at);
      if (!wide || wide.length < 8) throw damagedArchive(this.uri, `the zip64 sizes of ${name} are missing`);
      const value = Number(wide.readBigUInt64LE(0));
      wide = wide.subarray(8);
      return value;
    };
    const [size, compressedSize, position] = [24, 20, 42].map(widened);
    return {
      name,
      flags: record.readUInt16LE(8),
      method: record.readUInt16LE(10),
      dosTime: record.readUInt32LE(12),
      crc: record.readUInt32LE(16),
      compressedSize,
      size,
      position: position + this.preambleBytes,
      record,
    };
  }
}

export const ZIP64_FIELD = 1;

/** Each with its four bytes of identifier and length. */
export function extraFields(record: Buffer): Buffer[] {
  const fields: Buffer[] = [];
  let at = ZIP.recordBytes + uint16(record, 28);
  const end = at + uint16(record, 30);
  while (at + 4 <= end) {
    const next = Math.min(end, at + 4 + uint16(record, at + 2));
    fields.push(record.subarray(at, next));
    at = next;
  }
  return fields;
}

function uint16(bytes: Buffer, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8);
}

function recordLength(bytes: Buffer, at: number): number {
  return ZIP.recordBytes + uint16(bytes, at + 28) + uint16(bytes, at + 30) + uint16(bytes, at + 32);
}

function recordOffsets(uri: URI, bytes: Buffer): Uint32Array {
  const offsets = new Uint32Array(Math.floor(bytes.length / ZIP.recordBytes));
  let count = 0;
  let at = 0;
  while (at + ZIP.recordBytes <= bytes.length && bytes.readUInt32LE(at) === ZIP.recordSignature) {
    offsets[count++] = at;
    at += recordLength(bytes, at);
  }
  if (at !== bytes.length) throw damagedArchive(uri, 'its table of contents is damaged');
  return offsets.subarray(0, count);
}

interface ZipEnd {
  readonly position: number;
  readonly directoryBytes: number;
  readonly directoryOffset: number;
  readonly comment: Buffer;
}

function readEnd(uri: URI, source: ByteSource): ZipEnd {
  // The end record is followed by a comment, which is nearly always empty and at most 64 KiB long.
  for (const reach of [256, ZIP.endBytes + 0xffff]) {
    const start = Math.max(0, source.size - reach);
    const tail = source.read(start, reach);
    for (let at = tail.length - ZIP.endBytes; at >= 0; at--) {
      if (tail.readUInt32LE(at) !== ZIP.endSignature) continue;
      const commentEnd = at + ZIP.endBytes + uint16(tail, at + 20);
      if (commentEnd > tail.length) continue;
      return {
        position: start + at,
        directoryBytes: tail.readUInt32LE(at + 12),
        directoryOffset: tail.readUInt32LE(at + 16),
        comment: tail.subarray(at + ZIP.endBytes, commentEnd),
        ...readEnd64(source, start + at),
      };
    }
  }
  if (hasSignature(source.read(0, 64), 'version https://git-lfs')) {
    throw new IOError('unreadable', uri, `${uri} is a Git LFS pointer, not the archive itself. Run "git lfs pull".`);
  }
  throw damagedArchive(uri, isZip(source.read(0, 4)) ? 'it is cut short' : 'it is not a zip archive');
}

function readEnd64(source: ByteSource, endPosition: number): Partial<ZipEnd> | undefined {
  const position = endPosition - ZIP.locator64Bytes - ZIP.end64Bytes;
  if (position < 0) return undefined;
  const bytes = source.read(position, ZIP.end64Bytes + 4);
  if (bytes.readUInt32LE(0) !== ZIP.end64Signature) return undefined;
  if (bytes.readUInt32LE(ZIP.end64Bytes) !== ZIP.locator64Signature) return undefined;
  return {
    position,
    directoryBytes: Number(bytes.readBigUInt64LE(40)),
    directoryOffset: Number(bytes.readBigUInt64LE(48)),
  };
}
