// What a dialect reads from a tree before the loader has given it a meaning.
import { DOCUMENT, ROOT, type XmlTree } from '../xml/xml-tree.js';

export function localName(tree: XmlTree, element: number): string {
  return localPart(tree.name(element));
}

export function localPart(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** Empty for none. */
export function namespaceOf(tree: XmlTree, element: number): string {
  const name = tree.name(element);
  const declaration = name.includes(':') ? `xmlns:${name.slice(0, name.indexOf(':'))}` : 'xmlns';
  for (let at = element; at > DOCUMENT; at = tree.parent[at]) {
    const namespace = tree.attributeValue(at, declaration);
    if (namespace !== undefined) return namespace;
  }
  return '';
}

/** The root element, or the first object in an `xmi:XMI`. */
export function firstRootOf(tree: XmlTree): number {
  if (localName(tree, ROOT) !== 'XMI') return ROOT;
  for (let child = ROOT + 1; child < tree.subtreeEnd[ROOT]; child = tree.subtreeEnd[child]) {
    if (!tree.name(child).startsWith('xmi:')) return child;
  }
  return ROOT;
}

/** The elements that a path of local names leads to from the root element. */
export function elementsAt(tree: XmlTree, ...path: string[]): number[] {
  const step = (parents: number[], name: string): number[] =>
    parents.flatMap((parent) => tree.children(parent).filter((child) => localName(tree, child) === name));
  return path.reduce(step, [ROOT]);
}

/** The set of a text's blank-separated words. */
export function names(text: string): ReadonlySet<string> {
  return new Set(text.trim().split(/\s+/));
}
