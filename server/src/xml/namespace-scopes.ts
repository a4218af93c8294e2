import { lastAtMost } from '../base/search.js';
import type { XmlTree } from './xml-tree.js';

/** What one prefix means, from element to element in document order. */
class Bindings {
  private readonly changes: { from: number; namespace: string | undefined }[] = [];
  private readonly open: { until: number; namespace: string }[] = [];

  bind(from: number, until: number, namespace: string): void {
    this.closeUpTo(from);
    this.changes.push({ from, namespace });
    this.open.push({ until, namespace });
  }

  closeUpTo(element: number): void {
    for (let last; (last = this.open.at(-1)) && last.until <= element;) {
      this.open.pop();
      this.changes.push({ from: last.until, namespace: this.open.at(-1)?.namespace });
    }
  }

  at(element: number): string | undefined {
    const change = lastAtMost(this.changes.length, (index) => this.changes[index].from, element);
    return change < 0 ? undefined : this.changes[change].namespace;
  }
}

/** The `xmlns` declarations of a tree by prefix, so that a look-up need not climb through the ancestors. */
export class NamespaceScopes {
  private readonly byPrefix = new Map<string, Bindings>();

  constructor(tree: XmlTree) {
    const byNameId = tree.names.map((name) => {
      if (name !== 'xmlns' && !/^xmlns:./.test(name)) return undefined;
      const bindings = new Bindings();
      this.byPrefix.set(name.slice('xmlns:'.length), bindings);
      return bindings;
    });
    for (let attribute = 0; attribute < tree.attributeCount; attribute++) {
      const bindings = byNameId[tree.attributeNameId[attribute]];
      if (!bindings) continue;
      const element = tree.ownerOf(attribute);
      bindings.bind(element, tree.subtreeEnd[element], tree.value(attribute));
    }
    for (const bindings of this.byPrefix.values()) bindings.closeUpTo(tree.elementCount);
  }

  namespaceOf(element: number, prefix: string): string | undefined {
    if (prefix === 'xml') return 'http://www.w3.org/XML/1998/namespace';
    return this.byPrefix.get(prefix)?.at(element) || undefined;
  }
}
