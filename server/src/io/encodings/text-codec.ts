import { addTo, memoizeWeakly } from '../../base/groups.js';
import type { URI } from '../../uri/uri.js';
import { NarrowText } from '../../xml/narrow-text.js';
import { asBuffer, hasSignature } from '../bytes.js';
import { ASCII, type Charset, charsetNamed, isUnicode, LATIN_1, UTF_8, unitBytes } from './charsets.js';
import { DECLARATION_REACH, declaredEncoding, decodeAs, evidentCharset } from './text-decoding.js';

/** All that it takes to write a text back as it was stored. Line ends are part of the text. */
export interface TextFormat {
  /** An IANA or Java name. */
  readonly encoding: string;
  readonly bom?: boolean;
  /** The name of the entry, if the document is zipped. */
  readonly zipEntry?: string;
  /** @internal The archive that held the entry, which may hold more. */
  readonly zipped?: { readonly uri: URI; readonly archive: Uint8Array; readonly digest: string };
  /** @internal The stored bytes, kept only if encoding their text would give others. */
  readonly irregularBytes?: Uint8Array;
}

export interface TextProblem {
  readonly code: 'bad-encoding' | 'unreadable';
  readonly message: string;
  readonly start: number;
  readonly end: number;
}

export interface DecodedText {
  /** Without the byte-order mark. */
  readonly text: string;
  readonly format: TextFormat;
  readonly problem?: TextProblem;
  /** @internal If it is there, `text` is made from it on first use. */
  readonly narrowed?: NarrowText;
}

export const CIPHER_SIGNATURE = '\x89EMFAES\n';

const NOT_XML: readonly [signature: string, message: string][] = [
  ['\x89emf\n\r\x1a\n', "This model is in EMF's binary format, which is not read. Save it as XMI in Eclipse."],
  [CIPHER_SIGNATURE, 'This model is encrypted. Load it through the library, with the cipher that it was saved with.'],
];

/** Goes by the byte-order mark, then by the declaration, then takes UTF-8. Never throws. */
export function decodeText(stored: Uint8Array): DecodedText {
  const evident = evidentCharset(asBuffer(stored));
  const bytes = asBuffer(stored).subarray(evident.bomBytes);
  const declaration = declaredEncoding((evident.charset ?? LATIN_1).decode(bytes.subarray(0, DECLARATION_REACH)));
  const declared = declaration && charsetNamed(declaration.name);
  const isPlausible = declared !== undefined && unitBytes(declared) === unitBytes(evident.charset ?? UTF_8);
  const charset = evident.charset ?? (isPlausible ? declared : UTF_8);

  const { text, problemAt } = decodeAs(charset, bytes);
  // Some East Asian code pages have two spellings for a character.
  const isRegular =
    problemAt === undefined && (charset === UTF_8 || charset === ASCII || charset.encode(text).equals(bytes));
  const format = {
    encoding: charset.name,
    bom: evident.bomBytes > 0,
    ...(!isRegular && { irregularBytes: Buffer.from(bytes) }),
  };
  const problem =
    lfsPointerProblem(text) ??
    notXmlProblem(bytes, text) ??
    (declaration && !isPlausible ? declarationProblem(text, declared, charset) : undefined) ??
    (problemAt === undefined ? undefined : byteProblem(problemAt, charset));
  return problem ? { text, format, problem } : { text, format };
}

/** @internal */
export class LazyDecodedText implements DecodedText {
  constructor(
    readonly narrowed: NarrowText,
    readonly format: TextFormat,
  ) {}

  get text(): string {
    return this.narrowed.toString();
  }
}

/** The usual start of a model: the declarations that EMF writes. */
const USUAL_START = /^<\?xml version="1\.0" encoding="(?:(UTF-8)|ASCII)"\?>/;

/** @internal Like `decodeText`, for a text that is to be scanned and may never be needed as a string. */
export function decodeForScanning(stored: Uint8Array): DecodedText {
  const bytes = asBuffer(stored);
  const start = USUAL_START.exec(bytes.toString('latin1', 0, 40));
  const narrowed = start ? NarrowText.fromUtf8(bytes) : undefined;
  const charset = start?.[1] ? UTF_8 : ASCII;
  if (!narrowed || (charset === ASCII && narrowed.length < bytes.length)) return decodeText(stored);
  return new LazyDecodedText(narrowed, { encoding: charset.name, bom: false });
}

function notXmlProblem(bytes: Buffer, text: string): TextProblem | undefined {
  const message = NOT_XML.find(([signature]) => hasSignature(bytes, signature))?.[1];
  return message === undefined ? undefined : unreadable(text, message);
}

