// What there is to check on the objects of a class. For most classes that is nothing.
import { optionalIn } from '../../dialects/dialects.js';
import { annotationDetails, MAP_ENTRY } from '../../model/ecore-objects.js';
import { defaultValue } from '../../model/literals/index.js';
import {
  ECORE_NS,
  EDataType,
  GEN_MODEL_NS,
  XML_TYPE_NS,
  type EClass,
  type EStructuralFeature,
} from '../../model/metamodel.js';
import type { Severity } from '../../resource/diagnostic.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import { memoizeWeakly } from '../../base/groups.js';

export interface Plan {
  /** Those that a file can give too few or too many values. */
  readonly bounded: readonly EStructuralFeature[];
  /** Attributes whose type may refuse a value that loads. */
  readonly faceted: readonly EStructuralFeature[];
  /** Lists whose objects must differ in their keys, and maps. */
  readonly keyed: readonly EStructuralFeature[];
}

/** Generated code computes the others, so a file says nothing of their values. */
export function isStored({ derived, volatile, transient, inferred }: EStructuralFeature): boolean {
  return !derived && !volatile && !transient && !inferred;
}

export function isMap(feature: EStructuralFeature): boolean {
  return feature.containment && feature.eType?.instanceClassName === MAP_ENTRY;
}

/** Ecore's generated code relaxes nothing, so on its objects a problem is as severe as EMF says. */
export function severityOn(document: LoadedDocument, element: number): Severity {
  return document.shapeOf(element).eClass?.ePackage.nsURI === ECORE_NS ? 'error' : 'warning';
}

/** The generator model takes the body of a getter from this detail, and that may supply a value. */
function hasOwnGetter({ definition }: EStructuralFeature): boolean {
  return definition !== undefined && annotationDetails(definition, GEN_MODEL_NS)?.get !== undefined;
}

function isBounded(eClass: EClass, feature: EStructuralFeature): boolean {
  if (!isStored(feature) || (feature.lowerBound <= 0 && feature.upperBound <= 1)) return false;
  if (feature.isFeatureMap || feature.metaData.kind === 'simple') return false;
  const optional = optionalIn(feature);
  if (hasOwnGetter(feature)) return false;
  if (!feature.eType || feature.container || (optional && eClass.conformsTo(optional))) return false;
  // An attribute that has a default always has a value, unless it can be unset.
  return feature.many || feature.unsettable || defaultValue(feature) === undefined;
}

function mayHaveFacets({ eType: type }: EStructuralFeature): boolean {
  if (!(type instanceof EDataType) || type.ePackage.nsURI === ECORE_NS) return false;
  return type.ePackage.nsURI === XML_TYPE_NS || Object.keys(type.metaData).some((detail) => detail !== 'name');
}

export const planOf = memoizeWeakly((eClass: EClass): Plan => {
  const features = eClass.inferred ? [] : eClass.eAllStructuralFeatures;
  return {
    bounded: features.filter((feature) => isBounded(eClass, feature)),
    faceted: features.filter((feature) => !feature.isReference && mayHaveFacets(feature)),
    keyed: features.filter(
      (feature) =>
        feature.isReference && feature.many && isStored(feature) && (feature.eKeys.length > 0 || isMap(feature)),
    ),
  };
});
