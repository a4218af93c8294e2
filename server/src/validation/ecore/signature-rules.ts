// Methods that generated Java would declare twice.
import { quote } from '../../base/wording.js';
import type { EObject } from '../../model/e-object.js';
import { annotationDetails, isMany, isOn, typeOf } from '../../model/ecore-objects.js';
import { GEN_MODEL_NS } from '../../model/metamodel.js';
import { groupBy, repeats } from '../../base/groups.js';
import type { Context, Rule } from './context.js';
import { named, soundObjects } from './sound-targets.js';

/** The detail of a GenModel annotation that keeps a method out of the generated interface. */
type Suppression = `suppressed${'' | 'Get' | 'Set' | 'IsSet' | 'Unset'}Visibility`;

function isSuppressed(element: EObject, detail: Suppression): boolean {
  return annotationDetails(element, GEN_MODEL_NS)?.[detail]?.toLowerCase() === 'true';
}

/** Equal for types that are one in Java. A type that is missing or lost equals no other. */
function typeKey(element: EObject, context: Context): string {
  const type = context.typeOf(element);
  const isUnboundedParameter = !type && typeOf(element)?.eIsProxy === false;
  const javaClass = isUnboundedParameter ? 'java.lang.Object' : type && context.javaClassOf(type);
  return `${javaClass ?? context.numberOf(type ?? element)}${isMany(element) ? '*' : ''}`;
}

function parameterKeys(operation: EObject, context: Context): string {
  return soundObjects(operation, 'eParameters', 'EParameter')
    .map((parameter) => typeKey(parameter, context))
    .join();
}

function operationsByName(eClass: EObject, context: Context): Map<string, EObject[]> {
  return groupBy(soundObjects(eClass, 'eOperations', 'EOperation'), context.nameOf);
}

export const uniqueOperationSignatures: Rule = (owner, context) => {
  for (const overloads of context.cached(operationsByName)(owner).values()) {
    for (const [second, first] of repeats(overloads, context.cached(parameterKeys))) {
      if (isSuppressed(second, 'suppressedVisibility')) continue;
      const message = `${named(owner)} has two operations ${named(first)} whose parameters have the same Java types. Rename or remove one.`;
      context.reportClash('unique-operation-signatures', { owner, first, second }, message);
    }
  }
};

function* accessorsOf(feature: EObject, context: Context): Iterable<[name: string, keys: string, Suppression]> {
  const name = context.nameOf(feature);
  const type = context.typeOf(feature);
  if (!name || !type) return;
  const stem = name[0].toUpperCase() + name.slice(1);
  const isSingle = !isMany(feature);
  const getter = `${isSingle && context.javaClassOf(type) === 'boolean' ? 'is' : 'get'}${stem}`;
  yield [getter === 'getClass' ? 'getClass_' : getter, '', 'suppressedGetVisibility'];
  if (isSingle && isOn(feature, 'changeable'))
    yield [`set${stem}`, typeKey(feature, context), 'suppressedSetVisibility'];
  if (!isOn(feature, 'unsettable')) return;
  yield [`isSet${stem}`, '', 'suppressedIsSetVisibility'];
  yield [`unset${stem}`, '', 'suppressedUnsetVisibility'];
}

export const disjointFeatureAndOperationSignatures: Rule = (owner, context) => {
  const operations = context.cached(operationsByName)(owner);
  for (const first of operations.size > 0 ? context.hierarchy.ownFeatures(owner) : []) {
    for (const [name, keys, suppression] of accessorsOf(first, context)) {
      for (const second of operations.get(name) ?? []) {
        if (context.cached(parameterKeys)(second) !== keys) continue;
        if (isSuppressed(first, suppression) || isSuppressed(second, 'suppressedVisibility')) continue;
        const message = `Operation ${quote(name)} has the signature of an accessor that is generated for feature ${named(first)}. Rename or remove it.`;
        context.reportClash('disjoint-feature-and-operation-signatures', { owner, first, second }, message);
      }
    }
  }
};
