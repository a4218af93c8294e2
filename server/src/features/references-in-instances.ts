// Where a document spells a class, a feature or an enum literal.
import { isEcore } from '../model/ecore-objects.js';
import type { ENamedElement, EStructuralFeature } from '../model/metamodel.js';
import { Special } from '../resource/load/namespace-scope.js';
import { Role } from '../resource/load/shape.js';
import { wordsIn } from '../resource/load/written-reference.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { classifierNamed, identityOf, identityOfDefinition } from '../workspace/index/metamodel-uses.js';
import { DOCUMENT, NONE, type Span } from '../xml/xml-tree.js';
import type { Subject } from './subject.js';

/** A part of a metamodel, in a form that outlives its document. */
export interface Declared {
  readonly kind: 'class' | 'feature' | 'literal';
  /** For a literal, its enum's. */
  readonly identity: string;
  /** What a document writes for a literal. */
  readonly literal?: string;
}

/** The class, feature or literal that a subject is. Without a metamodel, a class is known by its name. */
export function declaredAt(document: LoadedDocument, { kind, target, span }: Subject): Declared | undefined {
  if (!target) {
    const { eClass } = document.shapeOf(document.tree.elementAt(span.start));
    const isNamed =
      kind === 'type' &&
      eClass?.inferred &&
      document.tree.decode(span.start, span.end).split(':').at(-1) === eClass.name;
    const identity = isNamed ? identityOf(document.resourceSet, eClass) : undefined;
    return identity === undefined ? undefined : { kind: 'class', identity };
  }
  if (isEcore(target, 'EClass')) return { kind: 'class', identity: identityOfDefinition(target) };
  if (isEcore(target, 'EStructuralFeature')) return { kind: 'feature', identity: identityOfDefinition(target) };
  const eEnum = isEcore(target, 'EEnumLiteral') ? target.eContainer : undefined;
  return (
    eEnum && {
      kind: 'literal',
      identity: identityOfDefinition(eEnum),
      literal: target.text('literal') ?? target.text('name'),
    }
  );
}

type Matcher = (element: ENamedElement | undefined) => boolean;

function classOccurrences(document: LoadedDocument, matches: Matcher): Span[] {
  const { tree, binding, references } = document;
  const spans: Span[] = [];
  const isOfClass = binding.shapes.map(({ eClass }) => matches(eClass));
  for (let element = DOCUMENT + 1; element < tree.elementCount; element++) {
    if (!isOfClass[binding.shapeIndex[element]]) continue;
    const type = document.specialAttribute(element, Special.Type);
    // A child of its feature's own type does not spell its class, yet is a use of it.
    if (type !== NONE) spans.push(tree.valueSpan(type));
    else if (document.shapeOf(element).role === Role.Object) spans.push(tree.nameSpan(element));
  }
  for (const { element, qualifier } of references) {
    if (qualifier && matches(classifierNamed(document, element, tree.decode(qualifier.start, qualifier.end))))
      spans.push(qualifier);
  }
  return spans.sort((a, b) => a.start - b.start);
}

/** The name and the value of each attribute and element that sets a feature which passes the test. */
function settingsOf(
  document: LoadedDocument,
  matches: (feature: EStructuralFeature) => boolean,
): { name: Span; value: Span }[] {
  const { tree } = document;
  const settings: { name: Span; value: Span }[] = [];
  for (let element = DOCUMENT + 1; element < tree.elementCount; element++) {
    const { role, feature, content } = document.shapeOf(element);
    if (feature && matches(feature)) settings.push({ name: tree.nameSpan(element), value: tree.textSpan(element) });
    if (role !== Role.Object) continue;
    for (let attribute = tree.firstAttribute[element]; attribute < tree.firstAttribute[element + 1]; attribute++) {
      const slot = content.attributes[tree.attributeNameId[attribute]];
      if (slot && matches(slot.feature))
        settings.push({ name: tree.attributeNameSpan(attribute), value: tree.valueSpan(attribute) });
    }
  }
  return settings;
}

/** In the order of the text. */
export function occurrencesOf(document: LoadedDocument, { kind, identity, literal }: Declared): Span[] {
  const { tree, resourceSet } = document;
  const matches: Matcher = (element) => element !== undefined && identityOf(resourceSet, element) === identity;
  if (kind === 'class') return classOccurrences(document, matches);
  if (kind === 'feature') return settingsOf(document, matches).map(({ name }) => name);
  const isLiteral = ({ start, end }: Span): boolean => tree.decode(start, end) === literal;
  return settingsOf(document, ({ eType }) => matches(eType)).flatMap(({ value }) =>
    isLiteral(value) ? value : wordsIn(tree.source, value).filter(isLiteral),
  );
}
