import { DamagedTagReader } from './damaged-tags.js';
import { EMPTY_NAME, NameTable } from './name-table.js';
import { narrow } from './narrow-text.js';
import { OtherMarkup } from './other-markup.js';
import { limitExceeded, malformed, shown } from './problems.js';
import { isSpace, nextIndex } from './search.js';
import { EMPTY_TAG, END_TAG, START_TAG, type TagList } from './tag-list.js';
import type { XmlProblem } from './xml-tree.js';

const EXCLAMATION_MARK = 0x21;
const DOUBLE_QUOTE = 0x22;
const SINGLE_QUOTE = 0x27;
const SLASH = 0x2f;
const EQUALS = 0x3d;
const GREATER_THAN = 0x3e;
const QUESTION_MARK = 0x3f;

/**
 * Splits a text into tags. This is the hot path: it reads flawless tags only, jumps over values and text with
 * `indexOf`, allocates nothing for a tag, and hands whatever else it meets to slower readers.
 */
export class TagReader {
  readonly names: NameTable;
  readonly other: OtherMarkup;
  /** The first fault within a tag or other markup. */
  fault: XmlProblem | undefined;
  /** Set when reading stopped at the depth limit. */
  tooDeep: XmlProblem | undefined;
  private readonly bytes: Uint8Array;
  private readonly damaged: DamagedTagReader;
  /** By name id, the last tag that had an attribute of that name. */
  private readonly lastOwner: number[] = [];

  constructor(
    private readonly text: string,
    private readonly tags: TagList,
  ) {
    const report = (start: number, end: number, message: string): void => {
      this.fault ??= malformed(start, Math.min(end, text.length), message);
    };
    this.bytes = narrow(text);
    this.names = new NameTable(text, this.bytes);
    this.other = new OtherMarkup(text, report);
    this.damaged = new DamagedTagReader(text, this.names, tags, report);
  }

  read(depthLimit: number): void {
    const { text, bytes, tags } = this;
    let depth = 0;
    let start = nextIndex(text, '<', 0);
    while (start < text.length) {
      const next = nextIndex(text, '<', start + 1);
      const second = bytes[start + 1];
      const tag = tags.count;
      let end: number;
      if (second === SLASH) {
        if (depth > 0) depth--;
        end = this.readEndTag(start, depth) || this.damaged.readEndTag(start, next);
      } else if (second === EXCLAMATION_MARK || second === QUESTION_MARK) {
        end = this.other.read(start, tags.count > 0);
      } else if (depth >= depthLimit) {
        return this.stopAt(start, depthLimit);
      } else {
        const firstAttribute = tags.attributeCount;
        end = this.readStartTag(start, next, depth);
        if (end === 0) {
          tags.attributeCount = firstAttribute;
          end = this.damaged.readStartTag(start);
        }
        if (tag < tags.count && tags.kind(tag) === START_TAG) depth++;
      }
      start = end <= next ? next : nextIndex(text, '<', end);
    }
  }

  /** Returns the end of the tag, or 0 unless it is flawless and ends by `limit`, the next `<`. */
  private readStartTag(start: number, limit: number, depth: number): number {
    const { text, bytes, names, tags } = this;
    const nameId = names.readIn(depth, start + 1);
    if (nameId === EMPTY_NAME) return 0;
    let offset = names.end;
    let repeated = 0;
    let attributeId = EMPTY_NAME;
    while (offset < limit) {
      const previousEnd = offset;
      offset = this.skipSpace(offset);
      const code = bytes[offset];
      if (code === GREATER_THAN || code === SLASH) {
        if (code === SLASH && bytes[++offset] !== GREATER_THAN) return 0;
        if (repeated !== 0) this.reportRepeated(repeated);
        tags.add(code === SLASH ? EMPTY_TAG : START_TAG, nameId, start, offset + 1);
        return offset + 1;
      }
      attributeId = names.readIn(~(nameId * 37 + attributeId), offset);
      if (offset === previousEnd || attributeId === EMPTY_NAME) return 0;
      const equals = this.skipSpace(names.end);
      if (bytes[equals] !== EQUALS) return 0;
      const opening = this.skipSpace(equals + 1);
      const quote = bytes[opening];
      if (quote !== DOUBLE_QUOTE && quote !== SINGLE_QUOTE) return 0;
      const closing = text.indexOf(quote === DOUBLE_QUOTE ? '"' : "'", opening + 1);
      if (closing < 0) return 0;
      if (this.isRepeated(attributeId, start)) repeated ||= offset;
      tags.addAttribute(attributeId, offset, opening + 1, closing);
      offset = closing + 1;
    }
    return 0;
  }

  private readEndTag(start: number, depth: number): number {
    const nameId = this.names.readIn(depth, start + 2);
    const last = this.skipSpace(this.names.end);
    if (nameId === EMPTY_NAME || this.bytes[last] !== GREATER_THAN) return 0;
    this.tags.add(END_TAG, nameId, start, last + 1);
    return last + 1;
  }

  private skipSpace(offset: number): number {
    while (isSpace(this.bytes[offset])) offset++;
    return offset;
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
    this.fault ??= malformed(start, this.names.end, `The attribute '${name}' is given twice in this tag. Remove one.`);
  }

  private stopAt(start: number, depthLimit: number): void {
    this.names.read(start + 1);
    this.tooDeep = limitExceeded(
      start,
      this.names.end,
      `Elements are nested more than ${depthLimit} deep here, so the rest of the file was not read. ` +
        `If you trust the file, raise 'limits.depth' in emf.config.json.`,
    );
  }
}
