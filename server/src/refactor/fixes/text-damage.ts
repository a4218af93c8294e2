import { REFERENCE } from '../../xml/decode.js';
import type { FixFinder } from './fix.js';

/** Matches whole what may hold an `&`, so that a match of one character is a bare one. */
const AMPERSANDS = String.raw`<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<\?[^]*?(?:\?>|$)|${REFERENCE}|&`;
/** It may as well be a reference that has lost its semicolon. */
const HALF_REFERENCE = /^&(amp|lt|gt|quot|apos|#)/;

/** Only the first problem of a text is reported, so the fix takes the later ampersands along. */
export const ampersandFixes: FixFinder = (_context, { tree: { text } }, { span }) => {
  if (text[span.start] !== '&') return [];
  const pattern = new RegExp(AMPERSANDS, 'g');
  pattern.lastIndex = span.start;
  const bare = [...text.matchAll(pattern)].flatMap(({ 0: match, index }) => (match === '&' ? index : []));
  const isPlain = (offset: number): boolean => !HALF_REFERENCE.test(text.slice(offset, offset + '&quot'.length));
  const isSafe = bare[0] === span.start && isPlain(span.start);
  const offsets = isSafe ? bare.filter(isPlain) : [span.start];
  const title = offsets.length > 1 ? `Escape all ${offsets.length} bare '&' as '&amp;'` : "Escape '&' as '&amp;'";
  return [
    { title, isSafe, edit: (editor) => offsets.forEach((start) => editor.replace({ start, end: start + 1 }, '&amp;')) },
  ];
};
