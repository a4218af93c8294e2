// The smallest changes. Each knows its inverse, and none looks after containment or opposites.
import type { Notification } from './notification.js';
import type { EObject, Value } from '../e-object.js';
import type { EStructuralFeature } from '../metamodel.js';
import type { ModelResource } from '../storage.js';
import { noteStep } from './undo-log.js';
import { canBeSetEmpty, countsOf, isObject, isSetEmpty, stateOf, type Place } from './object-state.js';

/** A feature of an object, or the roots of a resource. */
export type Slot =
  | { readonly object: EObject; readonly feature: EStructuralFeature }
  | { readonly resource: ModelResource; readonly object?: undefined; readonly feature?: undefined };

type Details = Pick<Notification, 'kind' | 'oldValue' | 'newValue' | 'position'>;

function notificationOf(slot: Slot, details: Details): Notification | undefined {
  if (!slot.object) return { resource: slot.resource, feature: 'contents', ...details };
  const resource = slot.object.eResource;
  return resource && { resource, ...slot, ...details };
}

export function valuesIn(slot: Slot): readonly Value[] {
  return slot.object ? slot.object.values(slot.feature) : slot.resource.roots;
}

/** What a value is compared by. */
export function identityOf(value: Value): Value {
  return isObject(value) ? value.resolved : value;
}

/** Quick also when a long list is filled one value at a time. */
export function holds(slot: Slot, value: Value): boolean {
  const values = valuesIn(slot);
  const state = slot.object?.state;
  if (!state) return indexIn(slot, value) >= 0;
  // A member can come to stand for the value only when the value's own set loads a resource again.
  const counts = isObject(value) ? countsOf(value) : undefined;
  let members = (state.members ??= new WeakMap()).get(values);
  if (!members || (counts && (members.counts !== counts || members.unloads !== counts.unloads))) {
    members = { values: new Set(values.map(identityOf)), counts, unloads: counts?.unloads };
    state.members.set(values, members);
  }
  return members.values.has(value);
}

/** Outdates the caches of the resource set where something was changed. */
function countChange({ object, resource }: { object?: EObject; resource?: ModelResource }): void {
  const counts = object ? countsOf(object) : resource?.counts;
  if (counts) counts.changes++;
}

export function indexIn(slot: Slot, value: Value): number {
  const values = valuesIn(slot);
  const index = values.indexOf(value);
  return index >= 0 ? index : values.findIndex((each) => Object.is(identityOf(each), value));
}

function swapValues(object: EObject, feature: EStructuralFeature, values: Value[] | undefined, tell: boolean): void {
  const changed = (stateOf(object).values ??= new Map<EStructuralFeature, Value[]>());
  const before = changed.get(feature);
  const current = (): unknown => (feature.many ? [...object.values(feature)] : object.values(feature).at(-1));
  const oldValue = tell ? current() : undefined;
  if (values) changed.set(feature, values);
  else changed.delete(feature);
  countChange({ object });
  const details = tell ? ({ kind: 'set', oldValue, newValue: current() } as const) : undefined;
  noteStep(() => swapValues(object, feature, before, tell), details && notificationOf({ object, feature }, details));
}

/** Holds a feature's values apart from the text. The model stays the same, so nobody is told. */
export function keepValues(
  object: EObject,
  feature: EStructuralFeature,
  values = [...object.values(feature)],
): Value[] {
  swapValues(object, feature, values, false);
  return values;
}

function editableValues(slot: Slot): Value[] {
  if (!slot.object) return slot.resource.editableRoots();
  return slot.object.state?.values?.get(slot.feature) ?? keepValues(slot.object, slot.feature);
}

export function assign(object: EObject, feature: EStructuralFeature, values: readonly Value[]): void {
  const old = object.values(feature);
  const isSame = (value: Value, index: number): boolean => Object.is(identityOf(value), identityOf(old[index]));
  if (old.length !== values.length || !values.every(isSame)) swapValues(object, feature, [...values], true);
}

/** Says whether a feature that holds nothing counts as set. Nobody is told if `isQuiet`. */
export function markEmpty(object: EObject, feature: EStructuralFeature, isSet: boolean, isQuiet = true): void {
  if (!canBeSetEmpty(feature) || object.values(feature).length > 0 || isSetEmpty(object, feature) === isSet) return;
  editableValues({ object, feature });
  swapMark(object, feature, isSet, isQuiet);
}

function swapMark(object: EObject, feature: EStructuralFeature, isSet: boolean | undefined, isQuiet: boolean): void {
  const marks = (stateOf(object).setEmpty ??= new Map<EStructuralFeature, boolean>());
  const before = marks.get(feature);
  if (isSet === undefined) marks.delete(feature);
  else marks.set(feature, isSet);
  countChange({ object });
  const notification = isQuiet ? undefined : notificationOf({ object, feature }, { kind: 'set' });
  noteStep(() => swapMark(object, feature, before, isQuiet), notification);
}

export function insertAt(slot: Slot, position: number, value: Value): void {
  if (slot.object && !slot.feature.many) return assign(slot.object, slot.feature, [value]);
  const values = editableValues(slot);
  values.splice(position, 0, value);
  slot.object?.state?.members?.get(values)?.values.add(identityOf(value));
  countChange(slot);
  noteStep(() => removeAt(slot, position), notificationOf(slot, { kind: 'add', newValue: value, position }));
}

export function removeAt(slot: Slot, position: number): void {
  if (slot.object && !slot.feature.many) return assign(slot.object, slot.feature, []);
  const values = editableValues(slot);
  const [value] = values.splice(position, 1);
  slot.object?.state?.members?.delete(values);
  countChange(slot);
  noteStep(() => insertAt(slot, position, value), notificationOf(slot, { kind: 'remove', oldValue: value, position }));
}

/** As in EMF, the notification's old value is the old position. */
export function moveWithin(slot: Slot, from: number, position: number): void {
  if (from === position) return;
  const values = editableValues(slot);
  const [newValue] = values.splice(from, 1);
  values.splice(position, 0, newValue);
  countChange(slot);
  const notification = notificationOf(slot, { kind: 'move', oldValue: from, newValue, position });
  noteStep(() => moveWithin(slot, position, from), notification);
}

export function setPlace(object: EObject, place: Place | undefined): void {
  const state = stateOf(object);
  const before = state.place;
  countChange({ object });
  state.place = place;
  countChange({ object });
  noteStep(() => setPlace(object, before));
}

export function setXmiId(object: EObject, id: string | null | undefined): void {
  const state = stateOf(object);
  const [before, oldValue, resource] = [state.xmiId, object.xmiId, object.eResource];
  state.xmiId = id;
  countChange({ object });
  const notification: Notification | undefined = resource && {
    resource,
    object,
    feature: 'xmiId',
    kind: 'set',
    oldValue,
    newValue: object.xmiId,
  };
  noteStep(() => setXmiId(object, before), notification);
}
