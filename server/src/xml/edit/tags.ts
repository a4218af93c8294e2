// Finds tags by their offsets in a tree, which itself lists only elements.
import { isSpace, lastAtMost } from '../../base/search.js';
import { CARRIAGE_RETURN, LINE_FEED } from '../char-codes.js';
import { DOCUMENT, NONE, type Span, type XmlTree } from '../xml-tree.js';

export interface Tag extends Span {
  readonly element: number;
}

export function hasEndTag({ endTagStart, end }: XmlTree, element: number): boolean {
  return endTagStart[element] < end[element];
}

function startTagOf({ start, startTagEnd }: XmlTree, element: number): Tag {
  return { element, start: start[element], end: startTagEnd[element] };
}

function endTagOf({ endTagStart, end }: XmlTree, element: number): Tag {
  return { element, start: endTagStart[element], end: end[element] };
}

/** The first element that starts at or after the offset, else the number of elements. */
export function firstElementFrom({ elementCount, start }: XmlTree, offset: number): number {
  return (
    Math.max(
      DOCUMENT,
      lastAtMost(elementCount, (element) => start[element], offset - 1),
    ) + 1
  );
}

/** The last tag that ends at or before the offset. */
export function tagBefore(tree: XmlTree, offset: number): Tag | undefined {
  let element = firstElementFrom(tree, offset) - 1;
  if (element !== DOCUMENT && tree.startTagEnd[element] > offset) element--;
  if (element === DOCUMENT) return undefined;
  let tag = startTagOf(tree, element);
  for (; element !== DOCUMENT && tree.end[element] <= offset; element = tree.parent[element]) {
    if (hasEndTag(tree, element)) tag = endTagOf(tree, element);
  }
  return tag;
}

/** The first tag that starts at or after the offset. */
export function tagAfter(tree: XmlTree, offset: number): Tag | undefined {
  const next = firstElementFrom(tree, offset);
  let open = next - 1;
  while (open !== DOCUMENT && !(hasEndTag(tree, open) && tree.endTagStart[open] >= offset)) open = tree.parent[open];
  if (next < tree.elementCount && (open === DOCUMENT || tree.start[next] < tree.endTagStart[open]))
    return startTagOf(tree, next);
  return open === DOCUMENT ? undefined : endTagOf(tree, open);
}

/** The elements that start before the offset and end after it, outermost first. */
export function openAt(tree: XmlTree, offset: number): number[] {
  const open: number[] = [];
  for (let element = firstElementFrom(tree, offset) - 1; element !== DOCUMENT; element = tree.parent[element]) {
    if (tree.end[element] > offset) open.push(element);
  }
  return open.reverse();
}

/** How many blanks stand before an offset, or NONE if anything else does on its line. */
export function indentOf({ narrowSource: { bytes } }: XmlTree, offset: number): number {
  for (let at = offset - 1; at >= 0; at--) {
    const code = bytes[at];
    if (code === LINE_FEED || code === CARRIAGE_RETURN) return offset - at - 1;
    if (!isSpace(code)) return NONE;
  }
  return offset;
}
