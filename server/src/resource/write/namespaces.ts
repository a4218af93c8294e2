import { memoizeWeakly } from '../../base/groups.js';
import { writtenName } from '../../dialects/dialects.js';
import { XML_NS, type EClass, type EStructuralFeature } from '../../model/metamodel.js';
import { isXmiNamespace, XMI_NS, XSI_NS } from '../../model/namespaces.js';
import { xmlNamespaceOf } from '../xml-names.js';
import { NONE, ROOT, type XmlTree } from '../../xml/xml-tree.js';

/** Whether a class or feature is written with its name in Ecore, rather than the one that ExtendedMetaData gives. */
export type NameChoice = (named: EClass | EStructuralFeature) => boolean;

const PREFIX = /^(?!xml)[\p{L}_][\p{L}\p{N}_.-]*$/iu;

/** The prefix that an attribute declares, if it is a declaration. The default namespace's is empty. */
export function declaredPrefix(attributeName: string): string | undefined {
  return /^xmlns(:|$)/.test(attributeName) ? attributeName.slice('xmlns:'.length) : undefined;
}

export function declarationName(prefix: string): string {
  return prefix === '' ? 'xmlns' : `xmlns:${prefix}`;
}

interface Declarations {
  readonly atRoot: Map<string, string>;
  /** Prefixes that mean something else further in. */
  readonly shadowed: Set<string>;
}

const declarationsIn = memoizeWeakly((tree: XmlTree): Declarations => {
  const found: Declarations = { atRoot: new Map(), shadowed: new Set() };
  const prefixes = tree.names.map(declaredPrefix);
  for (let attribute = 0; attribute < tree.attributeCount; attribute++) {
    const prefix = prefixes[tree.attributeNameId[attribute]];
    if (prefix === undefined) continue;
    if (attribute < tree.firstAttribute[ROOT + 1]) found.atRoot.set(prefix, tree.value(attribute));
    else if (found.atRoot.get(prefix) !== tree.value(attribute)) found.shadowed.add(prefix);
  }
  return found;
});

/** Gives prefixes that hold everywhere in a document, and notes those that its root element must declare. */
export class Namespaces {
  /** By prefix: what the root does not declare yet. */
  readonly added = new Map<string, string>();
  readonly #atRoot: Map<string, string>;
  readonly #shadowed: Set<string>;
  readonly #tree: XmlTree | undefined;
  readonly #usesEcoreName: NameChoice;

  constructor(tree?: XmlTree, usesEcoreName: NameChoice = () => false) {
    this.#usesEcoreName = usesEcoreName;
    const declarations = tree && declarationsIn(tree);
    this.#tree = tree;
    this.#atRoot = new Map(declarations?.atRoot);
    this.#shadowed = new Set(declarations?.shadowed);
  }

  /** All that the root declares, or will. */
  get declared(): ReadonlyMap<string, string> {
    return this.#atRoot;
  }

  /** Binds a prefix at the root. False if it means something else there, so that it must be declared further in. */
  declare(prefix: string, namespace: string): boolean {
    const bound = this.#atRoot.get(prefix) ?? (prefix === '' ? '' : undefined);
    if (bound === undefined) {
      this.#atRoot.set(prefix, namespace);
      this.added.set(prefix, namespace);
    } else if (bound !== namespace) {
      this.#shadowed.add(prefix);
      return false;
    }
    return true;
  }

  /** A prefix for the namespace, declared if need be. It is empty only if `mayBeDefault`. */
  prefixFor(namespace: string, preferred: string, mayBeDefault = false): string {
    if (namespace === XML_NS) return 'xml';
    for (const [prefix, bound] of this.#atRoot) {
      const fits = bound === namespace || (namespace === XMI_NS && isXmiNamespace(bound));
      if (fits && !this.#shadowed.has(prefix) && (prefix !== '' || mayBeDefault)) return prefix;
    }
    const stem = PREFIX.test(preferred) ? preferred : '_';
    let prefix = stem;
    for (let count = 1; this.#atRoot.has(prefix) || this.#shadowed.has(prefix); count++) prefix = `${stem}_${count}`;
    this.declare(prefix, namespace);
    return prefix;
  }

  /** The class as a type attribute or a root element names it. */
  typeName(eClass: EClass): string {
    const { nsURI, nsPrefix } = eClass.ePackage;
    const name = this.#usesEcoreName(eClass) ? eClass.name : eClass.xmlName;
    return qualified(nsURI === '' ? '' : this.prefixFor(nsURI, nsPrefix, true), name);
  }

  featureName(feature: EStructuralFeature, kind: 'attribute' | 'element'): string {
    if (this.#usesEcoreName(feature)) return feature.name;
    const namespace = xmlNamespaceOf(feature);
    const { nsPrefix } = feature.eContainingClass.ePackage;
    return qualified(namespace && this.prefixFor(namespace, nsPrefix, kind === 'element'), writtenName(feature));
  }

  xmi(localName: string): string {
    return qualified(this.prefixFor(XMI_NS, 'xmi'), localName);
  }

  xsi(localName: string): string {
    return qualified(this.prefixFor(XSI_NS, 'xsi'), localName);
  }

  get typeAttribute(): string {
    return this.typesEverything ? this.xmi('type') : this.xsi('type');
  }

  /** Whether the document is of the dialect that gives every element an `xmi:type`. */
  get typesEverything(): boolean {
    const uses = (name: string): boolean => (this.#tree?.idOfName(name) ?? NONE) !== NONE;
    const xmi = this.#atRoot.get('xmi') ?? XMI_NS;
    return uses('xmi:type') || (xmi !== XMI_NS && !uses('xsi:type'));
  }
}

function qualified(prefix: string, localName: string): string {
  return prefix === '' ? localName : `${prefix}:${localName}`;
}
