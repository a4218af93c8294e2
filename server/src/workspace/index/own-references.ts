// The references that stay inside a loaded document.
import { addTo, memoizeWeakly } from '../../base/groups.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { IndexedReference } from './links.js';

export function indexedReference({ uri, tree, references }: LoadedDocument, ordinal: number): IndexedReference {
  return { uri, ordinal, range: tree.lines.rangeOf(references[ordinal]) };
}

/** The ordinals of the references to each element. */
const tableOf = memoizeWeakly((document: LoadedDocument): Map<number, number[]> => {
  const table = new Map<number, number[]>();
  document.references.forEach((reference, ordinal) => {
    const documentPart = document.documentPartOf(reference);
    if (documentPart !== '' && !document.links.locate(documentPart).uri.equals(document.uri)) return;
    const target = document.links.resolve(reference);
    if (target?.source !== document.objects) return;
    addTo(table, target.element, ordinal);
  });
  return table;
});

export function referencesWithin(document: LoadedDocument, element: number): IndexedReference[] {
  return (tableOf(document).get(element) ?? []).map((ordinal) => indexedReference(document, ordinal));
}
