// What the fixes for references share.
import { GENERATED_ID } from '../../model/identifiers.js';
import { namesFile } from '../../uri/archive-uris.js';
import type { EObject } from '../../model/e-object.js';
import { unmetType } from '../../resource/load/type-problems.js';
import type { WrittenReference } from '../../resource/load/written-reference.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import { ReferenceSpeller } from '../../resource/write/reference-speller.js';
import type { URI } from '../../uri/uri.js';
import { groupBy } from '../../base/groups.js';

/** Enough of a document's IDs to tell whether another is a copy of it. */
const SAMPLED_IDS = 32;

export function spellerOf(document: LoadedDocument): ReferenceSpeller {
  return new ReferenceSpeller(document);
}

/** The references to other documents, by their document part. */
export function referencesByPart(document: LoadedDocument): Map<string, WrittenReference[]> {
  return groupBy(document.references, (reference) => document.documentPartOf(reference) || undefined);
}

export function suits({ feature }: WrittenReference, target: EObject | undefined): target is EObject {
  return target !== undefined && !unmetType(feature, target.eClass);
}

/** The generated ones among a document's first IDs. Copies and versions of a model have them in common. */
export function generatedIdsOf({ binding }: LoadedDocument): string[] {
  return [binding.xmiIds, binding.attributeIds].flatMap((table) => {
    const first: string[] = [];
    for (const id of table.ids()) if (first.push(id) === SAMPLED_IDS) break;
    return first.filter((id) => GENERATED_ID.test(id));
  });
}

export function areCopies(a: LoadedDocument, b: LoadedDocument): boolean {
  return generatedIdsOf(a).some((id) => b.navigator.view.objectById(id));
}

/** Files outside all projects count as one project. */
export function shareProject({ resourceSet }: LoadedDocument, a: URI, b: URI): boolean {
  const { platform } = resourceSet.uriConverter;
  return platform.rootOf(a)?.toString() === platform.rootOf(b)?.toString();
}

const ABSOLUTE_PATH = /^[a-z]:[\\/]|^[\\/]/i;

/** How a document should name a target: in the style of what it wrote, unless that is bound to one machine. */
export function respell(speller: ReferenceSpeller, target: URI, written: string): string {
  const fresh = speller.documentPart(target);
  return fresh === '' || namesFile(written) || ABSOLUTE_PATH.test(written)
    ? fresh
    : speller.parts.spell(target, written.replace(/\\|%5c/gi, '/'));
}

export function scopeOf(references: number): string {
  return references > 1 ? ` (${references} references)` : '';
}
