// What is being typed at an offset. The text there is usually not well-formed.
import { Role } from '../../resource/load/shape.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import { MARKUP } from '../../xml/decode.js';
import { isNameCharacter } from '../../xml/name-table.js';
import { isSpace, lastAtMost } from '../../base/search.js';
import { DOCUMENT, NONE, type Span, type XmlTree } from '../../xml/xml-tree.js';

/** A new element, or the name in a start tag. */
export interface ElementCursor {
  readonly kind: 'element';
  readonly parent: number;
  /** NONE while no `<` has been typed. */
  readonly element: number;
  readonly name: Span;
}

export interface EndTagCursor {
  readonly kind: 'end-tag';
  readonly name: Span;
}

export interface AttributeCursor {
  readonly kind: 'attribute';
  readonly element: number;
  /** NONE between attributes. */
  readonly attribute: number;
  readonly name: Span;
}

export interface ValueCursor {
  readonly kind: 'value';
  readonly element: number;
  /** NONE in the element's text. */
  readonly attribute: number;
  readonly value: Span;
  /** The blank-separated word of the value that holds the cursor. It may be empty. */
  readonly word: Span;
  readonly offset: number;
}

export type Cursor = ElementCursor | EndTagCursor | AttributeCursor | ValueCursor;

/** The run of characters around an offset that pass a test. */
export function runAround(text: string, offset: number, within: Span, belongs: (code: number) => boolean): Span {
  let start = offset;
  let end = offset;
  while (start > within.start && belongs(text.charCodeAt(start - 1))) start--;
  while (end < within.end && belongs(text.charCodeAt(end))) end++;
  return { start, end };
}

export function lastElementBefore(tree: XmlTree, offset: number): number {
  return Math.max(
    DOCUMENT,
    lastAtMost(tree.elementCount, (element) => tree.start[element], offset - 1),
  );
}

/** Whether the offset lies in a comment, a CDATA section or a processing instruction. */
function isInOpaqueMarkup(tree: XmlTree, offset: number): boolean {
  const since = tree.source.slice(tree.start[lastElementBefore(tree, offset)], offset);
  const last = [...since.matchAll(new RegExp(MARKUP, 'g'))].at(-1)?.[0] ?? '';
  return /^<[!?]/.test(last) && !/(--|\]\]|\?)>$/.test(last);
}

export function cursorAt(document: LoadedDocument, offset: number): Cursor | undefined {
  const { tree } = document;
  const { source } = tree;
  if (isInOpaqueMarkup(tree, offset)) return undefined;
  const name = runAround(source, offset, { start: 0, end: source.length }, isNameCharacter);
  const inValue = (element: number, attribute: number, value: Span): ValueCursor => {
    const word = runAround(source, offset, value, (code) => !isSpace(code));
    return { kind: 'value', element, attribute, value, word, offset };
  };

  const last = lastElementBefore(tree, offset);
  const tagEnd = tree.startTagEnd[last];
  const isInStartTag = last !== DOCUMENT && (offset < tagEnd || (offset === tagEnd && source[offset - 1] !== '>'));
  if (isInStartTag) {
    if (name.start === tree.start[last] + 1) return { kind: 'element', parent: tree.parent[last], element: last, name };
    const attribute = tree.attributeAt(last, offset);
    if (attribute !== NONE && name.start !== tree.attributeStart[attribute]) {
      const isQuoted = tree.hasValue(attribute) && /["']/.test(source[tree.valueStart[attribute] - 1]);
      return isQuoted && offset >= tree.valueStart[attribute]
        ? inValue(last, attribute, tree.valueSpan(attribute))
        : undefined;
    }
    return isSpace(source.charCodeAt(name.start - 1))
      ? { kind: 'attribute', element: last, attribute, name }
      : undefined;
  }
  if (name.start >= 2 && source.startsWith('</', name.start - 2)) return { kind: 'end-tag', name };

  const isBefore = (element: number): boolean => element !== DOCUMENT && tree.start[element] >= offset;
  let parent = tree.elementAt(offset);
  while (isBefore(parent)) parent = tree.parent[parent];
  if (parent !== DOCUMENT && offset > tree.endTagStart[parent]) return undefined;
  const { role, feature } = document.shapeOf(parent);
  if (role === Role.Value || (role === Role.Reference && feature && parent === last))
    return inValue(parent, NONE, { start: tagEnd, end: tree.endTagStart[parent] });
  const before = source[name.start - 1];
  const startsAfresh = name.start === 0 || before === '>' || isSpace(before.charCodeAt(0));
  return startsAfresh ? { kind: 'element', parent, element: NONE, name } : undefined;
}
