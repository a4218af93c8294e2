// What the rules ask of Ecore objects. They read the objects themselves, since compiled classes hide their problems.
import { quote } from '../../base/wording.js';
import type { EObject } from '../../model/e-object.js';
import { erasureOf, isEcore, typeOf } from '../../model/ecore-objects.js';
import { documentOf } from '../../resource/document-objects.js';
import { NONE } from '../../xml/xml-tree.js';

export const MAP_ENTRY = 'java.util.Map$Entry';

/** Keeps TypeScript from concluding that what fails `isSound` is undefined. */
export interface SoundMark {
  readonly eIsProxy: false;
}

/** Whether a target was found and is of the right class. If not, the loader has said so and the rules keep quiet. */
export function isSound(object: EObject | undefined, className: string): object is EObject & SoundMark {
  return object !== undefined && !object.eIsProxy && !object.source?.isDamaged && isEcore(object, className);
}

export function soundObjects(owner: EObject, featureName: string, className: string): EObject[] {
  return owner.objects(featureName).filter((object) => isSound(object, className));
}

/** Straight from the attribute where there is one: `text` would also search the children, of which there may be thousands. */
export function nameIn(object: EObject): string | undefined {
  const document = documentOf(object);
  const { element, reference } = object;
  const feature = object.eClass.getEStructuralFeature('name');
  const attribute = document && feature && !reference ? document.attributeOf(element, feature) : NONE;
  return attribute === NONE ? object.text('name') : document?.tree.value(attribute);
}

/** Its name in quotes, for a message. */
export function named(element: EObject): string {
  const name = nameIn(element);
  return name ? quote(name) : `the unnamed ${element.eClass.name}`;
}

/** `'Book.title'`, for a message. */
export function qualified(member: EObject): string {
  const owner = member.eContainer && nameIn(member.eContainer);
  return owner ? quote(`${owner}.${nameIn(member) ?? ''}`) : named(member);
}

export function flag(element: EObject, name: string): boolean {
  return element.eGet(name) === true;
}

/** NaN where the text is no number, which fails every comparison. */
export function bound(element: EObject, name: 'lowerBound' | 'upperBound'): number {
  const value = element.eGet(name);
  return typeof value === 'number' ? value : NaN;
}

export function isMany(element: EObject): boolean {
  const upper = bound(element, 'upperBound');
  return upper > 1 || upper === -1;
}

/** The classifier that a typed element has after erasure, if it has one that was found. */
export function erasedType(element: EObject): EObject | undefined {
  const type = erasureOf(typeOf(element));
  return isSound(type, 'EClassifier') ? type : undefined;
}

/** Undefined for a feature or operation that lies elsewhere, such as in an annotation. */
export function containingClass(member: EObject): EObject | undefined {
  const { eContainer } = member;
  return isSound(eContainer, 'EClass') ? eContainer : undefined;
}

export function oppositeOf(reference: EObject): EObject | undefined {
  const opposite = reference.objects('eOpposite').at(-1);
  return isSound(opposite, 'EReference') ? opposite : undefined;
}

export function instanceTypeName(classifier: EObject): string | undefined {
  return classifier.text('instanceTypeName') ?? classifier.text('instanceClassName');
}

export function instanceClassName(classifier: EObject): string | undefined {
  return instanceTypeName(classifier)?.replace(/<.*>/s, '');
}
