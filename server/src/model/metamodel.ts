// Packages and classifiers, and through this file the rest of a metamodel's parts.
import { intern } from '../base/detached-strings.js';
import { superTypesFirst } from '../base/order.js';
import type { EObject } from './e-object.js';
import { ENamedElement, type NamedElementInit } from './named-element.js';
import { E_OBJECT_KEY } from './namespaces.js';
import type { EStructuralFeature } from './structural-feature.js';

export * from './named-element.js';
export * from './namespaces.js';
export * from './structural-feature.js';

export interface PackageInit extends NamedElementInit {
  readonly nsURI: string;
  readonly nsPrefix: string;
  readonly eSuperPackage?: EPackage;
}

/** Only makes keys that differ, so that the classes of a package without a namespace equal no others. */
let packagesWithoutNamespace = 0;

export class EPackage extends ENamedElement {
  readonly nsURI: string;
  readonly nsPrefix: string;
  readonly eSuperPackage: EPackage | undefined;
  readonly #key: string;
  readonly #subpackages: EPackage[] = [];
  readonly #classifiers: EClassifier[] = [];
  readonly #byName = new Map<string, EClassifier>();
  readonly #byXmlName = new Map<string, EClassifier>();

  /** @internal */
  constructor(init: PackageInit) {
    super(init);
    this.nsURI = intern(init.nsURI);
    this.nsPrefix = init.nsPrefix;
    this.eSuperPackage = init.eSuperPackage;
    this.#key = init.nsURI || `${packagesWithoutNamespace++}`;
    if (init.eSuperPackage) init.eSuperPackage.#subpackages.push(this);
  }

  get eSubpackages(): readonly EPackage[] {
    return this.#subpackages;
  }

  get eClassifiers(): readonly EClassifier[] {
    return this.#classifiers;
  }

  getEClassifier(name: string): EClassifier | undefined {
    return this.#byName.get(name);
  }

  /** Throws if the package has no class of that name. */
  getEClass(name: string): EClass {
    const classifier = this.#byName.get(name);
    if (classifier instanceof EClass) return classifier;
    throw new RangeError(`Package '${this.name}' has no class '${name}'.`);
  }

  /** @internal */
  classifierByXmlName(name: string): EClassifier | undefined {
    return this.#byXmlName.get(name) ?? this.#byName.get(name);
  }

  /** @internal The class whose features are the global elements and attributes of an XML Schema. */
  get documentRoot(): EClass | undefined {
    const root = this.#byXmlName.get('');
    return root instanceof EClass && root.metaData.name === '' ? root : undefined;
  }

