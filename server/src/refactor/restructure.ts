// The refactorings that change where elements are.
import { quote } from '../base/wording.js';
import { FRAGMENT_EXTENSIONS } from '../dialects/dialects.js';
import { deleteObjects } from '../edit/deletion.js';
import { storeAsRoot, storeInContainer } from '../model/change/mutations.js';
import { listingFeature } from '../model/change/object-state.js';
import { walkObjects, type EObject } from '../model/e-object.js';
import { isEcore } from '../model/ecore-objects.js';
import { describeObject, nameOf } from '../model/label.js';
import { GEN_MODEL_NS } from '../model/metamodel.js';
import type { WrittenReference } from '../resource/load/written-reference.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { DocumentEditor } from '../resource/write/document-editor.js';
import { URI } from '../uri/uri.js';
import { identityOfDefinition } from '../workspace/index/metamodel-uses.js';
import type { Workspace } from '../workspace/workspace.js';
import type { RefactoringContext } from './context.js';
import { editOf, PlanRefusal, type DocumentEdit, type EditPlan } from './edit-plan.js';
import { requireDocumentOf, WorkingCopy } from './working-copy.js';
import { distinctURIs } from './referrers.js';
import { wrappedBy } from './rename-target.js';
import { requireOwnPackage } from './rename.js';

/** The documents that use a part of the metamodel within the object. */
function instancesWithin({ index }: Workspace, object: EObject): URI[] {
  if (!isEcore(object, 'ENamedElement')) return [];
  const declarations = isEcore(object, 'EEnumLiteral') ? [object.eContainer ?? object] : [...walkObjects([object])];
  const identities = declarations
    .filter((each) => isEcore(each, 'EClassifier') || isEcore(each, 'EStructuralFeature'))
    .map(identityOfDefinition);
  return distinctURIs(
    identities.flatMap((each) => [...index.likelyUsersOf('named', each), ...index.likelyUsersOf('instantiated', each)]),
  );
}

/** Deletes an object with what it holds, the references to these, and what generator models say about them. */
export function deleteElement(context: RefactoringContext, object: EObject): Promise<EditPlan> {
  const document = requireDocumentOf(object);
  const { start, end } = document.tree;
  const label = `Delete ${describeObject(object)} from ${document.displayName}`;
  const split = document
    .referencesIn({ start: start[object.element], end: end[object.element] })
    .find((each) => holdsChild(document, each));
  if (split) {
    const file = quote(document.documentPartOf(split));
    throw new PlanRefusal(
      `Part of ${describeObject(object)} is stored in ${file}, which would be left over. Inline it first.`,
    );
  }
  requireOwnPackage(object);
  const copy = new WorkingCopy(context, [document]);
  const deleted = copy.of(object);
  const wrappers = wrappersOf(copy, deleted);
  return copy.plan({
    label,
    mutate: () => deleteObjects([deleted, ...wrappers]),
    instances: instancesWithin(context.workspace, object),
  });
}

/** The outermost elements of generator models that stand for the object or a part of it. */
function wrappersOf({ documents }: WorkingCopy, object: EObject): EObject[] {
  const deleted = new Set<EObject | undefined>(walkObjects([object]));
  const generators = documents.filter(({ binding }) => binding.types.packages.has(GEN_MODEL_NS));
  const all = [...walkObjects(generators.flatMap(({ roots }) => roots))];
  const wrappers = new Set<EObject | undefined>(all.filter((each) => deleted.has(wrappedBy(each))));
  return all.filter((each) => wrappers.has(each) && !wrappers.has(each.eContainer));
}

/** The list that holds the object in its document. Empty where order cannot be changed by itself. */
export function siblingsOf(object: EObject): readonly unknown[] {
  const { eContainer, eContainingFeature: feature } = object;
  if (!eContainer) return requireDocumentOf(object).roots;
  return feature?.many && feature === listingFeature(object) ? eContainer.values(feature) : [];
}

/** Swaps an object with the one before (-1) or after (1) it. */
export function moveElement(context: RefactoringContext, object: EObject, by: -1 | 1): Promise<EditPlan> {
  const document = requireDocumentOf(object);
  const siblings = siblingsOf(object);
  const from = siblings.indexOf(object);
  const direction = by < 0 ? 'up' : 'down';
  if (from < 0 || siblings[from + by] === undefined)
    throw new PlanRefusal(`${describeObject(object)} cannot move further ${direction}.`);
  const copy = new WorkingCopy(context, [document]);
  const moved = copy.of(object);
  const { eContainer: owner, eContainingFeature: list } = moved;
  return copy.plan({
    label: `Move ${describeObject(object)} ${direction} in ${document.displayName}`,
    mutate: () =>
      owner && list ? owner.eMove(list, from, from + by) : requireDocumentOf(moved).resource.move(from, from + by),
  });
}

