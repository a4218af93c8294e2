/** The last index below `count` whose key is at most `limit`, or -1. Keys must not decrease. */
export function lastAtMost(count: number, keyAt: (index: number) => number, limit: number): number {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (keyAt(middle) <= limit) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** Like `indexOf`, with the end of the text for "not found". */
export function nextIndex(text: string, sought: string, from: number): number {
  const index = text.indexOf(sought, from);
  return index < 0 ? text.length : index;
}

/** Where a sticky pattern's match at `offset` ends, or -1. */
export function matchEnd(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

/** A pattern for XML's white space, which is less than `\s`. */
export const SPACE = '[ \\t\\r\\n]';

export function isSpace(code: number): boolean {
  return code === 0x20 || code === 0x0a || code === 0x0d || code === 0x09;
}

export function skipSpace(text: string, offset: number): number {
  while (offset < text.length && isSpace(text.charCodeAt(offset))) offset++;
  return offset;
}

export function skipSpaceBack(text: string, offset: number, floor: number = 0): number {
  while (offset > floor && isSpace(text.charCodeAt(offset - 1))) offset--;
  return offset;
}

/** The blanks before an offset, if nothing else stands before it on its line. */
export function indentAt(text: string, offset: number): string | undefined {
  let start = offset;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
  return start === 0 || text[start - 1] === '\n' || text[start - 1] === '\r' ? text.slice(start, offset) : undefined;
}

/** The value beside the first pattern that matches. */
export function byPattern<T>(table: readonly (readonly [RegExp, T])[], text: string): T | undefined {
  return table.find(([pattern]) => pattern.test(text))?.[1];
}
