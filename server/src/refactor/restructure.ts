// The refactorings that change where elements are.
import { quote } from '../base/wording.js';
import { storeAsRoot, storeInContainer } from '../model/change/mutations.js';
import { listingFeature } from '../model/change/object-state.js';
import { FRAGMENT_EXTENSIONS } from '../dialects/dialects.js';
import type { EObject } from '../model/e-object.js';
import { isEcore, literalText } from '../model/ecore-objects.js';
import { describeObject, nameOf } from '../model/label.js';
import type { WrittenReference } from '../resource/load/written-reference.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { DocumentEditor } from '../resource/write/document-editor.js';
import { URI } from '../uri/uri.js';
import type { RefactoringContext } from './context.js';
import { editOf, PlanRefusal, type DocumentEdit, type EditPlan } from './edit-plan.js';
import { noteAt, requireDocumentOf, WorkingCopy } from './working-copy.js';
import { attributesOfEnum, instancesOf } from './instances.js';
import { requireOwnPackage } from './rename.js';

/** The list that holds the object in its document. Empty where order cannot be changed by itself. */
export function siblingsOf(object: EObject): readonly unknown[] {
  const { eContainer, eContainingFeature: feature } = object;
  if (!eContainer) return requireDocumentOf(object).roots;
  return feature?.many && feature === listingFeature(object) ? eContainer.values(feature) : [];
}

/** Swaps an object with the one before (-1) or after (1) it. */
export async function moveElement(context: RefactoringContext, object: EObject, by: -1 | 1): Promise<EditPlan> {
  const document = requireDocumentOf(object);
  const siblings = siblingsOf(object);
  const from = siblings.indexOf(object);
  const direction = by < 0 ? 'up' : 'down';
  if (from < 0 || siblings[from + by] === undefined)
    throw new PlanRefusal(`${describeObject(object)} cannot move further ${direction}.`);
  const copy = await WorkingCopy.open(context, [document]);
  const moved = copy.of(object);
  const { eContainer: owner, eContainingFeature: list } = moved;
  // An attribute that declares no default takes its enum's first literal. Declaring that one keeps every instance's value.
  const first =
    owner && isEcore(moved, 'EEnumLiteral') && Math.min(from, from + by) === 0
      ? owner.objects('eLiterals')[0]
      : undefined;
  const literal = first && literalText(first);
  const attributes = owner && literal !== undefined ? attributesOfEnum(copy, owner) : [];
  const defaulting = attributes.filter(
    (each) => each.text('defaultValueLiteral') === undefined && [1, -2].includes(Number(each.eGet('upperBound'))),
  );
  return copy.plan({
    label: `Move ${describeObject(object)} ${direction} in ${document.displayName}`,
    mutate() {
      if (owner && list) owner.eMove(list, from, from + by);
      else requireDocumentOf(moved).resource.move(from, from + by);
      for (const attribute of defaulting) attribute.eSet('defaultValueLiteral', literal);
    },
    instances: instancesOf(context, object),
    consequences: defaulting.map((each) =>
      noteAt(each, `${describeObject(each)} now declares its default, ${quote(literal ?? '')}.`),
    ),
  });
}

export function extractionObstacle(object: EObject): string | undefined {
  const { eContainer, eContainingFeature: feature, eClass } = object;
  const described = describeObject(object);
  if (!eContainer || !feature) return `${described} is at the top of its document already.`;
  if (requireDocumentOf(object).uri.scheme !== 'file')
    return 'Save the document first, so that the new one has a folder.';
  const { dialect } = requireDocumentOf(object);
  if (dialect?.isPlainXml || dialect?.metamodel)
    return `${dialect.name} cannot keep a part of a model in a file of its own.`;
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
export async function extractElement(context: RefactoringContext, object: EObject): Promise<EditPlan> {
  const obstacle = extractionObstacle(object);
  if (obstacle !== undefined) throw new PlanRefusal(obstacle);
  requireOwnPackage(object);
  const uri = extractionTarget(object);
  const copy = await WorkingCopy.open(context, [requireDocumentOf(object)]);
  const [extracted, resource] = [copy.of(object), copy.create(uri)];
  return copy.plan({
    label: `Extract ${describeObject(object)} to ${context.workspace.displayName(uri)}`,
    mutate: () => storeAsRoot(extracted, resource),
    instances: instancesOf(context, object),
  });
}

/** Whether the reference stands for a child in another file. Without a metamodel, children beside it must show that. */
export function holdsChild(document: LoadedDocument, reference: WrittenReference): boolean {
  return reference.feature?.containment === true && document.documentPartOf(reference) !== '';
}

/** Brings a child back from its own document, which is deleted if nothing is left in it. */
export async function inlineElement(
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
  const copy = await WorkingCopy.open(context, [host, source]);
  const [container, inlined] = [copy.of(host.objectAt(owner)), copy.of(object)];
  const isEmptied = source.roots.length === 1;
  if (isEmptied) copy.delete(source.uri);
  return copy.plan({
    label: `Inline ${describeObject(object)} in ${host.displayName}`,
    mutate: () => storeInContainer(container, container.requireFeature(feature), inlined),
    edits: isEmptied ? copy.documents.map((each) => withoutPathsTo(each, source.uri)) : [],
    instances: instancesOf(context, object),
  });
}

/** A Sirius session lists the files of its model, and must not list one that is gone. */
export function withoutPathsTo(document: LoadedDocument, uri: URI): DocumentEdit {
  const editor = new DocumentEditor(document);
  for (const reference of document.uri.equals(uri) ? [] : document.references) {
    const isWholeFile = reference.form === 'path' && document.fragmentOf(reference) === undefined;
    if (isWholeFile && document.links.locate(document.documentPartOf(reference)).uri.equals(uri))
      editor.removeReference(reference);
  }
  return editOf(document, editor.changes);
}
