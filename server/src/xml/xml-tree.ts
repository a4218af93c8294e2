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
/** Stands for a missing element, attribute or name. */
export const NONE = -1;

/** The elements of a text in document order, as columns. Elements and attributes are indexes into them. */
export interface XmlColumns {
  /** Qualified names as written, each once. The document's name is the empty string. */
  readonly names: readonly string[];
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
}
