// fflate writes only whole archives, which would compress every entry anew and drop what it does not know.
import type { URI } from '../../uri/uri.js';
import { asBuffer, memorySource } from '../bytes.js';
import lazy from '../../base/lazy-libraries.cjs';
import { extraFields, ZIP, ZIP64_FIELD, ZipDirectory, type ZipEntry } from './zip-directory.js';

const VERSION_NEEDED = 20;
const VERSION_NEEDED_64 = 45;
const UTF_8_NAME_FLAG = 0x800;

export interface NewZipEntry {
  readonly content: Uint8Array;
  readonly timeStamp: number;
}

/** An archive of one entry. */
export function createZip(name: string, entry: NewZipEntry): Buffer {
  const { local, record } = encodeEntry(name, entry);
  return assemble([local], [record], 0, Buffer.alloc(0));
}

/** Adds, replaces or, without `entry`, removes one entry. All others keep their bytes and their order. */
export function updateZip(uri: URI, archive: Uint8Array, name: string, entry: NewZipEntry | undefined): Buffer {
  const bytes = asBuffer(archive);
  const directory = new ZipDirectory(uri, memorySource(bytes), { bytes: bytes.length, setting: 'inflatedBytes' });
  const entries = directory.entries();
  const old = entries.findLast((other) => other.name === name);
  const start = old?.position ?? directory.position;
  const end = entries.reduce(
    (next, { position }) => (position > start ? Math.min(next, position) : next),
    directory.position,
  );

  const fresh = entry && encodeEntry(name, entry, old);
  const local = fresh?.local ?? Buffer.alloc(0);
  const offsetOf = (position: number): number =>
    position - directory.preambleBytes + (position > start ? local.length - (end - start) : 0);
  const freshRecords = fresh ? [withOffset(fresh.record, offsetOf(start))] : [];
  const records = entries.flatMap((other) => {
    if (other.name === name) return other === old ? freshRecords : [];
    return [withOffset(other.record, offsetOf(other.position))];
  });
  const body = [bytes.subarray(0, start), local, bytes.subarray(end, directory.position)];
  return assemble(body, old ? records : [...records, ...freshRecords], directory.preambleBytes, directory.comment);
}

/** Little-endian numbers, each with its width in bytes. */
function pack(...fields: [width: 2 | 4 | 8, value: number][]): Buffer {
  return Buffer.concat(
    fields.map(([width, value]) => {
      const bytes = Buffer.alloc(width);
      bytes.writeUIntLE(value, 0, Math.min(width, 6));
      return bytes;
    }),
  );
}

function encodeEntry(
  name: string,
  { content, timeStamp }: NewZipEntry,
  old?: ZipEntry,
): Record<'local' | 'record', Buffer> {
  const method = old?.method === ZIP.stored ? ZIP.stored : ZIP.deflated;
  const data = method === ZIP.stored ? content : lazy.fflate().deflateSync(content);
  const nameBytes = Buffer.from(name);
  const shared = Buffer.concat([
    pack([2, VERSION_NEEDED], [2, UTF_8_NAME_FLAG], [2, method], [4, dosTimeOf(timeStamp)]),
    pack([4, lazy.zlib().crc32(content)], [4, data.length], [4, content.length], [2, nameBytes.length], [2, 0]),
  ]);
  // These two hold the entry's permissions.
  const madeBy = old?.record.readUInt16LE(4) ?? VERSION_NEEDED;
  const attributes = old?.record.readUInt32LE(38) ?? 0;
  const recordTail = pack([2, 0], [2, 0], [2, 0], [4, attributes], [4, 0]);
  return {
    local: Buffer.concat([pack([4, ZIP.localSignature]), shared, nameBytes, data]),
    record: Buffer.concat([pack([4, ZIP.recordSignature], [2, madeBy]), shared, recordTail, nameBytes]),
  };
}

function withOffset(original: Buffer, offset: number): Buffer {
  const record = Buffer.from(original);
  const overflows = (at: number): boolean => record.readUInt32LE(at) === ZIP.overflow;
  if (!overflows(42)) record.writeUInt32LE(offset, 42);
  else {
    const wide = extraFields(record).find((field) => field.readUInt16LE(0) === ZIP64_FIELD);
    wide?.writeBigUInt64LE(BigInt(offset), 4 + 8 * [20, 24].filter(overflows).length);
  }
  return record;
}

function assemble(body: Buffer[], records: Buffer[], preambleBytes: number, comment: Buffer): Buffer {
  const directory = Buffer.concat(records);
  const offset = body.reduce((sum, part) => sum + part.length, 0) - preambleBytes;
  const count = Math.min(records.length, 0xffff);
  const end64 = count < 0xffff ? [] : zip64End(records.length, directory.length, offset);
  const end = pack([4, ZIP.endSignature], [4, 0], [2, count], [2, count], [4, directory.length], [4, offset]);
  return Buffer.concat([...body, directory, ...end64, end, pack([2, comment.length]), comment]);
}

function zip64End(count: number, directoryBytes: number, offset: number): Buffer[] {
  return [
    pack([4, ZIP.end64Signature], [8, ZIP.end64Bytes - 12], [2, VERSION_NEEDED_64], [2, VERSION_NEEDED_64], [8, 0]),
    pack([8, count], [8, count], [8, directoryBytes], [8, offset]),
    pack([4, ZIP.locator64Signature], [4, 0], [8, offset + directoryBytes], [4, 1]),
  ];
}

function dosTimeOf(timeStamp: number): number {
  const [earliest, latest] = [new Date(1980, 0).getTime(), new Date(2107, 11, 31).getTime()];
  const date = new Date(Math.min(Math.max(timeStamp, earliest), latest));
  const day = ((date.getFullYear() - 1980) << 9) | ((date.getMonth() + 1) << 5) | date.getDate();
  return day * 0x10000 + ((date.getHours() << 11) | (date.getMinutes() << 5) | (date.getSeconds() >> 1));
}
