// The features of Ecore's own classes that EMF computes, and that no file holds.
import { superTypesFirst } from '../base/order.js';
import type { EObject, Value } from './e-object.js';
import { erasureOf, headOf, instanceClassName, instanceTypeName, integerOf, literalText } from './ecore-objects.js';
import { isEcore, isMany, isOn, superTypesOf, typeOf } from './ecore-objects.js';
import type { EStructuralFeature } from './metamodel.js';
import { ECORE_NS } from './namespaces.js';

const lineageOf = (eClass: EObject): EObject[] => superTypesFirst(eClass, superTypesOf);
const inherited = (eClass: EObject, name: string): EObject[] => lineageOf(eClass).flatMap((each) => each.objects(name));
const allFeatures = (eClass: EObject): EObject[] => inherited(eClass, 'eStructuralFeatures');
const isAttribute = (feature: EObject): boolean => isEcore(feature, 'EAttribute');
const isReference = (feature: EObject): boolean => isEcore(feature, 'EReference');
const rawType = (element: EObject): EObject | undefined => erasureOf(typeOf(element));

/** A plain feature and its generic twin are two views of one value, and a file holds one of them. */
function exceptionsOf(operation: EObject): EObject[] {
  const generic = operation.objects('eGenericExceptions').flatMap((type) => erasureOf(headOf(type)) ?? []);
  return [...operation.objects('eExceptions'), ...generic];
}

const COMPUTED = new Map<string, (object: EObject) => Value | Value[] | undefined>(
  Object.entries({
    many: isMany,
    required: (element: EObject) => integerOf(element, 'lowerBound') >= 1,
    container: (reference: EObject) => reference.objects('eOpposite').some((each) => isOn(each, 'containment')),
    eType: rawType,
    eAttributeType: rawType,
    eReferenceType: rawType,
    eRawType: (type: EObject) => erasureOf(headOf(type)),
    eExceptions: exceptionsOf,
    instanceClassName,
    instanceTypeName,
    literal: literalText,
    eSuperTypes: superTypesOf,
    eAllSuperTypes: (eClass: EObject) => lineageOf(eClass).slice(0, -1),
    eAttributes: (eClass: EObject) => eClass.objects('eStructuralFeatures').filter(isAttribute),
    eReferences: (eClass: EObject) => eClass.objects('eStructuralFeatures').filter(isReference),
    eAllStructuralFeatures: allFeatures,
    eAllAttributes: (eClass: EObject) => allFeatures(eClass).filter(isAttribute),
    eAllReferences: (eClass: EObject) => allFeatures(eClass).filter(isReference),
    eAllContainments: (eClass: EObject) => allFeatures(eClass).filter((each) => isOn(each, 'containment')),
    eAllOperations: (eClass: EObject) => inherited(eClass, 'eOperations'),
    eIDAttribute: (eClass: EObject) => allFeatures(eClass).find((each) => isOn(each, 'iD')),
  }),
);

/** Undefined unless the feature is one of those. */
export function derivedValues(object: EObject, feature: EStructuralFeature): Value[] | undefined {
  const compute = feature.eContainingClass.ePackage.nsURI === ECORE_NS ? COMPUTED.get(feature.name) : undefined;
  return compute && [compute(object) ?? []].flat();
}
