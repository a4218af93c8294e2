// Types, bounds and defaults of features, operations and parameters.
import { quote } from '../../base/wording.js';
import type { EObject } from '../../model/e-object.js';
import { annotationDetails, EXTENDED_META_DATA, integerOf, isEcore, isOn } from '../../model/ecore-objects.js';
import { defaultLiteralProblem, isEnumBased } from '../../model/literals/index.js';
import { restrictionOf } from '../../model/literals/restriction.js';
import { EDataType } from '../../model/metamodel.js';
import { featureNamedBy } from '../../resource/xml-names.js';
import type { Context, Rule } from './context.js';
import { named } from './sound-targets.js';

function hasType(element: EObject): boolean {
  return element.eIsSet('eType') || element.eIsSet('eGenericType');
}

export const validType: Rule = (element, context) => {
  if (isEcore(element, 'EOperation') || hasType(element)) return;
  context.report('valid-type', element, ['eType'], `${named(element)} has no type. Set its eType.`);
};

export const validBounds: Rule = (element, context) => {
  const lower = integerOf(element, 'lowerBound');
  const upper = integerOf(element, 'upperBound');
  if (lower < 0) {
    context.report(
      'valid-lower-bound',
      element,
      ['lowerBound'],
      `The lower bound ${lower} is negative. Write 0 or more.`,
    );
  }
  if (upper === 0 || upper < -2) {
    const message = `${upper} cannot be an upper bound. Write 1 or more, -1 for unbounded, or -2 for unspecified.`;
    context.report('valid-upper-bound', element, ['upperBound'], message);
  } else if (upper > 0 && lower > upper) {
    const message = `The lower bound ${lower} is above the upper bound ${upper}. Lower it, or raise upperBound.`;
    context.report('consistent-bounds', element, ['lowerBound'], message);
  }
};

export const noRepeatingVoid: Rule = (operation, context) => {
  const upper = integerOf(operation, 'upperBound');
  if (upper === 1 || Number.isNaN(upper) || hasType(operation)) return;
  const message = `${named(operation)} returns nothing, so its upper bound must be 1. Remove upperBound, or set an eType.`;
  context.report('no-repeating-void', operation, ['upperBound'], message);
};

/** EMF matches a default against patterns as it prints the value, not as it was written. */
function printedDefaultProblem(type: EDataType, literal: string): string | undefined {
  const { syntax, normalize } = restrictionOf(type);
  const value = syntax?.read(normalize(literal));
  const printed = value === undefined ? literal : (syntax?.print ?? String)(value);
  const problem = printed === literal ? undefined : defaultLiteralProblem(type, printed);
  return problem && `EMF reads ${quote(literal)} as ${quote(printed)}. ${problem}`;
}

export const validDefaultValueLiteral: Rule = (feature, context) => {
  const literal = feature.text('defaultValueLiteral');
  const type = literal === undefined ? undefined : context.typeOf(feature);
  if (literal === undefined || !type) return;
  const code = 'valid-default-value-literal';
  if (isEcore(feature, 'EReference') && isEcore(type, 'EClass')) {
    return context.report(code, feature, ['defaultValueLiteral'], 'A reference cannot have a default. Remove it.');
  }
  const dataType = context.problems.document.resourceSet.packages.reader.classifierOf(type);
  if (!(dataType instanceof EDataType)) return;
  const message = defaultLiteralProblem(dataType, literal) ?? printedDefaultProblem(dataType, literal);
  const severity = isEnumBased(dataType) ? 'warning' : 'error';
  if (message) context.report(code, feature, ['defaultValueLiteral'], message, { severity });
};

/** A transient feature is still saved if it is a view of a feature map that is. */
export function isSaved(definition: EObject, context: Context): boolean {
  if (!isOn(definition, 'transient')) return true;
  if (annotationDetails(definition, EXTENDED_META_DATA)?.group === undefined) return false;
  const feature = context.problems.document.resourceSet.packages.reader.featureOf(definition);
  const groups = new Set(feature && [feature]);
  for (const member of groups) {
    if (!member.transient) return true;
    const group = featureNamedBy(member.eContainingClass, member.metaData.group);
    if (group) groups.add(group);
  }
  return false;
}

export const consistentTransient: Rule = (attribute, context) => {
  const type = context.typeOf(attribute);
  if (!type || !isEcore(type, 'EDataType') || type.eGet('serializable') !== false) return;
  if (context.javaClassOf(type) === 'org.eclipse.emf.ecore.util.FeatureMap$Entry' || !isSaved(attribute, context))
    return;
  const message = `${named(attribute)} is saved, but its type ${named(type)} is not serializable. Make the attribute transient.`;
  context.report('consistent-transient', attribute, ['transient', 'eType', 'eGenericType'], message);
};
