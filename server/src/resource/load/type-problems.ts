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
  const fact = `${needs}, and ${quote(eClass.name)} is not one.`;
  return wrongType(expected, eClass, fact, 'Use that class or a subclass.');
}

/** Only a warning where two versions of one metamodel meet, as tools migrate such documents before they load them. */
export function wrongType(expected: EClass, actual: EClass, fact: string, advice: string): Problem {
  const { name, nsURI } = expected.ePackage;
  const twin = [actual, ...actual.eAllSuperTypes].find(
    (each) => each.name === expected.name && each.ePackage.name === name,
  );
  if (!twin) return { code: 'wrong-type', message: `${fact} ${advice}` };
  const versions = `It is the ${quote(twin.name)} of ${quote(twin.ePackage.nsURI)}, not that of ${quote(nsURI)}.`;
  const message = `${fact} ${versions} Migrate the document, unless its tool does.`;
  return { code: 'wrong-type', severity: 'warning', message };
}
