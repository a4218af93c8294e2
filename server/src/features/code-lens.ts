import type { EObject } from '../model/e-object.js';
import { Role } from '../resource/load/shape.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { nameReader } from '../workspace/index/symbols.js';
import type { Position, Range } from '../xml/line-index.js';
import { DOCUMENT } from '../xml/xml-tree.js';
import { placeOfElement } from './place.js';
import type { Found } from './references.js';

export const MOST_LENSES = 5000;

/** The tags of the roots and of the objects that have names. Counting is left for those that come into sight. */
export function lensRanges(document: LoadedDocument): Found<Range> {
  const nameOf = nameReader(document);
  const roots = new Set(document.roots.map(({ element }) => element));
  const items: Range[] = [];
  for (let element = DOCUMENT + 1; element < document.tree.elementCount; element++) {
    if (!roots.has(element) && nameOf(element) === undefined) continue;
    if (items.length === MOST_LENSES) return { items, isCapped: true };
    items.push(placeOfElement(document, element).selectionRange);
  }
  return { items, isCapped: false };
}

/** The object whose tag starts at a position that we sent earlier, if one still does. */
export function objectStartingAt(document: LoadedDocument, position: Position): EObject | undefined {
  const { tree } = document;
  const start = tree.lines.offsetAt(position);
  const element = tree.elementAt(start + 1);
  const isThere =
    element !== DOCUMENT && tree.start[element] === start && document.shapeOf(element).role === Role.Object;
  return isThere ? document.objectAt(element) : undefined;
}

export function lensTitle(references: number): string {
  return references === 1 ? '1 reference' : `${references} references`;
}