/** @internal */
export function lfsPointerProblem(text: string): TextProblem | undefined {
  const message = 'This is a Git LFS pointer, not the file itself. Run "git lfs pull" to fetch the file.';
  return text.startsWith('version https://git-lfs') ? unreadable(text, message) : undefined;
}

function unreadable(text: string, message: string): TextProblem {
  return { code: 'unreadable', message, start: 0, end: text.search(/[\r\n]|$/) };
}

function declarationProblem(text: string, declared: Charset | undefined, actual: Charset): TextProblem | undefined {
  const declaration = declaredEncoding(text);
  if (!declaration) return undefined;
  const { name, start, end } = declaration;
  const message = declared
    ? `The file declares ${name}, but it is stored as ${actual.name}. Save it as ${name}, or declare ${actual.name}.`
    : `The encoding "${name}" is unknown, so the file was read as ${actual.name}. Declare the encoding that it has.`;
  return { code: 'bad-encoding', message, start, end };
}

function byteProblem(start: number, { name }: Charset): TextProblem {
  const message = `The bytes here are not valid ${name}. Save the file as ${name}, or declare the encoding that it has.`;
  return { code: 'bad-encoding', message, start, end: start + 1 };
}

/** The bytes of a text, before any zipping. Throws a `RangeError` rather than lose a character. */
export function encodeText(text: string, format: TextFormat): Uint8Array {
  const charset = charsetOf(format);
  const { irregularBytes } = format;
  const bytes = irregularBytes
    ? encodeKeepingLines(text, charset, asBuffer(irregularBytes))
    : encodeExactly(text, charset);
  return format.bom ? Buffer.concat([encodeExactly('\uFEFF', charset), bytes]) : bytes;
}

/** @internal `encodeText` without a string. Undefined unless the format stores this text as plain UTF-8. */
export function encodeAsPlainUtf8(text: NarrowText, format: TextFormat): Uint8Array | undefined {
  if (format.bom || format.irregularBytes || format.zipEntry !== undefined || text.hasNonCharacter) return undefined;
  const charset = charsetNamed(format.encoding);
  const bytes = charset === UTF_8 || charset === ASCII ? text.toUtf8() : undefined;
  return charset === UTF_8 || bytes?.length === text.length ? bytes : undefined;
}

/** If not, write a character reference. */
export function canEncode(character: string, format: TextFormat): boolean {
  return survives(character, charsetOf(format));
}

const charsetOf = memoizeWeakly((format: TextFormat): Charset => {
  const charset = charsetNamed(format.encoding);
  if (!charset) throw new RangeError(`The encoding "${format.encoding}" is unknown. Use a name such as UTF-8.`);
  return charset;
});

function survives(text: string, charset: Charset): boolean {
  return isFaithful(charset.encode(text), text, charset);
}

function encodeExactly(text: string, charset: Charset): Buffer {
  const bytes = charset.encode(text);
  if (isFaithful(bytes, text, charset)) return bytes;
  const lost = [...new Set(text)].find((character) => !survives(character, charset)) ?? '\uFFFD';
  const code = lost.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0');
  throw new RangeError(`${charset.name} has no character U+${code}. Write it as &#x${code}; or use UTF-8.`);
}

function isFaithful(bytes: Buffer, text: string, charset: Charset): boolean {
  return charset.decode(bytes) === text && (!text.includes('\uFFFD') || isUnicode(charset));
}

/** Lines that the stored file has too keep their bytes, however odd those are. */
function encodeKeepingLines(text: string, charset: Charset, stored: Buffer): Buffer {
  if (decodeAs(charset, stored).text === text) return stored;
  const spellings = new Map<string, Buffer[]>();
  for (const bytes of splitLines(stored, charset.encode('\n')).reverse()) {
    const line = decodeAs(charset, bytes).text;
    addTo(spellings, line, bytes);
  }
  return Buffer.concat(text.split(/(?<=\n)/).map((line) => spellings.get(line)?.pop() ?? encodeExactly(line, charset)));
}

function splitLines(bytes: Buffer, newline: Buffer): Buffer[] {
  const lines: Buffer[] = [];
  let start = 0;
  for (let at = bytes.indexOf(newline); at >= 0; at = bytes.indexOf(newline, at + 1)) {
    if (at % newline.length !== 0) continue;
    lines.push(bytes.subarray(start, at + newline.length));
    start = at + newline.length;
  }
  return [...lines, bytes.subarray(start)];
}
