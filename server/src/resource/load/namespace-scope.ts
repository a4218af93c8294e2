import { isXmiNamespace, XMI_NS, XSI_NS } from '../../model/dialects.js';
import { XML_NS } from '../../model/metamodel.js';
import { intern } from '../../xml/name-table.js';
import type { XmlTree } from '../../xml/xml-tree.js';

/** What an attribute means to XMI itself. */
export enum Special {
  No,
  Namespace,
  Type,
  Id,
  Href,
  Idref,
  Nil,
  SchemaLocation,
  Other,
}

export interface QualifiedName {
  readonly prefix: string;
  readonly localName: string;
  /** Undefined when the prefix is not declared; empty for no namespace. */
  readonly namespace: string | undefined;
}

const XMI_ATTRIBUTES = new Map([
  ['type', Special.Type],
  ['id', Special.Id],
  ['idref', Special.Idref],
]);
const XSI_ATTRIBUTES = new Map([
  ['type', Special.Type],
  ['nil', Special.Nil],
  ['schemaLocation', Special.SchemaLocation],
  ['noNamespaceSchemaLocation', Special.SchemaLocation],
]);

/** EMF knows `xmi` and `xsi` without a declaration. */
const IMPLIED_PREFIXES: ReadonlyMap<string, string> = new Map([
  ['', ''],
  ['xml', XML_NS],
  ['xmi', XMI_NS],
  ['xsi', XSI_NS],
]);

/** The prefixes in force at an element. */
export class NamespaceScope {
  readonly prefixes: ReadonlyMap<string, string>;
  readonly #tree: XmlTree;
  readonly #specials: (Special | undefined)[] = [];
  readonly #inner = new Map<string, NamespaceScope>();

  constructor(tree: XmlTree, prefixes = IMPLIED_PREFIXES) {
    this.#tree = tree;
    this.prefixes = prefixes;
  }

  /** The scope inside an element that declares prefixes. Elements that declare the same share one. */
  enter(element: number): NamespaceScope {
    const tree = this.#tree;
    const declared: [string, string][] = [];
    for (let attribute = tree.firstAttribute[element]; attribute < tree.firstAttribute[element + 1]; attribute++) {
      if (this.special(tree.attributeNameId[attribute]) !== Special.Namespace) continue;
      const prefix = tree.attributeName(attribute).slice('xmlns:'.length);
      const namespace = intern(tree.value(attribute));
      if (this.prefixes.get(prefix) !== namespace) declared.push([prefix, namespace]);
    }
    if (declared.length === 0) return this;
    const key = JSON.stringify(declared);
    let scope = this.#inner.get(key);
    if (!scope) this.#inner.set(key, (scope = new NamespaceScope(tree, new Map([...this.prefixes, ...declared]))));
    return scope;
  }

  /** Reads an element's or a type's name. */
  qualify(name: string): QualifiedName {
    const colon = name.indexOf(':');
    const prefix = colon < 0 ? '' : name.slice(0, colon);
    return {
      prefix,
      localName: colon < 0 ? name : intern(name.slice(colon + 1)),
      namespace: this.prefixes.get(prefix),
    };
  }

  /** The default namespace does not apply to attributes. */
  qualifyAttribute(name: string): QualifiedName {
    return name.includes(':') ? this.qualify(name) : { prefix: '', localName: name, namespace: '' };
  }

  special(nameId: number): Special {
    return (this.#specials[nameId] ??= this.#classify(this.#tree.names[nameId]));
  }

  #classify(name: string): Special {
    if (name === 'xmlns' || name.startsWith('xmlns:')) return Special.Namespace;
    if (name === 'href') return Special.Href;
    const { localName, namespace = '' } = this.qualifyAttribute(name);
    if (namespace === XSI_NS) return XSI_ATTRIBUTES.get(localName) ?? Special.Other;
    return isXmiNamespace(namespace) ? (XMI_ATTRIBUTES.get(localName) ?? Special.Other) : Special.No;
  }
}
