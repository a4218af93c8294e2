import type { EObject } from '../model/e-object.js';
import { erasureOf, typeOf } from '../model/ecore-objects.js';
import { definitionOf } from '../resource/definitions.js';
import { Role } from '../resource/load/shape.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { NONE } from '../xml/xml-tree.js';
import { placeOf, type Place } from '../query/place.js';
import { subjectAt } from '../query/subject.js';

/** The class of the object that the cursor names or stands in; on an attribute or a literal, its type. */
export function findTypeDefinition(document: LoadedDocument, offset: number): Place | undefined {
  const classOf = (object: EObject | undefined): EObject | undefined =>
    object && definitionOf(document.resourceSet, object.eClass);
  const subject = subjectAt(document, offset);
  if (subject?.kind === 'type') return placeOf(subject.target);
  if (subject?.reference) {
    // An href that leads out of sight still claims a class.
    const { reference, target } = subject;
    return placeOf(classOf(target ?? document.links.resolve(reference) ?? document.objects.proxyFor(reference)));
  }

  const element = document.tree.elementAt(offset);
  const attribute = document.tree.attributeAt(element, offset);
  const { role, feature: holder } = document.shapeOf(element);
  const named =
    attribute === NONE || subject?.kind === 'declaration' ? undefined : document.featureOfAttribute(element, attribute);
  const feature = role === Role.Object ? named : holder;
  if (!feature) return placeOf(classOf(document.objectAround(element)));
  const declaration = definitionOf(document.resourceSet, feature);
  return placeOf(declaration && erasureOf(typeOf(declaration)));
}
