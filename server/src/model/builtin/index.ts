import { EClass, EDataType } from '../metamodel.js';
import { ECORE } from './ecore.js';
import { DECLARATIONS, packageOf } from './packages.js';

export { builtinPackage } from './packages.js';

export const BUILTIN_NAMESPACES: readonly string[] = DECLARATIONS.map(({ nsURI }) => nsURI);

export function ecoreClass(name: string): EClass {
  const found = packageOf(ECORE).getEClassifier(name);
  if (found instanceof EClass) return found;
  throw new RangeError(`Ecore has no class '${name}'.`);
}

export function ecoreDataType(name: string): EDataType {
  const found = packageOf(ECORE).getEClassifier(name);
  if (found instanceof EDataType) return found;
  throw new RangeError(`Ecore has no data type '${name}'.`);
}
