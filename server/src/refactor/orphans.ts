// Finds what cannot stand without a deleted element, such as its shapes, edges and stereotype applications.
import { groupBy } from '../base/groups.js';
import { quote } from '../base/wording.js';
import { orphanRuleOf } from '../dialects/dialects.js';
import { walkObjects, type EObject } from '../model/e-object.js';
import { isEcore } from '../model/ecore-objects.js';
import { describeObject } from '../model/label.js';
import type { EStructuralFeature } from '../model/metamodel.js';
import type { WrittenReference } from '../resource/load/written-reference.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import type { Remark } from './mentions.js';
import { requireDocumentOf, type WorkingCopy } from './working-copy.js';

/** A feature of an object that stays, which loses one or more of its targets. */
export interface Loss {
  readonly owner: EObject;
  readonly feature: EStructuralFeature;
  /** How many targets it keeps. */
  readonly left: number;
}

export interface Deletion {
  /** The outermost objects that go along. */
  readonly orphans: readonly EObject[];
  readonly losses: readonly Loss[];
}

/** `object` is of the copy, which grows by the referrers of each document that loses something. */
export async function deletionOf(copy: WorkingCopy, object: EObject): Promise<Deletion> {
  const deleted = new Set<EObject | undefined>(walkObjects([object]));
  const orphans: EObject[] = [];
  for (;;) {
    const losses: Loss[] = [];
    for (const document of copy.documents) {
      await copy.context.pace();
      for (const loss of lossesIn(document, deleted)) losses.push(loss);
    }
    const owned = [object, ...orphans].flatMap(ownedBy).filter((each) => !deleted.has(each));
    const found = [...new Set([...losses.flatMap((loss) => orphanOf(loss) ?? []), ...owned])];
    if (found.length === 0) {
      const outermost = [object, ...orphans].filter(({ eContainer }) => !deleted.has(eContainer));
      return { orphans: outermost.filter((each) => each !== object), losses };
    }
    for (const orphan of found) orphans.push(orphan);
    for (const each of walkObjects(found)) deleted.add(each);
    await copy.addChanging([...new Set(found.map(requireDocumentOf))]);
  }
}

function ownedBy(object: EObject): EObject[] {
  const document = requireDocumentOf(object);
  const { dialect, links, tree } = document;
  const references = dialect?.owningFeatures
    ? document.referencesIn({ start: tree.start[object.element], end: tree.end[object.element] })
    : [];
  return references.flatMap(
    (each) => (dialect?.owningFeatures?.includes(each.feature?.name ?? '') && links.resolve(each)) || [],
  );
}

function lossesIn(document: LoadedDocument, deleted: ReadonlySet<EObject | undefined>): Loss[] {
  const { links, resourceSet, references } = document;
  const isLost = (reference: WrittenReference): boolean => {
    const part = document.documentPartOf(reference);
    // What the copy has not loaded loses nothing.
    const target =
      (part === '' || resourceSet.resourceAt(links.locate(part).uri)?.isLoaded) && links.resolve(reference);
    return !!target && deleted.has(target);
  };
  const lost = new Set(references.filter((reference) => reference.feature && isLost(reference)));
  const owners = new Set([...lost].map(({ owner }) => owner).filter((owner) => !deleted.has(document.objectAt(owner))));
  const byOwner = groupBy(references, ({ owner }) => (owners.has(owner) ? owner : undefined));
  return [...byOwner].flatMap(([element, all]) =>
    [...groupBy(all, ({ feature }) => feature)].flatMap(([feature, written]) => {
      const left = written.filter((reference) => !lost.has(reference)).length;
      return left < written.length ? { owner: document.objectAt(element), feature, left } : [];
    }),
  );
}

/** An element that names no type is in the namespace of its container. */
function orphanOf({ owner, feature, left }: Loss): EObject | undefined {
  let typed = owner;
  while (typed.eClass.ePackage.nsURI === '' && typed.eContainer) typed = typed.eContainer;
  return orphanRuleOf(typed.eClass.ePackage.nsURI, requireDocumentOf(owner).dialect)?.(owner, feature.name, left);
}

/** An object that lacks a required target still holds data, so it stays, and the user is told. */
export function remarksOn(losses: readonly Loss[]): Remark[] {
  return losses.flatMap(({ owner, feature, left }) => {
    const isType = isEcore(owner, 'ETypedElement') ? feature.name === 'eType' : isEcore(owner, 'EGenericType');
    if (left >= feature.lowerBound && !isType) return [];
    const { uri, tree } = requireDocumentOf(owner);
    const message = `${describeObject(owner)} is left without its ${quote(feature.name)}.`;
    return { uri, offset: tree.start[owner.element], message };
  });
}
