import type { EObject } from './e-object.js';
import type { EClass, EClassifier } from './metamodel.js';
import { ENamedElement, type NamedElementInit } from './named-element.js';
import { ecoreKey } from './namespaces.js';

const FEATURE_MAP_ENTRY_KEY = ecoreKey('EFeatureMapEntry');

/** What a feature says of other classes, read on first use. */
export interface FeatureLinks {
  readonly type?: EClassifier;
  readonly typeParameter?: EObject;
  readonly opposite?: EStructuralFeature;
  readonly keys?: readonly EStructuralFeature[];
}

export interface FeatureInit extends NamedElementInit {
  readonly eContainingClass: EClass;
  readonly isReference: boolean;
  readonly lowerBound?: number;
  readonly upperBound?: number;
  readonly containment?: boolean;
  readonly resolveProxies?: boolean;
  readonly iD?: boolean;
  readonly ordered?: boolean;
  readonly unique?: boolean;
  readonly changeable?: boolean;
  readonly transient?: boolean;
  readonly volatile?: boolean;
  readonly derived?: boolean;
  readonly unsettable?: boolean;
  readonly inferred?: boolean;
  readonly defaultValueLiteral?: string;
  readonly links: () => FeatureLinks;
}

/** An attribute or a reference. */
export class EStructuralFeature extends ENamedElement {
  readonly eContainingClass: EClass;
  readonly isReference: boolean;
  readonly lowerBound: number;
  /** -1 is unbounded, -2 unspecified. */
  readonly upperBound: number;
  readonly many: boolean;
  readonly containment: boolean;
  readonly resolveProxies: boolean;
  readonly iD: boolean;
  readonly ordered: boolean;
  readonly unique: boolean;
  readonly changeable: boolean;
  readonly transient: boolean;
  readonly volatile: boolean;
  readonly derived: boolean;
  readonly unsettable: boolean;
  /** No metamodel declares this feature: it stands for what a document's structure shows. */
  readonly inferred: boolean;
  readonly defaultValueLiteral: string | undefined;
  readonly #readLinks: FeatureInit['links'];
  #links: FeatureLinks | undefined;

  /** @internal */
  constructor(init: FeatureInit) {
    super(init);
    this.eContainingClass = init.eContainingClass;
    this.isReference = init.isReference;
    this.lowerBound = init.lowerBound ?? 0;
    this.upperBound = init.upperBound ?? 1;
    this.many = this.upperBound > 1 || this.upperBound === -1;
    this.containment = init.containment ?? false;
    this.resolveProxies = init.resolveProxies ?? true;
    this.iD = init.iD ?? false;
    this.ordered = init.ordered ?? true;
    this.unique = init.unique ?? true;
    this.changeable = init.changeable ?? true;
    this.transient = init.transient ?? false;
    this.volatile = init.volatile ?? false;
    this.derived = init.derived ?? false;
    this.unsettable = init.unsettable ?? false;
    this.inferred = init.inferred ?? false;
    this.defaultValueLiteral = init.defaultValueLiteral;
    this.#readLinks = init.links;
  }

  /** The erasure of its type; undefined when that is missing or cannot be found. */
  get eType(): EClassifier | undefined {
    return this.#linked.type;
  }

  get eOpposite(): EStructuralFeature | undefined {
    return this.#linked.opposite;
  }

  get eKeys(): readonly EStructuralFeature[] {
    return this.#linked.keys ?? [];
  }

  /** Whether it leads to the object's container. */
  get container(): boolean {
    return this.eOpposite?.containment ?? false;
  }

  /** @internal The ETypeParameter that stands as its type, if one does. */
  get typeParameter(): EObject | undefined {
    return this.#linked.typeParameter;
  }

  /** @internal */
  get isFeatureMap(): boolean {
    return !this.isReference && this.eType?.key === FEATURE_MAP_ENTRY_KEY;
  }

  get #linked(): FeatureLinks {
    return (this.#links ??= this.#readLinks());
  }
}
