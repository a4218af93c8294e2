import { isUtf8 } from 'node:buffer';
import type { Limits } from '../../io/limits.js';
import { scanXml } from '../../xml/scanner.js';
import { DOCUMENT, type XmlTree } from '../../xml/xml-tree.js';

const UTF_8_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';
const SECTION_ENDS: Readonly<Record<string, string>> = { '<!--': '-->', '<![CDATA[': ']]>', '<?': '?>' };

export function isEcoreFile(path: string): boolean {
  return /\.ecore$/i.test(path);
}

/** The nsURI of each package in the text of an .ecore file, subpackages included. */
export function declaredNamespaces(text: string, limits?: Limits): string[] {
  const tree = scanXml(tagsThatMentionNsURI(text) ?? text, limits);
  const namespaces = new Set<string>();
  for (let element = DOCUMENT + 1; element < tree.elementCount; element++) {
    if (!isPackage(tree, element)) continue;
    const nsURI = tree.attributeValue(element, 'nsURI') ?? nsURIElementText(tree, element);
    if (nsURI) namespaces.add(nsURI);
  }
  return [...namespaces];
}

/**
 * A document of only the few tags that matter, which spares scanning megabytes of classes. Undefined if the whole text
 * is needed: for entities that it declares, or an nsURI written as an element.
 */
function tagsThatMentionNsURI(text: string): string | undefined {
  const tags = ['<tags>'];
  const landmark = /<!--|<!\[CDATA\[|<\?|<!DOCTYPE|<nsURI|nsURI/g;
  for (let match = landmark.exec(text); match; match = landmark.exec(text)) {
    const [found] = match;
    if (found === '<!DOCTYPE' || found === '<nsURI') return undefined;
    // No attribute value holds a "<", so the ones before and after enclose the tag.
    const next = text.indexOf(SECTION_ENDS[found] ?? '<', landmark.lastIndex);
    landmark.lastIndex = next < 0 ? text.length : next;
    if (found !== 'nsURI') continue;
    const tag = text.slice(Math.max(text.lastIndexOf('<', match.index), 0), landmark.lastIndex);
    if (/^<[^/!?]/.test(tag)) tags.push(tag);
  }
  return tags.join('');
}

/**
 * The same from the bytes of a file as EMF writes it, in UTF-8 and with nothing but tags. Decoding all metamodels would
 * hold up the first answer. Undefined for any other file.
 */
export function namespaceTagsIn(bytes: Buffer): string | undefined {
  if (bytes.toString('latin1', 0, UTF_8_DECLARATION.length) !== UTF_8_DECLARATION) return undefined;
  if (['<!', '<?', '<nsURI'].some((landmark) => bytes.includes(landmark, 1))) return undefined;
  const tags: Buffer[] = [];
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
  const child = tree.children(element).find((candidate) => tree.name(candidate) === 'nsURI');
  return child === undefined ? undefined : tree.textOf(child).trim();
}
