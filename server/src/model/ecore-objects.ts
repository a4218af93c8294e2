// Questions about the objects of an .ecore document.
import type { EObject } from './e-object.js';
import { ecoreKey, GEN_MODEL_NS } from './metamodel.js';

export const EXTENDED_META_DATA = 'http:///org/eclipse/emf/ecore/util/ExtendedMetaData';

/** In Ecore these are two views of one value, and a file holds only one of them. */
export const GENERIC_VIEWS: ReadonlyMap<string, string> = new Map([
  ['eGenericType', 'eType'],
  ['eGenericSuperTypes', 'eSuperTypes'],
  ['eGenericExceptions', 'eExceptions'],
]);

export function otherViewOf(featureName: string): string | undefined {
  return GENERIC_VIEWS.get(featureName) ?? [...GENERIC_VIEWS].find(([, plain]) => plain === featureName)?.[0];
}

/** A key that is joined anew must be hashed anew. */
const ecoreKeys = new Map<string, string>();

/** Whether the object is an instance of the Ecore class with that name. */
export function isEcore(object: EObject, className: string): boolean {
  let key = ecoreKeys.get(className);
  if (!key) ecoreKeys.set(className, (key = ecoreKey(className)));
  return object.eClass.conformsTo(key);
}

/** The details of the element's first annotation with that source. */
export function annotationDetails(element: EObject, source: string): Record<string, string> | undefined {
  const annotation = element.objects('eAnnotations').find((candidate) => candidate.text('source') === source);
  if (!annotation) return undefined;
  return Object.fromEntries(
    annotation.objects('details').map((entry) => [entry.text('key'), entry.text('value') ?? '']),
  );
}

export function documentationOf(element: EObject): string | undefined {
  return annotationDetails(element, GEN_MODEL_NS)?.documentation;
}

/** The classifier or type parameter that an EGenericType names. */
export function headOf(genericType: EObject): EObject | undefined {
  return genericType.objects('eClassifier').at(-1) ?? genericType.objects('eTypeParameter').at(-1);
}

/** The classifier or type parameter of a typed element, from either of its two views: `eType` and `eGenericType`. */
export function typeOf(typedElement: EObject): EObject | undefined {
  const genericType = typedElement.objects('eGenericType').at(-1);
  return genericType ? headOf(genericType) : typedElement.objects('eType').at(-1);
}

/** A type parameter's first bound, followed until it is a classifier. Undefined when it has none. */
export function erasureOf(type: EObject | undefined): EObject | undefined {
  const seen = new Set<EObject>();
  while (type && isEcore(type, 'ETypeParameter') && !type.eIsProxy) {
    if (seen.has(type)) return undefined;
    seen.add(type);
    const bound: EObject | undefined = type.objects('eBounds').at(0);
    type = bound && headOf(bound);
  }
  return type;
}

/** The supertypes of a class, from either view. */
export function superTypesOf(eClass: EObject): EObject[] {
  return [
    ...eClass.objects('eSuperTypes'),
    ...eClass.objects('eGenericSuperTypes').flatMap((type) => headOf(type) ?? []),
  ];
}
