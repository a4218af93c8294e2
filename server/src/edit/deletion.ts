import { detach, dropTargets } from '../model/change/mutations.js';
import { walkObjects, type EObject } from '../model/e-object.js';
import { possibleHolders } from './usages.js';

/** Call it inside `record`. */
export function deleteObjects(objects: readonly EObject[]): void {
  const doomed = new Set(walkObjects(objects));
  const holders = possibleHolders(objects, doomed);
  objects.forEach(detach);
  for (const [owner, features] of holders) {
    if (doomed.has(owner)) continue;
    for (const feature of features) if (!feature.container) dropTargets(owner, feature, doomed);
  }
}
