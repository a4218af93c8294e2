// Which value a rename changes, from the text under the cursor.
import { quote } from '../base/wording.js';
import type { EObject } from '../model/e-object.js';
import { isEcore } from '../model/ecore-objects.js';
import { GENERATED_ID, LABEL_ATTRIBUTES } from '../model/identifiers.js';
import { describeObject } from '../model/label.js';
import type { EStructuralFeature } from '../model/metamodel.js';
import { definitionOf } from '../resource/definitions.js';
import { documentOf } from '../resource/document-objects.js';
import { parseStep, segmentsOf } from '../resource/fragment/syntax.js';
import { Special } from '../resource/load/namespace-scope.js';
import { Role } from '../resource/load/shape.js';
import type { WrittenReference } from '../resource/load/written-reference.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { NONE, type Span } from '../xml/xml-tree.js';
import { PlanRefusal } from './edit-plan.js';
import { subjectAt, type Subject } from '../query/subject.js';
import { wrappedBy } from '../query/wrapped-element.js';

export const XMI_ID = 'xmi:id';

export interface RenameTarget {
  /** Loaded, and no proxy. */
  readonly object: EObject;
  /** The name of one of its attributes, or `XMI_ID`. */
  readonly property: string;
}

export interface RenameSite extends RenameTarget {
  /** The text at the cursor that stands for the value. */
  readonly span: Span;
}

/** The attributes besides `name` that other text goes by, with the Ecore class that has them. */
const ECORE_NAMES: ReadonlyMap<string, string> = new Map([
  ['nsURI', 'EPackage'],
  ['literal', 'EEnumLiteral'],
  ['source', 'EAnnotation'],
]);

/** A `source` is as often one end of an edge. */
const LABELS = LABEL_ATTRIBUTES.filter((name) => name !== 'source');

export function valueOf({ object, property }: RenameTarget): string {
  return (property === XMI_ID ? object.xmiId : object.text(property)) ?? '';
}

export function idTarget(object: EObject): RenameTarget {
  const document = documentOf(object);
  const { element, eClass } = object;
  const attribute = document?.idAttributeOf(element) ?? NONE;
  if (object.xmiId !== undefined) return { object, property: XMI_ID };
  const feature = attribute === NONE ? eClass.eIDAttribute : document?.featureOfAttribute(element, attribute);
  if (!feature) throw new PlanRefusal(`${describeObject(object)} has no ID.`);
  return { object, property: feature.name };
}

/** Its name, else its first key, else its ID. A label comes before a key or ID that was generated. */
export function nameTarget(object: EObject): RenameTarget {
  const keys = object.eContainingFeature?.eKeys.map(({ name }) => name) ?? [];
  const candidates = isEcore(object, 'EAnnotation') ? ['source'] : ['name', ...keys];
  const property = candidates.find((name) => isRenamable(object.feature(name)));
  const id = documentOf(object)?.navigator.view.idOf(object);
  const value = property === undefined ? id : object.text(property);
  const label = value === undefined || GENERATED_ID.test(value) ? labelOf(object) : undefined;
  const isUnnamed = property !== undefined && value === undefined && !object.feature(property)?.inferred;
  const chosen = isUnnamed ? property : (label ?? property);
  if (chosen !== undefined) return { object, property: chosen };
  if (id !== undefined) return idTarget(object);
  throw new PlanRefusal(`${describeObject(object)} has no name, key or ID to rename.`);
}

/** The attribute that people know the object by. One that is set comes first. */
function labelOf(object: EObject): string | undefined {
  const labels = LABELS.filter((name) => isRenamable(object.feature(name)));
  return labels.find((name) => object.text(name) !== undefined) ?? labels.at(0);
}

/** The ID or the attribute that was asked for, else the name. */
export function chosenTarget(object: EObject, { id, feature }: { id?: boolean; feature?: string }): RenameTarget {
  if (id) return idTarget(object);
  if (feature === undefined) return nameTarget(wrappedBy(object) ?? object);
  if (isRenamable(object.feature(feature))) return { object, property: feature };
  throw new PlanRefusal(`${describeObject(object)} has no single-valued attribute ${quote(feature)}.`);
}

export function isRenamable(feature: EStructuralFeature | undefined): feature is EStructuralFeature {
  return feature !== undefined && !feature.isReference && (feature.inferred || !feature.many);
}

/** Undefined where the cursor is on nothing that has a name. Throws a `PlanRefusal` for what cannot be renamed. */
export function renameSiteAt(document: LoadedDocument, offset: number): RenameSite | undefined {
  const subject = subjectAt(document, offset);
  const isUse = subject?.reference || ['literal', 'name', 'document'].includes(subject?.kind ?? '');
  const own = isUse ? undefined : valueSiteAt(document, offset);
  if (own || !subject) return own;
  const { kind, span, reference } = subject;
  if (kind === 'document' && subject.location?.via === 'namespace') return namespaceSite(document, subject);
  if (kind === 'document')
    throw new PlanRefusal('This names a file. Rename or move the file itself, and its hrefs follow.');
  const object = subject.target ?? refuseUnknown(document, subject);
  if (reference) return referenceSite(document, reference, { span, object }, offset);
  if (kind === 'name') return { object, property: 'name', span };
  if (kind === 'namespace') return { object, property: 'nsURI', span };
  if (kind === 'literal') return { object, property: object.text('literal') === undefined ? 'name' : 'literal', span };
  const colon = document.tree.source.slice(span.start, span.end).indexOf(':');
  return { ...nameTarget(object), span: { start: span.start + colon + 1, end: span.end } };
}

