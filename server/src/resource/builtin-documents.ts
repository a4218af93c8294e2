// The built-in packages as documents, for references to lead into.
import { withoutBundleVersion } from '../io/mapping/platform.js';
import { BUILTIN_NAMESPACES } from '../model/builtin/index.js';
import { DECLARATIONS, declarationOf } from '../model/builtin/packages.js';
import type { URI } from '../uri/uri.js';
import { ecoreText } from './builtin/ecore-text.js';
import { genModelText } from './builtin/genmodel-text.js';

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
    if (withoutBundleVersion(plugin) !== declaration.plugin) continue;
    if (file === `${declaration.prefix}.ecore`) return { key: declaration.nsURI, text: () => ecoreText(declaration) };
    if (file === `${declaration.prefix}.genmodel`) {
      return { key: `platform:/plugin/${declaration.plugin}/model/${file}`, text: () => genModelText(declaration) };
    }
  }
  return undefined;
}

/** The text of the document that we supply under exactly this URI, if we do. */
export function builtinTextAt(uri: URI): string | undefined {
  const key = uri.toString();
  const declaration = declarationOf(key);
  if (declaration) return ecoreText(declaration);
  const document = builtinDocument(uri);
  return document?.key === key ? document.text() : undefined;
}

export function isBuiltin(uri: URI): boolean {
  const key = uri.toString();
  return BUILTIN_NAMESPACES.includes(key) || builtinDocument(uri)?.key === key;
}
