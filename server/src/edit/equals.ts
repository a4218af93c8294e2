import { isObject } from '../model/change/object-state.js';
import type { EObject, FeatureMapEntry, Value } from '../model/e-object.js';
import { ownFeaturesOf } from './copy.js';

/**
 * Whether two objects are alike, as `EcoreUtil.equals` judges it: they have one class and equal values, and the objects
 * that they hold or refer to pair off and are alike in turn. Containers and `xmi:id`s do not count.
 */
export function equals(a: EObject, b: EObject): boolean {
  const partners = new Map<EObject, EObject>();
  const taken = new Set<EObject>();
  const pending: [Value, Value][] = [[a, b]];
  for (const [left, right] of pending) {
    if (isObject(left) && isObject(right)) {
      const [one, other] = [left.resolved, right.resolved];
      if (partners.get(one) === other) continue;
      if (partners.has(one) || taken.has(other)) return false;
      if (one.eIsProxy || other.eIsProxy) {
        if (one.eProxyURI?.toString() === other.eProxyURI?.toString()) continue;
        return false;
      }
      partners.set(one, other);
      taken.add(other);
      if (one !== other && !pairValues(one, other, pending)) return false;
    } else if (isEntry(left) && isEntry(right)) {
      if (left.feature?.name !== right.feature?.name) return false;
      pending.push([left.value, right.value]);
    } else if (!Object.is(left, right)) return false;
  }
  return true;
}

/** Adds the pairs of values that must be equal. False if the objects differ whatever those are. */
function pairValues(one: EObject, other: EObject, pairs: [Value, Value][]): boolean {
  const isSameClass = one.eClass.inferred
    ? one.eClass.name === other.eClass.name && one.eClass.ePackage.nsURI === other.eClass.ePackage.nsURI
    : one.eClass.key === other.eClass.key;
  if (!isSameClass) return false;
  // A feature map adds mixed text and order. It is read from the text, so it is out of date in a changed object.
  const maps = one.state?.values || other.state?.values ? [] : one.features.filter(({ isFeatureMap }) => isFeatureMap);
  const features = [...ownFeaturesOf(one), ...ownFeaturesOf(other), ...maps];
  for (const name of new Set(features.map((feature) => feature.name))) {
    const [lefts, rights] = [one, other].map((object) => settingOf(object, name));
    if (lefts?.length !== rights?.length) return false;
    lefts?.forEach((value, index) => pairs.push([value, rights?.[index] ?? null]));
  }
  return true;
}

/** Undefined if the feature is not set. */
function settingOf(object: EObject, name: string): readonly Value[] | undefined {
  const feature = object.feature(name);
  return feature && object.eIsSet(feature) ? object.values(feature) : undefined;
}

function isEntry(value: Value): value is FeatureMapEntry {
  return typeof value === 'object' && value !== null && !isObject(value);
}
