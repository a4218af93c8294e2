import type { URI } from '../../uri/uri.js';
import { EClass, EDataType } from '../metamodel.js';
import { ecoreText } from './ecore-text.js';
import { ECORE } from './ecore.js';
import { genModelText } from './genmodel-text.js';
import { DECLARATIONS, declarationOf, packageOf } from './packages.js';

export { builtinPackage } from './packages.js';

export const BUILTIN_NAMESPACES: readonly string[] = DECLARATIONS.map(({ nsURI }) => nsURI);

/** A built-in package as an `.ecore` document, for references to lead into. */
export function builtinText(nsURI: string): string {
  const declaration = declarationOf(nsURI);
  if (!declaration) throw new RangeError(`No package is built in for the namespace ${nsURI}.`);
  return ecoreText(declaration);
}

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

export interface BuiltinDocument {
  /** The same for every spelling of its URI: a package's namespace, or a generator model's `platform:/plugin` URI. */
  readonly key: string;
  text(): string;
}

/** The stand-in for a model file of EMF's own plug-ins, wherever the URI expects that plug-in to be. */
export function builtinDocument(uri: URI): BuiltinDocument | undefined {
  if (uri.segments.at(-2) !== 'model') return undefined;
  const [plugin, , file] = uri.segments.slice(-3);
  for (const declaration of DECLARATIONS) {
    if (plugin !== declaration.plugin) continue;
    if (file === `${declaration.prefix}.ecore`) return { key: declaration.nsURI, text: () => ecoreText(declaration) };
    if (file === `${declaration.prefix}.genmodel`) {
      return { key: `platform:/plugin/${plugin}/model/${file}`, text: () => genModelText(declaration) };
    }
  }
  return undefined;
}
