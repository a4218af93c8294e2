// A step may lead nowhere only because the files do not say all that it asks.
import { quote } from '../../base/wording.js';
import { EObject } from '../../model/e-object.js';
import type { FragmentNavigator } from './navigator.js';
import { parseStep, type Step } from './syntax.js';

type KeyStep = Extract<Step, { kind: 'keys' }>;

/** A clause that says why the files cannot tell whether a path that we cannot follow is broken. */
export function whyUndecided(navigator: FragmentNavigator, segments: readonly string[]): string | undefined {
  const reached = navigator.walk(segments);
  const object = reached.at(-1);
  if (!object || reached.length === segments.length) return undefined;
  const step = parseStep(segments[reached.length]);
  if (step.kind === 'keys') {
    const key = computedKey(navigator, object, step);
    return key && `the key ${quote(key)} is computed`;
  }
  const countsNameless = step.kind === 'name' && step.name === undefined;
  return countsNameless && navigator.namesIn(object).mostNameless > step.index
    ? "the step '%' counts objects by classes whose metamodel is absent"
    : undefined;
}

/** A key that Java supplies, if an object of the list has the step's other keys. */
function computedKey(navigator: FragmentNavigator, owner: EObject, step: KeyStep): string | undefined {
  const { view } = navigator;
  const list = navigator.featureOf(owner, step.feature);
  const values = list ? view.values(owner, list) : [];
  const objects = values.filter((value) => value instanceof EObject).map((each) => view.resolved(each));
  const isUnwritten = (object: EObject, name: string): boolean => {
    const key = object.feature(name);
    if (key && view.values(object, key).length > 0) return false;
    return key && !key.inferred ? key.transient || key.derived || key.volatile : object.eClass.incomplete;
  };
  const computed = [...step.keys.keys()].filter((name) => objects.every((object) => isUnwritten(object, name)));
  const written = new Map([...step.keys].filter(([name]) => !computed.includes(name)));
  return computed.length > 0 && navigator.keysIn(values).find(written) ? computed[0] : undefined;
}
