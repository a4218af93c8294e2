import { LABEL_ATTRIBUTES } from './dialects.js';
import type { EObject } from './e-object.js';

/** What people call the object, if it has a name. */
export function nameOf(object: EObject): string | undefined {
  for (const attribute of LABEL_ATTRIBUTES) {
    const name = object.text(attribute);
    if (name) return name;
  }
  return undefined;
}

/** Shortens a user's text to one line of a message, in quotes. */
export function quote(text: string): string {
  const line = text.length > 200 ? `${text.slice(0, 200).toWellFormed()}…` : text;
  return `'${line.replace(/[\r\n\t]+/g, ' ')}'`;
}

/** The object's class and name, for a message: `State 'idle'`. */
export function describeObject(object: EObject): string {
  const name = nameOf(object);
  return name === undefined ? object.eClass.name : `${object.eClass.name} ${quote(name)}`;
}
