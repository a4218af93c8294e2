import { isUtf8 } from 'node:buffer';
import type { Limits } from '../../io/limits.js';
import { scanXml } from '../../xml/scanner.js';
import { DOCUMENT, type XmlTree } from '../../xml/xml-tree.js';

const UTF_8_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

export function isEcoreFile(path: string): boolean {
  return /\.ecore$/i.test(path);
}

/** The nsURI of each package in the text of an .ecore file, subpackages included. */
export function declaredNamespaces(text: string, limits?: Limits): string[] {
  const tree = scanXml(text, limits);
  const namespaces = new Set<string>();
  for (let element = DOCUMENT + 1; element < tree.elementCount; element++) {
    if (!isPackage(tree, element)) continue;
    const nsURI = tree.attributeValue(element, 'nsURI') ?? nsURIElementText(tree, element);
    if (nsURI) namespaces.add(nsURI);
  }
  return [...namespaces];
}

/**
 * A document of only the few tags that mention an nsURI, which spares decoding and scanning megabytes of classes.
 * Undefined unless the file is as EMF writes it: in UTF-8, and with nothing but tags.
 */
export function namespaceTagsIn(bytes: Buffer): string | undefined {
  if (bytes.toString('latin1', 0, UTF_8_DECLARATION.length) !== UTF_8_DECLARATION) return undefined;
  if (['<!', '<?', '<nsURI'].some((landmark) => bytes.includes(landmark, 1))) return undefined;
  const tags: Buffer[] = [Buffer.from('<tags>')];
  for (let at = bytes.indexOf('nsURI'), end; at >= 0; at = bytes.indexOf('nsURI', end)) {
    end = bytes.indexOf('<', at);
    if (end < 0) end = bytes.length;
    tags.push(bytes.subarray(bytes.lastIndexOf('<', at), end));
  }
  const joined = Buffer.concat(tags);
  return isUtf8(joined) ? joined.toString() : undefined;
}

function isPackage(tree: XmlTree, element: number): boolean {
  const type = tree.attributeValue(element, 'xsi:type') ?? tree.attributeValue(element, 'xmi:type');
  return /(^|:)(EPackage|eSubpackages)$/.test(tree.name(element)) || /(^|:)EPackage$/.test(type ?? '');
}

function nsURIElementText(tree: XmlTree, element: number): string | undefined {
  const [child] = tree.childrenNamed(element, 'nsURI');
  return child === undefined ? undefined : tree.textOf(child).trim();
}
