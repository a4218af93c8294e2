import { isAscii, isUtf8 } from 'node:buffer';
import { ASCII, type Charset, charsetNamed, isUnicode, UTF_8, unitBytes } from './charsets.js';

export interface Decoding {
  readonly text: string;
  /** The offset in the text of the first bytes that the charset does not allow. */
  readonly problemAt?: number;
}

/** A run of well-formed UTF-8 beyond ASCII, in text that holds a byte in each character. */
const UTF_8_RUN =
  /(?:[\xC2-\xDF][\x80-\xBF]|(?:\xE0[\xA0-\xBF]|[\xE1-\xEC\xEE\xEF][\x80-\xBF]|\xED[\x80-\x9F])[\x80-\xBF]|(?:\xF0[\x90-\xBF]|[\xF1-\xF3][\x80-\xBF]|\xF4[\x80-\x8F])[\x80-\xBF]{2}){1,1024}/g;
const RUN_OR_STRAY_BYTE = new RegExp(`${UTF_8_RUN.source}|[\\x80-\\xFF]`, 'g');

export function decodeAs(charset: Charset, bytes: Buffer): Decoding {
  if (charset === UTF_8 || charset === ASCII) {
    if (isAscii(bytes)) return { text: bytes.toString('latin1') };
    const decoding = isUtf8(bytes) ? { text: bytes.toString() } : decodeMixed(bytes);
    return charset === UTF_8 ? decoding : { text: decoding.text, problemAt: bytes.findIndex((byte) => byte > 0x7f) };
  }
  const text = charset.decode(bytes);
  const replacement = text.indexOf('\uFFFD');
  // In a Unicode charset, U+FFFD may be just what the file says.
  if (replacement >= 0 && !(isUnicode(charset) && charset.encode(text).equals(bytes)))
    return { text, problemAt: replacement };
  const loneSurrogate = unitBytes(charset) > 1 ? text.search(/\p{Surrogate}/u) : -1;
  return loneSurrogate < 0 ? { text } : { text, problemAt: loneSurrogate };
}

/** Stray bytes in UTF-8 nearly always come from an editor set to Latin-1. Read so, names still match their links. */
function decodeMixed(bytes: Buffer): Decoding {
  const raw = bytes.toString('latin1');
  const text = raw.replace(UTF_8_RUN, (run: string, offset: number) =>
    bytes.toString('utf8', offset, offset + run.length),
  );
  for (const match of raw.matchAll(RUN_OR_STRAY_BYTE)) {
    if (match[0].length === 1) return { text, problemAt: bytes.toString('utf8', 0, match.index).length };
  }
  return { text };
}

/** Byte-order marks, then how a `<` looks without one. UTF-32 comes first, as UTF-16's patterns start its own. */
const SIGNATURES: readonly [hex: RegExp, charset: string, bomBytes: number][] = [
  [/^efbbbf/, 'UTF-8', 3],
  [/^fffe0000/, 'UTF-32LE', 4],
  [/^0000feff/, 'UTF-32BE', 4],
  [/^fffe/, 'UTF-16LE', 2],
  [/^feff/, 'UTF-16BE', 2],
  [/^3c000000/, 'UTF-32LE', 0],
  [/^0000003c/, 'UTF-32BE', 0],
  [/^(3c|20|0[9ad])00..00/, 'UTF-16LE', 0],
  [/^00(3c|20|0[9ad])00/, 'UTF-16BE', 0],
];

/** The charset that the first bytes give away, whatever the declaration says. */
export function evidentCharset(bytes: Buffer): { charset: Charset | undefined; bomBytes: number } {
  const start = bytes.toString('hex', 0, 4);
  const signature = SIGNATURES.find(([hex]) => hex.test(start));
  return { charset: signature && charsetNamed(signature[1]), bomBytes: signature?.[2] ?? 0 };
}

export interface DeclaredEncoding {
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

export const DECLARATION_REACH = 1024;

/** Finds the declaration after stray text or a conflict marker too. */
export function declaredEncoding(text: string): DeclaredEncoding | undefined {
  const declaration = /^(?:[^<]|<{7})*<\?xml\s[^>]*?\bencoding\s*=\s*["']([^"'<>\s]+)(?=["'])/;
  const match = declaration.exec(text.slice(0, DECLARATION_REACH));
  return match ? { name: match[1], start: match[0].length - match[1].length, end: match[0].length } : undefined;
}
