import { quote } from '../../base/wording.js';
import type { EObject } from '../../model/e-object.js';
import { describeObject } from '../../model/label.js';
import type { EStructuralFeature } from '../../model/metamodel.js';
import { documentOf } from '../../resource/document-objects.js';
import type { WrittenReference } from '../../resource/load/written-reference.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import { remarkOn, type ProblemCollector } from '../problem-collector.js';
import { addTo, groupBy, memoize } from '../../base/groups.js';
import { isStored } from './plan.js';
import { writtenValues } from './written-values.js';

interface Link {
  readonly ordinal: number;
  readonly reference: WrittenReference;
  readonly target: EObject;
}

/** Whether files hold both ends of the pair. Of a containment they hold only the nesting. */
function hasStoredOpposite(feature: EStructuralFeature): boolean {
  const opposite = feature.isReference && !feature.containment && isStored(feature) ? feature.eOpposite : undefined;
  return opposite !== undefined && isStored(opposite) && !opposite.containment && opposite.eOpposite === feature;
}

function linksByFeature(document: LoadedDocument): Map<EStructuralFeature, Link[]> {
  const links = new Map<EStructuralFeature, Link[]>();
  const passed = document.passedChecks;
  for (const ordinal of document.referenceList.ordinalsOf(hasStoredOpposite)) {
    if (passed?.isReturned(ordinal)) continue;
    const reference = document.referenceList.at(ordinal);
    const { feature } = reference;
    const target = document.links.resolve(reference);
    if (!feature || !target) continue;
    addTo(links, feature, { ordinal, reference, target });
  }
  return links;
}

/** What an object's text gives the feature. Undefined if we cannot be sure of all of it. */
function heldBy(object: EObject, featureName: string): Set<EObject> | undefined {
  const document = documentOf(object);
  const { element, eClass } = object;
  const feature = eClass.getEStructuralFeature(featureName);
  if (!document || document.isDamaged || document.isLegacy || !feature) return undefined;
  const held = new Set<EObject>();
  for (const value of writtenValues(document, element, feature)) {
    const object = typeof value === 'number' ? undefined : document.links.resolve(value);
    if (!object) return undefined;
    held.add(object);
  }
  return held;
}

/** Of the links that are not returned within the document, reports those that the other end contradicts. */
function checkUnreturned(problems: ProblemCollector, links: readonly Link[], opposite: EStructuralFeature): void {
  const { document } = problems;
  const holdings = memoize((target: EObject) => heldBy(target, opposite.name));
  const claims = groupBy(links, ({ target }) => target);
  for (const { ordinal, reference, target } of links) {
    const held = holdings(target);
    const owner = document.objectAt(reference.owner);
    const isLocal = documentOf(target) === document;
    if (isLocal && held?.has(owner)) document.passedChecks?.noteReturned(ordinal);
    if (!held || held.has(owner)) continue;
    // Within a document one end may be left out, unless two objects then claim its only place.
    const first = claims.get(target)?.[0].reference;
    if (isLocal && held.size === 0 && (opposite.many || first?.owner === reference.owner)) continue;
    const problem = `${describeObject(target)} does not name this object in ${quote(opposite.name)}, the opposite feature`;
    const related = [remarkOn(target, 'The other end.', opposite.name)];
    const code = isLocal ? 'conflicting-opposites' : 'unpaired-opposite';
    problems.add(code, reference, `${problem}. Make both ends agree.`, { related });
  }
}

/** Finds bidirectional references whose two ends disagree. */
export function checkOpposites(problems: ProblemCollector): void {
  const { document } = problems;
  const links = linksByFeature(document);
  const passed = document.passedChecks;
  const pair = (from: number, to: number): number => from * document.tree.elementCount + to;
  for (const [{ eOpposite }, own] of links) {
    if (!eOpposite) continue;
    const returned = new Set<number>();
    for (const { reference, target } of links.get(eOpposite) ?? []) {
      if (documentOf(target) === document) returned.add(pair(target.element, reference.owner));
    }
    const unreturned: Link[] = [];
    for (const link of own) {
      const { ordinal, reference, target } = link;
      if (documentOf(target) !== document || !returned.has(pair(reference.owner, target.element)))
        unreturned.push(link);
      else passed?.noteReturned(ordinal);
    }
    if (unreturned.length > 0) checkUnreturned(problems, unreturned, eOpposite);
  }
}
