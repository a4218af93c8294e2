// A required feature needs content, which we can only guess, so none of these fixes is safe.
import { quote } from '../../base/wording.js';
import { writtenName } from '../../dialects/dialects.js';
import type { EObject } from '../../model/e-object.js';
import { describeObject } from '../../model/label.js';
import { literalProblem } from '../../model/literals/index.js';
import { EClass, ECORE_NS, EDataType, type EStructuralFeature } from '../../model/metamodel.js';
import { Role } from '../../resource/load/shape.js';
import { isInstantiable } from '../../resource/load/type-finder.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { DocumentEditor } from '../../resource/write/document-editor.js';
import { ReferenceSpeller } from '../../resource/write/reference-speller.js';
import { missingFeatures } from '../../validation/instance/multiplicity.js';
import { ConcreteClasses } from './classes.js';
import { literalsOf } from './features.js';
import { MOST_CHOICES, type Fix, type FixContext, type FixFinder } from './fix.js';

/** The first of these that a type accepts stands in until the user writes the real value. */
const PLACEHOLDERS = ['', '0', '1970-01-01', '1970-01-01T00:00:00', '00:00:00', 'P0D'];

function addValue(editor: DocumentEditor, element: number, feature: EStructuralFeature, value: string): void {
  const { namespaces, style } = editor;
  if (feature.metaData.kind !== 'element' && (feature.isReference || !feature.many))
    return editor.setAttribute(element, namespaces.featureName(feature, 'attribute'), value);
  const name = namespaces.featureName(feature, 'element');
  editor.insertChild(element, `<${name}>${style.text(value)}</${name}>`, editor.placeFor(element, feature));
}

/** The values that a required attribute could start with, the likeliest first. */
export function startingValues(feature: EStructuralFeature, type: EDataType): string[] {
  const accepted = [feature.defaultValueLiteral ?? [], PLACEHOLDERS]
    .flat()
    .filter((each) => !literalProblem(type, each));
  const literals = literalsOf(type);
  return literals.length > 0 ? literals : accepted.slice(0, 1);
}

function valueFixes(element: number, feature: EStructuralFeature, type: EDataType): Fix[] {
  return startingValues(feature, type).map((value) => ({
    title: `Set ${quote(writtenName(feature))} to ${quote(value)}`,
    edit: (editor) => addValue(editor, element, feature, value),
  }));
}

function childFixes(element: number, feature: EStructuralFeature, classes: readonly EClass[]): Fix[] {
  return classes.map((eClass) => ({
    title: `Add a new ${eClass.name} as ${quote(writtenName(feature))}`,
    edit(editor) {
      const { namespaces, style } = editor;
      const isImplied = eClass.key === feature.eType?.key;
      const type = isImplied ? '' : ` ${style.attribute(namespaces.typeAttribute, namespaces.typeName(eClass))}`;
      const markup = `<${namespaces.featureName(feature, 'element')}${type}/>`;
      editor.insertChild(element, markup, editor.placeFor(element, feature));
    },
  }));
}

/** The objects of a class that stand nearest to an element in its document. */
export function objectsNear(document: LoadedDocument, element: number, type: EClass): EObject[] {
  const { shapes, shapeIndex } = document.binding;
  const fits = shapes.map(({ role, eClass }) => role === Role.Object && eClass && type.isSuperTypeOf(eClass));
  const found: EObject[] = [];
  for (let distance = 1; distance < shapeIndex.length && found.length < MOST_CHOICES; distance++) {
    for (const other of [element - distance, element + distance])
      if (fits[shapeIndex[other]]) found.push(document.objectAt(other));
  }
  return found;
}

function targetFixes(document: LoadedDocument, element: number, feature: EStructuralFeature, type: EClass): Fix[] {
  const speller = new ReferenceSpeller(document);
  return objectsNear(document, element, type).map((target) => {
    const word = speller.word(target);
    return {
      title: `Set ${quote(writtenName(feature))} to ${describeObject(target)} (${word})`,
      edit: (editor) => addValue(editor, element, feature, word),
    };
  });
}

function fixesFor(context: FixContext, document: LoadedDocument, element: number, feature: EStructuralFeature): Fix[] {
  const type = document.objectAt(element).eClass.getFeatureType(feature);
  if (type instanceof EDataType) return feature.isFeatureMap ? [] : valueFixes(element, feature, type);
  if (!(type instanceof EClass) || feature.container || type.key === `${ECORE_NS}#EObject`) return [];
  if (!feature.containment) return targetFixes(document, element, feature, type);
  const classes = isInstantiable(type) ? [type] : context.cached(ConcreteClasses.of, document).conformingTo(type);
  return childFixes(element, feature, classes);
}

export const missingFeatureFixes: FixFinder = (context, document, { span }) => {
  if (context.wantsOnlySafe) return [];
  const element = document.tree.elementAt(span.start);
  return missingFeatures(document, element).flatMap((feature) =>
    fixesFor(context, document, element, feature).slice(0, MOST_CHOICES),
  );
};
