import { decodeContent, decodeValue, type Entities, MARKUP } from './decode.js';
import { LineIndex } from './line-index.js';
import { NamespaceScopes } from './namespace-scopes.js';
import type { NarrowText } from './narrow-text.js';
import { recurringWord } from './recurring-words.js';
import { isSpace, lastAtMost } from '../base/search.js';

/** Offsets into a text, in UTF-16 units; the end is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** One Git conflict, from the first marker to the end of the last marker's line. */
export interface MergeConflict extends Span {
  readonly ours: Span;
  readonly base?: Span;
  readonly theirs: Span;
}

export interface XmlProblem extends Span {
  readonly code: 'malformed-xml' | 'merge-conflict' | 'limit-exceeded';
  readonly message: string;
}

/** The element index of the document itself, the parent of the root element. */
export const DOCUMENT = 0;
/** The index of the root element. */
export const ROOT = 1;
/** Stands for a missing element, attribute or name. */
export const NONE = -1;

/** The elements of a text in document order, as columns. Elements and attributes are indexes into them. */
export class XmlColumns {
  readonly nameId: Int32Array;
  /** The offset of `<`. */
  readonly start: Int32Array;
  /** The offset after the start tag's `>`, or where an unfinished tag stops. */
  readonly startTagEnd: Int32Array;
  /** The offset of `</`; equal to `end` when there is no end tag. */
  readonly endTagStart: Int32Array;
  readonly end: Int32Array;
  readonly parent: Int32Array;
  /** The first element after the last descendant. */
  readonly subtreeEnd: Int32Array;
  /** Element `e` has the attributes from `firstAttribute[e]` up to `firstAttribute[e + 1]`. */
  readonly firstAttribute: Int32Array;
  readonly attributeNameId: Int32Array;
  readonly attributeStart: Int32Array;
  /** The value without its quotes; empty, at the end of the name, when the attribute has none yet. */
  readonly valueStart: Int32Array;
  readonly valueEnd: Int32Array;

  constructor(
    /** Qualified names as written, each once. The document's name is the empty string. */
    readonly names: readonly string[],
    /** The document counts as one. */
    readonly elementCount: number,
    readonly attributeCount: number,
    /** All columns lie in this one buffer, of exactly the right size. */
    readonly cells = new Int32Array(elementCount * 8 + 1 + attributeCount * 4),
    /** Or, after an edit, each by itself with room to grow. */
    readonly apart?: readonly Int32Array[],
  ) {
    let used = 0;
    const column = (length: number): Int32Array => (apart ? apart[used++] : cells.subarray(used, (used += length)));
    this.nameId = column(elementCount);
    this.start = column(elementCount);
    this.startTagEnd = column(elementCount);
    this.endTagStart = column(elementCount);
    this.end = column(elementCount);
    this.parent = column(elementCount);
    this.subtreeEnd = column(elementCount);
    this.firstAttribute = column(elementCount + 1);
    this.attributeNameId = column(attributeCount);
    this.attributeStart = column(attributeCount);
    this.valueStart = column(attributeCount);
    this.valueEnd = column(attributeCount);
  }
}

export interface TreeParts {
  readonly source: NarrowText;
  readonly columns: XmlColumns;
  readonly entities: Entities;
  readonly lines?: LineIndex;
}

const LONGEST_SHORT_VALUE = 64;
const MARKUP_IN_CONTENT = new RegExp(MARKUP, 'g');

/** A scanned text. It holds offsets only; values are decoded when asked for. */
export class XmlTree extends XmlColumns {
  /** `source`, for readers that need no string. */
  readonly narrowSource: NarrowText;
  readonly entities: Entities;
  private lineIndex: LineIndex | undefined;
  private nameIds: Map<string, number> | undefined;
  private scopes: NamespaceScopes | undefined;

