import { quote } from '../../base/wording.js';
import { EClass, type EStructuralFeature } from '../../model/metamodel.js';
import type { Problem } from '../diagnostic.js';

/** The class that the feature needs, if we can be sure that `actual` is not one. */
export function unmetType(feature: EStructuralFeature | undefined, actual: EClass): EClass | undefined {
  const expected = feature?.eType;
  return expected instanceof EClass && !expected.isSuperTypeOf(actual) && !actual.incomplete ? expected : undefined;
}

/** Why EMF could not make an object of this class as a value of this feature. */
export function creationProblem(
  eClass: EClass,
  feature: EStructuralFeature | undefined,
  isNamed: boolean,
): Problem | undefined {
  // An interface that is not abstract is the metamodel's problem: EMF makes objects of it.
  if (eClass.abstract) {
    const advice = isNamed ? 'Name one of its concrete subclasses.' : 'Give the type of a concrete subclass.';
    return { code: 'unknown-class', message: `Class ${quote(eClass.name)} is abstract. ${advice}` };
  }
  const expected = unmetType(feature, eClass);
  if (!feature || !expected) return undefined;
  const needs = `Feature ${quote(feature.name)} takes ${quote(expected.name)}`;
  return {
    code: 'wrong-type',
    message: `${needs}, and ${quote(eClass.name)} is not one. Use that class or a subclass.`,
  };
}
