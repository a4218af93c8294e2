// Changes that check their values and keep containment and opposites right. Call them inside `record`.
import { quote } from '../../base/wording.js';
import type { EObject, Value } from '../e-object.js';
import { isEcore, otherViewOf } from '../ecore-objects.js';
import { describeObject } from '../label.js';
import { defaultValue } from '../literals/index.js';
import type { EStructuralFeature } from '../metamodel.js';
import type { ModelResource } from '../storage.js';
import { isObject, listingFeature, NOWHERE } from './object-state.js';
import * as steps from './primitive-changes.js';
import { checkedValue, describeFeature, requireChangeable, requireIndex, requireLive } from './value-check.js';

/** Replaces all that a feature holds. `undefined` unsets it. */
export function setValue(object: EObject, feature: EStructuralFeature, given: unknown): void {
  requireChangeable(object, feature);
  const isNone =
    given === undefined ||
    (given === null && (feature.isReference || (!feature.unsettable && defaultValue(feature) === undefined)));
  const isList = Array.isArray(given) && feature.many;
  if (feature.many && !feature.inferred && !isList && !isNone) {
    throw new TypeError(`${describeFeature(object, feature)} is a list. Pass an array, or use eAdd.`);
  }
  const values = (isNone ? [] : isList ? given : [given]).map((value) => checkedValue(object, feature, value));
  const wanted = new Set(values);
  if (wanted.size < values.length && isUnique(feature)) {
    throw new RangeError(`${describeFeature(object, feature)} holds each value once. Leave out the repeats.`);
  }
  if (feature.container && feature.eOpposite) return setContainer(object, feature.eOpposite, values.at(0));

  const old = new Set(object.values(feature).map(steps.identityOf));
  for (const value of old) if (!wanted.has(value)) release(object, feature, value);
  for (const value of values) if (!old.has(value)) adopt(object, feature, value);
  steps.assign(object, feature, values);
  steps.markEmpty(object, feature, given !== undefined, old.size > 0);
  const otherView = isEcore(object, 'EModelElement') ? object.feature(otherViewOf(feature.name) ?? '') : undefined;
  if (otherView && values.length > 0) setValue(object, otherView, undefined);
}

/** Does nothing, and returns false, if the list holds each value once and has this one. */
export function addValue(object: EObject, feature: EStructuralFeature, given: unknown, index?: number): boolean {
  requireList(object, feature);
  const slot = { object, feature };
  const value = checkedValue(object, feature, given);
  if (isUnique(feature) && steps.holds(slot, value)) return false;
  requireIndex(index ?? 0, object.values(feature).length + 1);
  adopt(object, feature, value);
  steps.insertAt(slot, index ?? object.values(feature).length, value);
  return true;
}

/** Removes the first occurrence, also from a single-valued feature. False if there is none. */
export function removeValue(object: EObject, feature: EStructuralFeature, given: unknown): boolean {
  requireChangeable(object, feature);
  const value = isObject(given) ? given.resolved : checkedValue(object, feature, given);
  if (steps.indexIn({ object, feature }, value) < 0) return false;
  if (feature.container) {
    detach(object);
  } else {
    take({ object, feature }, value);
    release(object, feature, value);
  }
  return true;
}

/** Takes the targets out of a feature in one pass, whatever the metamodel allows users to change. */
export function dropTargets(object: EObject, feature: EStructuralFeature, targets: ReadonlySet<Value>): void {
  const values = object.values(feature);
  const held = values.map(steps.identityOf);
  const kept = values.filter((_, index) => !targets.has(held[index]));
  steps.assign(object, feature, kept);
  if (kept.length < values.length) steps.markEmpty(object, feature, feature.many);
  for (const target of held) if (targets.has(target)) release(object, feature, target);
}

export function moveValue(slot: steps.Slot, from: number, to: number): void {
  if (slot.object) requireList(slot.object, slot.feature);
  for (const index of [from, to]) requireIndex(index, steps.valuesIn(slot).length);
  steps.moveWithin(slot, from, to);
}