  /** @internal */
  constructor(
    /** `text`, for readers that need no string. */
    readonly narrowText: NarrowText,
    { source, columns, entities, lines }: TreeParts,
    /** The first well-formedness problem, and one problem for each merge conflict. */
    readonly problems: readonly XmlProblem[],
    readonly conflicts: readonly MergeConflict[],
  ) {
    super(columns.names, columns.elementCount, columns.attributeCount, columns.cells, columns.apart);
    this.narrowSource = source;
    this.entities = entities;
    this.lineIndex = lines;
  }

  /** Made on first use. */
  get text(): string {
    return this.narrowText.toString();
  }

  /** The text as it was read: the same offsets, with spaces for all of a conflict but our side. */
  get source(): string {
    return this.narrowSource.toString();
  }

  get lines(): LineIndex {
    return (this.lineIndex ??= new LineIndex(this.narrowText));
  }

  /** `lines`, if somebody has asked for them. */
  get knownLines(): LineIndex | undefined {
    return this.lineIndex;
  }

  name(element: number): string {
    return this.names[this.nameId[element]];
  }

  localName(element: number): string {
    const name = this.name(element);
    return name.slice(name.indexOf(':') + 1);
  }

  /** The name in the start tag. */
  nameSpan(element: number): Span {
    const start = element === DOCUMENT ? 0 : this.start[element] + 1;
    return { start, end: start + this.name(element).length };
  }

  idOfName(qualifiedName: string): number {
    this.nameIds ??= new Map(this.names.map((name, id) => [name, id]));
    return this.nameIds.get(qualifiedName) ?? NONE;
  }

  children(element: number): number[] {
    const children: number[] = [];
    for (let child = element + 1; child < this.subtreeEnd[element]; child = this.subtreeEnd[child])
      children.push(child);
    return children;
  }

  childrenNamed(element: number, name: string): number[] {
    return this.children(element).filter((child) => this.name(child) === name);
  }

  hasEndTag(element: number): boolean {
    return this.endTagStart[element] < this.end[element];
  }

  attributeName(attribute: number): string {
    return this.names[this.attributeNameId[attribute]];
  }

  attributeNameSpan(attribute: number): Span {
    const start = this.attributeStart[attribute];
    return { start, end: start + this.attributeName(attribute).length };
  }

  valueSpan(attribute: number): Span {
    return { start: this.valueStart[attribute], end: this.valueEnd[attribute] };
  }

  /** False for `name` and `name=`, as they stand while being typed. */
  hasValue(attribute: number): boolean {
    return this.valueStart[attribute] > this.attributeNameSpan(attribute).end;
  }

  attribute(element: number, qualifiedName: string): number {
    const id = this.idOfName(qualifiedName);
    for (let attribute = this.firstAttribute[element]; attribute < this.firstAttribute[element + 1]; attribute++) {
      if (this.attributeNameId[attribute] === id) return attribute;
    }
    return NONE;
  }

  /** The value with references expanded and each tab or line break made a space, as XML prescribes. */
  value(attribute: number): string {
    return this.decode(this.valueStart[attribute], this.valueEnd[attribute]);
  }

  /** Like `value`, and faster if it is a word that is asked for again, such as a name or `true`. */
  shortValue(attribute: number): string {
    const start = this.valueStart[attribute];
    const end = this.valueEnd[attribute];
    return end - start > LONGEST_SHORT_VALUE ? this.decode(start, end) : this.decodeRecurring(start, end);
  }

  attributeValue(element: number, qualifiedName: string): string | undefined {
    const attribute = this.attribute(element, qualifiedName);
    return attribute === NONE ? undefined : this.value(attribute);
  }

  /** Decodes part of an attribute value. */
  decode(start: number, end: number): string {
    return decodeValue(this.slice(start, end), this.entities);
  }

  /** Like `decode`, and faster for what documents repeat, such as types and document parts. */
  decodeRecurring(start: number, end: number): string {
    return recurringWord(this.narrowSource, start, end) ?? this.decode(start, end);
  }

  /** Decodes a span of character data, such as one of `textRuns`. */
  decodeText({ start, end }: Span): string {
    return decodeContent(this.slice(start, end), this.entities);
  }

