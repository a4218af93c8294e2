import {
  AMPERSAND,
  BRACKET,
  CARRIAGE_RETURN,
  DOUBLE_QUOTE,
  LESS_THAN,
  LINE_FEED,
  SEMICOLON,
  SPACE,
} from './char-codes.js';
import type { NarrowText } from './narrow-text.js';
import { firstMarkedByte } from './plain-words.js';
import { isLegalCharacterReference } from './entity-check.js';
import { isSpace } from '../base/search.js';

const fourOf = (text: string): number => Buffer.from(text).readInt32LE();
const [FOUR_SPACES, LT, GT, AMP, QUOT, XA, XD, X9] = '    ,&lt;,&gt;,amp;,quot,#xA;,#xD;,#x9;'.split(',').map(fourOf);

/** Skips attribute values and the text between tags, and notes whether any of it needs a closer look. */
export class CharacterData {
  /** Whether something was skipped that may be an illegal character, a bad reference or `]]>`. */
  isSuspect: boolean;

  constructor(private readonly text: NarrowText) {
    this.isSuspect = text.hasNonCharacter;
  }

  /** The offset of the next `<`, or the end of the text. */
  skipText(offset: number): number {
    const { bytes, view, length } = this.text;
    for (; offset < length; offset++) {
      while (view.getInt32(offset, true) === FOUR_SPACES) offset += 4;
      const code = bytes[offset];
      if (code === LESS_THAN) return offset;
      if (code === LINE_FEED || code === SPACE || code === CARRIAGE_RETURN) continue;
      if (code < SPACE || code === AMPERSAND) this.inspect(offset);
      else if (code === BRACKET && bytes[offset + 1] === BRACKET) this.isSuspect = true;
    }
    return length;
  }

  /** The offset of the closing quote, or -1 if a `<` or the end of the text comes first. */
  skipValue(offset: number, quote: number): number {
    const { bytes, view, length } = this.text;
    for (; offset < length; offset++) {
      if (quote === DOUBLE_QUOTE) offset = nextStop(view, offset);
      const code = bytes[offset];
      if (code === quote) return offset;
      if (code === LESS_THAN) return -1;
      if (code < SPACE || code === AMPERSAND) this.inspect(offset);
    }
    return -1;
  }

  /** For a control character or an `&`. */
  private inspect(offset: number): void {
    const { text } = this;
    const code = text.bytes[offset];
    if (this.isSuspect || offset >= text.length) return;
    if (code !== AMPERSAND) this.isSuspect = !isSpace(code);
    else if (!isUsualReference(text, offset))
      this.isSuspect = !isLegalCharacterReference(text.slice(offset, offset + 12));
  }
}

/** The offset of the next `"`, `&`, `<` or control character. The zeros after the text stop it too. */
function nextStop(view: DataView, offset: number): number {
  for (; ; offset += 4) {
    const four = view.getInt32(offset, true);
    // Each subtraction sets the top bit of the first byte that it is looking for. `"` and `&` differ in one bit.
    const quoteOrAmpersand = ((four | 0x04040404) ^ 0x26262626) - 0x01010101;
    const stops = (quoteOrAmpersand | ((four ^ 0x3c3c3c3c) - 0x01010101) | (four - 0x20202020)) & ~four & 0x80808080;
    if (stops !== 0) return offset + firstMarkedByte(stops);
  }
}

/** Those that EMF writes. */
function isUsualReference({ view, bytes }: NarrowText, offset: number): boolean {
  const four = view.getInt32(offset, true);
  const rest = view.getInt32(offset + 1, true);
  if (rest === XA || rest === XD || four === LT || four === GT || rest === AMP || rest === X9) return true;
  return rest === QUOT && bytes[offset + 5] === SEMICOLON;
}