export function changeXmiId(object: EObject, id: string | undefined): void {
  requireLive(object);
  if (id !== undefined && !/^[^\s/#][^\s#]*$/.test(id)) {
    throw new RangeError(`${quote(id)} cannot be an ID. Use a name with no blank, no '#' and no leading '/'.`);
  }
  if (id !== object.xmiId) steps.setXmiId(object, id ?? null);
}

/** Takes the object from its container or its resource. References to it stay. */
export function detach(object: EObject): void {
  requireLive(object);
  const { eContainer } = object;
  const feature = listingFeature(object);
  const resource = eContainer ? undefined : object.eResource;
  if (eContainer && feature) take({ object: eContainer, feature }, object);
  else if (resource) take({ resource }, object);
  else return;
  steps.setPlace(object, NOWHERE);
}

export function addRoot(resource: ModelResource, object: EObject, index?: number): void {
  if (object.eResource === resource && !object.eContainer) return;
  requireIndex(index ?? 0, resource.roots.length + 1);
  detach(object);
  placeAtTop(resource, object, index);
}

/** Stores a child in another document. Its container still lists it, and is written with an href to it. */
export function storeAsRoot(object: EObject, resource: ModelResource): void {
  requireLive(object);
  if (!object.eContainer) return addRoot(resource, object);
  const feature = listingFeature(object);
  if (feature) steps.keepValues(object.eContainer, feature);
  placeAtTop(resource, object);
}

/** Brings a child that is the root of another document into the text of the container that lists it. */
export function storeInContainer(container: EObject, feature: EStructuralFeature, object: EObject): void {
  const values = container.values(feature).map((value) => (steps.identityOf(value) === object ? object : value));
  if (!values.includes(object)) {
    throw new RangeError(`${describeFeature(container, feature)} does not hold ${describeObject(object)}.`);
  }
  adopt(container, feature, object);
  steps.keepValues(container, feature, values);
}

function placeAtTop(resource: ModelResource, object: EObject, index = resource.roots.length): void {
  steps.setPlace(object, { resource });
  steps.insertAt({ resource }, index, object);
  resource.identify(object);
}

function isUnique(feature: EStructuralFeature): boolean {
  return feature.containment || feature.eOpposite !== undefined || (feature.unique && !feature.inferred);
}

function requireList(object: EObject, feature: EStructuralFeature): void {
  requireChangeable(object, feature);
  if (!feature.many) throw new TypeError(`${describeFeature(object, feature)} holds one value. Use eSet.`);
}

function setContainer(object: EObject, containment: EStructuralFeature, container: Value | undefined): void {
  if (!isObject(container)) {
    if (object.eContainingFeature === containment) detach(object);
  } else if (containment.many) addValue(container, containment, object);
  else setValue(container, containment, object);
}

function take(slot: steps.Slot, value: Value): void {
  const index = steps.indexIn(slot, value);
  if (index < 0) return;
  steps.removeAt(slot, index);
  // As in EMF, a list that loses its last value is still set.
  if (slot.object) steps.markEmpty(slot.object, slot.feature, slot.feature.many);
}

/** The other side of a value's leaving a feature. */
function release(object: EObject, feature: EStructuralFeature, value: Value): void {
  if (!isObject(value) || value.eIsProxy) return;
  if (!feature.containment) {
    if (feature.eOpposite && !isOwnOpposite(object, feature, value)) {
      take({ object: value, feature: feature.eOpposite }, object);
    }
  } else if (value.eContainer === object) steps.setPlace(value, NOWHERE);
}

/** The other side of a value's entering a feature. */
function adopt(object: EObject, feature: EStructuralFeature, value: Value): void {
  if (!isObject(value)) return;
  if (feature.containment) {
    for (let above: EObject | undefined = object; above; above = above.eContainer) {
      if (above === value) throw new RangeError(`${describeObject(value)} cannot be put inside itself.`);
    }
    detach(value);
    steps.setPlace(value, { container: object, feature });
    return object.eResource?.identify(value);
  }
  const opposite = feature.eOpposite;
  if (!opposite || value.eIsProxy || isOwnOpposite(object, feature, value)) return;
  const slot = { object: value, feature: opposite };
  if (steps.holds(slot, object)) return;
  const rival = opposite.many ? undefined : value.objects(opposite.name).at(-1);
  if (rival && !rival.eIsProxy) take({ object: rival, feature }, value);
  steps.insertAt(slot, value.values(opposite).length, object);
}

function isOwnOpposite(object: EObject, feature: EStructuralFeature, value: EObject): boolean {
  return value === object && feature.eOpposite === feature;
}
