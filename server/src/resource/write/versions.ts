// Objects stay tied to the text that they were loaded from, however often they are saved, and so do the references
// that other texts make to it. Only documents that are loaded after a save read the saved text.
import type { EObject } from '../../model/e-object.js';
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

/** Ties the objects of a text that was just saved to those that it was written from. */
export function pairObjects(roots: readonly EObject[], saved: LoadedDocument): void {
  const pending: [readonly EObject[], readonly EObject[]][] = [[roots, saved.roots]];
  const featureOf = (object: EObject): string | undefined => object.eContainingFeature?.name;
  for (let next = pending.pop(); next; next = pending.pop()) {
    const copies = new Map<string | undefined, EObject[]>();
    for (const copy of next[1].toReversed()) {
      if (!copies.get(featureOf(copy))?.push(copy)) copies.set(featureOf(copy), [copy]);
    }
    for (const live of next[0]) {
      const copy = copies.get(featureOf(live))?.pop();
      if (!copy) continue;
      (live.state ??= {}).saved = copy;
      copy.state = { live };
      pending.push([live.eContents, copy.loadedContents]);
    }
  }
}
