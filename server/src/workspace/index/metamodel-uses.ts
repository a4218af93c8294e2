// Where a document uses classes, features and enum literals.
import { memoize, memoizeWeakly } from '../../base/groups.js';
import type { EObject } from '../../model/e-object.js';
import { EClass, EEnum, type ENamedElement, type EStructuralFeature } from '../../model/metamodel.js';
import { definitionOf } from '../../resource/definitions.js';
import { documentOf } from '../../resource/document-objects.js';
import { Special } from '../../resource/load/namespace-scope.js';
import { Role, type Content } from '../../resource/load/shape.js';
import { wordsIn } from '../../resource/load/written-reference.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { ResourceSet } from '../../resource/resource-set.js';
import { DOCUMENT, NONE, type Span } from '../../xml/xml-tree.js';
import { shared } from './compact.js';

const ELEMENTS_PER_STEP = 4000;

/** Names a declaration across loads, for as long as its document's text stays the same. */
export function identityOfDefinition(definition: EObject): string {
  return shared(`${documentOf(definition)?.uri.toString()} ${definition.element}`);
}

export function identityOfLiteral(enumIdentity: string, literal: string): string {
  return shared(`${enumIdentity} ${literal}`);
}

/** The identities of one set's classes and features. Every document asks for the same ones. */
class Identities {
  /** A class that no metamodel declares goes by its namespace and name. Such a feature has no identity. */
  readonly of = memoizeWeakly((element: ENamedElement): string | undefined => {
    const definition = definitionOf(this.set, element);
    if (definition) return identityOfDefinition(definition);
    return element instanceof EClass && element.ePackage.nsURI !== '' ? shared(element.key) : undefined;
  });
  readonly lineageOf = memoizeWeakly((eClass: EClass): readonly string[] =>
    [eClass, ...eClass.eAllSuperTypes].flatMap((type) => this.of(type) ?? []),
  );

  constructor(private readonly set: ResourceSet) {}
}

export function identityOf(set: ResourceSet, element: ENamedElement): string | undefined {
  return set.cacheOf(Identities).of(element);
}

/** Uses of one thing, in the order of the text. One identity may have several groups. */
export interface UseGroup {
  readonly identity: string;
  /** Set when the uses are objects of a class: its identity and those of its supertypes. */
  readonly lineage: readonly string[] | undefined;
  /** The start and the end of each use. */
  readonly offsets: number[];
}

type UseRole = 'object' | 'proxy' | 'qualifier' | 'feature' | 'enum' | 'literal';

export class UseCollector {
  readonly #byIdentity = new Map<string, Partial<Record<UseRole, UseGroup>>>();
  readonly #attributeGroups = memoize(({ attributes }: Content) =>
    attributes.map((slot) => this.#groupOf(slot?.feature, 'feature')),
  );

  constructor(private readonly document: LoadedDocument) {}

  *collect(): Generator<void, UseGroup[]> {
    const document = this.document;
    const { tree, binding, resourceSet } = document;
    const byShape = binding.shapes.map(({ role, eClass, feature }) => ({
      ofFeature: this.#groupOf(feature, 'feature'),
      ofClass:
        role === Role.Object
          ? this.#groupOf(eClass, 'object', eClass && resourceSet.cacheOf(Identities).lineageOf(eClass))
          : this.#groupOf(eClass, 'proxy'),
    }));
    for (let element = DOCUMENT + 1; element < tree.elementCount; element++) {
      if (element % ELEMENTS_PER_STEP === 0) yield;
      const { index, role, feature, content } = document.shapeOf(element);
      const { ofFeature, ofClass } = byShape[index];
      const name = tree.nameSpan(element);
      add(ofFeature, name);
      const type = ofClass ? document.specialAttribute(element, Special.Type) : NONE;
      // A child of its feature's own type does not spell its class, yet is a use of it.
      if (type !== NONE || role === Role.Object) add(ofClass, type === NONE ? name : tree.valueSpan(type));
      if (role === Role.Object) this.#readAttributes(element, content);
      else if (role === Role.Value && feature?.eType instanceof EEnum)
        this.#readLiterals(feature, feature.eType, tree.textSpan(element));
    }
    this.#readQualifiers();
    return [...this.#byIdentity.values()].flatMap((roles) => Object.values(roles));
  }

  #readQualifiers(): void {
    const document = this.document;
    const known = new Map<string, UseGroup | undefined>();
    for (const { element, qualifier } of document.references) {
      if (!qualifier) continue;
      const { namespace, localName } = document
        .shapeOf(element)
        .scope.qualify(document.tree.decode(qualifier.start, qualifier.end));
      const key = `${localName} ${namespace}`;
      const ePackage = namespace === undefined ? undefined : document.binding.types.packages.get(namespace)?.ePackage;
      if (!known.has(key)) known.set(key, this.#groupOf(ePackage?.classifierByXmlName(localName), 'qualifier'));
      add(known.get(key), qualifier);
    }
  }

  #readAttributes(element: number, content: Content): void {
    const { tree } = this.document;
    const groups = this.#attributeGroups(content);
    for (let attribute = tree.firstAttribute[element]; attribute < tree.firstAttribute[element + 1]; attribute++) {
      const nameId = tree.attributeNameId[attribute];
      const feature = groups[nameId] && content.attributes[nameId]?.feature;
      if (!feature) continue;
      add(groups[nameId], tree.attributeNameSpan(attribute));
      if (!feature.isReference && feature.eType instanceof EEnum)
        this.#readLiterals(feature, feature.eType, tree.valueSpan(attribute));
    }
  }

  #readLiterals({ many }: EStructuralFeature, eEnum: EEnum, value: Span): void {
    const { tree } = this.document;
    // The enum's own group stays empty: it only tells that the document uses it.
    const identity = this.#groupOf(eEnum, 'enum')?.identity;
    if (identity === undefined) return;
    for (const word of many ? wordsIn(tree.narrowSource, value) : [value]) {
      add(this.#group(identityOfLiteral(identity, tree.decode(word.start, word.end)), 'literal'), word);
    }
  }

  #groupOf(element: ENamedElement | undefined, role: UseRole, lineage?: readonly string[]): UseGroup | undefined {
    const identity = element && identityOf(this.document.resourceSet, element);
    return identity === undefined ? undefined : this.#group(identity, role, lineage);
  }

  #group(identity: string, role: UseRole, lineage?: readonly string[]): UseGroup {
    let roles = this.#byIdentity.get(identity);
    if (!roles) this.#byIdentity.set(identity, (roles = {}));
    return (roles[role] ??= { identity, lineage, offsets: [] });
  }
}

function add(group: UseGroup | undefined, { start, end }: Span): void {
  group?.offsets.push(start, end);
}

const groupsOf = memoizeWeakly((document: LoadedDocument): readonly UseGroup[] => {
  let groups;
  for (const steps = new UseCollector(document).collect(); !groups;) groups = steps.next().value;
  return groups;
});

/** The uses of one class, feature or literal in a loaded document. */
export function usesIn(document: LoadedDocument, identity: string): Span[] {
  return groupsOf(document)
    .filter((group) => group.identity === identity)
    .flatMap(({ offsets }) =>
      Array.from({ length: offsets.length / 2 }, (_, use) => ({ start: offsets[2 * use], end: offsets[2 * use + 1] })),
    )
    .sort((a, b) => a.start - b.start);
}