export function extractionObstacle(object: EObject): string | undefined {
  const { eContainer, eContainingFeature: feature, eClass } = object;
  const described = describeObject(object);
  if (!eContainer || !feature) return `${described} is at the top of its document already.`;
  if (requireDocumentOf(object).uri.scheme !== 'file')
    return 'Save the document first, so that the new one has a folder.';
  if (eClass.ePackage.nsURI === '')
    return `Without its metamodel, the class of ${described} is not known, and a root must name it.`;
  if (feature.metaData.kind !== undefined || feature !== listingFeature(object))
    return `${described} is laid out by an XML Schema, which has no place for an href.`;
  return feature.resolveProxies
    ? undefined
    : `${quote(feature.name)} cannot lead into another file, as its resolveProxies is false.`;
}

/** A free name beside the object's document. */
export function extractionTarget(object: EObject): URI {
  const { uri, resourceSet } = requireDocumentOf(object);
  const stem =
    (nameOf(object) ?? '')
      .replace(/[^\p{L}\p{N}_-]+/gu, '_')
      .slice(0, 60)
      .replace(/^_+|_+$/g, '') || object.eClass.name;
  const { fileExtension = 'xmi' } = uri;
  const extension = FRAGMENT_EXTENSIONS.get(fileExtension) ?? fileExtension;
  for (let count = 1; ; count++) {
    const name = URI.encodeSegment(`${stem}${count > 1 ? `-${count}` : ''}.${extension}`, false);
    const candidate = resourceSet.normalize(uri.trimSegments(1).appendSegment(name));
    if (!resourceSet.uriConverter.exists(candidate) && !resourceSet.uriConverter.findSpelling(candidate))
      return candidate;
  }
}

/** Stores an object in a document of its own. Its container keeps it, through an href. */
export function extractElement(context: RefactoringContext, object: EObject): Promise<EditPlan> {
  const obstacle = extractionObstacle(object);
  if (obstacle !== undefined) throw new PlanRefusal(obstacle);
  requireOwnPackage(object);
  const uri = extractionTarget(object);
  const copy = new WorkingCopy(context, [requireDocumentOf(object)]);
  const [extracted, resource] = [copy.of(object), copy.create(uri)];
  return copy.plan({
    label: `Extract ${describeObject(object)} to ${context.workspace.displayName(uri)}`,
    mutate: () => storeAsRoot(extracted, resource),
    instances: instancesWithin(context.workspace, object),
  });
}

/** Whether the reference stands for a child in another file. Without a metamodel, children beside it must show that. */
export function holdsChild(document: LoadedDocument, reference: WrittenReference): boolean {
  return reference.feature?.containment === true && document.documentPartOf(reference) !== '';
}

/** Brings a child back from its own document, which is deleted if nothing is left in it. */
export function inlineElement(
  context: RefactoringContext,
  host: LoadedDocument,
  reference: WrittenReference,
): Promise<EditPlan> {
  const { feature, owner } = reference;
  const written = quote(host.tree.decode(reference.start, reference.end));
  const object = host.links.resolve(reference);
  if (!feature || !holdsChild(host, reference))
    throw new PlanRefusal(`${written} is not a child that is stored in another file.`);
  if (!object) throw new PlanRefusal(`${written} leads nowhere, so there is nothing to inline.`);
  const source = requireDocumentOf(object);
  if (object.eContainer || source === host) throw new PlanRefusal(`${written} is not at the top of another document.`);
  const copy = new WorkingCopy(context, [host, source]);
  const [container, inlined] = [copy.of(host.objectAt(owner)), copy.of(object)];
  const isEmptied = source.roots.length === 1;
  if (isEmptied) copy.delete(source.uri);
  return copy.plan({
    label: `Inline ${describeObject(object)} in ${host.displayName}`,
    mutate: () => storeInContainer(container, container.requireFeature(feature), inlined),
    edits: isEmptied ? copy.documents.map((each) => withoutPathsTo(each, source.uri)) : [],
    instances: instancesWithin(context.workspace, object),
  });
}

/** A Sirius session lists the files of its model, and must not list one that is gone. */
function withoutPathsTo(document: LoadedDocument, uri: URI): DocumentEdit {
  const editor = new DocumentEditor(document);
  for (const reference of document.uri.equals(uri) ? [] : document.references) {
    const isWholeFile = reference.form === 'path' && document.fragmentOf(reference) === undefined;
    if (isWholeFile && document.links.locate(document.documentPartOf(reference)).uri.equals(uri))
      editor.removeReference(reference);
  }
  return editOf(document, editor.changes);
}
