import { GREATER_THAN, HYPHEN } from './char-codes.js';
import { type Doctype, readDoctype } from './doctype.js';
import type { NarrowText } from './narrow-text.js';
import { cutShort, malformed, type Report } from './problems.js';
import { isSpace, lastAtMost, matchEnd, nextIndex, skipSpaceBack, SPACE } from '../base/search.js';
import type { Span, XmlProblem } from './xml-tree.js';

const setting = (name: string, value: string): string => `${SPACE}+${name}${SPACE}*=${SPACE}*(?:"${value}"|'${value}')`;
const PLAIN_DECLARATION = new RegExp(
  `<\\?xml${setting('version', '1\\.0')}(?:${setting('encoding', '[A-Za-z][\\w.-]*')})?` +
    `(?:${setting('standalone', '(?:yes|no)')})?${SPACE}*\\?>`,
  'y',
);
const DECLARATION_START = /<\?xml(?=[ \t\r\n?])/y;
const PLAIN_INSTRUCTION_START = /<\?(?![Xx][Mm][Ll][ \t\r\n?])[A-Za-z_][\w.-]*(?:[ \t\r\n]|\?>)/y;
const UP_TO_TAG_END = /[^<>]*>?/y;

/** Where the declaration ends, if the text starts with a plain one of XML 1.0. Else -1. */
export function plainDeclarationEnd(text: NarrowText): number {
  return matchEnd(PLAIN_DECLARATION, text.slice(0, 128), 0);
}

/** Where the comment ends, if a flawless one starts there. Else -1. */
function plainCommentEnd(text: NarrowText, start: number): number {
  if (text.slice(start, start + 4) !== '<!--') return -1;
  const { bytes } = text;
  for (let at = start + 4; bytes[at] > 0x20 || isSpace(bytes[at]); at++) {
    if (bytes[at] === HYPHEN && bytes[at + 1] === HYPHEN) return bytes[at + 2] === GREATER_THAN ? at + 3 : -1;
  }
  return -1;
}

/** Reads what starts with `<!` or `<?`: comments, CDATA, processing instructions, the declaration and the DOCTYPE. */
export class OtherMarkup {
  doctype: Doctype | undefined;
  /** Whether something was passed over without being checked in full. */
  isDoubtful = false;
  /** Whether there was nothing but a plain declaration and flawless comments. */
  isPlain = true;
  private readonly spans: Span[] = [];
  /** Where each terminator was last found, so that many unclosed sections do not each search the whole text. */
  private readonly found = new Map<string, number>();
  private readonly textStart: number;

  constructor(
    private readonly narrowed: NarrowText,
    private readonly report: Report,
  ) {
    this.textStart = narrowed.slice(0, 1) === '\ufeff' ? 1 : 0;
  }

  /** Returns where the markup ends. */
  read(start: number, followsTag: boolean): number {
    let end = start === 0 ? plainDeclarationEnd(this.narrowed) : -1;
    if (end < 0) end = plainCommentEnd(this.narrowed, start);
    if (end < 0) {
      this.isPlain = false;
      end = this.endOf(start, followsTag);
    }
    this.spans.push({ start, end });
    return end;
  }

  /** The markup that holds an offset. */
  spanAt(offset: number): Span | undefined {
    const index = lastAtMost(this.spans.length, (each) => this.spans[each].start, offset);
    return index >= 0 && offset < this.spans[index].end ? this.spans[index] : undefined;
  }

  /** The first character data between two offsets outside the root element. */
  textOutsideRoot(from: number, to: number): XmlProblem | undefined {
    const { narrowed } = this;
    let start = narrowed.skipSpace(Math.max(from, this.textStart));
    for (let span; (span = this.spanAt(start)) && narrowed.slice(start, start + 3) !== '<![';) {
      start = narrowed.skipSpace(span.end);
    }
    if (start >= to) return undefined;
    const { text } = this;
    const end = skipSpaceBack(text, Math.min(nextIndex(text, '<', start + 1), nextIndex(text, '\n', start)));
    return malformed(start, end, 'Text cannot stand outside the root element. Remove it, or make it a comment.');
  }

  private get text(): string {
    return this.narrowed.toString();
  }

  private endOf(start: number, followsTag: boolean): number {
    const { text } = this;
    if (text[start + 1] === '?') return this.endOfInstruction(start, followsTag);
    if (text.startsWith('<!--', start)) return this.endOfComment(start);
    if (text.startsWith('<![CDATA[', start)) return this.endOfSection(start, '<![CDATA[', ']]>', 'CDATA section');
    if (!text.startsWith('<!DOCTYPE', start)) {
      this.report(
        start,
        start + 2,
        `Expected '<!--', '<![CDATA[' or '<!DOCTYPE'. For the character '<', write '&lt;'.`,
      );
    } else if (followsTag || this.doctype) {
      this.report(
        start,
        start + 9,
        'A document has at most one DOCTYPE, before its root element. Move or remove this.',
      );
    } else {
      this.isDoubtful = true;
      this.doctype = readDoctype(text, start);
      if (this.doctype.end >= 0) return this.doctype.end;
      this.report(start, start + 9, `The DOCTYPE is not closed. Check its quotes, and that it ends in '>' or ']>'.`);
    }
    return matchEnd(UP_TO_TAG_END, text, start + 2);
  }

  private endOfInstruction(start: number, followsTag: boolean): number {
    const { text } = this;
    if (matchEnd(DECLARATION_START, text, start) < 0) {
      this.isDoubtful ||= matchEnd(PLAIN_INSTRUCTION_START, text, start) < 0;
      return this.endOfSection(start, '<?', '?>', 'processing instruction');
    }
    if (followsTag) {
      this.report(
        start,
        start + 5,
        'An XML declaration can stand only at the very start of the file. Remove this one.',
      );
    } else if (start > this.textStart) {
      this.report(0, start, 'Nothing may stand before the XML declaration, not even white space. Remove it.');
    }
    this.isDoubtful ||= matchEnd(PLAIN_DECLARATION, text, start) < 0;
    const end = matchEnd(UP_TO_TAG_END, text, start + 2);
    if (!text.endsWith('?>', end)) this.report(start, start + 5, `Expected '?>' to finish the XML declaration.`);
    return end;
  }

  private endOfComment(start: number): number {
    const { text } = this;
    const dashes = nextIndex(text, '--', start + 4);
    if (dashes < text.length && text[dashes + 2] !== '>') {
      if (text.endsWith('<!', dashes)) return this.unclosed(start, '<!--', '-->', 'comment');
      this.report(dashes, dashes + 2, `A comment cannot hold '--'. Put a space between the hyphens.`);
    }
    return this.endOfSection(start, '<!--', '-->', 'comment');
  }

  private endOfSection(start: number, opener: string, terminator: string, what: string): number {
    const from = start + opener.length;
    let found = this.found.get(terminator) ?? -1;
    if (found < from) this.found.set(terminator, (found = nextIndex(this.text, terminator, from)));
    return found < this.text.length ? found + terminator.length : this.unclosed(start, opener, terminator, what);
  }

  /** An unclosed section stops at the next `<`, so that the elements after it are read. */
  private unclosed(start: number, opener: string, terminator: string, what: string): number {
    const end = nextIndex(this.text, '<', start + opener.length);
    const message = end < this.text.length ? `This ${what} is not closed. Add '${terminator}'.` : cutShort(`a ${what}`);
    this.report(start, start + opener.length, message);
    return end;
  }
}
