import {
  DOUBLE_QUOTE,
  EQUALS,
  EXCLAMATION_MARK,
  GREATER_THAN,
  QUESTION_MARK,
  SINGLE_QUOTE,
  SLASH,
} from './char-codes.js';
import { CharacterData } from './character-data.js';
import { DamagedTagReader } from './damaged-tags.js';
import { EMPTY_NAME, NameTable } from './name-table.js';
import type { NarrowText } from './narrow-text.js';
import type { NodeBudget } from './node-budget.js';
import { OtherMarkup } from './other-markup.js';
import { limitExceeded, malformed, type Report, shown } from './problems.js';
import { nextIndex } from '../base/search.js';
import { EMPTY_TAG, END_TAG, START_TAG, type TagList } from './tag-list.js';
import type { XmlProblem } from './xml-tree.js';

/**
 * Splits a text into tags. This is the hot path: it reads flawless tags only, works on bytes, allocates nothing for a
 * tag, and hands whatever else it meets to slower readers, which work on the string.
 */
export class TagReader {
  readonly names: NameTable;
  readonly other: OtherMarkup;
  /** The first problem within a tag or other markup. */
  problem: XmlProblem | undefined = undefined;
  /** Set when reading stopped at the depth limit. */
  tooDeep: XmlProblem | undefined = undefined;
  private readonly data: CharacterData;
  private readonly report: Report;
  private damaged: DamagedTagReader | undefined = undefined;
  /** By name id, the last tag that had an attribute of that name. */
  private readonly lastOwner: number[] = [];
  private depth = 0;

  constructor(
    private readonly text: NarrowText,
    private readonly tags: TagList,
    budget?: NodeBudget,
  ) {
    this.report = (start, end, message) => {
      this.problem ??= malformed(start, Math.min(end, text.length), message);
    };
    this.names = new NameTable(text, budget);
    this.data = new CharacterData(text);
    this.other = new OtherMarkup(text, this.report);
  }

  /** Whether every character and reference was seen here, and found to be legal. */
  get isPlain(): boolean {
    return !this.data.isSuspect && !this.damaged && !this.tooDeep && this.other.isPlain;
  }

  read(depthLimit: number): void {
    const { length } = this.text;
    for (let offset = 0; offset < length;) offset = this.readNext(offset, depthLimit);
  }

  /** Skips text, reads the markup after it, and returns where that ends. */
  private readNext(offset: number, depthLimit: number): number {
    const { text, tags } = this;
    const start = this.data.skipText(offset);
    if (start >= text.length) return start;
    const second = text.bytes[start + 1];
    if (second === SLASH) {
      if (this.depth > 0) this.depth--;
      return this.readEndTag(start) || this.readDamaged(start, true);
    }
    if (second === EXCLAMATION_MARK || second === QUESTION_MARK) return this.other.read(start, tags.count > 0);
    if (this.depth >= depthLimit) return this.stopAt(start, depthLimit);
    const { count, attributeCount } = tags;
    let end = this.readStartTag(start);
    if (end === 0) {
      tags.attributeCount = attributeCount;
      end = this.readDamaged(start, false);
    }
    if (count < tags.count && tags.kind(count) === START_TAG) this.depth++;
    return end;
  }

  private readDamaged(start: number, isEndTag: boolean): number {
    const text = this.text.toString();
    this.damaged ??= new DamagedTagReader(text, this.names, this.tags, this.report);
    const end = isEndTag
      ? this.damaged.readEndTag(start, nextIndex(text, '<', start + 1))
      : this.damaged.readStartTag(start);
    return Math.max(end, start + 1);
  }

  /** Returns the end of the tag, or 0 unless it is flawless. */
  private readStartTag(start: number): number {
    const { text, names, tags } = this;
    const { bytes } = text;
    const nameId = names.readTagName(start + 1);
    if (nameId === EMPTY_NAME) return 0;
    let repeated = 0;
    for (let offset = names.end, attributeId = nameId; ;) {
      const previousEnd = offset;
      offset = text.skipSpace(offset);
      const code = bytes[offset];
      if (code === GREATER_THAN || code === SLASH) {
        if (code === SLASH && bytes[++offset] !== GREATER_THAN) return 0;
        if (repeated !== 0) this.reportRepeated(repeated);
        tags.add(code === SLASH ? EMPTY_TAG : START_TAG, nameId, start, offset + 1);
        return offset + 1;
      }
      attributeId = names.readAfter(attributeId, offset);
      if (offset === previousEnd || attributeId === EMPTY_NAME) return 0;
      const equals = bytes[names.end] === EQUALS ? names.end : text.skipSpace(names.end);
      if (bytes[equals] !== EQUALS) return 0;
      const opening = bytes[equals + 1] === DOUBLE_QUOTE ? equals + 1 : text.skipSpace(equals + 1);
      const quote = bytes[opening];
      if (quote !== DOUBLE_QUOTE && quote !== SINGLE_QUOTE) return 0;
      const closing = this.data.skipValue(opening + 1, quote);
      if (closing < 0) return 0;
      if (this.isRepeated(attributeId, start)) repeated ||= offset;
      tags.addAttribute(attributeId, offset, opening + 1, closing);
      offset = closing + 1;
    }
  }

  private readEndTag(start: number): number {
    const nameId = this.names.readTagName(start + 2);
    const last = this.text.skipSpace(this.names.end);
    if (nameId === EMPTY_NAME || this.text.bytes[last] !== GREATER_THAN) return 0;
    this.tags.add(END_TAG, nameId, start, last + 1);
    return last + 1;
  }

  private isRepeated(attributeId: number, tagStart: number): boolean {
    const { lastOwner } = this;
    while (lastOwner.length <= attributeId) lastOwner.push(-1);
    const isRepeated = lastOwner[attributeId] === tagStart;
    lastOwner[attributeId] = tagStart;
    return isRepeated;
  }

  private reportRepeated(start: number): void {
    const name = shown(this.names.names[this.names.read(start)]);
    this.problem ??= malformed(
      start,
      this.names.end,
      `The attribute '${name}' is given twice in this tag. Remove one.`,
    );
  }

  private stopAt(start: number, depthLimit: number): number {
    this.names.read(start + 1);
    this.tooDeep = limitExceeded(
      start,
      this.names.end,
      `Elements are nested more than ${depthLimit} deep here, so the rest of the file was not read. ` +
        `If you trust the file, raise 'limits.depth' in emf.config.json.`,
    );
    return this.text.length;
  }
}