function refuseUnknown({ tree }: LoadedDocument, { span, reference }: Subject): never {
  const text = quote(tree.decode(span.start, span.end));
  throw new PlanRefusal(
    reference
      ? `${text} leads nowhere, so there is nothing to rename.`
      : `No metamodel in sight declares ${text}, so it cannot be renamed.`,
  );
}

function namespaceSite(document: LoadedDocument, subject: Subject): RenameSite {
  const { span, reference } = subject;
  const nsURI = document.tree.decode(span.start, span.end);
  const packages = (reference && document.links.targetDocumentOf(reference))?.packageObjects;
  const object = packages?.find((each) => each.text('nsURI') === nsURI);
  return { object: object ?? refuseUnknown(document, subject), property: 'nsURI', span };
}

/** The cursor is in the value of an object's own name, key or ID. */
function valueSiteAt(document: LoadedDocument, offset: number): RenameSite | undefined {
  const { tree } = document;
  const element = tree.elementAt(offset);
  const object = element === NONE ? undefined : document.objectAround(element);
  if (!object) return undefined;
  const { role, feature: held } = document.shapeOf(element);
  const attribute = tree.attributeAt(element, offset);
  if (role !== (attribute === NONE ? Role.Value : Role.Object)) return undefined;
  const span = attribute === NONE ? tree.textSpan(element) : tree.valueSpan(attribute);
  if (offset < span.start || offset > span.end) return undefined;
  if (attribute !== NONE && attribute === document.specialAttribute(element, Special.Id))
    return { object, property: XMI_ID, span };
  const feature = attribute === NONE ? held : document.featureOfAttribute(element, attribute);
  return isRenamable(feature) && identifies(object, feature) ? { object, property: feature.name, span } : undefined;
}

/** Without a metamodel, any attribute may be a key. */
function identifies(object: EObject, feature: EStructuralFeature): boolean {
  const { name, iD, inferred } = feature;
  const isKey = object.eContainingFeature?.eKeys.some((key) => key.name === name) ?? false;
  return (
    name === 'name' ||
    name === labelOf(object) ||
    iD ||
    inferred ||
    isKey ||
    isEcore(object, ECORE_NAMES.get(name) ?? '')
  );
}

function referenceSite(
  document: LoadedDocument,
  reference: WrittenReference,
  { span: whole, object }: Pick<RenameSite, 'span' | 'object'>,
  offset: number,
): RenameSite {
  const fragment = document.fragmentOf(reference) ?? '';
  if (!segmentsOf(fragment)) {
    const isComputed = documentOf(object)?.dialect?.computedIds?.nameIn(fragment) !== undefined;
    if (isComputed) return { ...nameTarget(object), span: whole };
    const property = object.features.find((each) => !each.isReference && object.text(each.name) === fragment)?.name;
    const hasId = documentOf(object)?.navigator.view.idOf(object) !== undefined;
    return { ...(hasId || property === undefined ? idTarget(object) : { object, property }), span: whole };
  }
  const span = { start: Math.min(whole.start + 1, whole.end), end: whole.end };
  const written = document.tree.source.slice(span.start, span.end);
  const step = parseStep(document.tree.decode(span.start, span.end));
  if (step.kind === 'name') return { ...nameTarget(wrappedBy(object) ?? object), span };
  if (step.kind !== 'feature' && step.kind !== 'keys') return { ...nameTarget(object), span };

  const within = (from: number, length: number): Span => ({
    start: span.start + from,
    end: span.start + from + length,
  });
  const declarationAt = (place: Span, feature: EStructuralFeature | undefined): RenameSite | undefined => {
    const definition = offset <= place.end && feature ? definitionOf(document.resourceSet, feature) : undefined;
    return definition && { object: definition, property: 'name', span: place };
  };
  const feature = declarationAt(within(1, step.feature.length), object.eContainer?.feature(step.feature));
  if (feature) return feature;
  const keys = [...written.matchAll(/(?<=[[,])([^=,[\]]+)=('[^']*'|[^,\]]*)/g)];
  const key = keys.findLast(({ index }) => span.start + index <= offset) ?? keys.at(0);
  if (!key) return { ...nameTarget(object), span };
  const [, property, value] = key;
  const isOnName = offset >= span.start + key.index;
  const declaration = isOnName
    ? declarationAt(within(key.index, property.length), object.feature(property))
    : undefined;
  return (
    declaration ?? { object, property, span: isOnName ? within(key.index + property.length + 1, value.length) : span }
  );
}
