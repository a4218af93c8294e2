// Where a document uses classes, features and enum literals.
import { memoize } from '../../base/groups.js';
import { EEnum, type ENamedElement, type EStructuralFeature } from '../../model/metamodel.js';
import { Special } from '../../resource/load/namespace-scope.js';
import { Role, type Content, type Shape } from '../../resource/load/shape.js';
import { wordsIn } from '../../resource/load/written-reference.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import { DOCUMENT, NONE, type Span } from '../../xml/xml-tree.js';
import { identityOf, identityOfLiteral, lineageOf } from './identities.js';

/** Uses of one thing, in the order of the text. One identity may have several groups. */
export interface UseGroup {
  readonly identity: string;
  /** Set when the uses are objects of a class: its identity and those of its supertypes. */
  readonly lineage: readonly string[] | undefined;
  /** The start and the end of each use. */
  readonly offsets: number[];
}

type UseRole = 'object' | 'proxy' | 'qualifier' | 'feature' | 'enum' | 'literal';

/** Where to note the name of a tag or an attribute, and the words of its value. */
interface FeatureUse {
  readonly group: UseGroup | undefined;
  /** Set if the value consists of literals. */
  readonly literalGroupOf: ((literal: string) => UseGroup | undefined) | undefined;
  readonly many: boolean;
}

/** Where to note what the elements of one shape use. */
interface ShapeUse {
  readonly role: Role;
  readonly ofFeature: FeatureUse | undefined;
  readonly ofClass: UseGroup | undefined;
  /** By name id. Empty if no attribute is of interest. */
  readonly ofAttributes: readonly (FeatureUse | undefined)[];
}

class UseCollector {
  readonly #byIdentity = new Map<string, Partial<Record<UseRole, UseGroup>>>();
  readonly #useOf = memoize((feature: EStructuralFeature) => this.#featureUse(feature));
  readonly #attributeUses = memoize(({ attributes }: Content) => {
    const uses = attributes.map((slot) => slot && this.#useOf(slot.feature));
    return uses.some(Boolean) ? uses : [];
  });

  /** With `only`, it passes over everything that has another identity. */
  constructor(
    private readonly document: LoadedDocument,
    private readonly only?: string,
  ) {}

  collect(): UseGroup[] {
    const document = this.document;
    const { tree, binding } = document;
    const byShape = binding.shapes.map((shape) => this.#shapeUse(shape));
    for (let element = DOCUMENT + 1; element < tree.elementCount; element++) {
      const { role, ofFeature, ofClass, ofAttributes } = byShape[binding.shapeIndex[element]];
      if (ofFeature?.group) add(ofFeature.group, tree.nameSpan(element));
      if (ofFeature?.literalGroupOf && role === Role.Value) this.#readLiterals(ofFeature, tree.textSpan(element));
      if (ofAttributes.length > 0) this.#readAttributes(element, ofAttributes);
      if (!ofClass) continue;
      const type = document.specialAttribute(element, Special.Type);
      if (type !== NONE) add(ofClass, tree.valueSpan(type));
      // A child of its feature's own type does not spell its class, yet is a use of it.
      else if (role === Role.Object) add(ofClass, tree.nameSpan(element));
    }
    for (const { span, classifier } of qualifiersOf(document)) add(this.#groupOf(classifier, 'qualifier'), span);
    return [...this.#byIdentity.values()].flatMap((roles) => Object.values(roles));
  }

  #shapeUse({ role, eClass, feature, content }: Shape): ShapeUse {
    const isObject = role === Role.Object;
    const lineage = isObject && eClass ? lineageOf(this.document.resourceSet, eClass) : undefined;
    return {
      role,
      ofFeature: feature && this.#useOf(feature),
      ofClass: this.#groupOf(eClass, isObject ? 'object' : 'proxy', lineage),
      ofAttributes: isObject ? this.#attributeUses(content) : [],
    };
  }

  #featureUse(feature: EStructuralFeature): FeatureUse | undefined {
    const { only } = this;
    const eEnum = enumOf(feature);
    const identity = eEnum && identityOf(this.document.resourceSet, eEnum);
    const hasLiterals = identity !== undefined && (only?.startsWith(identityOfLiteral(identity, '')) ?? true);
    const literalGroupOf = hasLiterals
      ? memoize((literal: string) => this.#group(identityOfLiteral(identity, literal), 'literal'))
      : undefined;
    // The enum's own group stays empty: it only tells that the document uses it.
    this.#groupOf(eEnum, 'enum');
    const group = this.#groupOf(feature, 'feature');
    return group || literalGroupOf ? { group, literalGroupOf, many: feature.many } : undefined;
  }

  #readAttributes(element: number, uses: ShapeUse['ofAttributes']): void {
    const { tree } = this.document;
    for (let attribute = tree.firstAttribute[element]; attribute < tree.firstAttribute[element + 1]; attribute++) {
      const use = uses[tree.attributeNameId[attribute]];
      if (use?.group) add(use.group, tree.attributeNameSpan(attribute));
      if (use?.literalGroupOf) this.#readLiterals(use, tree.valueSpan(attribute));
    }
  }

  #readLiterals({ many, literalGroupOf }: FeatureUse, value: Span): void {
    const { tree } = this.document;
    for (const word of many ? wordsIn(tree.narrowSource, value) : [value])
      add(literalGroupOf?.(tree.decodeRecurring(word.start, word.end)), word);
  }

  #groupOf(element: ENamedElement | undefined, role: UseRole, lineage?: readonly string[]): UseGroup | undefined {
    const identity = element && identityOf(this.document.resourceSet, element);
    return identity === undefined ? undefined : this.#group(identity, role, lineage);
  }

  #group(identity: string, role: UseRole, lineage?: readonly string[]): UseGroup | undefined {
    if (identity !== (this.only ?? identity)) return undefined;
    let roles = this.#byIdentity.get(identity);
    if (!roles) this.#byIdentity.set(identity, (roles = {}));
    return (roles[role] ??= { identity, lineage, offsets: [] });
  }
}

function add(group: UseGroup | undefined, { start, end }: Span): void {
  group?.offsets.push(start, end);
}

/** The enum whose literals are the feature's values, if any. */
export function enumOf({ isReference, eType }: EStructuralFeature): EEnum | undefined {
  return !isReference && eType instanceof EEnum ? eType : undefined;
}

/** The type names in the document's lists of references. */
export function qualifiersOf(document: LoadedDocument): { span: Span; classifier: ENamedElement | undefined }[] {
  const { referenceList, tree, binding } = document;
  return [...referenceList.qualifiers]
    .map(([start, span]) => {
      const { scope } = document.shapeOf(referenceList.element(referenceList.firstFrom(start)));
      const { namespace, localName } = scope.qualify(tree.decodeRecurring(span.start, span.end));
      const ePackage = namespace === undefined ? undefined : binding.types.packages.get(namespace)?.ePackage;
      return { span, classifier: ePackage?.classifierByXmlName(localName) };
    })
    .sort((a, b) => a.span.start - b.span.start);
}

export function collectUses(document: LoadedDocument): UseGroup[] {
  return new UseCollector(document).collect();
}

/** The uses of one class, feature or literal in a loaded document, in the order of the text. */
export function usesIn(document: LoadedDocument, identity: string): Span[] {
  const spans: Span[] = [];
  for (const { offsets } of new UseCollector(document, identity).collect())
    for (let at = 0; at < offsets.length; at += 2) spans.push({ start: offsets[at], end: offsets[at + 1] });
  return spans.sort((a, b) => a.start - b.start);
}
