import lazy from '../../base/lazy-libraries.cjs';
import { byPattern } from '../../base/search.js';

export interface Charset {
  /** Our one name for it. */
  readonly name: string;
  /** Bytes that mean nothing become U+FFFD. */
  decode(bytes: Buffer): string;
  /** What the charset lacks is lost, so check by decoding. */
  encode(text: string): Buffer;
}

function native(name: string, encoding: BufferEncoding): Charset {
  return { name, decode: (bytes) => bytes.toString(encoding), encode: (text) => Buffer.from(text, encoding) };
}

function utf16(name: string, reorder: (bytes: Buffer) => Buffer): Charset {
  return {
    name,
    decode: (bytes) =>
      reorder(bytes.subarray(0, bytes.length & ~1)).toString('utf16le') + (bytes.length & 1 ? '\uFFFD' : ''),
    encode: (text) => reorder(Buffer.from(text, 'utf16le')),
  };
}

export const UTF_8 = native('UTF-8', 'utf8');
export const ASCII = native('US-ASCII', 'ascii');
export const LATIN_1 = native('ISO-8859-1', 'latin1');
const UTF_16LE = utf16('UTF-16LE', (bytes) => bytes);
const UTF_16BE = utf16('UTF-16BE', (bytes) => Buffer.from(bytes).swap16());

/** iconv-lite lacks it, and Node only decodes it: what is new in such a file is written as character references. */
const ISO_2022_JP: Charset = {
  name: 'ISO-2022-JP',
  decode: (bytes) => new TextDecoder('iso-2022-jp').decode(bytes),
  encode: ASCII.encode,
};

/** Names are matched in lower case, without punctuation. */
const BUILT_IN: readonly [RegExp, Charset][] = [
  [/^(utf8|unicode11utf8)$/, UTF_8],
  [/^((us|cs)?ascii7?|us|(iso)?646(us|irv)?|ansix3419(68|86)|(cp|ibm)367)$/, ASCII],
  [/^((iso)?88591|(csiso)?latin1|l1|(cp|ibm)819|isoir100)$/, LATIN_1],
  [/^(utf16le(bom)?|unicodelittle(unmarked)?)$/, UTF_16LE],
  [/^(utf16(be)?|unicode(big(unmarked)?)?|(iso10646)?ucs2)$/, UTF_16BE],
  [/^((cs)?iso2022jp|jis)$/, ISO_2022_JP],
];

/** Java's names that iconv-lite knows by another. */
const JAVA_NAMES: readonly [RegExp, string][] = [
  [/^(?:ms|mswin|windows)(874|9\d\d|125\d)$/, 'cp$1'],
  [/^ms950hkscs$/, 'big5hkscs'],
  [/^(8859\d+)$/, 'iso$1'],
  [/^(iso8859\d+)fdis$/, '$1'],
  [/^(?:eucjp(?:linux|solaris|open)|eucjis)$/, 'eucjp'],
  [/^(?:pck|cswindows31j|(?:cp|ibm)943c?)$/, 'cp932'],
  [/^maccentraleurope$/, 'maccenteuro'],
  [/^(utf32[lb]e)bom$/, '$1'],
  [/^(?:utf32|(?:iso10646)?ucs4)$/, 'utf32be'],
];

/** iconv-lite offers these too, but Java reads no XML in them. */
const NOT_CHARSETS = /^(base64|hex|binary|utf7.*|unicode11utf7|internal)$/;

/** The charset of an IANA or Java name. */
export function charsetNamed(name: string): Charset | undefined {
  const key = name.toLowerCase().replace(/^x-|:\d{4}$|[^a-z0-9]/g, '');
  const builtIn = byPattern(BUILT_IN, key);
  if (builtIn) return builtIn;
  const known = JAVA_NAMES.reduce((current, [java, other]) => current.replace(java, other), key);
  const iconv = lazy.iconv();
  if (NOT_CHARSETS.test(known) || !iconv.encodingExists(known)) return undefined;
  return {
    name,
    decode: (bytes) => iconv.decode(bytes, known, { stripBOM: false }),
    encode: (text) => iconv.encode(text, known, { addBOM: false }),
  };
}

/** The bytes of one code unit. */
export function unitBytes(charset: Charset): number {
  return charset.encode('\n').length;
}

/** Only then is U+FFFD a character: for a code page it stands for the unassigned bytes. */
export function isUnicode(charset: Charset): boolean {
  return charset.decode(charset.encode('\u{10FFFF}')) === '\u{10FFFF}';
}
