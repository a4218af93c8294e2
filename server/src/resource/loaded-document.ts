import { EObject, type Value } from '../model/e-object.js';
import { ecoreKey, type EStructuralFeature } from '../model/metamodel.js';
import { URI } from '../uri/uri.js';
import { scanXml } from '../xml/scanner.js';
import { DOCUMENT, NONE, type Span, type XmlTree } from '../xml/xml-tree.js';
import type { Problem, LocatedProblem } from './diagnostic.js';
import type { DocumentText } from './document-text.js';
import { likelyIdsOf, type LikelyId } from './fragment/likely-ids.js';
import { FragmentNavigator } from './fragment/navigator.js';
import { leadsToModel, locateDocument, type DocumentLocation } from './link/document-locator.js';
import { inheritedFeatureAt } from './link/inherited-feature.js';
import { elementByPlainId } from './link/plain-target.js';
import type { InferredMetamodel } from './load/inferred-metamodel.js';
import { bind, type Binding } from './load/loader.js';
import { Special } from './load/namespace-scope.js';
import type { ReferenceList } from './load/reference-list.js';
import { Handling, Role, type Shape } from './load/shape.js';
import type { FoundPackage } from './load/type-finder.js';
import { readContents, readReferrers, readRoots, readValues } from './load/value-reader.js';
import { documentSpanOf, fragmentSpanOf, isBareFragment, type WrittenReference } from './load/written-reference.js';
import { LoadedView } from './loaded-view.js';
import type { ResourceSet } from './resource-set.js';
import type { Resource } from './resource.js';

const E_PACKAGE = ecoreKey('EPackage');

/** One version of a resource's text, and what it means. It never changes: new text makes a new document. */
export class LoadedDocument {
  readonly resource: Resource;
  readonly resourceSet: ResourceSet;
  /** Normalized. */
  readonly uri: URI;

  readonly tree: XmlTree;
  readonly binding: Binding;
  readonly navigator = new FragmentNavigator(new LoadedView(this));
  /** Why there is no text at all. */
  readonly readFailure: Problem | undefined;
  /** Why the text cannot be read as it stands. */
  readonly damage: readonly LocatedProblem[];
  /** Whether parts of the tree may be missing or misplaced. */
  readonly isDamaged: boolean;
  /** Whether it uses an old namespace, which Eclipse migrates while it loads. */
  readonly isLegacy: boolean;
  /** Where each document part that was followed so far leads. */
  readonly locations = new Map<string, DocumentLocation>();
  /** Set when its resource is unloaded, which turns its objects into proxies. */
  isDiscarded = false;
  /** By element: the objects that were changed or moved, if any were. */
  touched: Map<number, EObject> | undefined;
  /** By document part: the version of a document that this text speaks of, once that was saved or got a new URI. */
  pinned: Map<string, LoadedDocument> | undefined;
  readonly #stored: DocumentText;
  readonly #objects: (EObject | undefined)[];
  readonly #referrers = new Map<EStructuralFeature, Map<number, EObject[]>>();
  #roots: readonly EObject[] | undefined;
  #isMetamodel: boolean | undefined;
  #packageObjects: readonly EObject[] | undefined;
  #likelyIds: ReadonlyMap<string, LikelyId> | undefined;
  #elementFeatures: { shapes: readonly Shape[]; features: Set<EStructuralFeature | undefined> } | undefined;
  #problemStarts: Set<number> | undefined;

