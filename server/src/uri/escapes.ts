// Percent-encoding as EMF does it. encodeURIComponent will not do: EMF escapes other characters, and nothing above U+009F.
import { isUtf8 } from 'node:buffer';

/** Escapes the characters that may not stand in one part of a URI. With `ignoreEscaped`, `%XX` stays as it is. */
export type Encoder = (value: string, ignoreEscaped?: boolean) => string;

export function escapeCharacter(character: string): string {
  return '%' + character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0');
}

/** `punctuation` is what the part allows beyond the characters of a segment. */
function encoderAllowing(punctuation: string): Encoder {
  const illegal = `[^\\w\\-.!~*'();:@&=+$,${punctuation}\\u00a0-\\uffff]`;
  const all = new RegExp(illegal, 'g');
  const unescaped = new RegExp(`(?!%[0-9A-Fa-f]{2})${illegal}`, 'g');
  return (value, ignoreEscaped) => value.replace(ignoreEscaped ? unescaped : all, escapeCharacter);
}

export const encodeSegment = encoderAllowing('');
export const encodePath = encoderAllowing('/');
/** For queries and fragments. */
export const encodeFreeText = encoderAllowing('/?');

/** A leading slash would make the URI hierarchical. */
export const encodeOpaquePart: Encoder = (value, ignoreEscaped) =>
  encodeFreeText(value, ignoreEscaped).replace(/^\//, '%2F');

/** Escapes no more than what would end a path, and backslashes. */
export function encodePathMinimally(path: string): string {
  return path.replace(/[?#\\]/g, escapeCharacter);
}

/** Escapes a whole URI. The `#` at `fragmentStart`, unless that is -1, remains a separator. */
export function encodeURIText(text: string, ignoreEscaped: boolean, fragmentStart: number): string {
  if (fragmentStart < 0) return encodeFreeText(text, ignoreEscaped);
  const document = encodeFreeText(text.slice(0, fragmentStart), ignoreEscaped);
  return `${document}#${encodeFreeText(text.slice(fragmentStart + 1), ignoreEscaped)}`;
}

const TRAIL = '(?:%[89ab][0-9a-f])';
/** The escapes of one character, if they have the shape of UTF-8; else one escape. */
const ESCAPED_CHARACTER = new RegExp(
  `%[cd][0-9a-f]${TRAIL}|%e[0-9a-f]${TRAIL}{2}|%f[0-7]${TRAIL}{3}|%[0-9a-f]{2}`,
  'gi',
);

function decodeCharacter(escapes: string): string {
  if (escapes.length === 3) return String.fromCharCode(parseInt(escapes.slice(1), 16));
  const bytes = Buffer.from(escapes.replaceAll('%', ''), 'hex');
  return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
}

/**
 * Reads escapes as UTF-8, and bytes that are not UTF-8 as ISO 8859-1, which is how the encoders write U+0080 to U+009F.
 * A `%` that starts no escape stays.
 */
export function decode(value: string): string {
  return value.includes('%') ? value.replace(ESCAPED_CHARACTER, decodeCharacter) : value;
}
