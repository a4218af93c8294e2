import { INSPECT } from '../base/inspect.js';
import { URI } from '../uri/uri.js';
import { record } from './change/undo-log.js';
import { addValue, changeXmiId, moveValue, removeValue, setValue } from './change/mutations.js';
import { changedContents, isSetEmpty, topOf, type ObjectState } from './change/object-state.js';
import { derivedValues } from './ecore-derived.js';
import { describeObject } from './label.js';
import { defaultValue, type DataValue } from './literals/index.js';
import type { EClass, EStructuralFeature } from './metamodel.js';
import type { ModelResource, ObjectSource } from './storage.js';

/** One item of a feature map: a value of a feature, or mixed text, which has none. */
export interface FeatureMapEntry {
  readonly feature: EStructuralFeature | undefined;
  readonly value: DataValue | EObject | null;
}

/** One value of a feature. An enum's value is its literal; `null` is `xsi:nil`. */
export type Value = DataValue | EObject | FeatureMapEntry | null;

/** What a feature can be set to: an array for a list. `undefined` unsets it. */
export type Setting = Value | readonly Value[] | undefined;

/** An object of a model. One that was loaded reads its values from its document's text, on demand. */
export class EObject {
  readonly eClass: EClass;
  /** @internal The document that it was read from. */
  readonly source: ObjectSource | undefined;
  /** @internal The number by which that document knows it; -1 for a proxy and for a new object. */
  readonly element: number;
  /** @internal What it stands for, if it is a proxy. Only its source can read this. */
  readonly reference: object | undefined;
  /** @internal Only an object that was created, changed or saved has one. */
  state: ObjectState | undefined;

  /** @internal */
  constructor(eClass: EClass, source?: ObjectSource, element = -1, reference?: object) {
    this.eClass = eClass;
    this.source = source;
    this.element = element;
    this.reference = reference;
  }

  /** A new object, in no resource, with the given features set. */
  static create(eClass: EClass, values: Readonly<Record<string, Setting>> = {}): EObject {
    if (eClass.inferred) throw new TypeError(`No metamodel declares '${eClass.name}'. Load its package first.`);
    if (eClass.abstract || eClass.interface) {
      throw new TypeError(`Class '${eClass.name}' is abstract. Create an object of one of its subclasses.`);
    }
    const object = new EObject(eClass);
    record(() => Object.entries(values).forEach(([name, value]) => object.eSet(name, value)));
    return object;
  }

  get eResource(): ModelResource | undefined {
    if (this.reference) return undefined;
    const { state, source } = this.source && !this.source.edits.changed ? this : topOf(this);
    return state?.place ? state.place.resource : source?.edits.isUnloaded ? undefined : source?.resource;
  }

  /** Its container in its own document. */
  get eContainer(): EObject | undefined {
    if (this.state?.place) return this.state.place.container;
    return this.reference ? undefined : this.source?.containerOf(this.element);
  }

  get eContainingFeature(): EStructuralFeature | undefined {
    if (this.state?.place) return this.state.place.feature;
    return this.reference ? undefined : this.source?.containingFeatureOf(this.element);
  }

  /** Its children in its own document. `eGet` also gives those that are stored in other files. */
  get eContents(): readonly EObject[] {
    const changed = this.state?.values;
    return changed?.size ? changedContents(this, changed) : this.loadedContents;
  }

  /** All its descendants in its own document, parents first. */
  eAllContents(): IterableIterator<EObject> {
    return walkObjects(this.eContents);
  }

