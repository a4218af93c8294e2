import { BUILTIN_NAMESPACES, builtinDocument, builtinText } from '../model/builtin/index.js';
import type { URI } from '../uri/uri.js';

/** The text of the document that we supply under exactly this URI, if we do. */
export function builtinTextAt(uri: URI): string | undefined {
  const key = uri.toString();
  if (BUILTIN_NAMESPACES.includes(key)) return builtinText(key);
  const document = builtinDocument(uri);
  return document?.key === key ? document.text() : undefined;
}

export function isBuiltin(uri: URI): boolean {
  const key = uri.toString();
  return BUILTIN_NAMESPACES.includes(key) || builtinDocument(uri)?.key === key;
}
