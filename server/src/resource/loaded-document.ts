import type { Dialect } from '../dialects/dialect.js';
import type { EObject } from '../model/e-object.js';
import { ecoreKey, type EStructuralFeature } from '../model/metamodel.js';
import type { URI } from '../uri/uri.js';
import { DOCUMENT, NONE, type Span, type XmlTree } from '../xml/xml-tree.js';
import type { Problem, LocatedProblem } from './diagnostic.js';
import { DocumentObjects } from './document-objects.js';
import type { DocumentText } from './document-text.js';
import { EditState } from './edit-state.js';
import { FragmentNavigator } from './fragment/navigator.js';
import { DocumentLinks } from './link/document-links.js';
import type { DocumentLocator } from './link/document-locator.js';
import type { InferredMetamodel } from './load/inferred-metamodel.js';
import type { Binding } from './load/binding.js';
import { Special } from './load/namespace-scope.js';
import type { ReferenceList } from './load/reference-list.js';
import { Handling, Role, type Shape } from './load/shape.js';
import { documentSpanOf, fragmentSpanOf, type WrittenReference } from './load/written-reference.js';
import { LoadedView } from './loaded-view.js';
import type { PassedChecks } from './revise/passed-checks.js';
import type { ResourceSet } from './resource-set.js';
import type { Resource } from './resource.js';

const E_PACKAGE = ecoreKey('EPackage');
const PACKAGE_PARTS = ['EClassifier', 'EStructuralFeature', 'EEnumLiteral'].map((name) => ecoreKey(name));

/** One version of a resource's text, and what its elements mean. New text makes a new document. */
export class LoadedDocument {
  readonly resource: Resource;
  readonly resourceSet: ResourceSet;
  /** Normalized. */
  readonly uri: URI;
  readonly tree: XmlTree;
  binding: Binding;
  /** Why there is no text at all. */
  readonly readFailure: Problem | undefined;
  /** Why the text cannot be read as it stands. */
  readonly damage: readonly LocatedProblem[];
  /** Whether parts of the tree may be missing or misplaced. */
  readonly isDamaged: boolean;
  readonly objects: DocumentObjects;
  readonly links: DocumentLinks;
  readonly edits = new EditState();
  readonly navigator = new FragmentNavigator(new LoadedView(this));
  readonly #stored: DocumentText;
  #isMetamodel: boolean | undefined;
  #packageObjects: readonly EObject[] | undefined;
  #problemStarts: Set<number> | undefined;

  /** `loadDocument` makes the parts. */
  constructor(resource: Resource, stored: DocumentText, tree: XmlTree, binding: Binding, locator: DocumentLocator) {
    const { problem, failure } = stored;
    this.resource = resource;
    this.resourceSet = resource.resourceSet;
    this.uri = resource.normalizedURI;
    this.#stored = stored;
    this.tree = tree;
    this.binding = binding;
    this.readFailure = failure;
    this.damage = failure ? [{ ...failure, start: 0, end: 0 }] : problem ? [problem] : tree.problems;
    this.isDamaged = tree.problems.length > 0;
    this.objects = new DocumentObjects(this);
    this.links = new DocumentLinks(this, locator);
  }

  /** The last phase of loading a document that holds its own metamodel. */
  rebind(binding: Binding): void {
    this.binding = binding;
    this.objects.forgetOutdated();
    this.navigator.view.forgetLikelyIds();
  }

  /** Whether it uses an old namespace, which Eclipse migrates while it loads. */
  get isLegacy(): boolean {
    return this.binding.isLegacy;
  }

  get dialect(): Dialect | undefined {
    return this.binding.dialect;
  }

  /** For an editor's buffer, asking reads the file. */
  get format(): DocumentText['format'] {
    return this.#stored.format;
  }

  /** Only for the present version of a document in an editor. */
  get passedChecks(): PassedChecks | undefined {
    return this.resourceSet.revisions?.passedChecksOf(this);
  }

  /** For what takes long to find out about a lost target in `home`. It need not be found out at each keystroke. */
  recall<T>(home: LoadedDocument, question: string, answer: () => T): T {
    const passed = this.passedChecks;
    return passed ? passed.recall(this, home, question, answer) : answer();
  }

  get displayName(): string {
    return this.resourceSet.displayName(this.uri);
  }

  get inferred(): InferredMetamodel {
    return this.binding.inferred;
  }

  /** Damaged text may have lost its IDs, so it speaks neither for nor against a reference. */
  get tallies(): Binding['tallies'] {
    return this.damage.length > 0 ? [] : this.binding.tallies;
  }

  get referenceList(): ReferenceList {
    return this.binding.references;
  }

  /** In the order of the text. What runs on every document uses `referenceList`, which spares making them all. */
  get references(): readonly WrittenReference[] {
    return this.binding.references.all;
  }

  get roots(): readonly EObject[] {
    return this.objects.roots;
  }

  /** Whether other documents may have taken classes from it. */
  get isMetamodel(): boolean {
    return (this.#isMetamodel ??= this.binding.shapes.some(isPackageShape) || this.#isPartOfPackage);
  }

  /** A package may keep a class, or a part of one, in another file. */
  get #isPartOfPackage(): boolean {
    const eClass = this.tree.elementCount > DOCUMENT + 1 ? this.shapeOf(DOCUMENT + 1).eClass : undefined;
    return PACKAGE_PARTS.some((key) => eClass?.conformsTo(key));
  }

  /** Its EPackage objects, at any depth. */
  get packageObjects(): readonly EObject[] {
    if (this.#packageObjects) return this.#packageObjects;
    const isPackage = this.binding.shapes.map(isPackageShape);
    const found: EObject[] = [];
    this.binding.shapeIndex.forEach((shape, element) => isPackage[shape] && found.push(this.objectAt(element)));
    return (this.#packageObjects = found);
  }

  shapeOf(element: number): Shape {
    return this.binding.shapes[this.binding.shapeIndex[element]];
  }

  /** The object of an element whose role is `Object`. */
  objectAt(element: number): EObject {
    return this.objects.at(element);
  }

  /** The object of this element, or of the nearest one around it. */
  objectAround(element: number): EObject | undefined {
    for (let at = element; at >= DOCUMENT; at = at === DOCUMENT ? NONE : this.tree.parent[at]) {
      if (this.shapeOf(at).role === Role.Object) return this.objectAt(at);
    }
    return undefined;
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

  /** Empty for a reference within the document. Where the dialect searches for the target, the path of its file. */
  documentPartOf(reference: WrittenReference): string {
    return this.links.search?.documentPartOf(reference) ?? this.writtenPartOf(reference);
  }

  /** The text before the `#`. */
  writtenPartOf(reference: WrittenReference): string {
    const { start, end } = documentSpanOf(reference);
    return start === end ? '' : this.tree.decodeRecurring(start, end);
  }

  fragmentOf(reference: WrittenReference): string | undefined {
    const span = fragmentSpanOf(reference);
    return span && this.tree.decode(span.start, span.end);
  }

  /** Whether the loader has reported a problem that starts there. */
  hasProblemAt(span: Span | undefined): boolean {
    if (!span) return false;
    return (this.#problemStarts ??= new Set(this.binding.problems.map(({ start }) => start))).has(span.start);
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
