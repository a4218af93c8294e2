const BEYOND_LATIN_1 = /[\u0100-\uffff]/g;
/** Zero bytes after the text, so that a reader may look a little past its end. */
const PADDING = 4;
/** Pages of the shared buffer cost nothing until a text is long enough to touch them. */
const SHARED_LENGTH = 1 << 24;

let shared: Buffer | undefined;

/**
 * A copy of a text with one byte for each UTF-16 unit, and 0xFF for a unit that does not fit. Bytes are read much
 * faster than `charCodeAt`, and four at a time. The copy is valid until the next call.
 */
export function narrow(text: string): Uint8Array {
  const length = text.length + PADDING;
  const bytes =
    length > SHARED_LENGTH ? Buffer.allocUnsafeSlow(length) : (shared ??= Buffer.allocUnsafeSlow(SHARED_LENGTH));
  bytes.write(text, 'latin1');
  bytes.fill(0, text.length, length);
  while (BEYOND_LATIN_1.test(text)) bytes[BEYOND_LATIN_1.lastIndex - 1] = 0xff;
  return bytes;
}
