import { groupBy } from '../../base/groups.js';
import { canBeSetEmpty, isSetEmpty } from '../../model/change/object-state.js';
import type { EObject } from '../../model/e-object.js';
import type { EStructuralFeature } from '../../model/metamodel.js';
import { DOCUMENT, NONE } from '../../xml/xml-tree.js';
import { documentOf } from '../document-objects.js';
import { Special } from '../load/namespace-scope.js';
import { isModelReference, type WrittenReference } from '../load/written-reference.js';
import { isStored, ObjectMarkup, type Writing } from './object-markup.js';
import type { EditedSubtree } from './edited-subtree.js';
import { ReferenceEditing } from './reference-editing.js';
import { editValues } from './value-editing.js';
import { WriteError } from './write-error.js';

/** Brings all that stays in a subtree up to date: the objects that changed, and the references that went stale. */
export function editSubtree(writing: Writing, subtree: EditedSubtree): void {
  const { document, element: top } = subtree;
  const { tree } = document;
  const span = top === DOCUMENT ? { start: 0, end: tree.text.length } : { start: tree.start[top], end: tree.end[top] };
  const byOwner = groupBy(document.referencesIn(span), ({ owner }) => owner);
  for (let element = top; element < tree.subtreeEnd[top]; element++) {
    if (subtree.removed.has(element)) element = tree.subtreeEnd[element] - 1;
    else if (byOwner.has(element) || document.edits.changed?.has(element)) {
      editElement(writing, subtree, element, byOwner.get(element) ?? []);
    }
  }
}

function editElement(writing: Writing, subtree: EditedSubtree, element: number, references: WrittenReference[]): void {
  const { document } = subtree;
  const changedObject = document.edits.changed?.get(element);
  const changed = changedObject?.state?.values;
  const features = new Set<EStructuralFeature>();
  for (const feature of changed?.keys() ?? []) {
    if (isStored(feature) || isWritten(subtree, element, feature)) features.add(feature);
  }
  for (const reference of references) {
    const { feature } = reference;
    if (!feature || !isModelReference(reference)) {
      if (!feature || !changed?.has(feature)) updatePath(writing, subtree, reference);
    } else if (!features.has(feature)) {
      const hasLeftContainer = changedObject?.state?.place && feature.container;
      if (hasLeftContainer || writing.links.isStale(document, reference)) features.add(feature);
    }
  }
  if (changedObject) editXmiId(writing, subtree, changedObject);
  if (features.size === 0) return;

  const object = document.objectAt(element);
  // Where several features gain children at one place, they must come in the class's order.
  for (const feature of new Set([...object.features.filter((each) => features.has(each)), ...features])) {
    if (element === DOCUMENT) requireSameRootElement(object, feature);
    else editFeature(writing, subtree, object, feature);
  }
}

/** A feature that is set and holds nothing is an empty attribute if it is a list, and else an `xsi:nil` element. */
function editFeature(writing: Writing, subtree: EditedSubtree, object: EObject, feature: EStructuralFeature): void {
  const { document, editor } = subtree;
  const { element } = object;
  const isEmpty = isSetEmpty(object, feature);
  const attribute = document.attributeOf(element, feature);
  const needsOnlyAttribute = isEmpty && feature.many && subtree.childrenOf(element, feature).length === 0;
  if (!needsOnlyAttribute) {
    if (holdsObjects(object, feature)) new ReferenceEditing(writing, subtree, object, feature).run();
    else editValues(writing, subtree, object, feature);
  }
  if (!feature.many) {
    const nils = feature.isReference ? document.objects.nilChildrenOf(element, feature) : [];
    if (!isEmpty) nils.forEach((nil) => subtree.remove(nil));
    else if (nils.length === 0)
      subtree.insert(element, new ObjectMarkup(writing).value(feature, null), editor.placeFor(element, feature));
  } else if (isEmpty) {
    const name = attribute === NONE ? writing.namespaces.featureName(feature, 'attribute') : undefined;
    editor.setAttribute(element, name ?? document.tree.attributeName(attribute), '');
  } else if (attribute !== NONE && object.values(feature).length === 0 && canBeSetEmpty(feature)) {
    editor.removeAttribute(attribute);
  }
}

function isWritten(subtree: EditedSubtree, element: number, feature: EStructuralFeature): boolean {
  return subtree.document.attributeOf(element, feature) !== NONE || subtree.childrenOf(element, feature).length > 0;
}

/** An inferred feature may hold references in one object and text in another. */
function holdsObjects(object: EObject, feature: EStructuralFeature): boolean {
  const [sample] = [object.values(feature), object.loadedValues(feature)].flatMap((values) => values.slice(0, 1));
  return feature.isReference && (!feature.inferred || typeof sample === 'object');
}

function updatePath({ links }: Writing, { document, editor }: EditedSubtree, reference: WrittenReference): void {
  const link = links.to(document.objects.proxyFor(reference));
  if (!link) return;
  if (link.part !== document.documentPartOf(reference)) editor.setDocumentPart(reference, link.part);
  if (link.fragment !== document.fragmentOf(reference)) editor.setFragment(reference, link.fragment ?? '');
}

function editXmiId({ namespaces }: Writing, { document, editor }: EditedSubtree, { element, xmiId }: EObject): void {
  const attribute = document.specialAttribute(element, Special.Id);
  if (attribute === NONE) {
    if (xmiId !== undefined) editor.setAttribute(element, namespaces.xmi('id'), xmiId);
  } else if (xmiId === undefined) editor.removeAttribute(attribute);
  else editor.setValue(attribute, xmiId);
}

function requireSameRootElement(documentRoot: EObject, feature: EStructuralFeature): void {
  const document = documentOf(documentRoot);
  if (!document || documentRoot.values(feature).at(0) === documentRoot.loadedValues(feature).at(0)) return;
  const message = `The root element of ${document.displayName} cannot be replaced. Put the new one in a new resource.`;
  throw new WriteError('unsupported-change', document.uri, message);
}
