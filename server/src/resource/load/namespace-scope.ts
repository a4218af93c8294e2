import { ROOT } from '../../xml/xml-tree.js';
import { XML_NS, type EClass } from '../../model/metamodel.js';
import { BoundedCache } from '../../base/bounded-cache.js';
import { intern } from '../../base/detached-strings.js';
import { isXmiNamespace, XMI_NS, XSI_NS } from '../../model/namespaces.js';
import { NODES_PER_NAME, type NodeBudget } from '../../xml/node-budget.js';
import type { XmlTree } from '../../xml/xml-tree.js';
import type { Content } from './shape.js';
import type { FoundType } from './type-finder.js';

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

const MOST_USUAL_NAMES = 200;
const MOST_SPLIT_NAMES = 10_000;
const LONGEST_SPLIT_NAME = 256;

type SplitName = Omit<QualifiedName, 'namespace'>;

/** Documents share their names and types. */
const splitNames = new BoundedCache<SplitName>(MOST_SPLIT_NAMES, LONGEST_SPLIT_NAME);

function split(name: string): SplitName {
  const known = splitNames.get(name);
  if (known) return known;
  const colon = name.indexOf(':');
  return splitNames.keep(name, {
    prefix: intern(name.slice(0, Math.max(colon, 0))),
    localName: intern(name.slice(colon + 1)),
  });
}

/** Whether the root element declares XMI's namespace. */
export function declaresXmi(tree: XmlTree): boolean {
  for (let attribute = 0; attribute < tree.firstAttribute[ROOT + 1]; attribute++) {
    if (isXmiNamespace(tree.value(attribute))) return true;
  }
  return false;
}

/** The prefixes in force at an element. */
export class NamespaceScope {
  readonly prefixes: ReadonlyMap<string, string>;
  readonly hasDefaultNamespace: boolean;
  /** What the loader has found in this scope: by class, and by type name. */
  readonly contents = new Map<EClass | undefined, Content>();
  readonly types = new Map<string, FoundType>();
  /** How long to make a table by name id, so that it seldom grows. */
  readonly usualNameCount: number;
  readonly #tree: XmlTree;
  readonly #specials: (Special | undefined)[];
  readonly #inner = new Map<string, NamespaceScope>();

  constructor(
    tree: XmlTree,
    readonly budget: NodeBudget,
    prefixes = IMPLIED_PREFIXES,
  ) {
    budget.spend(NODES_PER_NAME + prefixes.size);
    this.#tree = tree;
    this.prefixes = prefixes;
    this.hasDefaultNamespace = prefixes.get('') !== '';
    this.usualNameCount = Math.min(tree.names.length, MOST_USUAL_NAMES);
    this.#specials = new Array<Special | undefined>(this.usualNameCount);
  }

  /** The scope inside an element that declares prefixes. Elements that declare the same share one. */
  enter(element: number): NamespaceScope {
    const tree = this.#tree;
    let prefixes: Map<string, string> | undefined;
    let key = '';
    for (let attribute = tree.firstAttribute[element]; attribute < tree.firstAttribute[element + 1]; attribute++) {
      if (this.special(tree.attributeNameId[attribute]) !== Special.Namespace) continue;
      const name = tree.attributeName(attribute);
      const prefix = name === 'xmlns' ? '' : split(name).localName;
      const namespace = tree.decodeRecurring(tree.valueStart[attribute], tree.valueEnd[attribute]);
      if (this.prefixes.get(prefix) === namespace) continue;
      (prefixes ??= new Map()).set(prefix, namespace);
      // There is only one root, so its scope needs no key.
      if (element !== ROOT) key += JSON.stringify([prefix, namespace]);
    }
    if (!prefixes) return this;
    let scope = this.#inner.get(key);
    if (scope) return scope;
    const all = new Map(this.prefixes);
    prefixes.forEach((namespace, prefix) => all.set(prefix, namespace));
    this.#inner.set(key, (scope = new NamespaceScope(tree, this.budget, all)));
    return scope;
  }

  /** Reads an element's or a type's name. */
  qualify(name: string): QualifiedName {
    const { prefix, localName } = split(name);
    return { prefix, localName, namespace: this.prefixes.get(prefix) };
  }

  /** The default namespace does not apply to attributes. */
  qualifyAttribute(name: string): QualifiedName {
    return name.includes(':') ? this.qualify(name) : { prefix: '', localName: name, namespace: '' };
  }

  special(nameId: number): Special {
    return (this.#specials[nameId] ??= this.#classify(this.#tree.names[nameId]));
  }

  #classify(name: string): Special {
    if (name === 'xmlns') return Special.Namespace;
    if (name === 'href') return Special.Href;
    if (!name.includes(':')) return Special.No;
    const { prefix, localName, namespace = '' } = this.qualify(name);
    if (prefix === 'xmlns') return Special.Namespace;
    if (namespace === XSI_NS) return XSI_ATTRIBUTES.get(localName) ?? Special.Other;
    return isXmiNamespace(namespace) ? (XMI_ATTRIBUTES.get(localName) ?? Special.Other) : Special.No;
  }
}
