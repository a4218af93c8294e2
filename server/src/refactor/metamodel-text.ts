// The plain text in a metamodel that names other parts of it.
import type { EObject } from '../model/e-object.js';
import { EXTENDED_META_DATA } from '../model/ecore-objects.js';
import { ECORE_NS } from '../model/metamodel.js';
import { Role } from '../resource/load/shape.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import type { DocumentEditor } from '../resource/write/document-editor.js';
import { NONE } from '../xml/xml-tree.js';

export interface Detail {
  /** The annotated element. */
  readonly owner: EObject;
  readonly entry: EObject;
  readonly key: string;
  readonly value: string;
}

export function objectsOfClass(document: LoadedDocument, ecoreClassName: string): EObject[] {
  const { shapes, shapeIndex } = document.binding;
  const fits = shapes.map(
    ({ role, eClass }) => role === Role.Object && eClass?.conformsTo(`${ECORE_NS}#${ecoreClassName}`),
  );
  return [...shapeIndex.keys()]
    .filter((element) => fits[shapeIndex[element]])
    .map((element) => document.objectAt(element));
}

export function metaDataDetailsOf(document: LoadedDocument): Detail[] {
  return objectsOfClass(document, 'EAnnotation').flatMap((annotation) => {
    const owner = annotation.eContainer;
    if (!owner || annotation.text('source') !== EXTENDED_META_DATA) return [];
    return annotation
      .objects('details')
      .map((entry) => ({ owner, entry, key: entry.text('key') ?? '', value: entry.text('value') ?? '' }));
  });
}

/** Changes a value that is set, in its attribute or its element. */
export function setText(editor: DocumentEditor, object: EObject, featureName: string, value: string): void {
  const { document } = editor;
  const feature = object.requireFeature(featureName);
  const attribute = document.attributeOf(object.element, feature);
  if (attribute !== NONE) return editor.setValue(attribute, value);
  const child = document.tree.children(object.element).findLast((each) => document.shapeOf(each).feature === feature);
  if (child !== undefined) editor.setText(child, value);
}
