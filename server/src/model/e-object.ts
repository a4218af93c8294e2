import type { LoadedDocument } from '../resource/loaded-document.js';
import type { WrittenReference } from '../resource/load/written-reference.js';
import type { Resource } from '../resource/resource.js';
import type { URI } from '../uri/uri.js';
import { NONE } from '../xml/xml-tree.js';
import { defaultValue, type DataValue } from './literals/index.js';
import type { EClass, EStructuralFeature } from './metamodel.js';

/** One item of a feature map: a value of a feature, or mixed text, which has none. */
export interface FeatureMapEntry {
  readonly feature: EStructuralFeature | undefined;
  readonly value: DataValue | EObject | null;
}

/** One value of a feature. An enum's value is its literal; `null` is `xsi:nil`. */
export type Value = DataValue | EObject | FeatureMapEntry | null;

/** An object of a model. One that was loaded reads its values from its document's text, on demand. */
export class EObject {
  readonly eClass: EClass;
  /** @internal The text that it was read from. */
  readonly document: LoadedDocument | undefined;
  /** @internal Its element there. */
  readonly element: number;
  /** @internal What it stands for, if it is a proxy. */
  readonly reference: WrittenReference | undefined;
  #loadedChildren: Map<EStructuralFeature, readonly Value[]> | undefined;

  /** @internal */
  constructor(eClass: EClass, document?: LoadedDocument, element = NONE, reference?: WrittenReference) {
    this.eClass = eClass;
    this.document = document;
    this.element = element;
    this.reference = reference;
  }

  get eResource(): Resource | undefined {
    return this.eIsProxy ? undefined : this.document?.resource;
  }

  /** Its container in its own document. */
  get eContainer(): EObject | undefined {
    return this.reference ? undefined : this.document?.containerOf(this.element);
  }

  get eContainingFeature(): EStructuralFeature | undefined {
    return this.reference ? undefined : this.document?.shapeOf(this.element).holder;
  }

  /** Its children in its own document. `eGet` also gives those that are stored in other files. */
  get eContents(): readonly EObject[] {
    return this.loadedContents;
  }

  /** All its descendants in its own document, parents first. */
  eAllContents(): IterableIterator<EObject> {
    return walkObjects(this.eContents);
  }

  /** Whether it only stands for an object that cannot be found, or whose resource was unloaded. */
  get eIsProxy(): boolean {
    return this.reference !== undefined || (this.document?.isDiscarded ?? false);
  }

  get eProxyURI(): URI | undefined {
    return this.eIsProxy ? this.document?.proxyURI(this) : undefined;
  }

  /** A list for a many-valued feature, else the value or its default. Proxies are resolved where possible. */
  eGet(feature: EStructuralFeature | string): Value | readonly Value[] | undefined {
    const found = this.requireFeature(feature);
    const values = this.values(found).map((value) => (value instanceof EObject ? value.resolved : value));
    if (found.many) return values;
    return values.length > 0 || found.isReference ? values.at(-1) : defaultValue(found);
  }

  eIsSet(feature: EStructuralFeature | string): boolean {
    const found = this.requireFeature(feature);
    const values = this.values(found);
    if (values.length === 0) return false;
    return found.many || found.unsettable || found.isReference || values.at(-1) !== defaultValue(found);
  }

  /** @internal The class's features, and those that only its document shows. */
  get features(): readonly EStructuralFeature[] {
    const inferred = this.document?.inferred.featuresOf(this.eClass);
    const declared = this.eClass.eAllStructuralFeatures;
    return inferred ? [...declared, ...inferred.values()] : declared;
  }

  /** @internal */
  feature(name: string): EStructuralFeature | undefined {
    return this.eClass.getEStructuralFeature(name) ?? this.document?.inferred.featuresOf(this.eClass)?.get(name);
  }

  /** @internal */
  requireFeature(feature: EStructuralFeature | string): EStructuralFeature {
    const name = typeof feature === 'string' ? feature : feature.name;
    const found = this.feature(name);
    if (!found) throw new TypeError(`Class '${this.eClass.name}' has no feature '${name}'.`);
    return found;
  }

  /** @internal What it holds now, without defaults and with proxies unresolved. */
  values(feature: EStructuralFeature): readonly Value[] {
    return this.loadedValues(feature);
  }

  /** @internal What its text says, whatever was changed since. */
  loadedValues(feature: EStructuralFeature): readonly Value[] {
    if (!this.document || this.reference) return [];
    if (!feature.containment) return this.document.valuesOf(this.element, feature);
    this.#loadedChildren ??= new Map();
    let children = this.#loadedChildren.get(feature);
    if (!children) this.#loadedChildren.set(feature, (children = this.document.valuesOf(this.element, feature)));
    return children;
  }

  /** @internal */
  get loadedContents(): readonly EObject[] {
    return this.document && !this.reference ? this.document.contentsOf(this.element) : [];
  }

  /** @internal The object that this proxy stands for, else itself. */
  get resolved(): EObject {
    return (this.eIsProxy ? this.document?.resolveProxy(this) : undefined) ?? this;
  }

  /** @internal A single attribute as text, if the object has the feature and it is set. */
  text(name: string): string | undefined {
    const feature = this.feature(name);
    const value = feature && this.values(feature).at(-1);
    return value === undefined || typeof value === 'object' ? undefined : String(value);
  }

  /** @internal The objects that a reference holds, if the object has it. Those that cannot be found are proxies. */
  objects(name: string): EObject[] {
    const feature = this.feature(name);
    return feature ? this.values(feature).flatMap((value) => (value instanceof EObject ? value.resolved : [])) : [];
  }
}

/** The given objects and their descendants, parents first. */
export function* walkObjects(roots: readonly EObject[]): IterableIterator<EObject> {
  const pending = roots.toReversed();
  for (let object = pending.pop(); object; object = pending.pop()) {
    yield object;
    const children = object.eContents;
    for (let index = children.length - 1; index >= 0; index--) pending.push(children[index]);
  }
}
