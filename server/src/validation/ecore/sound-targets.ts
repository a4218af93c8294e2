// The rules judge only the Ecore objects that were found and are of the right class, and name them in messages.
import { quote } from '../../base/wording.js';
import type { EObject } from '../../model/e-object.js';
import { erasureOf, isEcore, nameOf, typeOf } from '../../model/ecore-objects.js';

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

/** Its name in quotes, for a message. */
export function named(element: EObject): string {
  const name = nameOf(element);
  return name ? quote(name) : `(unnamed ${element.eClass.name})`;
}

/** `'Book.title'`, for a message. */
export function qualified(member: EObject): string {
  const owner = member.eContainer && nameOf(member.eContainer);
  return owner ? quote(`${owner}.${nameOf(member)}`) : named(member);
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
