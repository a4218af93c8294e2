import type { EObject } from '../model/e-object.js';
import { isEcore } from '../model/ecore-objects.js';

/** The Ecore element whose name a generator model's element goes by. */
export function wrappedBy(object: EObject): EObject | undefined {
  if (isEcore(object, 'EModelElement')) return undefined;
  const wrapping = object.features.filter(({ name, isReference }) => isReference && name.startsWith('ecore'));
  return wrapping
    .flatMap(({ name }) => object.objects(name))
    .find((each) => !each.eIsProxy && isEcore(each, 'ENamedElement'));
}
