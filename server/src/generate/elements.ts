// What generators and diagrams ask of Ecore's objects.
import type { EObject } from '../model/e-object.js';
import { headOf, isEcore } from '../model/ecore-objects.js';
import { ECORE_NS, GEN_MODEL_NS } from '../model/metamodel.js';

/** A type where it is used. It reads alike whether the document has `eType` or `eGenericType`. */
export interface TypeUse {
  /** A classifier or a type parameter. A wildcard has none. */
  readonly head?: EObject;
  readonly typeArguments: readonly TypeUse[];
  readonly upperBound?: TypeUse;
  readonly lowerBound?: TypeUse;
}

/** Types are read and written recursively, so deeper ones are cut off with a wildcard. */
const DEEPEST_TYPE = 64;

export function nameOf(element: EObject): string {
  return element.text('name') ?? '';
}

/** Diagrams are also drawn of broken text, where an element may be of no known class. */
function settingOf(element: EObject, feature: string): unknown {
  return element.feature(feature) && element.eGet(feature);
}

export function isOn(element: EObject, flag: string): boolean {
  return settingOf(element, flag) === true;
}

export function isMany(typedElement: EObject): boolean {
  const upperBound = Number(settingOf(typedElement, 'upperBound'));
  return upperBound > 1 || upperBound === -1;
}

/** As UML writes it: `1`, `0..1`, `1..*`. */
export function multiplicityOf(typedElement: EObject): string {
  const [lower, upper] = ['lowerBound', 'upperBound'].map((bound) => Number(settingOf(typedElement, bound)) || 0);
  return lower === upper ? `${lower}` : `${lower}..${upper < 0 ? '*' : upper}`;
}

function readGenericType(genericType: EObject, depth = 0): TypeUse {
  if (depth > DEEPEST_TYPE) return { typeArguments: [] };
  const read = (feature: string): TypeUse[] =>
    genericType.objects(feature).map((part) => readGenericType(part, depth + 1));
  return {
    head: headOf(genericType),
    typeArguments: read('eTypeArguments'),
    upperBound: read('eUpperBound').at(0),
    lowerBound: read('eLowerBound').at(0),
  };
}

function readBothViews(element: EObject, plain: string, generic: string): TypeUse[] {
  const generics = element.objects(generic).map((type) => readGenericType(type));
  const heads = new Set(generics.map(({ head }) => head));
  const others = element.objects(plain).filter((head) => !heads.has(head));
  return [...others.map((head) => ({ head, typeArguments: [] })), ...generics];
}

/** Undefined for an operation that returns nothing. */
export function typeUseOf(typedElement: EObject): TypeUse | undefined {
  return readBothViews(typedElement, 'eType', 'eGenericType').at(-1);
}

export function superTypeUsesOf(eClass: EObject): TypeUse[] {
  return readBothViews(eClass, 'eSuperTypes', 'eGenericSuperTypes');
}

export function exceptionUsesOf(operation: EObject): TypeUse[] {
  return readBothViews(operation, 'eExceptions', 'eGenericExceptions');
}

export function boundsOf(typeParameter: EObject): TypeUse[] {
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

/** A type as Ecore's editors show it: `Box<? extends Item>`. `open` is the bracket, for formats that escape it. */
export function typeText(type: TypeUse, show: (head: EObject) => string = headText, open = '<'): string {
  const { head, typeArguments, upperBound, lowerBound } = type;
  const text = (part: TypeUse): string => typeText(part, show, open);
  if (!head) return upperBound ? `? extends ${text(upperBound)}` : lowerBound ? `? super ${text(lowerBound)}` : '?';
  return show(head) + (typeArguments.length > 0 ? `${open}${typeArguments.map(text).join(', ')}>` : '');
}

/** Its name. A type that cannot be found goes by the end of its href. */
export function headText(head: EObject): string {
  return head.eIsProxy ? (head.eProxyURI?.fragment?.split('/').at(-1) ?? '?') : nameOf(head);
}

/** Its name with its type parameters: `Map<K, V>`. */
export function declaredName(element: EObject): string {
  const parameters = element.objects('eTypeParameters').map(nameOf);
  return headText(element) + (parameters.length > 0 ? `<${parameters.join(', ')}>` : '');
}

export function namespaceOf(classifier: EObject): string | undefined {
  return classifier.eContainer?.text('nsURI');
}

/** Whether it is Ecore's own classifier of that name, in any copy of Ecore. */
export function isEcoreType(type: EObject | undefined, name: string): boolean {
  return type !== undefined && nameOf(type) === name && namespaceOf(type) === ECORE_NS;
}

export function isGenModel(object: EObject): boolean {
  return object.eClass.conformsTo(`${GEN_MODEL_NS}#GenModel`);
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
