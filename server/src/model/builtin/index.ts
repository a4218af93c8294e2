import { EDataType, type EClass } from '../metamodel.js';
import { ECORE } from './ecore.js';
import { DECLARATIONS, packageOf } from './packages.js';

export { builtinPackage } from './packages.js';

export const BUILTIN_NAMESPACES: readonly string[] = DECLARATIONS.map(({ nsURI }) => nsURI);

export function ecoreClass(name: string): EClass {
  return packageOf(ECORE).getEClass(name);
}

export function ecoreDataType(name: string): EDataType {
  const found = packageOf(ECORE).getEClassifier(name);
  if (found instanceof EDataType) return found;
  throw new RangeError(`Ecore has no data type '${name}'.`);
}
