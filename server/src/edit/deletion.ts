import { detach, dropTargets } from '../model/change/mutations.js';
import { walkObjects, type EObject } from '../model/e-object.js';
import type { EStructuralFeature } from '../model/metamodel.js';
import { changedObjects } from '../resource/changed-view.js';
import { documentOf } from '../resource/document-objects.js';
import { isModelReference } from '../resource/load/written-reference.js';
import type { Resource } from '../resource/resource.js';

/** Call it inside `record`. */
export function deleteObjects(objects: readonly EObject[]): void {
  const doomed = new Set(walkObjects(objects));
  const sets = new Set(objects.flatMap((object) => object.eResource?.resourceSet ?? []));
  const resources = [...sets].flatMap((set) => [...set.loadedResources]);
  const holders = new Map<EObject, Set<EStructuralFeature>>();
  const note = (owner: EObject, feature: EStructuralFeature): void => {
    if (!doomed.has(owner)) holders.set(owner, (holders.get(owner) ?? new Set()).add(feature));
  };
  for (const resource of resources) findHolders(resource, doomed, note);
  // The other end of a pair of opposites may be left out of its file.
  for (const object of doomed) {
    for (const { name, eOpposite, containment, container } of object.features) {
      if (!eOpposite || containment || container) continue;
      for (const other of object.objects(name)) if (!other.eIsProxy) note(other, eOpposite);
    }
  }

  objects.forEach(detach);
  for (const [owner, features] of holders) {
    for (const feature of features) if (!feature.container) dropTargets(owner, feature, doomed);
  }
}

/** Notes the features that may hold one of the objects. Documents that are not loaded cannot have them. */
function findHolders(
  resource: Resource,
  doomed: ReadonlySet<EObject>,
  note: (owner: EObject, feature: EStructuralFeature) => void,
): void {
  const { origin, resourceSet } = resource;
  for (const object of changedObjects(resource)) {
    const features = origin && documentOf(object) === origin ? (object.state?.values?.keys() ?? []) : object.features;
    for (const feature of features) if (feature.isReference) note(object, feature);
  }
  if (!origin) return;
  for (const reference of origin.references) {
    if (!reference.feature || !isModelReference(reference)) continue;
    const part = origin.documentPartOf(reference);
    const isLoaded =
      part === '' || origin.edits.pinned?.has(part) || resourceSet.resourceAt(origin.links.locate(part).uri)?.isLoaded;
    if (isLoaded && doomed.has(origin.objects.proxyFor(reference).resolved))
      note(origin.objectAt(reference.owner), reference.feature);
  }
}
