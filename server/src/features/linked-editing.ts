import { DOCUMENT, type Span, type XmlTree } from '../xml/xml-tree.js';

/** What a tag's name may be while it is retyped. */
export const TAG_NAME_PATTERN = String.raw`[^\s<>/="'&]+`;

/** The names in an element's start and end tags, when the offset is in one and both are the same. */
export function findLinkedNames(tree: XmlTree, offset: number): Span[] | undefined {
  const element = tree.elementAt(offset);
  if (element === DOCUMENT || !tree.hasEndTag(element)) return undefined;
  const name = tree.name(element);
  const start = tree.endTagStart[element] + '</'.length;
  const endName = new RegExp(TAG_NAME_PATTERN, 'y').exec(tree.source.slice(start, tree.end[element]))?.[0];
  const spans = [tree.nameSpan(element), { start, end: start + name.length }];
  return endName === name && spans.some((span) => span.start <= offset && offset <= span.end) ? spans : undefined;
}