  /** The element's own character data, CDATA included, decoded and not trimmed. */
  textOf(element: number): string {
    if (element !== DOCUMENT && this.subtreeEnd[element] === element + 1) {
      const content = this.slice(this.startTagEnd[element], this.endTagStart[element]);
      if (!/[<&\r]/.test(content)) return content;
    }
    return this.textRuns(element).reduce((text, run) => text + this.decodeText(run), '');
  }

  /** All between the element's tags, without the white space at either end. */
  textSpan(element: number): Span {
    const source = this.narrowSource;
    let end = this.endTagStart[element];
    while (end > this.startTagEnd[element] && isSpace(source.bytes[end - 1])) end--;
    return { start: Math.min(source.skipSpace(this.startTagEnd[element]), end), end };
  }

  /** The element's own character data, white space and CDATA included, split at children, comments and the like. */
  textRuns(element: number): Span[] {
    if (element === DOCUMENT) return [];
    const runs: Span[] = [];
    let start = this.startTagEnd[element];
    const addUpTo = (end: number): void => {
      const from = start;
      const content = this.narrowSource.slice(from, end);
      for (const { 0: markup, 1: cdata, index } of content.includes('<') ? content.matchAll(MARKUP_IN_CONTENT) : []) {
        if (cdata !== undefined) continue;
        if (start < from + index) runs.push({ start, end: from + index });
        start = from + index + markup.length;
      }
      if (start < end) runs.push({ start, end });
    };
    for (const child of this.children(element)) {
      addUpTo(this.start[child]);
      start = this.end[child];
    }
    addUpTo(this.endTagStart[element]);
    return runs;
  }

  /** The innermost element at an offset, or the document. What is unfinished holds the offset at its end too. */
  elementAt(offset: number): number {
    let element = lastAtMost(this.elementCount, (each) => this.start[each], offset);
    if (element <= DOCUMENT) return DOCUMENT;
    if (this.start[element] === offset && this.stopsUnfinishedAt(element - 1, offset)) return element - 1;
    while (element !== DOCUMENT && offset >= this.end[element] && !this.stopsUnfinishedAt(element, offset)) {
      element = this.parent[element];
    }
    return element;
  }

  /** The attribute at an offset, from the start of its name to the end of its value, both included. */
  attributeAt(element: number, offset: number): number {
    const first = this.firstAttribute[element];
    const count = this.firstAttribute[element + 1] - first;
    const attribute = first + lastAtMost(count, (index) => this.attributeStart[first + index], offset);
    if (attribute < first) return NONE;
    const end = this.valueEnd[attribute];
    const followsEquals = !this.hasValue(attribute) && this.narrowSource.slice(end, offset).trimStart() === '=';
    return offset <= end || followsEquals ? attribute : NONE;
  }

  ownerOf(attribute: number): number {
    return lastAtMost(this.elementCount, (element) => this.firstAttribute[element], attribute);
  }

  /** The namespace that a prefix has at an element; the empty prefix asks for the default namespace. */
  namespaceOf(element: number, prefix: string): string | undefined {
    return (this.scopes ??= new NamespaceScopes(this)).namespaceOf(element, prefix);
  }

  private stopsUnfinishedAt(element: number, offset: number): boolean {
    if (element === DOCUMENT || this.end[element] !== offset) return false;
    if (this.startTagEnd[element] === offset) return this.narrowSource.slice(offset - 1, offset) !== '>';
    return offset === this.narrowSource.length && this.endTagStart[element] === offset;
  }

  /** Part of the text, without conflict markers and the sides that are not ours. */
  private slice(start: number, end: number): string {
    const { conflicts, narrowSource: source } = this;
    if (conflicts.length === 0) return source.slice(start, end);
    let kept = '';
    let index = lastAtMost(conflicts.length, (each) => conflicts[each].end, start) + 1;
    for (; index < conflicts.length && conflicts[index].start < end; index++) {
      const { ours, ...conflict } = conflicts[index];
      kept += source.slice(start, conflict.start) + source.slice(Math.max(start, ours.start), Math.min(end, ours.end));
      start = conflict.end;
    }
    return kept + source.slice(start, end);
  }
}
