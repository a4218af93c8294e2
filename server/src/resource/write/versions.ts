// Objects stay tied to the text that they were loaded from, however often they are saved, and so do the references
// that other texts make to it. Only documents that are loaded after a save read the saved text.
import { groupBy } from '../../base/groups.js';
import { ZIPPED_RESOURCE_ENTRY } from '../../io/model-content.js';
import type { EObject } from '../../model/e-object.js';
import type { DocumentText } from '../document-text.js';
import { loadDocument } from '../load/load-document.js';
import type { LoadedDocument } from '../loaded-document.js';
import type { Resource } from '../resource.js';

/** Ties what is loaded to the resource's present text, before that is replaced or gets another URI. */
export function pinReferencesTo(resource: Resource): void {
  const { document: version, normalizedURI, resourceSet } = resource;
  const documents = [...resourceSet.loadedResources].flatMap(({ origin, document }) => [origin ?? [], document ?? []]);
  for (const document of new Set(documents.flat())) {
    for (const part of document.links.documentParts) {
      const { kind, uri } = document.links.locate(part);
      if (!uri.equals(normalizedURI) || document.edits.pinned?.has(part)) continue;
      if (kind !== 'found') document.links.locations.delete(part);
      else if (version && !version.readFailure) (document.edits.pinned ??= new Map()).set(part, version);
    }
  }
}

/** Makes the text that was just saved the resource's document, and ties its objects to those that it was written from. */
export function adoptSaved(resource: Resource, { text, format }: DocumentText, zip: boolean): void {
  const zipEntry = zip ? (format.zipEntry ?? ZIPPED_RESOURCE_ENTRY) : undefined;
  pinReferencesTo(resource);
  resource.document = loadDocument(resource, { text, format: { ...format, zipEntry } });
  for (const [live, copy] of withCopies(resource.roots, resource.document)) {
    if (!live || !copy) continue;
    (live.state ??= {}).saved = copy;
    copy.state = { live };
  }
}

/**
 * Each object with its copy in a text that was written from it, parents first. Nothing needs matching, as the writer
 * keeps the order within each feature. One of the two is missing only if the text does not say what was meant.
 */
export function* withCopies(roots: readonly EObject[], written: LoadedDocument): Generator<[EObject?, EObject?]> {
  const featureOf = (object: EObject): string => object.eContainingFeature?.name ?? '';
  const pending = [[roots, written.roots]];
  for (const [objects, copies] of pending) {
    const left = groupBy(copies.toReversed(), featureOf);
    for (const object of objects) {
      const copy = left.get(featureOf(object))?.pop();
      yield [object, copy];
      if (copy) pending.push([object.eContents, copy.loadedContents]);
    }
    for (const copy of [...left.values()].flat()) yield [undefined, copy];
  }
}
