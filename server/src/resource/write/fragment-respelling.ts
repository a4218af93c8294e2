import type { EObject } from '../../model/e-object.js';
import { currentId } from '../changed-view.js';
import type { FragmentNavigator } from '../fragment/navigator.js';
import { parseStep, printStep, segmentsOf, withoutLabel, type Step } from '../fragment/syntax.js';

type ValidStep = Exclude<Step, { kind: 'malformed' }>;

/** Whether a fragment leads to the target by the same objects as before. By others it would do so only by chance. */
export function stillLeadsTo(
  fragment: string,
  target: EObject,
  before: FragmentNavigator,
  now: FragmentNavigator,
): boolean {
  if (now.resolve(fragment) !== target) return false;
  const segments = before === now ? undefined : segmentsOf(fragment);
  if (!segments) return true;
  const reached = now.walk(segments);
  return before.walk(segments).every((object, index) => object.live === reached[index]);
}

/**
 * The fragment that leads to the target `now`, in the form of one that led there `before`. `counterpartOf` gives what
 * an object of `before` is now.
 */
export function respellFragment(
  old: string,
  target: EObject,
  before: FragmentNavigator,
  now: FragmentNavigator,
  counterpartOf = (object: EObject): EObject | undefined => object.live,
): string {
  const bare = withoutLabel(old);
  const segments = segmentsOf(old);
  const alike = segments
    ? pathLike(segments, before.walk(segments).map(counterpartOf), target, now)
    : currentId(target, bare);
  const fragment = alike && now.resolve(alike) === target ? alike : now.fragmentOf(target);
  return fragment + old.slice(bare.length);
}

function pathLike(
  segments: string[],
  reached: (EObject | undefined)[],
  target: EObject,
  now: FragmentNavigator,
): string {
  const oldSegmentOf = (object: EObject): string | undefined => segments[reached.indexOf(object)];
  // A step to an implied generic type leads to its owner again.
  const path = segments.slice(reached.indexOf(target) + 1 || segments.length).reverse();
  let object = target;
  for (let container; (container = object.eContainer); object = container) {
    const segment = reached.indexOf(object) > 0 ? oldSegmentOf(object) : undefined;
    const old = parseStep(segment ?? '');
    const step = printStep(stepLike(old, object, container, now));
    path.push(segment !== undefined && old.kind !== 'malformed' && printStep(old) === step ? segment : step);
  }
  const isRootSame = now.walk([segments[0]]).at(0) === object;
  return ['', isRootSame ? segments[0] : now.pathOf(object).slice(1), ...path.reverse()].join('/');
}

function stepLike(old: Step, child: EObject, container: EObject, now: FragmentNavigator): ValidStep {
  const feature = child.eContainingFeature;
  if (old.kind === 'malformed' || !feature) return now.stepTo(child, container);
  if (old.kind !== 'feature' && old.kind !== 'keys') {
    return now.namesIn(container).stepTo(child, true) ?? now.stepTo(child, container);
  }
  const isSameFeature = now.featureOf(container, old.feature) === feature;
  if (old.kind === 'keys' && isSameFeature) {
    const index = now.keysIn(container.values(feature));
    const keys = index.keysOf(child, [...old.keys.keys()]);
    if (index.find(old.keys) === child) return old;
    if (index.find(keys) === child) return { ...old, keys };
  }
  const step = now.stepTo(child, container, old.kind === 'feature');
  if (step.kind !== 'feature' || !isSameFeature) return step;
  // Without a metamodel, only the old step tells that the feature is no list.
  const isSingle = old.kind === 'feature' && old.index === undefined && container.values(feature).length === 1;
  return { kind: 'feature', feature: old.feature, index: isSingle ? undefined : step.index };
}
