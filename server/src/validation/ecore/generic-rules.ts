// Where a type may stand, and with which arguments and bounds.
import { counted } from '../../base/wording.js';
import type { EObject } from '../../model/e-object.js';
import { isEcore } from '../../model/ecore-objects.js';
import type { ValidationCode } from '../codes.js';
import { remarkOn } from '../problem-collector.js';
import type { Context, Rule } from './context.js';
import { isSound, named, soundObjects } from './sound-targets.js';
import { GenericTypeUse, genericTypesIn, plainTypesIn, type TypePosition, type TypeUse } from './generic-types.js';
import { PRIMITIVES } from './java-names.js';
import { mayFit, substitute, substitutionOf } from './substitution.js';

type Problem = [code: ValidationCode, message: string];

function wildcardProblem({ owner, position }: TypeUse): Problem | undefined {
  if (position === 'eGenericSuperTypes') {
    return ['consistent-type-class-required', 'This supertype names no class. Set its eClassifier.'];
  }
  const isArgument = position === 'eTypeArguments' && owner?.eContainingFeature?.name !== 'eGenericSuperTypes';
  if (isArgument || position === undefined) return undefined;
  const message = 'This type names nothing, and a wildcard cannot stand here. Set its eClassifier or eTypeParameter.';
  return ['consistent-type-wildcard-not-permitted', message];
}

function scopeProblem({ owner, position }: TypeUse, parameter: EObject): Problem | undefined {
  const code = 'consistent-type-type-parameter-not-in-scope';
  const scope = parameter.eContainer;
  if (!scope) return undefined;
  let around = owner;
  while (around && around !== scope) around = around.eContainer;
  if (!around)
    return [code, `Type parameter ${named(parameter)} can be used only inside ${named(scope)}. Name another type.`];
  const isForward = position === 'eBounds' && owner?.eContainer === scope && owner.element <= parameter.element;
  if (!isForward) return undefined;
  return [
    code,
    `A bound can be only an earlier type parameter, and ${named(parameter)} is not. Reorder them, or name another type.`,
  ];
}

function kindProblem({ owner, position }: TypeUse, head: EObject, context: Context): Problem | undefined {
  if (position === 'eGenericSuperTypes') {
    if (isEcore(head, 'EClass')) return undefined;
    return [
      'consistent-type-class-required',
      `${named(head)} is not a class, so it cannot be a supertype. Name a class.`,
    ];
  }
  if (position !== 'eGenericType') {
    if (position === undefined || !PRIMITIVES.has(context.javaClassOf(head))) return undefined;
    const message = `${named(head)} is a primitive type, which cannot stand here. Use its object type, such as EIntegerObject for EInt.`;
    return ['consistent-type-primitive-type-not-permitted', message];
  }
  // EMF does not look at the bounds of a type parameter here.
  if (owner && isEcore(owner, 'EAttribute') && isSound(head, 'EClass')) {
    const message = `An attribute takes a data type, and ${named(head)} is a class. Make ${named(owner)} a reference, or change its type.`;
    return ['consistent-type-class-not-permitted', message];
  }
  if (owner && isEcore(owner, 'EReference') && isSound(head, 'EDataType')) {
    const message = `A reference takes a class, and ${named(head)} is a data type. Make ${named(owner)} an attribute, or change its type.`;
    return ['consistent-type-data-type-not-permitted', message];
  }
  return undefined;
}

function typeParametersOf(classifier: EObject): EObject[] {
  return soundObjects(classifier, 'eTypeParameters', 'ETypeParameter');
}

