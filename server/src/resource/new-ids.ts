// Gives new objects the IDs that their tool would give them.
import { stateOf } from '../model/change/object-state.js';
import { walkObjects, type EObject } from '../model/e-object.js';
import { GENERATED_ID, LABEL_ATTRIBUTES } from '../model/identifiers.js';
import type { EStructuralFeature } from '../model/metamodel.js';
import type { Resource } from './resource.js';
import { randomId } from './write/fresh-id.js';

/** Call it inside `record`. Objects that were loaded keep what they have. */
export function giveIds(resource: Resource, top: EObject): void {
  if (top.source) return;
  const { origin } = resource;
  const [xmiExample] = origin?.binding.xmiIds.ids() ?? [];
  const [attributeExample] = origin?.binding.attributeIds.ids() ?? [];
  const usesXmiIds = xmiExample !== undefined && (top.eContainer ?? resource.roots[0]).xmiId !== undefined;
  for (const object of walkObjects([top])) {
    if (object.source) continue;
    const given = (stateOf(object).givenIds ??= {});
    if (usesXmiIds && object.xmiId === undefined) object.xmiId = given.xmiId ??= randomId(xmiExample);
    const feature = object.eClass.eIDAttribute;
    if (!feature || !takesRandomId(feature)) continue;
    const id = object.text(feature.name);
    const isWanted =
      id === undefined
        ? attributeExample !== undefined || feature.lowerBound > 0
        : id === object.state?.copiedId && GENERATED_ID.test(id);
    if (isWanted) object.eSet(feature, (given.attribute ??= randomId(id ?? attributeExample)));
  }
}

/** An ID that is also the object's name is for the user to choose. */
export function takesRandomId({ name, eType, changeable, transient, derived }: EStructuralFeature): boolean {
  const isText = eType?.instanceClassName === 'java.lang.String';
  return isText && changeable && !transient && !derived && !LABEL_ATTRIBUTES.includes(name);
}