  constructor(resource: Resource, resourceSet: ResourceSet, stored: DocumentText, tree?: XmlTree) {
    const { problem, failure } = stored;
    this.resource = resource;
    this.resourceSet = resourceSet;
    this.uri = resource.normalizedURI;
    this.#stored = stored;
    this.readFailure = failure;
    this.tree = tree ?? scanXml(stored.narrowed ?? stored.text, resourceSet.uriConverter.limits);
    this.damage = failure ? [{ ...failure, start: 0, end: 0 }] : problem ? [problem] : this.tree.problems;
    this.isDamaged = this.tree.problems.length > 0;
    this.#objects = new Array<EObject | undefined>(this.tree.elementCount);
    const unfound = new Set<string>();
    this.binding = this.#bind(new Map(), unfound);
    // A schema location may lead into this very document, whose packages can be read only now.
    const own = unfound.size > 0 && this.isMetamodel ? resourceSet.packages.heldBy(this, unfound) : undefined;
    if (own?.size) {
      this.binding = this.#bind(own, unfound);
      this.#roots = this.#likelyIds = undefined;
      this.#objects = this.#objects.map((object, at) =>
        object?.eClass === this.shapeOf(at).eClass ? object : undefined,
      );
    }
    this.isLegacy = [...this.binding.types.packages.values()].some((found) => found?.legacy);
  }

  /** For an editor's buffer, asking reads the file. */
  get format(): DocumentText['format'] {
    return this.#stored.format;
  }

  get displayName(): string {
    return this.resourceSet.displayName(this.uri);
  }

  get inferred(): InferredMetamodel {
    return this.binding.inferred;
  }

  get referenceList(): ReferenceList {
    return this.binding.references;
  }

  /** In the order of the text. What runs on every document uses `referenceList`, which spares making them all. */
  get references(): readonly WrittenReference[] {
    return this.binding.references.all;
  }

  get roots(): readonly EObject[] {
    return (this.#roots ??= readRoots(this));
  }

  /** Whether other documents may have taken classes from it. */
  get isMetamodel(): boolean {
    return (this.#isMetamodel ??= this.binding.shapes.some(isPackageShape));
  }

  /** Its EPackage objects, at any depth. */
  get packageObjects(): readonly EObject[] {
    if (this.#packageObjects) return this.#packageObjects;
    const isPackage = this.binding.shapes.map(isPackageShape);
    const found: EObject[] = [];
    this.binding.shapeIndex.forEach((shape, element) => isPackage[shape] && found.push(this.objectAt(element)));
    return (this.#packageObjects = found);
  }

  get likelyIds(): ReadonlyMap<string, LikelyId> {
    return (this.#likelyIds ??= likelyIdsOf(this));
  }

  shapeOf(element: number): Shape {
    return this.binding.shapes[this.binding.shapeIndex[element]];
  }

  /** The object of an element whose role is `Object`. */
  objectAt(element: number): EObject {
    const known = this.#objects[element];
    if (known) return known;
    const { role, eClass } = this.shapeOf(element);
    if (role !== Role.Object || !eClass)
      throw new RangeError(`Element ${element} of ${this.displayName} is no object.`);
    return (this.#objects[element] = new EObject(eClass, this, element));
  }

  /** The object of this element, or of the nearest one around it. */
  objectAround(element: number): EObject | undefined {
    for (let at = element; at >= DOCUMENT; at = at === DOCUMENT ? NONE : this.tree.parent[at]) {
      if (this.shapeOf(at).role === Role.Object) return this.objectAt(at);
    }
    return undefined;
  }

  containerOf(element: number): EObject | undefined {
    return element === DOCUMENT ? undefined : this.objectAround(this.tree.parent[element]);
  }

  contentsOf(element: number): EObject[] {
    return readContents(this, element);
  }

  valuesOf(element: number, feature: EStructuralFeature): Value[] {
    return readValues(this, element, feature);
  }

  /** Whether any element of the document gives a value to the feature. */
  hasElementsFor(feature: EStructuralFeature): boolean {
    const { shapes } = this.binding;
    if (this.#elementFeatures?.shapes !== shapes) {
      this.#elementFeatures = { shapes, features: new Set(shapes.flatMap((shape) => [shape.feature, shape.holder])) };
    }
    return this.#elementFeatures.features.has(feature);
  }

  /** For each element, the objects of this document that hold it in the feature. */
  referrersBy(feature: EStructuralFeature): ReadonlyMap<number, readonly EObject[]> {
    let referrers = this.#referrers.get(feature);
    if (!referrers) this.#referrers.set(feature, (referrers = readReferrers(this, feature)));
    return referrers;
  }

  /** The feature that an attribute of an object's element sets. */
  featureOfAttribute(element: number, attribute: number): EStructuralFeature | undefined {
    return this.shapeOf(element).content.attributes[this.tree.attributeNameId[attribute]]?.feature;
  }

  /** The attribute that sets the feature, or NONE. */
  attributeOf(element: number, feature: EStructuralFeature): number {
    const { attributes } = this.shapeOf(element).content;
    const { firstAttribute, attributeNameId } = this.tree;
    for (let attribute = firstAttribute[element]; attribute < firstAttribute[element + 1]; attribute++) {
      if (attributes[attributeNameId[attribute]]?.feature === feature) return attribute;
    }
    return NONE;
  }

  /** The element's `xmi:id`, `xsi:type`, `href` or the like, under any prefix, or NONE. */
  specialAttribute(element: number, special: Special): number {
    const { scope } = this.shapeOf(element);
    return this.#findAttribute(element, (nameId) => scope.special(nameId) === special);
  }

  xmiIdOf(element: number): string | undefined {
    const attribute = this.specialAttribute(element, Special.Id);
    return attribute === NONE ? undefined : this.tree.value(attribute);
  }

  /** The element's `xmi:id`, else its ID attribute, or NONE. */
  idAttributeOf(element: number): number {
    const { attributes } = this.shapeOf(element).content;
    const xmiId = this.specialAttribute(element, Special.Id);
    return xmiId !== NONE
      ? xmiId
      : this.#findAttribute(element, (nameId) => attributes[nameId]?.handling === Handling.Id);
  }

  /** The references that start within a span. */
  referencesIn({ start, end }: Span): WrittenReference[] {
    const { references } = this.binding;
    return references.slice(references.firstFrom(start), references.firstFrom(end));
  }

  /** The reference that the offset lies in or at the end of. */
  referenceAt(offset: number): WrittenReference | undefined {
    const { references } = this.binding;
    const ordinal = references.firstFrom(offset + 1) - 1;
    return ordinal >= 0 && offset <= references.end(ordinal) ? references.at(ordinal) : undefined;
  }

  /** Empty for a reference within the document. */
  documentPartOf(reference: WrittenReference): string {
    const { start, end } = documentSpanOf(reference);
    return start === end ? '' : this.tree.decodeRecurring(start, end);
  }

  fragmentOf(reference: WrittenReference): string | undefined {
    const span = fragmentSpanOf(reference);
    return span && this.tree.decode(span.start, span.end);
  }

  locate(documentPart: string): DocumentLocation {
    let location = this.locations.get(documentPart);
    if (!location)
      this.locations.set(
        documentPart,
        (location = locateDocument(this.resourceSet, documentPart, this.uri, this.binding?.types.packages)),
      );
    return location;
  }

  /** The document that a reference leads into, loaded on demand. */
  targetDocumentOf(reference: WrittenReference): LoadedDocument | undefined {
    const documentPart = this.documentPartOf(reference);
    if (documentPart === '') return this;
    const pinned = this.pinned?.get(documentPart);
    if (pinned) return pinned;
    const { kind, uri } = this.locate(documentPart);
    return kind === 'found' ? this.resourceSet.documentAt(uri) : undefined;
  }

  resolve(reference: WrittenReference): EObject | undefined {
    const home = reference.hash !== NONE || isBareFragment(reference) ? this.targetDocumentOf(reference) : undefined;
    return home && this.resolveIn(home, reference);
  }

  /** Like `resolve`, for a caller who has the reference's target document. */
  resolveIn(home: LoadedDocument, reference: WrittenReference): EObject | undefined {
    const { hash, end } = reference;
    const start = hash !== NONE ? hash + 1 : isBareFragment(reference) ? reference.start : end;
    if (start === end) return undefined;
    const element = elementByPlainId(home, this.tree.narrowSource, start, end);
    if (element !== NONE) return home.objectAt(element);
    const fragment = this.tree.decodeRecurring(start, end);
    const target = home.navigator.resolve(fragment);
    if (target || this.locations.get(this.documentPartOf(reference))?.via !== 'namespace') return target;
    return inheritedFeatureAt(home, fragment);
  }

  /** A stand-in for a reference's target, of the class that the document claims for it. */
  proxyFor(reference: WrittenReference): EObject {
    const { eClass } = this.shapeOf(reference.element);
    const claimed = reference.element === reference.owner ? undefined : eClass;
    return new EObject(claimed ?? this.inferred.proxyClassFor(reference.feature), this, NONE, reference);
  }

  proxyURI(proxy: EObject): URI | undefined {
    const { reference } = proxy;
    if (!reference) return this.resource.uri.appendFragment(this.navigator.fragmentOf(proxy));
    const documentPart = this.documentPartOf(reference);
    const location = documentPart === '' ? undefined : this.locate(documentPart);
    if (location?.kind === 'malformed') return undefined;
    const base = !location
      ? this.resource.uri
      : location.via === 'namespace'
        ? URI.createURI(documentPart)
        : location.via;
    const fragment = this.fragmentOf(reference);
    return fragment === undefined ? base : base.appendFragment(fragment);
  }

  resolveProxy(proxy: EObject): EObject | undefined {
    const target = proxy.reference ? this.resolve(proxy.reference) : proxy;
    const home = target?.document;
    if (!target || !home?.isDiscarded) return target;
    return this.resourceSet.documentAt(home.uri)?.navigator.resolve(home.navigator.fragmentOf(target));
  }

  /** Whether the text is damaged in the tag where the reference stands. */
  isInDamagedTag({ element }: WrittenReference): boolean {
    if (!this.isDamaged) return false;
    const { start, startTagEnd, text } = this.tree;
    const isHit = ({ start: from, end: to }: Span): boolean => from <= startTagEnd[element] && to >= start[element];
    return text[startTagEnd[element] - 1] !== '>' || this.tree.problems.some(isHit);
  }

  /** Whether the loader has reported a problem that starts there. */
  hasProblemAt(span: Span | undefined): boolean {
    if (!span) return false;
    return (this.#problemStarts ??= new Set(this.binding.problems.map(({ start }) => start))).has(span.start);
  }

  /** Adds to `unfound` the namespaces whose schema location led to no package. */
  #bind(own: ReadonlyMap<string, FoundPackage>, unfound: Set<string>): Binding {
    const { packages } = this.resourceSet;
    return bind(this.tree, {
      findPackage: (namespace, hint) => {
        const found = own.get(namespace) ?? packages.find(namespace, this.uri, hint, (part) => this.locate(part));
        if (!found && hint !== undefined) unfound.add(namespace);
        return found;
      },
      isModelDocument: (part) => leadsToModel(this.resourceSet, this.locate(part), this.uri),
    });
  }

  #findAttribute(element: number, matches: (nameId: number) => boolean): number {
    const { firstAttribute, attributeNameId } = this.tree;
    for (let attribute = firstAttribute[element]; attribute < firstAttribute[element + 1]; attribute++) {
      if (matches(attributeNameId[attribute])) return attribute;
    }
    return NONE;
  }
}

function isPackageShape({ role, eClass }: Shape): boolean {
  return role === Role.Object && eClass !== undefined && eClass.conformsTo(E_PACKAGE);
}
