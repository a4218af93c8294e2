// Names: their form, and that they differ.
import { quote } from '../../base/wording.js';
import type { EObject } from '../../model/e-object.js';
import { instanceTypeName, isEcore, literalText } from '../../model/ecore-objects.js';
import type { ValidationCode } from '../codes.js';
import { groupBy, repeats } from '../../base/groups.js';
import type { Context, Rule } from './context.js';
import { named, qualified, soundObjects } from './sound-targets.js';
import { isJavaIdentifier, isJavaTypeName } from './java-names.js';

export const wellFormedName: Rule = (element, context) => {
  const name = context.nameOf(element);
  if (name !== undefined && isJavaIdentifier(name)) return;
  const message = name
    ? `${quote(name)} cannot be a name in Ecore. Start with a letter or '_', and go on with letters, digits and '_'.`
    : `This ${element.eClass.name} has no name. Give it one.`;
  context.report('well-formed-name', element, [], message);
};

export const wellFormedInstanceTypeName: Rule = (classifier, context) => {
  const typeName = instanceTypeName(classifier);
  const report = (message: string): void =>
    context.report('well-formed-instance-type-name', classifier, ['instanceTypeName', 'instanceClassName'], message);
  if (typeName === undefined) {
    if (isEcore(classifier, 'EClass') || isEcore(classifier, 'EEnum')) return;
    report(`Data type ${named(classifier)} names no Java type. Add one, as in instanceClassName="java.lang.String".`);
  } else if (!isJavaTypeName(typeName)) {
    const example = 'java.util.Map<K, ? extends V>';
    report(`${quote(typeName)} is not a Java type as EMF spells it. Follow the form and spacing of ${example}.`);
  } else if (typeName.includes('<') && classifier.objects('eTypeParameters').length > 0) {
    report(`${named(classifier)} has type parameters, so its Java type takes no arguments. Remove the part in <>.`);
  }
};

/** A rule that the members which an object holds in one feature have different names. */
function uniqueNames(code: ValidationCode, featureName: string, plural: string): Rule {
  return (owner, context) => {
    for (const [second, first] of repeats(soundObjects(owner, featureName, 'ENamedElement'), (each) =>
      each.text('name'),
    )) {
      const message = `${named(owner)} has two ${plural} named ${named(first)}. Rename one.`;
      context.reportClash(code, { owner, first, second }, message);
    }
  };
}

export const uniqueSubpackageNames = uniqueNames('unique-subpackage-names', 'eSubpackages', 'subpackages');
export const uniqueParameterNames = uniqueNames('unique-parameter-names', 'eParameters', 'parameters');
export const uniqueTypeParameterNames = uniqueNames(
  'unique-type-parameter-names',
  'eTypeParameters',
  'type parameters',
);

/** Generated constants lose letter case and underscores. */
function foldedName(element: EObject, context: Context): string | undefined {
  return context.nameOf(element)?.replaceAll('_', '').toLowerCase();
}

/** Each member whose name is like an earlier one's, with that one. An exact match comes before a likeness. */
function similarPairs(members: readonly EObject[], context: Context): [second: EObject, first: EObject][] {
  const fold = context.cached(foldedName);
  const alike = repeats(members, fold);
  if (alike.length === 0) return alike;
  const byName = groupBy(members, context.nameOf);
  return alike.map(([second, first]) => {
    const namesake = byName.get(context.nameOf(second) ?? '')?.[0];
    return [second, namesake && namesake !== second ? namesake : first];
  });
}

function reportSimilar(code: ValidationCode, owner: EObject, [second, first]: EObject[], context: Context): void {
  const label = (member: EObject): string => (member.eContainer === owner ? named(member) : qualified(member));
  const isSame = context.nameOf(first) === context.nameOf(second);
  const likeness = isSame ? 'have the same name' : "differ only in letter case or '_', which generated code may lose";
  const both =
    label(first) === label(second)
      ? `${named(owner)} has two members named ${label(first)}`
      : `In ${named(owner)}, ${label(first)} and ${label(second)} ${likeness}`;
  context.reportClash(code, { owner, first, second, severity: isSame ? 'error' : 'warning' }, `${both}. Rename one.`);
}

function dissimilarNames(code: ValidationCode, featureName: string): Rule {
  return (owner, context) => {
    const members = soundObjects(owner, featureName, 'ENamedElement');
    for (const pair of similarPairs(members, context)) reportSimilar(code, owner, pair, context);
  };
}

export const uniqueClassifierNames = dissimilarNames('unique-classifier-names', 'eClassifiers');
export const uniqueEnumeratorNames = dissimilarNames('unique-enumerator-names', 'eLiterals');

export const uniqueFeatureNames: Rule = (eClass, context) => {
  const { hierarchy } = context;
  if (hierarchy.ownFeatures(eClass).length === 0 && hierarchy.superTypes(eClass).length < 2) return;
  for (const pair of similarPairs(hierarchy.allFeatures(eClass), context)) {
    if (!hierarchy.meetInSuperType(eClass, pair)) reportSimilar('unique-feature-names', eClass, pair, context);
  }
};

export const uniqueEnumeratorLiterals: Rule = (owner, context) => {
  for (const [second, first] of repeats(soundObjects(owner, 'eLiterals', 'EEnumLiteral'), literalText)) {
    // Namesakes are reported as such.
    if (first.text('name') === second.text('name')) continue;
    const both = `${named(first)} and ${named(second)} are both written ${quote(literalText(first) ?? '')}`;
    const message = `${both}, so a document cannot tell them apart. Give one another literal.`;
    context.reportClash('unique-enumerator-literals', { owner, first, second, at: ['literal'] }, message);
  }
};