  /** Whether it only stands for an object that cannot be found, or whose resource was unloaded. */
  get eIsProxy(): boolean {
    return this.reference !== undefined || (this.#stored.source?.edits.isUnloaded === true && !this.eResource);
  }

  get eProxyURI(): URI | undefined {
    return this.eIsProxy ? this.#stored.source?.proxyURI(this.#stored) : undefined;
  }

  /** Its resource's URI with its fragment. Without a resource it is a path from its outermost container. */
  get eURI(): URI {
    const { eProxyURI, eResource } = this;
    if (eProxyURI) return eProxyURI;
    if (eResource) return eResource.uri.appendFragment(eResource.getURIFragment(this));
    return URI.createURI('').appendFragment(pathOf(this));
  }

  /** The objects that it refers to, other than its children and its container. */
  get eCrossReferences(): EObject[] {
    const features = this.features.filter((each) => each.isReference && !each.containment && !each.container);
    return features.flatMap(({ name }) => this.objects(name));
  }

  /** Its `xmi:id`. References use it rather than a path. */
  get xmiId(): string | undefined {
    const changed = this.state?.xmiId;
    if (changed !== undefined || this.reference) return changed ?? undefined;
    return this.source?.xmiIdOf(this.element);
  }

  set xmiId(id: string | undefined) {
    record(() => changeXmiId(this, id));
  }

  /** A list for a many-valued feature, else the value or its default. Proxies are resolved where possible. */
  eGet(feature: EStructuralFeature | string): Value | readonly Value[] | undefined {
    const found = this.requireFeature(feature);
    const written = derivedValues(this, found) ?? this.values(found);
    if (!found.many && !found.isReference)
      return written.length > 0 ? written[written.length - 1] : defaultValue(found);
    const values = written.map((value) => (value instanceof EObject ? value.resolved : value));
    return found.many ? values : isSetEmpty(this, found) ? null : values.at(-1);
  }

  eIsSet(feature: EStructuralFeature | string): boolean {
    const found = this.requireFeature(feature);
    const values = (found.derived ? derivedValues(this, found) : undefined) ?? this.values(found);
    if (values.length === 0) return isSetEmpty(this, found);
    return found.many || found.unsettable || found.isReference || values.at(-1) !== defaultValue(found);
  }

  /** A child leaves its old container, and opposites follow. A wrong value throws, and nothing changes. */
  eSet(feature: EStructuralFeature | string, value: Setting): void {
    record(() => setValue(this, this.requireFeature(feature), value));
  }

  eUnset(feature: EStructuralFeature | string): void {
    this.eSet(feature, undefined);
  }

  /** Adds to a list, by default at its end. False if the list holds each value once and has this one. */
  eAdd(feature: EStructuralFeature | string, value: Value, index?: number): boolean {
    let isAdded = false;
    record(() => (isAdded = addValue(this, this.requireFeature(feature), value, index)));
    return isAdded;
  }

  /** False if the feature does not hold the value. */
  eRemove(feature: EStructuralFeature | string, value: Value): boolean {
    let isRemoved = false;
    record(() => (isRemoved = removeValue(this, this.requireFeature(feature), value)));
    return isRemoved;
  }

  eMove(feature: EStructuralFeature | string, from: number, to: number): void {
    record(() => moveValue({ object: this, feature: this.requireFeature(feature) }, from, to));
  }

  /** Its class and name, such as `Station 'Zoo'`. */
  toString(): string {
    return this.eIsProxy ? `${this.eClass.name} proxy ${String(this.eProxyURI)}` : describeObject(this);
  }

  /** @internal */
  [INSPECT](): string {
    const fragment = this.eResource?.getURIFragment(this);
    return `<${this.toString()}${fragment === undefined ? '' : ` ${this.eResource?.uri.lastSegment ?? ''}#${fragment}`}>`;
  }

  /** @internal The class's features, and those that only its document shows. */
  get features(): readonly EStructuralFeature[] {
    const inferred = this.source?.inferredFeaturesOf(this.eClass);
    const declared = this.eClass.eAllStructuralFeatures;
    return inferred ? [...declared, ...inferred.values()] : declared;
  }

  /** @internal */
  feature(name: string): EStructuralFeature | undefined {
    return this.eClass.getEStructuralFeature(name) ?? this.source?.inferredFeaturesOf(this.eClass)?.get(name);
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
    const { state } = this;
    if (!state) return this.loadedValues(feature);
    if (state.place && feature.container) {
      return state.place.container && state.place.feature === feature.eOpposite ? [state.place.container] : [];
    }
    return state.values?.get(feature) ?? this.loadedValues(feature);
  }

  /** @internal What its text says, whatever was changed since. */
  loadedValues(feature: EStructuralFeature): readonly Value[] {
    return this.source && !this.reference ? this.source.valuesOf(this.element, feature) : [];
  }

  /** @internal */
  get loadedContents(): readonly EObject[] {
    return this.source && !this.reference ? this.source.contentsOf(this.element) : [];
  }

  /** @internal The object that this proxy stands for, else itself. */
  get resolved(): EObject {
    if (!this.eIsProxy) return this;
    const target = this.reference ? this.source?.resolveProxy(this)?.live : this;
    if (!target?.eIsProxy) return target ?? this;
    return target.#stored.source?.resolveProxy(target.#stored)?.live ?? this;
  }

  /** @internal For an object of a text that was saved, the one that it was written from. */
  get live(): EObject {
    return this.state?.live ?? this;
  }

  get #stored(): EObject {
    return this.state?.saved ?? this;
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
    const objects: EObject[] = [];
    if (feature) for (const value of this.values(feature)) if (value instanceof EObject) objects.push(value.resolved);
    return objects;
  }
}

function pathOf(object: EObject): string {
  const steps: string[] = [];
  for (let container; (container = object.eContainer); object = container) {
    const feature = object.eContainingFeature;
    steps.push(`@${feature?.name}${feature?.many ? `.${container.values(feature).indexOf(object)}` : ''}`);
  }
  return ['/', ...steps.reverse()].join('/');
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
