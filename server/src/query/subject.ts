// What the text under the cursor names. Definition, hover, references and rename all start here.
import type { EObject } from '../model/e-object.js';
import { EClass, EEnum, type ENamedElement, type EStructuralFeature } from '../model/metamodel.js';
import { definitionOf, literalDefinitionOf } from '../resource/definitions.js';
import { segmentsOf } from '../resource/fragment/syntax.js';
import type { DocumentLocation } from '../resource/link/document-locator.js';
import { likelyTargetOf } from '../resource/link/likely-target.js';
import { Special } from '../resource/load/namespace-scope.js';
import { Role } from '../resource/load/shape.js';
import { documentSpanOf, fragmentSpanOf, wordsIn, type WrittenReference } from '../resource/load/written-reference.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { DOCUMENT, NONE, type Span } from '../xml/xml-tree.js';
import { nameInStringAt, StringNames } from './names-in-strings.js';

export interface Subject {
  /**
   * - `reference`: a reference's target; `step`: an object on the way there; `document`: its document part.
   * - `type`, `feature`, `namespace`, `literal`: a part of the metamodel, as its Ecore object.
   * - `declaration`: the object whose ID or name this is.
   * - `name`: the object that a name in a tool's string stands for.
   */
  readonly kind:
    'name' | 'reference' | 'step' | 'document' | 'type' | 'feature' | 'namespace' | 'literal' | 'declaration';
  /** The text that names it. */
  readonly span: Span;
  /** Undefined when it cannot be found, and for a document. */
  readonly target?: EObject;
  /** What an unchecked reference probably means. Only for showing: nothing may be changed or judged by it. */
  readonly guess?: EObject;
  readonly reference?: WrittenReference;
  readonly location?: DocumentLocation;
}

