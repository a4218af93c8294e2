import { writtenName } from '../dialects/dialects.js';
import { EObject, type Value } from '../model/e-object.js';
import type { EClass, EStructuralFeature } from '../model/metamodel.js';
import { XSI_NS } from '../model/namespaces.js';
import type { ObjectSource } from '../model/storage.js';
import type { URI } from '../uri/uri.js';
import { DOCUMENT, NONE } from '../xml/xml-tree.js';
import type { EditState } from './edit-state.js';
import { Special } from './load/namespace-scope.js';
import { Role } from './load/shape.js';
import { readContents, readReferrers, readRoots, readValues } from './load/value-reader.js';
import type { WrittenReference } from './load/written-reference.js';
import type { LoadedDocument } from './loaded-document.js';
import type { Resource } from './resource.js';

/** Searching this many descendants again is quicker than remembering that none was found. */
const FEW_DESCENDANTS = 16;

/** The document that an object or a proxy was read from. One that was made in code has none. */
export function documentOf(object: EObject | undefined): LoadedDocument | undefined {
  return (object?.source as DocumentObjects | undefined)?.document;
}

/** The reference in a document's text that a proxy stands for. */
export function referenceOf(proxy: EObject | undefined): WrittenReference | undefined {
  return proxy?.reference as WrittenReference | undefined;
}

/** Makes the objects of one document on demand, and reads their values from its elements. */
export class DocumentObjects implements ObjectSource {
  readonly resource: Resource;
  readonly edits: EditState;
  readonly isDamaged: boolean;
  #objects: (EObject | undefined)[];
  #roots: readonly EObject[] | undefined;
  /** By element, the children that were read for each containment. */
  #children: (Map<EStructuralFeature, readonly Value[]> | undefined)[] | undefined;
  #referrers: Map<EStructuralFeature, Map<number, EObject[]>> | undefined;
  #elementFeatures: Set<EStructuralFeature | undefined> | undefined;

  constructor(readonly document: LoadedDocument) {
    this.resource = document.resource;
    this.edits = document.edits;
    this.isDamaged = document.isDamaged;
    // A version that lasts for one keystroke is asked for few objects.
    this.#objects = new Array<EObject | undefined>(document.tree.apart ? 0 : document.tree.elementCount);
  }

  get roots(): readonly EObject[] {
    return (this.#roots ??= readRoots(this.document));
  }

  at(element: number): EObject {
    const known = this.#objects[element];
    if (known) return known;
    const { role, eClass } = this.document.shapeOf(element);
    if (role !== Role.Object || !eClass)
      throw new RangeError(`Element ${element} of ${this.document.displayName} is no object.`);
    return (this.#objects[element] = new EObject(eClass, this, element));
  }

  /** A stand-in for a reference's target, of the class that the document claims for it. */
  proxyFor(reference: WrittenReference): EObject {
    const { document } = this;
    const claimed = reference.element === reference.owner ? undefined : document.shapeOf(reference.element).eClass;
    return new EObject(claimed ?? document.inferred.proxyClassFor(reference.feature), this, NONE, reference);
  }

  valuesOf(element: number, feature: EStructuralFeature): readonly Value[] {
    const { document } = this;
    if (!feature.containment) return readValues(document, element, feature);
    const byElement = (this.#children ??= new Array(this.#objects.length));
    const known = byElement[element]?.get(feature);
    if (known) return known;
    const children = readValues(document, element, feature);
    if (children.length > 0 || document.tree.subtreeEnd[element] > element + FEW_DESCENDANTS)
      (byElement[element] ??= new Map()).set(feature, children);
    return children;
  }

  isWrittenEmpty(element: number, feature: EStructuralFeature): boolean {
    const { document } = this;
    if (!feature.many) return this.nilChildrenOf(element, feature).length > 0;
    const attribute = document.attributeOf(element, feature);
    return attribute !== NONE && document.tree.value(attribute).trim() === '';
  }

  /** The `xsi:nil` elements of a reference. They go by their names, as the loader gives a nil child no feature. */
  nilChildrenOf(element: number, feature: EStructuralFeature): number[] {
    const { tree } = this.document;
    const prefixes = [...this.document.shapeOf(element).scope.prefixes].filter(([, uri]) => uri === XSI_NS);
    const nil = `${prefixes.at(0)?.[0] ?? 'xsi'}:nil`;
    if (tree.idOfName(nil) === NONE) return [];
    const names = [feature.name, writtenName(feature)];
    return tree
      .children(element)
      .filter((child) => tree.attributeValue(child, nil) === 'true' && names.includes(tree.localName(child)));
  }

  contentsOf(element: number): EObject[] {
    return readContents(this.document, element);
  }

  containerOf(element: number): EObject | undefined {
    return element === DOCUMENT ? undefined : this.document.objectAround(this.document.tree.parent[element]);
  }

  containingFeatureOf(element: number): EStructuralFeature | undefined {
    return this.document.shapeOf(element).holder;
  }

  listingFeatureOf(element: number): EStructuralFeature | undefined {
    return this.document.shapeOf(element).feature;
  }

  xmiIdOf(element: number): string | undefined {
    const attribute = this.document.specialAttribute(element, Special.Id);
    return attribute === NONE ? undefined : this.document.tree.value(attribute);
  }

  inferredFeaturesOf(eClass: EClass): ReadonlyMap<string, EStructuralFeature> | undefined {
    return this.document.inferred.featuresOf(eClass);
  }

  proxyURI(proxy: EObject): URI | undefined {
    const reference = referenceOf(proxy);
    const { links, navigator } = this.document;
    return reference ? links.uriOf(reference) : this.resource.uri.appendFragment(navigator.fragmentOf(proxy));
  }

  resolveProxy(proxy: EObject): EObject | undefined {
    const reference = referenceOf(proxy);
    if (reference) return this.document.links.resolve(reference);
    const { resourceSet, uri, navigator } = this.document;
    return this.edits.isUnloaded ? resourceSet.documentAt(uri)?.navigator.resolve(navigator.fragmentOf(proxy)) : proxy;
  }

  /** Whether any element of the document gives a value to the feature. */
  hasElementsFor(feature: EStructuralFeature): boolean {
    this.#elementFeatures ??= new Set(this.document.binding.shapes.flatMap((shape) => [shape.feature, shape.holder]));
    return this.#elementFeatures.has(feature);
  }

  /** For each element, the objects of this document that hold it in the feature. */
  referrersBy(feature: EStructuralFeature): ReadonlyMap<number, readonly EObject[]> {
    let referrers = (this.#referrers ??= new Map()).get(feature);
    if (!referrers) this.#referrers.set(feature, (referrers = readReferrers(this.document, feature)));
    return referrers;
  }

  /** After the document was bound again: only the objects that kept their class stay. */
  forgetOutdated(): void {
    this.#roots = this.#children = this.#referrers = this.#elementFeatures = undefined;
    this.#objects = this.#objects.map((object, element) =>
      object?.eClass === this.document.shapeOf(element).eClass ? object : undefined,
    );
  }
}
