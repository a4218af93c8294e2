import { lastAtMost } from './search.js';
import type { XmlTree } from './xml-tree.js';

interface Declaration {
  readonly element: number;
  readonly namespace: string;
  /** The declaration of the same prefix that this one hides. */
  readonly outer: Declaration | undefined;
}

/** The `xmlns` declarations of a tree by prefix, so that a look-up need not climb through the ancestors. */
export class NamespaceScopes {
  private readonly byPrefix = new Map<string, Declaration[]>();

  constructor(private readonly tree: XmlTree) {
    const { attributeNameId } = tree;
    const prefixes = tree.names.map((name) => (/^xmlns(:|$)/.test(name) ? name.slice('xmlns:'.length) : undefined));
    for (let attribute = 0; attribute < attributeNameId.length; attribute++) {
      const prefix = prefixes[attributeNameId[attribute]];
      if (prefix !== undefined) this.add(prefix, attribute);
    }
  }

  namespaceOf(element: number, prefix: string): string | undefined {
    if (prefix === 'xml') return 'http://www.w3.org/XML/1998/namespace';
    return this.find(element, prefix)?.namespace || undefined;
  }

  private add(prefix: string, attribute: number): void {
    const element = this.tree.ownerOf(attribute);
    const declarations = this.byPrefix.get(prefix) ?? [];
    declarations.push({ element, namespace: this.tree.value(attribute), outer: this.find(element, prefix) });
    this.byPrefix.set(prefix, declarations);
  }

  private find(element: number, prefix: string): Declaration | undefined {
    const declarations = this.byPrefix.get(prefix);
    if (!declarations) return undefined;
    const last = lastAtMost(declarations.length, (index) => declarations[index].element, element);
    let found = last < 0 ? undefined : declarations[last];
    while (found && this.tree.subtreeEnd[found.element] <= element) found = found.outer;
    return found;
  }
}
