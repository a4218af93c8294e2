import { quote } from '../../base/wording.js';
import type { EObject, Value } from '../e-object.js';
import { describeObject } from '../label.js';
import { literalProblem, parseLiteral, printLiteral, type DataValue } from '../literals/index.js';
import { EClass, EDataType, EEnum, type EStructuralFeature } from '../metamodel.js';
import { isObject } from './object-state.js';

export function describeFeature(object: EObject, feature: EStructuralFeature): string {
  return `${quote(feature.name)} of ${describeObject(object)}`;
}

export function requireLive(object: EObject): void {
  if (!object.eIsProxy) return;
  throw new TypeError(`${object.eProxyURI} is a proxy, which cannot be changed. Get the object from its resource.`);
}

export function requireChangeable(object: EObject, feature: EStructuralFeature): void {
  requireLive(object);
  if (feature.isFeatureMap) {
    throw new TypeError(`${describeFeature(object, feature)} is a feature map. Change the features that it groups.`);
  }
  // XML Schema's elements are derived from feature maps, and yet are what a file holds.
  if (!feature.changeable || (feature.derived && feature.transient && feature.metaData.kind === undefined)) {
    throw new TypeError(`${describeFeature(object, feature)} is derived or not changeable. Change what it comes from.`);
  }
}

export function requireIndex(index: number, count: number): void {
  if (Number.isInteger(index) && index >= 0 && index < count) return;
  throw new RangeError(`There is no position ${index}. ${count > 0 ? `Use 0 to ${count - 1}.` : 'The list is empty.'}`);
}

/** The value as the feature holds it, which is as it would be read back. Throws if it is of the wrong type. */
export function checkedValue(object: EObject, feature: EStructuralFeature, value: unknown): Value {
  const type = object.eClass.getFeatureType(feature);
  const refuse = (why: string): never => {
    throw new TypeError(`${describeFeature(object, feature)} cannot hold ${describeValue(value)}. ${why}`);
  };
  if (isObject(value)) {
    if (!feature.isReference) return refuse('It is an attribute.');
    const target = value.resolved;
    const fits = !(type instanceof EClass) || target.eClass.incomplete || type.isSuperTypeOf(target.eClass);
    return fits ? target : refuse(`It takes objects of class ${type.name}.`);
  }
  if (feature.isReference && (!feature.inferred || feature.containment)) return refuse('It takes objects.');
  if (value === null) return null;
  if (!isDataValue(value)) return refuse('It takes a string, a number, a bigint or a boolean.');
  if (!(type instanceof EDataType)) return String(value);
  const literal = printLiteral(type, value);
  const problem = literalProblem(type, literal);
  if (problem !== undefined) return refuse(problem);
  const stored = parseLiteral(type, literal);
  const isKnownType =
    typeof stored !== 'string' || type instanceof EEnum || type.instanceClassName === 'java.lang.String';
  const kindOf = (each: DataValue): string => (typeof each === 'bigint' ? 'number' : typeof each);
  return !isKnownType || kindOf(stored) === kindOf(value) ? stored : refuse(`It takes a ${typeof stored}.`);
}

function isDataValue(value: unknown): value is DataValue {
  return ['string', 'number', 'bigint', 'boolean'].includes(typeof value);
}

export function describeValue(value: unknown): string {
  if (isObject(value)) return describeObject(value);
  return typeof value === 'string' ? quote(value) : Array.isArray(value) ? 'a list' : String(value);
}
