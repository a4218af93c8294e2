import type { EObject } from '../../model/e-object.js';
import { isEcore } from '../../model/ecore-objects.js';
import { EClass } from '../../model/metamodel.js';
import { definitionOf } from '../definitions.js';
import type { LoadedDocument } from '../loaded-document.js';

/** In a registered package, EMF lets `//Class/name` name an inherited feature too, if the class has no operations. */
export function inheritedFeatureAt({ navigator, resourceSet }: LoadedDocument, fragment: string): EObject | undefined {
  const slash = fragment.lastIndexOf('/');
  const owner = fragment.startsWith('/') && slash > 1 ? navigator.resolve(fragment.slice(0, slash)) : undefined;
  if (!owner || !isEcore(owner, 'EClass') || owner.objects('eOperations').length > 0) return undefined;
  const eClass = resourceSet.packages.reader.classifierOf(owner);
  const feature = eClass instanceof EClass ? eClass.getEStructuralFeature(fragment.slice(slash + 1)) : undefined;
  return feature && definitionOf(resourceSet, feature);
}
