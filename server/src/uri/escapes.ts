// Percent-encoding as EMF does it. encodeURIComponent will not do: EMF escapes other characters, and nothing above U+009F.

/** Escapes the characters that may not stand in one part of a URI. With `ignoreEscaped`, `%XX` stays as it is. */
export type Encoder = (value: string, ignoreEscaped: boolean) => string;

function escapeCharacter(character: string): string {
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
/** For queries, fragments and opaque parts. */
export const encodeFreeText = encoderAllowing('/?');

/** Escapes a whole URI. The `#` at `fragmentStart`, unless that is -1, remains a separator. */
export function encodeURIText(text: string, ignoreEscaped: boolean, fragmentStart: number): string {
  if (fragmentStart < 0) return encodeFreeText(text, ignoreEscaped);
  const document = encodeFreeText(text.slice(0, fragmentStart), ignoreEscaped);
  return `${document}#${encodeFreeText(text.slice(fragmentStart + 1), ignoreEscaped)}`;
}

const ESCAPE_RUN = /(?:%[0-9A-Fa-f]{2})+/g;
const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

function decodeRun(run: string): string {
  return utf8.decode(Uint8Array.from(run.slice(1).split('%'), (digits) => parseInt(digits, 16)));
}

/** Reads escapes as UTF-8. A `%` that starts no escape stays; bytes that are not UTF-8 become U+FFFD. */
export function decode(value: string): string {
  return value.includes('%') ? value.replace(ESCAPE_RUN, decodeRun) : value;
}
