// Reads the objects of an .ecore document, for loading, validating and generating alike. Broken ones never throw.
import { memoize } from '../base/groups.js';
import type { EObject } from './e-object.js';
import { defaultValue } from './literals/index.js';
import { ECORE_NS, ecoreKey, GEN_MODEL_NS } from './metamodel.js';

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

export const MAP_ENTRY = 'java.util.Map$Entry';

/** A classifier with its arguments, a type parameter or a wildcard. It reads alike whether the document has `eType` or `eGenericType`. */
export interface Type {
  /** A wildcard has none. */
  readonly head: EObject | undefined;
  readonly typeArguments: readonly Type[];
  readonly upperBound?: Type;
  readonly lowerBound?: Type;
}

/** Types are read and written recursively, so deeper ones are cut off with a wildcard. */
const DEEPEST_TYPE = 64;

/** A key that is joined anew must be hashed anew. */
const keyOf = memoize(ecoreKey);

/** Whether the object is an instance of the Ecore class with that name. */
export function isEcore(object: EObject, className: string): boolean {
  return object.eClass.conformsTo(keyOf(className));
}

export function nameOf(element: EObject): string {
  return element.text('name') ?? '';
}

/** The attribute's value or its default. Undefined if the element has no such attribute. */
function settingOf(element: EObject, name: string): unknown {
  const feature = element.feature(name);
  return feature && (element.values(feature).at(-1) ?? defaultValue(feature));
}

export function isOn(element: EObject, flag: string): boolean {
  return settingOf(element, flag) === true;
}

/** NaN where the text is no integer, which fails every comparison. */
export function integerOf(element: EObject, name: 'lowerBound' | 'upperBound' | 'value'): number {
  const value = settingOf(element, name);
  return typeof value === 'number' || element.eClass.inferred ? Number(value) : NaN;
}

export function isMany(typedElement: EObject): boolean {
  const upperBound = integerOf(typedElement, 'upperBound');
  return upperBound > 1 || upperBound === -1;
}

export function instanceTypeName(classifier: EObject): string | undefined {
  return classifier.text('instanceTypeName') ?? classifier.text('instanceClassName');
}

/** Without type arguments. */
export function instanceClassName(classifier: EObject): string | undefined {
  return instanceTypeName(classifier)?.replace(/<.*>/s, '');
}

/** What a document writes for an enum literal. */
export function literalText(literal: EObject): string | undefined {
  return literal.text('literal') ?? literal.text('name');
}

/** As Ecore's editors say it. */
export function keywordOf(eClass: EObject): string {
  return isOn(eClass, 'interface') ? 'interface' : isOn(eClass, 'abstract') ? 'abstract class' : 'class';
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

function readGenericType(genericType: EObject, depth = 0): Type {
  if (depth > DEEPEST_TYPE) return { head: undefined, typeArguments: [] };
  const read = (feature: string): Type[] =>
    genericType.objects(feature).map((part) => readGenericType(part, depth + 1));
  return {
    head: headOf(genericType),
    typeArguments: read('eTypeArguments'),
    upperBound: read('eUpperBound').at(0),
    lowerBound: read('eLowerBound').at(0),
  };
}

function readBothViews(element: EObject, plain: string, generic: string): Type[] {
  const generics = element.objects(generic).map((type) => readGenericType(type));
  const heads = new Set(generics.map(({ head }) => head));
  const others = element.objects(plain).filter((head) => !heads.has(head));
  return [...others.map((head) => ({ head, typeArguments: [] })), ...generics];
}

/** Undefined for an operation that returns nothing. */
export function genericTypeOf(typedElement: EObject): Type | undefined {
  return readBothViews(typedElement, 'eType', 'eGenericType').at(-1);
}

export function genericSuperTypesOf(eClass: EObject): Type[] {
  return readBothViews(eClass, 'eSuperTypes', 'eGenericSuperTypes');
}

export function genericExceptionsOf(operation: EObject): Type[] {
  return readBothViews(operation, 'eExceptions', 'eGenericExceptions');
}

export function boundsOf(typeParameter: EObject): Type[] {
  return typeParameter.objects('eBounds').map((bound) => readGenericType(bound));
}

/** The features that hold a classifier or a type parameter, in any Ecore class. */
const TYPE_FEATURES = ['eType', 'eSuperTypes', 'eExceptions', 'eClassifier', 'eTypeParameter'];

/** Each type that a classifier or one of its parts names, with the part that names it. */
export function* typesNamedIn(classifier: EObject): Iterable<{ user: EObject; type: EObject }> {
  const parts = [classifier];
  for (const user of parts) {
    for (const feature of TYPE_FEATURES) for (const type of user.objects(feature)) yield { user, type };
    for (const part of user.eContents) if (!isEcore(part, 'EAnnotation')) parts.push(part);
  }
}

export function namespaceOf(classifier: EObject): string | undefined {
  return classifier.eContainer?.text('nsURI');
}

/** `nsURI#name`, which is the same in each copy of a metamodel. */
export function qualifiedKeyOf(classifier: EObject): string {
  return `${namespaceOf(classifier)}#${nameOf(classifier)}`;
}

/** Whether it is Ecore's own classifier of that name, in any copy of Ecore. */
export function isEcoreType(type: EObject | undefined, name: string): boolean {
  return type !== undefined && nameOf(type) === name && namespaceOf(type) === ECORE_NS;
}

/** A generator that extends EMF's has a namespace of its own, whose metamodel may be absent. */
export function isGenModel({ eClass }: EObject): boolean {
  return eClass.inferred ? eClass.key.endsWith('/GenModel#GenModel') : eClass.conformsTo(`${GEN_MODEL_NS}#GenModel`);
}

/** The package's containers that are packages, the outermost first, and then itself. */
export function packagePath(ePackage: EObject): EObject[] {
  const path = [];
  for (let at: EObject | undefined = ePackage; at && isEcore(at, 'EPackage'); at = at.eContainer) path.push(at);
  return path.reverse();
}

/** The packages that the roots of an `.ecore` or a `.genmodel` stand for, with their subpackages. */
export function packagesOf(roots: readonly EObject[]): EObject[] {
  const named = roots.flatMap((root) =>
    isGenModel(root) ? root.objects('genPackages').flatMap((genPackage) => genPackage.objects('ecorePackage')) : root,
  );
  const packages = new Set(named);
  for (const ePackage of packages) for (const subpackage of ePackage.objects('eSubpackages')) packages.add(subpackage);
  return [...packages].filter((ePackage) => !ePackage.eIsProxy && isEcore(ePackage, 'EPackage'));
}

export function classifiersOf(ePackage: EObject): EObject[] {
  return ePackage.objects('eClassifiers').filter((classifier) => !classifier.eIsProxy);
}
