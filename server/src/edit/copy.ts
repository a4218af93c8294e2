import { isObject, isSetEmpty, stateOf } from '../model/change/object-state.js';
import { keepValues, markEmpty, setPlace } from '../model/change/primitive-changes.js';
import { record } from '../model/change/undo-log.js';
import { EObject, type FeatureMapEntry, type Value } from '../model/e-object.js';
import type { EStructuralFeature } from '../model/metamodel.js';
import { isStored } from '../resource/write/object-markup.js';

/** The features whose values make an object what it is: all but those that are computed or lead to its container. */
export function ownFeaturesOf(object: EObject): EStructuralFeature[] {
  return object.features.filter((each) => isStored(each) || !(each.derived || each.container || each.isFeatureMap));
}

/**
 * A deep copy in no resource, as `EcoreUtil.copy` makes it. References within it lead to the copies. Those that leave
 * it are kept, unless they have an opposite. Throws a `TypeError` for what a new object cannot hold.
 */
export function copy(object: EObject): EObject {
  const copies = new Map([[object, blankCopyOf(object)]]);
  for (const original of copies.keys()) {
    const children = original.features.flatMap(({ name, containment }) => (containment ? original.objects(name) : []));
    for (const child of children) if (!child.eIsProxy && !copies.has(child)) copies.set(child, blankCopyOf(child));
  }
  // Both ends of each pair of opposites are copied, so that both keep their order. `eSet` would link them itself.
  record(() => {
    for (const [original, twin] of copies)
      for (const feature of ownFeaturesOf(original)) copyValues(original, twin, feature, copies);
  });
  return copies.get(object) ?? object;
}

function copyValues(
  original: EObject,
  twin: EObject,
  feature: EStructuralFeature,
  copies: ReadonlyMap<EObject, EObject>,
): void {
  const values = original.values(feature).flatMap((value): Value[] => {
    if (!isObject(value)) return [value];
    const copied = copies.get(value.resolved);
    if (copied && feature.containment) setPlace(copied, { container: twin, feature });
    return copied ? [copied] : feature.eOpposite && !feature.containment ? [] : [value];
  });
  if (values.length > 0) keepValues(twin, feature, values);
  else markEmpty(twin, feature, isSetEmpty(original, feature));
}

function blankCopyOf(original: EObject): EObject {
  const refuse = (why: string): never => {
    throw new TypeError(`${original.toString()} cannot be copied: ${why}.`);
  };
  if (original.eIsProxy) refuse('it was not found');
  const unknown = original.features.find((each) => each.inferred && original.values(each).length > 0);
  if (unknown || original.eClass.inferred) refuse(`no metamodel declares '${(unknown ?? original.eClass).name}'`);
  const map = original.features.find((each) => each.isFeatureMap && !isInFeatureOrder(original, each));
  if (map) refuse(`the text or the order in its feature map '${map.name}' would be lost`);
  const twin = new EObject(original.eClass);
  stateOf(twin).copiedId = original.text(original.eClass.eIDAttribute?.name ?? '');
  return twin;
}

/** A new object has no feature map of its own, and is written feature by feature. */
function isInFeatureOrder(object: EObject, map: EStructuralFeature): boolean {
  const entries = object.values(map) as FeatureMapEntry[];
  const ranks = entries
    .filter(({ feature, value }) => feature !== undefined || String(value).trim() !== '')
    .map(({ feature }) => (feature ? object.features.indexOf(feature) : -1));
  return ranks.every((rank, index) => rank >= (ranks[index - 1] ?? 0));
}
