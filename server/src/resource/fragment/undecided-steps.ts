// A step may lead nowhere only because the files do not say all that it asks.
import { quote } from '../../base/wording.js';
import { EObject, type Value } from '../../model/e-object.js';
import type { FragmentNavigator } from './navigator.js';
import { parseStep, type Step } from './syntax.js';

type KeyStep = Extract<Step, { kind: 'keys' }>;

/** Why the files cannot tell whether a fragment that we cannot follow is broken. */
export interface Doubt {
  /** A clause. */
  readonly reason: string;
  /** The metamodel may settle it, without the tool's Java. */
  readonly lacksMetamodel?: boolean;
}

export function whyUndecided(navigator: FragmentNavigator, segments: readonly string[]): Doubt | undefined {
  const reached = navigator.walk(segments);
  const object = reached.at(-1);
  if (!object || reached.length === segments.length) return undefined;
  const step = parseStep(segments[reached.length]);
  if (step.kind === 'keys') return keyDoubt(navigator, object, step);
  const countsNameless = step.kind === 'name' && step.name === undefined;
  return countsNameless && navigator.namesIn(object).maybeNameless.length > step.index
    ? { reason: "the step '%' counts objects by their classes", lacksMetamodel: true }
    : undefined;
}

/** A key may be computed, if an object of the list has the step's other keys. */
function keyDoubt(navigator: FragmentNavigator, owner: EObject, step: KeyStep): Doubt | undefined {
  const computed = computedKeysOf(navigator, owner, step);
  if (computed.length === 0) return undefined;
  const found = navigator.keysIn(valuesOf(navigator, owner, step)).find(writtenKeys(step, computed));
  if (!found) return undefined;
  const [key] = computed;
  return found.feature(key)?.inferred === false
    ? { reason: `the key ${quote(key)} is computed` }
    : { reason: `no object of the list writes the key ${quote(key)}`, lacksMetamodel: true };
}

/** The step's keys that no object of its list writes, and that Java may supply. */
export function computedKeysOf(navigator: FragmentNavigator, owner: EObject, step: KeyStep): string[] {
  const isUnwritten = (object: EObject, name: string): boolean => {
    const key = object.feature(name);
    if (key && navigator.view.values(object, key).length > 0) return false;
    return key && !key.inferred ? key.transient || key.derived || key.volatile : object.eClass.incomplete;
  };
  const objects = objectsOf(navigator, owner, step);
  return [...step.keys.keys()].filter((name) => objects.every((object) => isUnwritten(object, name)));
}

/** Each object of the step's list that has its keys, apart from the computed ones. */
export function objectsWithKeys(
  navigator: FragmentNavigator,
  owner: EObject,
  step: KeyStep,
  computed: readonly string[],
): EObject[] {
  const written = writtenKeys(step, computed);
  return objectsOf(navigator, owner, step).filter((object) => navigator.keysIn([object]).find(written));
}

function writtenKeys({ keys }: KeyStep, computed: readonly string[]): KeyStep['keys'] {
  return new Map([...keys].filter(([name]) => !computed.includes(name)));
}

function valuesOf(navigator: FragmentNavigator, owner: EObject, step: KeyStep): readonly Value[] {
  const list = navigator.featureOf(owner, step.feature);
  return list ? navigator.view.values(owner, list) : [];
}

function objectsOf(navigator: FragmentNavigator, owner: EObject, step: KeyStep): EObject[] {
  return valuesOf(navigator, owner, step).flatMap((value) =>
    value instanceof EObject ? navigator.view.resolved(value) : [],
  );
}
