// Misspelt names of features, and misspelt literals.
import { quote } from '../../base/wording.js';
import { writtenName } from '../../dialects/dialects.js';
import { EEnum, type EClass, type EClassifier, type EStructuralFeature } from '../../model/metamodel.js';
import { featureByXmlName } from '../../resource/xml-names.js';
import { Role } from '../../resource/load/shape.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { DocumentEditor } from '../../resource/write/document-editor.js';
import { NONE } from '../../xml/xml-tree.js';
import { MOST_CHOICES, type Fix, type FixFinder } from './fix.js';
import { isCurrent, isSlip, Vocabulary } from './spelling.js';

function featureNamesOf(eClass: EClass): Vocabulary {
  return new Vocabulary(eClass.eAllStructuralFeatures.map(writtenName));
}

/** Whether the attribute, or with NONE the element itself, could be a value of the feature. */
function canSet(document: LoadedDocument, element: number, attribute: number, feature: EStructuralFeature): boolean {
  if (attribute !== NONE) return !feature.containment && document.attributeOf(element, feature) === NONE;
  const { role } = document.shapeOf(element);
  return role === Role.Object ? feature.containment : role === Role.Value ? !feature.containment : feature.isReference;
}

export const featureFixes: FixFinder = (context, document, { span }) => {
  const { tree } = document;
  const element = tree.elementAt(span.start);
  const attribute = tree.attributeAt(element, span.start);
  const isAttribute = attribute !== NONE;
  const eClass = isAttribute ? document.shapeOf(element).eClass : document.objects.containerOf(element)?.eClass;
  if (!eClass) return [];
  const written = isAttribute ? tree.attributeName(attribute) : tree.name(element);
  const prefix = written.slice(0, written.indexOf(':') + 1);
  const featureNamed = (name: string): EStructuralFeature | undefined =>
    featureByXmlName(eClass, isAttribute ? 'attribute' : 'element', name);
  const fits = (name: string): boolean => {
    const feature = featureNamed(name);
    return feature !== undefined && canSet(document, element, attribute, feature);
  };

  const corrections = context.cached(featureNamesOf, eClass).correct(context, written.slice(prefix.length), fits);
  const renamings = corrections.map(({ name, isSafe }): Fix => {
    const rename = (editor: DocumentEditor): void =>
      isAttribute ? editor.renameAttribute(attribute, prefix + name) : editor.renameElement(element, prefix + name);
    // Two misspellings of one name must not become the same attribute twice.
    const isAlone = !isAttribute || !hasRival(document, element, attribute, name);
    const feature = featureNamed(name);
    const owner = isAttribute ? element : tree.parent[element];
    const isFree = !!feature && !feature.transient && hasRoom(document, element, attribute, feature);
    return {
      title: `Change ${quote(written)} to ${quote(prefix + name)}`,
      isSafe: isSafe && isAlone && isFree && context.cached(isCurrent, document),
      claims: feature?.many ? [] : [{ key: `${owner} ${name}`, offset: span.start }],
      edit: rename,
    };
  });
  const remove = (editor: DocumentEditor): void =>
    isAttribute ? editor.removeAttribute(attribute) : editor.removeElement(element);
  return [...renamings, { title: `Remove ${quote(written)}`, edit: remove }];
};

/** Whether the value would neither replace another, nor repeat an ID or a member of the list. */
function hasRoom(document: LoadedDocument, element: number, attribute: number, feature: EStructuralFeature): boolean {
  const { tree } = document;
  const owner = attribute === NONE ? document.objects.containerOf(element) : document.objectAt(element);
  const held = owner?.loadedValues(feature) ?? [];
  const text = attribute === NONE ? tree.textOf(element) : tree.value(attribute);
  if (feature.iD && document.navigator.view.objectById(text)) return false;
  if (held.length === 0 || (feature.many && (feature.containment || !feature.unique))) return true;
  return feature.many && !feature.isReference && !held.map(String).includes(text);
}

function hasRival(document: LoadedDocument, element: number, attribute: number, name: string): boolean {
  const { tree } = document;
  for (let other = tree.firstAttribute[element]; other < tree.firstAttribute[element + 1]; other++) {
    if (other !== attribute && isSlip(tree.attributeName(other), name)) return true;
  }
  return false;
}

export function literalsOf(type: EClassifier | undefined): string[] {
  if (type instanceof EEnum) return type.eLiterals.map(({ literal }) => literal);
  return /^(boolean|java\.lang\.Boolean)$/.test(type?.instanceClassName ?? '') ? ['false', 'true'] : [];
}

function literalVocabularyOf(type: EClassifier): Vocabulary {
  return new Vocabulary(literalsOf(type));
}

export const literalFixes: FixFinder = (context, document, { span }) => {
  const { tree } = document;
  const element = tree.elementAt(span.start);
  const attribute = tree.attributeAt(element, span.start);
  const feature =
    attribute === NONE ? document.shapeOf(element).feature : document.featureOfAttribute(element, attribute);
  const type = feature?.eType;
  const value = attribute === NONE ? tree.textSpan(element) : tree.valueSpan(attribute);
  if (!type || span.start < value.start) return [];
  const written = attribute === NONE ? tree.textOf(element).trim() : tree.decode(span.start, span.end);

  // A file must hold a literal's text, and people write its name.
  const named = type instanceof EEnum ? type.eLiterals.find(({ name }) => name === written) : undefined;
  const near = named
    ? [{ name: named.literal, isSafe: true }]
    : context.cached(literalVocabularyOf, type).correct(context, written);
  const all = near.length > 0 || context.wantsOnlySafe ? [] : literalsOf(type).slice(0, MOST_CHOICES);
  const owner = document.objectAround(element);
  const listed = feature.many && feature.unique ? owner?.loadedValues(feature).map(String) : undefined;
  return [...near, ...all.map((name) => ({ name, isSafe: false }))].map(({ name, isSafe }) => ({
    title: `Change ${quote(written)} to ${quote(name)}`,
    isSafe: isSafe && !listed?.includes(name) && context.cached(isCurrent, document),
    claims: listed ? [{ key: `${owner?.element} ${feature.name} ${name}`, offset: span.start }] : [],
    edit: (editor) => (attribute === NONE ? editor.setText(element, name) : editor.replaceIn(attribute, span, name)),
  }));
};
