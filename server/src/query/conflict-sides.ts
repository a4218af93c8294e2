// A document with conflict markers is read as our side. Questions about their side need a second reading.
import { memoizeWeakly } from '../base/groups.js';
import { givenText } from '../resource/document-text.js';
import { loadDocument } from '../resource/load/load-document.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { blankOut, spansOutside } from '../xml/conflicts.js';

/** The document as it is with their side of each conflict. Offsets are the same in both. */
export const theirSideOf = memoizeWeakly(({ resource, tree }: LoadedDocument) =>
  loadDocument(resource, givenText(blankOut(tree.text, spansOutside(tree.conflicts, 'theirs')))),
);

/** The reading of the document that has the text at an offset. */
export function sideAt(document: LoadedDocument, offset: number): LoadedDocument {
  const isTheirs = document.tree.conflicts.some(({ theirs }) => theirs.start <= offset && offset < theirs.end);
  return isTheirs ? theirSideOf(document) : document;
}
