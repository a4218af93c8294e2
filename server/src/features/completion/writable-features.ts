// The features that may be written in an object's element, with a metamodel or without.
import { sortedBy } from '../../base/order.js';
import type { EStructuralFeature } from '../../model/metamodel.js';
import type { XmlKind } from '../../resource/xml-names.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import { takesRandomId } from '../../resource/new-ids.js';
import { multiplicity } from '../signature.js';

/** In a metamodel made from XML Schema, features that are derived from a feature map are in files all the same. */
export function isWritable(feature: EStructuralFeature, kind: XmlKind): boolean {
  if (feature.metaData.kind !== undefined) return feature.metaData.kind === kind;
  if (feature.transient || feature.derived || feature.container || feature.isFeatureMap) return false;
  if (!feature.changeable && !feature.many) return false;
  return kind === 'attribute' ? !feature.containment : feature.isReference || feature.many;
}

/** Those that the document uses in other objects of the class. `typed` is the name being typed, which is no evidence. */
function inferredFeatures(
  document: LoadedDocument,
  element: number,
  kind: XmlKind,
  typed: string,
): EStructuralFeature[] {
  const { attributes, children } = document.shapeOf(element).content;
  const uses = kind === 'attribute' ? attributes : [...(children?.values() ?? [])];
  return [...new Set(uses.flatMap((use) => (use?.feature?.inferred && use.feature.name !== typed ? use.feature : [])))];
}

/** Required features come first, then the class's own before those that it inherits. */
export function writableFeatures(
  document: LoadedDocument,
  element: number,
  kind: XmlKind,
  typed: string,
): EStructuralFeature[] {
  const { eClass } = document.shapeOf(element).content;
  if (!eClass) return [];
  const rankOf = (feature: EStructuralFeature): number => {
    if (feature.name === 'name') return 0;
    if (feature.lowerBound > 0) return 1;
    if (kind === 'element' && !feature.containment) return 4;
    return feature.eContainingClass === eClass ? 2 : 3;
  };
  const declared = eClass.eAllStructuralFeatures.filter((feature) => isWritable(feature, kind));
  return [
    ...sortedBy(declared, rankOf),
    ...(eClass.incomplete ? inferredFeatures(document, element, kind, typed) : []),
  ];
}

/** Whether it is a required ID in an attribute. One that is also the object's name is for the user to choose. */
export function needsFreshId(feature: EStructuralFeature): boolean {
  const isId = feature === feature.eContainingClass.eIDAttribute && feature.lowerBound > 0;
  return isId && takesRandomId(feature) && isWritable(feature, 'attribute');
}

export function describeFeature({ eType, lowerBound, upperBound, inferred }: EStructuralFeature): string {
  return inferred ? 'used in this document' : (eType?.name ?? '') + multiplicity(lowerBound, upperBound);
}
