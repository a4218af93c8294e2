import { readDocumentText } from '../../resource/document-text.js';
import type { ResourceSet } from '../../resource/resource-set.js';
import type { URI } from '../../uri/uri.js';
import { NarrowText } from '../../xml/narrow-text.js';
import { scanXml } from '../../xml/scanner.js';

/** A shorter text loads within a slice, metamodels aside. */
const LONG_TEXT = 2 ** 18;
const HEAD_CHARACTERS = 2 ** 14;
const NAMESPACE = /\sxmlns(?::[^\s=]+)?="([^"]*)"/g;

/**
 * Loads a closed document. For a long one, it yields after reading, after scanning and after each metamodel.
 * False if somebody else has loaded it meanwhile.
 */
export function* loadInSteps(set: ResourceSet, uri: URI): Generator<void, boolean> {
  const text = readDocumentText(set.uriConverter, uri);
  const narrowed = text.narrowed ?? NarrowText.of(text.text);
  const isLong = narrowed.length >= LONG_TEXT;
  if (isLong) yield;
  const tree = scanXml(narrowed, set.uriConverter.limits);
  for (const [, nsURI] of isLong ? narrowed.slice(0, HEAD_CHARACTERS).matchAll(NAMESPACE) : []) {
    yield;
    const metamodel = set.packages.documentOf(nsURI, uri);
    if (metamodel) set.documentAt(metamodel.uri);
  }
  if (isLong) yield;
  const resource = set.resourceAt(uri) ?? set.createResource(uri);
  if (resource.isLoaded) return false;
  resource.load({ stored: text, tree });
  return true;
}
