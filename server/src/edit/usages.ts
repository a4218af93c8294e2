import type { EObject } from '../model/e-object.js';
import type { EStructuralFeature } from '../model/metamodel.js';
import { changedObjects } from '../resource/changed-view.js';
import { documentOf } from '../resource/document-objects.js';
import { isModelReference } from '../resource/load/written-reference.js';
import type { Resource } from '../resource/resource.js';

/** A feature of an object that refers to another. */
export interface Usage {
  readonly object: EObject;
  readonly feature: EStructuralFeature;
}

/** What refers to an object, in the loaded resources of its set. Its container and its children do not count. */
export function usagesOf(target: EObject): Usage[] {
  return [...possibleHolders([target], new Set([target]))].flatMap(([object, features]) =>
    [...features]
      .filter((feature) => !feature.containment && !feature.container && object.eResource)
      .filter(({ name }) => object.objects(name).includes(target))
      .map((feature) => ({ object, feature })),
  );
}

/** By object, the features that may hold one of the targets, in the loaded resources of the sets of `tops`. */
export function possibleHolders(
  tops: readonly EObject[],
  targets: ReadonlySet<EObject>,
): Map<EObject, Set<EStructuralFeature>> {
  const sets = new Set(tops.flatMap((object) => object.eResource?.resourceSet ?? []));
  const resources = [...sets].flatMap((set) => [...set.loadedResources]);
  const holders = new Map<EObject, Set<EStructuralFeature>>();
  const note = (owner: EObject, feature: EStructuralFeature): void =>
    void holders.set(owner, (holders.get(owner) ?? new Set()).add(feature));
  for (const resource of resources) findHolders(resource, targets, note);
  // The other end of a pair of opposites may be left out of its file.
  for (const object of targets) {
    for (const { name, eOpposite, containment, container } of object.features) {
      if (!eOpposite || containment || container) continue;
      for (const other of object.objects(name)) if (!other.eIsProxy) note(other, eOpposite);
    }
  }
  return holders;
}

/** Notes the features that may hold one of the objects. Documents that are not loaded cannot have them. */
function findHolders(
  resource: Resource,
  targets: ReadonlySet<EObject>,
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
    if (isLoaded && targets.has(origin.objects.proxyFor(reference).resolved))
      note(origin.objectAt(reference.owner), reference.feature);
  }
}
