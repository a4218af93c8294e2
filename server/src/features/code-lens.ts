import { counted } from '../base/wording.js';
import type { EObject } from '../model/e-object.js';
import { Role } from '../resource/load/shape.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { nameReader } from '../workspace/index/symbols.js';
import type { Position, Range } from '../xml/line-index.js';
import { DOCUMENT } from '../xml/xml-tree.js';
import { placeOfElement } from '../query/place.js';
import { identityOfDeclared } from '../query/usages-in-instances.js';
import {
  findUses,
  MOST_REFERENCES,
  referencesTo,
  type Found,
  type Occurrence,
  type Workspaces,
} from '../query/usages.js';

export const MOST_LENSES = 5000;
/** Counting more than these after each edit would hold up typing. */
const MOST_COUNTED_AHEAD = 500;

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

/** Leaves out the objects that nothing uses. In a large document they stay, and get a lens without a title. */
export function usefulLensRanges(workspaces: Workspaces, document: LoadedDocument): Found<Range> {
  const all = lensRanges(document);
  if (all.items.length > MOST_COUNTED_AHEAD) return all;
  const isUsed = ({ start }: Range): boolean => {
    const object = objectStartingAt(document, start);
    if (!object) return false;
    const identity = identityOfDeclared(object);
    const [user] = identity === undefined ? [] : workspaces[0].index.recordsUsing('named', identity);
    return user !== undefined || referencesTo(workspaces, object).length > 0;
  };
  return { ...all, items: all.items.filter(isUsed) };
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

export interface Lens {
  readonly title: string;
  readonly places: readonly Occurrence[];
}

/** What find references lists. A feature that instances use must not look unused because no href leads to it. */
export function lensOf(workspaces: Workspaces, object: EObject): Lens {
  const references = referencesTo(workspaces, object);
  const identity = identityOfDeclared(object);
  const { items: uses, isCapped } =
    identity === undefined ? { items: [], isCapped: false } : findUses(workspaces[0], 'named', identity);
  const counts: string[] = [];
  if (references.length > 0) counts.push(counted(references.length, 'reference'));
  if (uses.length > 0) counts.push(`${isCapped ? 'over ' : ''}${counted(uses.length, 'use')} in instances`);
  return { title: counts.join(', '), places: [...references.slice(0, MOST_REFERENCES), ...uses] };
}
