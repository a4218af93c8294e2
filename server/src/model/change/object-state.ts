import type { EObject, Value } from '../e-object.js';
import type { EStructuralFeature } from '../metamodel.js';
import { ECORE_NS } from '../namespaces.js';
import type { ChangeCounts, ModelResource } from '../storage.js';

/** In a container's feature, at the top of a resource, or nowhere. */
export interface Place {
  readonly container?: EObject;
  readonly feature?: EStructuralFeature;
  readonly resource?: ModelResource;
}

export const NOWHERE: Place = {};

/** The values of a list with proxies resolved, which holds until the set with these counts unloads something. */
export interface Members {
  readonly values: Set<Value>;
  readonly counts: ChangeCounts | undefined;
  readonly unloads: number | undefined;
}

/** How an object differs from the text that it was read from. What is undefined is as the text says. */
export interface ObjectState {
  values?: Map<EStructuralFeature, Value[]>;
  /** For some of those lists, what they hold. */
  members?: WeakMap<readonly Value[], Members>;
  /** For unsettable features that have become empty, whether they still count as set. */
  setEmpty?: Map<EStructuralFeature, boolean>;
  place?: Place;
  /** Null for none. */
  xmiId?: string | null;
  /** In a copy, the value of its original's ID attribute. */
  copiedId?: string;
  /** The random IDs that a new object was given. It gets the same again when a change is redone. */
  givenIds?: { xmiId?: string; attribute?: string };
  /** Its copy in the text that was saved last. */
  saved?: EObject;
  /** In such a copy, the object that the user holds. */
  live?: EObject;
}

/** For changing it. The object's document learns that it no longer tells the whole truth. */
export function stateOf(object: EObject): ObjectState {
  if (object.source) (object.source.edits.changed ??= new Map()).set(object.element, object);
  return (object.state ??= {});
}

/** Those of the resource set that the object is in, or was read in. */
export function countsOf(object: EObject): ChangeCounts | undefined {
  return (object.eResource ?? object.source?.resource)?.counts;
}

/** The feature of its container whose values list the object. Under a wildcard that is not the containing feature. */
export function listingFeature(object: EObject): EStructuralFeature | undefined {
  const holder = object.eContainingFeature;
  return holder?.isFeatureMap ? object.source?.listingFeatureOf(object.element) : holder;
}

/** Whether EMF tells an empty list or a null reference from an unset one. Ecore's own classes never do. */
export function canBeSetEmpty(feature: EStructuralFeature): boolean {
  if (!feature.unsettable || !(feature.many || feature.isReference) || feature.transient) return false;
  return feature.eContainingClass.ePackage.nsURI !== ECORE_NS;
}

/** Whether the feature is set, to an empty list or to no object. */
export function isSetEmpty(object: EObject, feature: EStructuralFeature): boolean {
  if (!canBeSetEmpty(feature) || object.reference || object.values(feature).length > 0) return false;
  return object.state?.setEmpty?.get(feature) ?? object.source?.isWrittenEmpty(object.element, feature) ?? false;
}

/** The outermost container, or the object itself. */
export function topOf(object: EObject): EObject {
  for (let container; (container = object.eContainer);) object = container;
  return object;
}

/** The children of an object whose features were changed, feature by feature. */
export function changedContents(
  object: EObject,
  changed: ReadonlyMap<EStructuralFeature, readonly Value[]>,
): EObject[] {
  const byFeature = new Map(object.features.map((feature) => [feature, [] as EObject[]]));
  const add = (feature: EStructuralFeature, child: EObject): void => {
    if (child.eContainer === object && listingFeature(child) === feature) {
      (byFeature.get(child.eContainingFeature ?? feature) ?? unlisted).push(child);
    }
  };
  const unlisted: EObject[] = [];
  for (const child of object.loadedContents) {
    const feature = listingFeature(child);
    if (feature && !changed.has(feature)) add(feature, child);
  }
  for (const [feature, values] of changed) {
    if (feature.containment) for (const value of values) if (isObject(value)) add(feature, value);
  }
  return [...byFeature.values(), unlisted].flat();
}

/** Like `instanceof EObject`, for modules that the class itself imports. */
export function isObject(value: unknown): value is EObject {
  return typeof value === 'object' && value !== null && 'eClass' in value;
}