function argumentCountProblem({ head, typeArguments: { length } }: TypeUse, context: Context): Problem | undefined {
  if (!isSound(head, 'EClassifier')) {
    if (length === 0) return undefined;
    return ['consistent-arguments-none-allowed', 'Only a classifier takes type arguments. Remove them.'];
  }
  const wanted = context.cached(typeParametersOf)(head).length;
  if (length === wanted) return undefined;
  const takes = `${named(head)} takes ${counted(wanted, 'type argument')}`;
  return length === 0
    ? ['consistent-arguments-none', `${takes} and gets none. Name it in a generic type with eTypeArguments.`]
    : ['consistent-arguments-incorrect-number', `${takes} and gets ${length}. Give it one for each type parameter.`];
}

function checkSubstitution(use: TypeUse, classifier: EObject, context: Context): void {
  const substitution = substitutionOf(use);
  const { typeArguments } = use;
  typeParametersOf(classifier).forEach((parameter, at) => {
    const argument = typeArguments[at];
    // Inside the classifier, EMF also reads its own parameters in an argument as what is passed for them.
    const readings = [argument, substitute(argument, substitution)];
    const unmet = genericTypesIn(parameter, 'eBounds').find(
      (own) => !readings.some((reading) => mayFit(reading, substitute(own, substitution))),
    );
    if (!unmet?.head) return;
    const needs = `Type parameter ${named(parameter)} of ${named(classifier)} is bounded by ${named(unmet.head)}`;
    const related = [{ ...use.site, message: 'The type that gets it.' }, remarkOn(parameter, 'The parameter.')];
    const message = `${needs}, and this argument is outside that bound. Pass a subtype of it.`;
    context.problems.add('consistent-arguments-invalid-substitution', argument.site.span, message, { related });
  });
}

function checkUse(use: TypeUse, context: Context): void {
  const { head } = use;
  const isParameter = isSound(head, 'ETypeParameter');
  if (head && !isParameter && !isSound(head, 'EClassifier')) return;
  const misplaced = head
    ? ((isParameter ? scopeProblem(use, head) : undefined) ?? kindProblem(use, head, context))
    : wildcardProblem(use);
  const miscounted = argumentCountProblem(use, context);
  for (const problem of [misplaced, miscounted])
    if (problem) context.problems.add(problem[0], use.site.span, problem[1]);
  if (head && !miscounted && use.typeArguments.length > 0) checkSubstitution(use, head, context);
}

/** A rule for the generic types that plain references imply. */
export function consistentPlainTypes(position: TypePosition): Rule {
  return (owner, context) => {
    for (const use of plainTypesIn(owner, position)) {
      // Where the feature cannot take the target at all, the loader has said so.
      if (isSound(use.head, position === 'eGenericSuperTypes' ? 'EClass' : 'EClassifier')) checkUse(use, context);
    }
  };
}

export const consistentGenericType: Rule = (genericType, context) => {
  if (!genericType.eIsSet('eClassifier') || !genericType.eIsSet('eTypeParameter')) {
    return checkUse(new GenericTypeUse(genericType), context);
  }
  const message = 'This type names both a classifier and a type parameter. Remove one.';
  context.report('consistent-type-no-type-parameter-and-classifier', genericType, ['eTypeParameter'], message);
};

export const consistentWildcardBounds: Rule = (genericType, context) => {
  const { head, position, upperBound, lowerBound } = new GenericTypeUse(genericType);
  if (!upperBound && !lowerBound) return;
  const related = [remarkOn(genericType, 'The type that has it.')];
  const report = (code: ValidationCode, message: string): void =>
    context.report(code, genericType, ['eLowerBound', 'eUpperBound'], message, { related });
  if (position !== 'eTypeArguments') {
    return report('consistent-bounds-not-allowed', 'Only a type argument can have a bound. Remove it.');
  }
  if (upperBound && lowerBound) {
    report('consistent-bounds-no-lower-and-upper', 'A wildcard has an upper or a lower bound, not both. Remove one.');
  }
  if (head) {
    const message = 'Only a wildcard has a bound, and this argument names a type. Remove the type or the bound.';
    report('consistent-bounds-no-bounds-with-type-parameter-or-classifier', message);
  }
};
