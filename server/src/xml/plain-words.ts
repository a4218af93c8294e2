// Hashes and compares plain words four bytes at a time. A word is plain if it is visible ASCII without `&`, so that
// its bytes are all there is to it. Nearly all names, IDs, types and paths are.

/** These differ from run to run, so that no document can be made of colliding words. No answer depends on them. */
const FIRST_MULTIPLIER = (Math.random() * 2 ** 29) | 0x20000001;
const SECOND_MULTIPLIER = (Math.random() * 2 ** 29) | 0x20000001;

/** The hash of what is no plain word. Others are not negative. */
export const NOT_PLAIN = -1;

function mix(hash: number, four: number): number {
  const product = Math.imul(hash ^ four, FIRST_MULTIPLIER);
  return product ^ (product >>> 15);
}

function finish(hash: number): number {
  const product = Math.imul(hash, SECOND_MULTIPLIER);
  return (product ^ (product >>> 16)) & 0x3fffffff;
}

/** Up to four bytes, filled up with `a`. */
function fourAt(view: DataView, at: number, end: number): number {
  const four = view.getInt32(at, true);
  if (end - at >= 4) return four;
  const filler = -1 << ((end - at) << 3);
  return (four & ~filler) | (0x61616161 & filler);
}

export function hashOfWord(view: DataView, start: number, end: number): number {
  let hash = end - start;
  // A byte's top bit is set if it is beyond ASCII, below `!`, or `&`.
  let unusual = 0;
  for (let at = start; at < end; at += 4) {
    const four = fourAt(view, at, end);
    unusual |= four | (four - 0x21212121) | ((four ^ 0x26262626) - 0x01010101);
    hash = mix(hash, four);
  }
  return (unusual & 0x80808080) === 0 ? finish(hash) : NOT_PLAIN;
}

/** A hash of the length and a few bytes, for a table in which collisions do no harm. */
export function sampleOfWord(view: DataView, start: number, end: number): number {
  const length = end - start;
  if (length < 8)
    return finish(mix(mix(length, fourAt(view, start, end)), length > 4 ? fourAt(view, start + 4, end) : 0));
  const ends = mix(mix(length, view.getInt32(start, true)), view.getInt32(end - 4, true));
  return finish(mix(mix(ends, view.getInt32(end - 8, true)), view.getInt32(start + (length >> 1), true)));
}

/** For any string. That of a plain word is the same as `hashOfWord` gives. */
export function hashOfString(text: string): number {
  let hash = text.length;
  for (let at = 0; at < text.length; at += 4) {
    let four = 0;
    for (let index = 0; index < 4; index++) {
      const unit = at + index < text.length ? text.charCodeAt(at + index) : 0x61;
      if (unit > 0xff) hash = mix(hash, unit);
      four |= (unit & 0xff) << (index << 3);
    }
    hash = mix(hash, four);
  }
  return finish(hash);
}

/** Which of four bytes is the first with a bit set. One must have. */
export function firstMarkedByte(marks: number): number {
  return (31 - Math.clz32(marks & ~(marks - 1))) >> 3;
}

export function isLetterOrDigit(code: number): boolean {
  return (code >= 0x30 && code <= 0x39) || ((code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a);
}

/** One to nine digits, perhaps after a minus. */
export function isShortInteger(bytes: Uint8Array, start: number, end: number): boolean {
  const first = bytes[start] === 0x2d ? start + 1 : start;
  if (first >= end || end - first > 9) return false;
  for (let at = first; at < end; at++) if (bytes[at] < 0x30 || bytes[at] > 0x39) return false;
  return true;
}

/** Both views must reach three bytes past what is compared. */
export function haveSameBytes(a: DataView, aStart: number, b: DataView, bStart: number, length: number): boolean {
  let at = 0;
  for (; at + 4 <= length; at += 4) {
    if (a.getInt32(aStart + at, true) !== b.getInt32(bStart + at, true)) return false;
  }
  const difference = a.getInt32(aStart + at, true) ^ b.getInt32(bStart + at, true);
  return (difference & ~(-1 << ((length - at) << 3))) === 0;
}
