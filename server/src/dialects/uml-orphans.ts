import type { EObject } from '../model/e-object.js';
import { names } from './markup.js';

/** The ends of relationships and edges, and what else an element cannot do without. */
const ENDS = names(`
  association general client supplier contract source target importedPackage importedElement mergedPackage addition
  extendedCase informationSource informationTarget sendEvent receiveEvent message covered`);

/** UML's tools delete a relationship with either of its ends, and a stereotype application with what it extends. */
export function orphanInUml(owner: EObject, feature: string, left: number): EObject | undefined {
  if (feature === 'memberEnd') return left < 2 ? owner : undefined;
  if (left > 0) return undefined;
  if (feature === 'role') return owner.eContainer;
  const isAssociationEnd = owner.eContainingFeature?.name === 'ownedEnd' || owner.objects('association').length > 0;
  const isApplication = feature.startsWith('base_') && !owner.eContainer;
  return isApplication || ENDS.has(feature) || (feature === 'type' && isAssociationEnd) ? owner : undefined;
}