function holds({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}

export function subjectAt(document: LoadedDocument, offset: number): Subject | undefined {
  const { tree } = document;
  const reference = document.referenceAt(offset);
  if (reference) return referenceSubject(document, reference, offset);
  const named = stringSubject(document, offset);
  if (named) return named;
  const element = tree.elementAt(offset);
  if (element === NONE || element === DOCUMENT) return undefined;
  const attribute = tree.attributeAt(element, offset);
  if (attribute !== NONE) return attributeSubject(document, element, attribute, offset);

  const { role, eClass, feature } = document.shapeOf(element);
  const endName = tree.endTagStart[element] + '</'.length;
  const names = [tree.nameSpan(element), { start: endName, end: endName + tree.name(element).length }];
  const name = names.find((span) => span.start < tree.end[element] && holds(span, offset));
  if (name)
    return feature
      ? metaSubject(document, 'feature', name, feature)
      : eClass && metaSubject(document, 'type', name, eClass);
  const text = tree.textSpan(element);
  return role === Role.Value && feature && holds(text, offset) ? literalSubject(document, feature, text) : undefined;
}

function stringSubject(document: LoadedDocument, offset: number): Subject | undefined {
  const name = nameInStringAt(document, offset);
  if (!name || name.start === name.end) return undefined;
  const names = new StringNames(document);
  const { start, end } = name;
  if (name.kind === 'class' && name.packageName && holds(name.packageName, offset))
    return { kind: 'name', span: name.packageName, target: names.packageOf(name) };
  const { tree } = document;
  if (!holds(name.attribute === NONE ? tree.textSpan(name.element) : tree.valueSpan(name.attribute), offset))
    return undefined;
  if (name.kind === 'file') return { kind: 'document', span: { start, end }, location: names.locationOf(name) };
  return { kind: 'name', span: { start, end }, target: names.targetOf(name) };
}

function metaSubject(
  document: LoadedDocument,
  kind: Subject['kind'],
  span: Span,
  element: ENamedElement | undefined,
): Subject {
  return { kind, span, target: element && definitionOf(document.resourceSet, element) };
}

/** The spans of a path's segments, the root's first. Each starts at its slash. */
export function segmentSpans(document: LoadedDocument, { start, end }: Span): Span[] {
  return [...document.tree.source.slice(start, end).matchAll(/\/[^/]*/g)].map(({ index, 0: segment }) => ({
    start: start + index,
    end: start + index + segment.length,
  }));
}

function referenceSubject(document: LoadedDocument, reference: WrittenReference, offset: number): Subject {
  const documentSpan = documentSpanOf(reference);
  const fragmentSpan = fragmentSpanOf(reference);
  const documentPart = document.documentPartOf(reference);
  const location = documentPart === '' ? undefined : document.links.locate(documentPart);
  if (!fragmentSpan || offset < documentSpan.end) return { kind: 'document', span: documentSpan, reference, location };

  const segments = segmentsOf(document.fragmentOf(reference) ?? '') ?? [];
  const spans = segmentSpans(document, fragmentSpan).slice(0, segments.length);
  const index = offset < fragmentSpan.start ? -1 : spans.findLastIndex(({ start }) => start <= offset);
  if (index < 0 || index === segments.length - 1) {
    const target = document.links.resolve(reference);
    const guess = target ? undefined : likelyTargetOf(document, reference);
    return { kind: 'reference', span: spans[index] ?? fragmentSpan, target, guess, reference, location };
  }
  const target = document.links.targetDocumentOf(reference)?.navigator.walk(segments).at(index);
  return { kind: 'step', span: spans[index], target, reference, location };
}

function attributeSubject(
  document: LoadedDocument,
  element: number,
  attribute: number,
  offset: number,
): Subject | undefined {
  const { tree } = document;
  const { role, scope } = document.shapeOf(element);
  const special = scope.special(tree.attributeNameId[attribute]);
  const value = tree.valueSpan(attribute);
  const feature = role === Role.Object ? document.featureOfAttribute(element, attribute) : undefined;
  if (special === Special.Namespace) return namespaceSubject(document, value);
  if (special === Special.Type) return typeSubject(document, element, value);
  if (special === Special.Id && role === Role.Object)
    return { kind: 'declaration', span: value, target: document.objectAt(element) };
  if (offset < value.start) {
    if (feature) return metaSubject(document, 'feature', tree.attributeNameSpan(attribute), feature);
    const [reference] = special === Special.Href || special === Special.Idref ? document.referencesIn(value) : [];
    return reference && { ...referenceSubject(document, reference, reference.end), span: value };
  }
  const word = wordsIn(tree.source, value).find((span) => holds(span, offset));
  if (special === Special.SchemaLocation) return word && namespaceSubject(document, word);
  if (!feature) return undefined;
  if (feature.isReference && word && tree.decode(word.start, word.end).includes(':'))
    return typeSubject(document, element, word);
  if (feature.name === 'name' || attribute === document.idAttributeOf(element) || feature.iD) {
    return { kind: 'declaration', span: value, target: document.objectAt(element) };
  }
  return literalSubject(document, feature, (feature.many && word) || value);
}

function namespaceSubject(document: LoadedDocument, span: Span): Subject {
  const namespace = document.tree.decode(span.start, span.end);
  return metaSubject(document, 'namespace', span, document.binding.types.optionalPackageFor(namespace));
}

function typeSubject(document: LoadedDocument, element: number, span: Span): Subject {
  const { scope, eClass } = document.shapeOf(element);
  const { namespace, localName } = scope.qualify(document.tree.decode(span.start, span.end));
  const ePackage = namespace === undefined ? undefined : document.binding.types.optionalPackageFor(namespace);
  const named = ePackage?.classifierByXmlName(localName);
  return metaSubject(
    document,
    'type',
    span,
    named ?? (eClass instanceof EClass && eClass.name === localName ? eClass : undefined),
  );
}

function literalSubject(document: LoadedDocument, { eType }: EStructuralFeature, span: Span): Subject | undefined {
  if (!(eType instanceof EEnum)) return undefined;
  const written = document.tree.decode(span.start, span.end);
  const literal = eType.eLiterals.find((candidate) => candidate.literal === written);
  return { kind: 'literal', span, target: literal && literalDefinitionOf(document.resourceSet, eType, literal) };
}
