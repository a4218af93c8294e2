import type { EObject } from '../model/e-object.js';
import { documentOf } from '../resource/document-objects.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import type { URI } from '../uri/uri.js';
import type { Range } from '../xml/line-index.js';
import { DOCUMENT } from '../xml/xml-tree.js';

/** Somewhere to take the user. */
export interface Place {
  /** Normalized. */
  readonly uri: URI;
  /** All of it. */
  readonly range: Range;
  /** Where the cursor goes. */
  readonly selectionRange: Range;
}

export function placeOfElement({ uri, tree }: LoadedDocument, element: number): Place {
  // XML Schema's document root has no element of its own.
  const shown = element === DOCUMENT && tree.elementCount > 1 ? element + 1 : element;
  const start = tree.start[shown];
  return {
    uri,
    range: tree.lines.rangeOf({ start, end: tree.end[shown] }),
    selectionRange: tree.lines.rangeOf({ start, end: Math.max(start, tree.nameSpan(shown).end) }),
  };
}

export function placeOf(object: EObject | undefined): Place | undefined {
  const document = documentOf(object);
  return object && document && !object.reference ? placeOfElement(document, object.element) : undefined;
}

export function topOf(uri: URI): Place {
  const start = { line: 0, character: 0 };
  const range = { start, end: start };
  return { uri, range, selectionRange: range };
}
