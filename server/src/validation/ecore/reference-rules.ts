// Opposites, containment and keys.
import type { EObject } from '../../model/e-object.js';
import { integerOf, isEcore, isMany, isOn } from '../../model/ecore-objects.js';
import type { ValidationCode } from '../codes.js';
import { remarkOn } from '../problem-collector.js';
import type { Context, Rule } from './context.js';
import { containingClass, isSound, named, oppositeOf, qualified, soundObjects } from './sound-targets.js';
import { isSaved } from './feature-rules.js';

type Mismatch = [code: ValidationCode, at: string, message: string];

function pairingMismatches(reference: EObject, opposite: EObject, context: Context): Mismatch[] {
  if (!containingClass(reference)) return [];
  const mismatches: Mismatch[] = [];
  const returned = opposite.objects('eOpposite').at(-1);
  if (returned !== reference && (!returned || isSound(returned, 'EReference'))) {
    const has = returned ? `the opposite ${qualified(returned)}` : 'no opposite';
    const message = `${qualified(opposite)} has ${has}. Make it name ${qualified(reference)}, or remove this eOpposite.`;
    mismatches.push(['consistent-opposite-not-matching', 'eOpposite', message]);
  }
  const type = context.typeOf(reference);
  const home = containingClass(opposite);
  if (isSound(type, 'EClass') && home && home !== type) {
    const needs = `The opposite must be declared in the type, ${named(type)}, and ${qualified(opposite)} is not`;
    mismatches.push(['consistent-opposite-not-from-type', 'eOpposite', `${needs}. Change the type or the opposite.`]);
  }
  return mismatches;
}

function pairMismatch(reference: EObject, opposite: EObject, context: Context): Mismatch | undefined {
  if (opposite === reference) {
    const message = `${named(reference)} is its own opposite. Name another reference, or remove eOpposite.`;
    return ['consistent-opposite-bad-transient', 'eOpposite', message];
  }
  const crossesFiles = isOn(opposite, 'resolveProxies') && !isOn(opposite, 'containment');
  if (crossesFiles && !isSaved(reference, context) && isSaved(opposite, context)) {
    const risk = `${named(reference)} is transient, but its opposite ${qualified(opposite)} is saved and may lead to other files`;
    const message = `${risk}. Make both transient or neither, or set resolveProxies="false" there.`;
    return ['consistent-opposite-bad-transient', 'transient', message];
  }
  if (!isOn(reference, 'containment') || !isOn(opposite, 'containment')) return undefined;
  const message = `${named(reference)} and its opposite ${qualified(opposite)} would contain each other. Keep only one a containment.`;
  return ['consistent-opposite-both-containment', 'containment', message];
}

export const consistentOpposite: Rule = (reference, context) => {
  const opposite = oppositeOf(reference);
  if (!opposite) return;
  const mismatches = pairingMismatches(reference, opposite, context);
  for (const mismatch of mismatches.length > 0 ? mismatches : [pairMismatch(reference, opposite, context)]) {
    if (!mismatch) continue;
    const [code, at, message] = mismatch;
    context.report(code, reference, [at], message, { related: [remarkOn(opposite, 'The opposite.')] });
  }
};

function leadsToContainer(reference: EObject): boolean {
  const opposite = oppositeOf(reference);
  return opposite !== undefined && isOn(opposite, 'containment');
}

export const singleContainer: Rule = (reference, context) => {
  const upper = integerOf(reference, 'upperBound');
  if (upper === 1 || Number.isNaN(upper) || !leadsToContainer(reference)) return;
  const message = `${named(reference)} leads to the container, and an object has only one. Remove upperBound.`;
  context.report('single-container', reference, ['upperBound'], message);
};

export const consistentUnique: Rule = (reference, context) => {
  if (reference.eGet('unique') !== false || !isMany(reference)) return;
  if (!isOn(reference, 'containment') && !reference.eIsSet('eOpposite')) return;
  const message = 'A containment, or a reference with an opposite, cannot hold an object twice. Remove unique="false".';
  context.report('consistent-unique', reference, ['unique'], message);
};

function isRequiredContainer(feature: EObject): boolean {
  return isEcore(feature, 'EReference') && integerOf(feature, 'lowerBound') > 0 && leadsToContainer(feature);
}

function requiredContainersOf(eClass: EObject, context: Context): EObject[] {
  return context.hierarchy.allFeatures(eClass).filter(context.cached(isRequiredContainer));
}

export const consistentContainer: Rule = (reference, context) => {
  const type = isOn(reference, 'containment') && containingClass(reference) ? context.typeOf(reference) : undefined;
  if (!isSound(type, 'EClass')) return;
  const rival = context
    .cached(requiredContainersOf)(type)
    .find((container) => oppositeOf(container) !== reference);
  if (!rival) return;
  const requires = `${named(type)} requires another container through ${qualified(rival)}`;
  const message = `${named(reference)} can never hold anything: ${requires}. Make that optional, or this no containment.`;
  const related = [remarkOn(rival, 'The required container.', 'lowerBound')];
  context.report('consistent-container', reference, ['containment'], message, { related });
};

export const consistentKeys: Rule = (reference, context) => {
  const keys = soundObjects(reference, 'eKeys', 'EAttribute');
  const type = keys.length > 0 ? context.typeOf(reference) : undefined;
  if (!isSound(type, 'EClass')) return;
  const { classes, isComplete } = context.hierarchy.ancestry(type);
  for (const key of isComplete ? keys : []) {
    if (key.eContainer && classes.has(key.eContainer)) continue;
    const message = `The key ${qualified(key)} is not an attribute of the type, ${named(type)}. Name one that is.`;
    context.report('consistent-keys', reference, ['eKeys'], message, { related: [remarkOn(key, 'The key.')] });
  }
};
