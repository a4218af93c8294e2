import { quote } from '../base/wording.js';
import type { EObject } from './e-object.js';
import { LABEL_ATTRIBUTES } from './identifiers.js';

/** What people call the object, if it has a name. */
export function nameOf(object: EObject): string | undefined {
  for (const attribute of LABEL_ATTRIBUTES) {
    const name = object.text(attribute);
    if (name) return name;
  }
  return undefined;
}

/** The object's class and name, for a message: `State 'idle'`. */
export function describeObject(object: EObject): string {
  const name = nameOf(object);
  return name === undefined ? object.eClass.name : `${object.eClass.name} ${quote(name)}`;
}