  /** @internal Takes in a new classifier and returns its key. The first of a name wins, as in EMF. */
  adopt(classifier: EClassifier): string {
    this.#classifiers.push(classifier);
    if (!this.#byName.has(classifier.name)) this.#byName.set(classifier.name, classifier);
    if (!this.#byXmlName.has(classifier.xmlName)) this.#byXmlName.set(classifier.xmlName, classifier);
    return `${this.#key}#${classifier.name}`;
  }
}

export interface ClassifierInit extends NamedElementInit {
  readonly ePackage: EPackage;
  readonly instanceClassName?: string;
}

export abstract class EClassifier extends ENamedElement {
  readonly ePackage: EPackage;
  readonly instanceClassName: string | undefined;
  /** @internal `nsURI#name`. Types compare by this, so two copies of a metamodel agree. */
  readonly key: string;

  /** @internal */
  constructor(init: ClassifierInit) {
    super(init);
    this.ePackage = init.ePackage;
    this.instanceClassName = init.instanceClassName;
    this.key = intern(init.ePackage.adopt(this));
  }
}

export interface DataTypeInit extends ClassifierInit {
  readonly serializable?: boolean;
  /** Finds the type that ExtendedMetaData names as `baseType`, `itemType` or one of `memberTypes`. */
  readonly findType?: (qualifiedName: string) => EClassifier | undefined;
}

export class EDataType extends EClassifier {
  readonly serializable: boolean;
  /** @internal */
  readonly findType: DataTypeInit['findType'];

  /** @internal */
  constructor(init: DataTypeInit) {
    super(init);
    this.serializable = init.serializable ?? true;
    this.findType = init.findType;
  }
}

export interface EEnumLiteral {
  readonly name: string;
  readonly value: number;
  /** What a document holds. */
  readonly literal: string;
  readonly definition?: EObject;
}

export class EEnum extends EDataType {
  readonly eLiterals: readonly EEnumLiteral[];

  /** @internal */
  constructor(init: ClassifierInit, literals: readonly EEnumLiteral[]) {
    super(init);
    this.eLiterals = literals;
  }
}

/** What a class says of other classes. It is read on first use, so only the metamodels in use are loaded. */
export interface ClassMembers {
  readonly features: readonly EStructuralFeature[];
  /** A supertype could not be found, so the class may have more features and supertypes than we see. */
  readonly incomplete?: boolean;
  /** What the class passes for the type parameters of its supertypes: a type, or a parameter of its own. */
  readonly typeArguments?: ReadonlyMap<EObject, EClassifier | EObject>;
}

export interface ClassInit extends ClassifierInit {
  readonly abstract?: boolean;
  readonly interface?: boolean;
  readonly inferred?: boolean;
  /** Apart from the members, since a class that is only the type of a proxy never needs those. */
  readonly superTypes: () => readonly EClass[];
  readonly members: (eClass: EClass) => ClassMembers;
}

interface Ancestry {
  readonly superTypes: readonly EClass[];
  readonly keys: ReadonlySet<string>;
}

interface Inheritance {
  readonly features: readonly EStructuralFeature[];
  readonly byName: ReadonlyMap<string, EStructuralFeature>;
  readonly idAttribute: EStructuralFeature | undefined;
  readonly incomplete: boolean;
}

export class EClass extends EClassifier {
  readonly abstract: boolean;
  readonly interface: boolean;
  /** No metamodel declares this class: it stands for what a document's structure shows. */
  readonly inferred: boolean;
  readonly #readMembers: ClassInit['members'];
  readonly #readSuperTypes: ClassInit['superTypes'];
  #superTypes: readonly EClass[] | undefined;
  #knownAncestry: Ancestry | undefined;
  #members: ClassMembers | undefined;
  #inheritance: Inheritance | undefined;

  /** @internal */
  constructor(init: ClassInit) {
    super(init);
    this.abstract = init.abstract ?? false;
    this.interface = init.interface ?? false;
    this.inferred = init.inferred ?? false;
    this.#readMembers = init.members;
    this.#readSuperTypes = init.superTypes;
  }

  get eSuperTypes(): readonly EClass[] {
    return (this.#superTypes ??= this.#readSuperTypes());
  }

  get eStructuralFeatures(): readonly EStructuralFeature[] {
    return this.#own.features;
  }

  /** The most general first. */
  get eAllSuperTypes(): readonly EClass[] {
    return this.#ancestry.superTypes;
  }

  /** Inherited features first: the order in which EMF writes them. */
  get eAllStructuralFeatures(): readonly EStructuralFeature[] {
    return this.#inherited.features;
  }

  get eIDAttribute(): EStructuralFeature | undefined {
    return this.#inherited.idAttribute;
  }

  /** @internal Whether it may have features and supertypes that we cannot see. */
  get incomplete(): boolean {
    return this.#inherited.incomplete;
  }

  getEStructuralFeature(name: string): EStructuralFeature | undefined {
    return this.#inherited.byName.get(name);
  }

  /** Also true for the class itself. */
  isSuperTypeOf(other: EClass): boolean {
    return other === this || other.conformsTo(this.key);
  }

  /** @internal Whether this class is, or inherits from, the one with the given `nsURI#name`. */
  conformsTo(key: string): boolean {
    return this.#ancestry.keys.has(key);
  }

  /** The feature's type in this class, with type arguments filled in. */
  getFeatureType(feature: EStructuralFeature): EClassifier | undefined {
    let parameter = feature.typeParameter;
    if (!parameter) return feature.eType;
    for (const eClass of [...this.eAllSuperTypes, this]) {
      const argument: EClassifier | EObject | undefined = eClass.#own.typeArguments?.get(parameter);
      if (argument instanceof EClassifier) return argument;
      parameter = argument ?? parameter;
    }
    return feature.eType;
  }

  get #own(): ClassMembers {
    return (this.#members ??= this.#readMembers(this));
  }

  get #ancestry(): Ancestry {
    if (this.#knownAncestry) return this.#knownAncestry;
    const classes = superTypesFirst<EClass>(this, (eClass) => eClass.eSuperTypes);
    const keys = new Set([E_OBJECT_KEY, ...classes.map((eClass) => eClass.key)]);
    return (this.#knownAncestry = { superTypes: classes.slice(0, -1), keys });
  }

  get #inherited(): Inheritance {
    if (this.#inheritance) return this.#inheritance;
    const classes = [...this.eAllSuperTypes, this];
    const features = classes.flatMap((eClass) => eClass.eStructuralFeatures);
    return (this.#inheritance = {
      features,
      byName: new Map(features.map((feature) => [feature.name, feature])),
      idAttribute: features.find((feature) => feature.iD),
      incomplete: classes.some((eClass) => eClass.inferred || eClass.#own.incomplete),
    });
  }
}
