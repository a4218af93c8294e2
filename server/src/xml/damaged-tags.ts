import { EMPTY_NAME, isNameCharacter, type NameTable } from './name-table.js';
import { cutShort, type Report, shown, shownCharacter } from './problems.js';
import { isSpace, matchEnd, skipSpace, skipSpaceBack, SPACE } from '../base/search.js';
import { EMPTY_TAG, END_TAG, START_TAG, type TagList, UNFINISHED_TAG } from './tag-list.js';

const NAME = String.raw`[\w:.\u0080-\uffff-]+`;
const ATTRIBUTE_OPENING = `${NAME}${SPACE}*=${SPACE}*["']`;
const NEXT_ATTRIBUTE = new RegExp(ATTRIBUTE_OPENING, 'y');
const FOLLOWS_VALUE = `${SPACE}*/?>|${SPACE}+${ATTRIBUTE_OPENING}`;
const AFTER_VALUE = new RegExp(FOLLOWS_VALUE, 'y');
/** The rest of a value that has quotes inside it, up to its real closing quote. */
const REST_OF_VALUE = new RegExp(`[^<=]{0,500}?(?=["'](?:${FOLLOWS_VALUE}))`, 'y');
const LACKS_OPENING_QUOTE = /[^<>="']*(?=["'])/y;
const UNQUOTED = /(?:[^\s<>/]|\/(?!>)){0,4096}/y;
const REST_OF_END_TAG = /[^<>]*>/y;
const REST_OF_LINE = /[ \t]*/y;
const UP_TO_MARKUP = /[^<"']*/y;

/** Reads a tag that has a problem: names the problem, and keeps as much of the tag as its author is likely to mean. */
export class DamagedTagReader {
  constructor(
    private readonly text: string,
    private readonly names: NameTable,
    private readonly tags: TagList,
    private readonly report: Report,
  ) {}

  /** Returns where the tag ends. An unfinished tag reaches to the next `<`, so that it holds the cursor. */
  readStartTag(start: number): number {
    const { text, names, tags } = this;
    const nameId = names.read(start + 1);
    const nameEnd = names.end;
    if (nameId === EMPTY_NAME) {
      this.report(start, nameEnd, `Expected an element name after '<'. For the character itself, write '&lt;'.`);
      if (tags.count > 0 && this.followsText(start)) return nameEnd;
    }
    let offset = skipSpace(text, nameEnd);
    while (offset < text.length && text[offset] !== '<') {
      const isEmpty = text.startsWith('/>', offset);
      if (isEmpty || text[offset] === '>') {
        const end = offset + (isEmpty ? 2 : 1);
        tags.add(isEmpty ? EMPTY_TAG : START_TAG, nameId, start, end);
        return end;
      }
      offset = skipSpace(text, this.readAttribute(offset));
    }
    const tag = `the tag <${shown(names.names[nameId])}>`;
    this.report(start, nameEnd, offset < text.length ? `Expected '>' or '/>' to finish ${tag}.` : cutShort(tag));
    tags.add(UNFINISHED_TAG, nameId, start, offset);
    return offset;
  }

  readEndTag(start: number, next: number): number {
    const { text, names } = this;
    const nameId = names.read(skipSpace(text, start + 2));
    const closed = matchEnd(REST_OF_END_TAG, text, names.end);
    const end = closed < 0 ? names.end : closed;
    const tag = `the end tag </${shown(names.names[nameId])}>`;
    if (closed >= 0) this.report(start, end, `An end tag holds the element's name right after '</', and nothing else.`);
    else this.report(start, end, next < text.length ? `Expected '>' to finish ${tag}.` : cutShort(tag));
    this.tags.add(END_TAG, nameId, start, end);
    return end;
  }

  /** Whether a `<` stands amid character data, as in `a < b`, rather than where a tag is being typed. */
  private followsText(offset: number): boolean {
    const textEnd = skipSpaceBack(this.text, offset);
    return textEnd > this.tags.end(this.tags.count - 1) && this.text[textEnd - 1] !== '>';
  }

  /** Reads one attribute, or skips one character that cannot start one. Returns where to go on. */
  private readAttribute(start: number): number {
    const { text, names, tags } = this;
    const nameId = names.read(start);
    const nameEnd = names.end;
    if (nameId === EMPTY_NAME) {
      const mend = text[start] === '/' ? `Write '/>' to finish the tag` : `Expected an attribute, '>' or '/>'`;
      this.report(start, start + 1, `Unexpected ${shownCharacter(text, start)} in a tag. ${mend}.`);
      return start + 1;
    }
    const name = shown(names.names[nameId]);
    if (!isSpace(text.charCodeAt(start - 1))) this.report(start, nameEnd, `Expected a space before '${name}'.`);
    const equals = skipSpace(text, nameEnd);
    const hasEquals = text[equals] === '=';
    const opening = hasEquals ? skipSpace(text, equals + 1) : equals;
    if (text[opening] === '"' || text[opening] === "'") {
      if (!hasEquals) this.report(start, nameEnd, `Expected '=' between '${name}' and its value.`);
      const valueEnd = this.endOfQuoted(name, start, opening);
      tags.addAttribute(nameId, start, opening + 1, valueEnd);
      return text[valueEnd] === text[opening] ? valueEnd + 1 : valueEnd;
    }
    const valueEnd = hasEquals ? this.endOfUnquoted(opening) : opening;
    if (valueEnd > opening) {
      this.report(opening, valueEnd, `The value of '${name}' needs quotes on both sides: ${name}="…".`);
      tags.addAttribute(nameId, start, opening, valueEnd);
      return text[valueEnd] === '"' || text[valueEnd] === "'" ? valueEnd + 1 : valueEnd;
    }
    const lacksValue = `The attribute '${name}' has no value. Write ${name}="…", or remove it.`;
    this.report(start, nameEnd, opening < text.length ? lacksValue : cutShort(`the attribute '${name}'`));
    tags.addAttribute(nameId, start, nameEnd, nameEnd);
    return opening;
  }

  private endOfUnquoted(start: number): number {
    if (matchEnd(NEXT_ATTRIBUTE, this.text, start) >= 0) return start;
    const quote = matchEnd(LACKS_OPENING_QUOTE, this.text, start);
    return quote >= 0 ? quote : matchEnd(UNQUOTED, this.text, start);
  }

  /** Where a value ends. The next quote may instead open a later value, or be meant as part of this one. */
  private endOfQuoted(name: string, attributeStart: number, opening: number): number {
    const { text } = this;
    const start = opening + 1;
    const closing = text.indexOf(text[opening], start);
    if (closing >= 0) {
      const lessThan = text.slice(start, closing).indexOf('<');
      const fits = matchEnd(AFTER_VALUE, text, closing + 1) >= 0;
      const opensValue = this.attributeBefore(closing, start) >= 0;
      if (lessThan < 0 && fits) return closing;
      if (lessThan < 0 && !opensValue) return this.pastInnerQuotes(name, closing);
      if (fits && !opensValue) {
        this.report(start + lessThan, start + lessThan + 1, `The value of '${name}' cannot hold '<'. Write '&lt;'.`);
        return closing;
      }
    }
    const end = this.endOfUnclosed(start);
    const unclosed = `The value of '${name}' has no closing quote. Add ${text[opening]} at its end.`;
    this.report(
      attributeStart,
      end,
      skipSpace(text, end) < text.length ? unclosed : cutShort(`the value of '${name}'`),
    );
    return end;
  }

  private pastInnerQuotes(name: string, quote: number): number {
    const { text } = this;
    const end = matchEnd(REST_OF_VALUE, text, quote + 1);
    if (end < 0 || text[end] !== text[quote]) return quote;
    const escape = text[quote] === '"' ? '&quot;' : '&apos;';
    this.report(quote, quote + 1, `This quote ends the value of '${name}' too early. Write '${escape}', or remove it.`);
    return end;
  }

  /** An unclosed value stops before the next attribute, else before the end of its tag, else with its line. */
  private endOfUnclosed(start: number): number {
    const { text } = this;
    let stop = matchEnd(UP_TO_MARKUP, text, start);
    for (; stop < text.length && text[stop] !== '<'; stop = matchEnd(UP_TO_MARKUP, text, stop + 1)) {
      const attribute = this.attributeBefore(stop, start);
      if (attribute >= 0) return attribute > start ? this.gapBefore(attribute, start) : start;
    }
    const last = skipSpaceBack(text, stop, start);
    const tagEnd = start + text.slice(start, last).lastIndexOf('>');
    if (tagEnd < start) return matchEnd(REST_OF_LINE, text, last);
    return text[tagEnd - 1] === '/' ? tagEnd - 1 : tagEnd;
  }

  /** Where the separator before an attribute starts. Further spaces on the value's line belong to the value. */
  private gapBefore(attribute: number, floor: number): number {
    return Math.min(matchEnd(REST_OF_LINE, this.text, skipSpaceBack(this.text, attribute, floor)), attribute - 1);
  }

  /** The start of the `name=` that stands before a quote and after `floor`, or -1. */
  private attributeBefore(quote: number, floor: number): number {
    const { text } = this;
    const equals = skipSpaceBack(text, quote, floor) - 1;
    if (equals < floor || text[equals] !== '=') return -1;
    const nameEnd = skipSpaceBack(text, equals, floor);
    let start = nameEnd;
    while (start > floor && isNameCharacter(text.charCodeAt(start - 1))) start--;
    return start < nameEnd && (start === floor || isSpace(text.charCodeAt(start - 1))) ? start : -1;
  }
}
