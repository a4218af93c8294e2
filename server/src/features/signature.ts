// The objects of an .ecore document, written as declarations.
import type { EObject } from '../model/e-object.js';
import { headOf, integerOf, isEcore, isOn, keywordOf } from '../model/ecore-objects.js';
import { Labels } from '../query/labels.js';

const MOST_LISTED = 12;
const DEEPEST_TYPE_ARGUMENT = 4;
const FLAGS = ['derived', 'transient', 'volatile', 'unsettable'];

function nameOf(object: EObject | undefined): string {
  return (object && new Labels().of(object)) ?? '?';
}

function listOf(objects: readonly EObject[], print: (object: EObject) => string = nameOf): string {
  return [
    ...objects.slice(0, MOST_LISTED).map((object) => print(object)),
    ...(objects.length > MOST_LISTED ? ['…'] : []),
  ].join(', ');
}

function around(before: string, text: string | undefined, after = ''): string {
  return text ? `${before}${text}${after}` : '';
}

function genericType(type: EObject, depth = 0): string {
  const inner = (argument: EObject): string => (depth < DEEPEST_TYPE_ARGUMENT ? genericType(argument, depth + 1) : '…');
  const bounds =
    around(' extends ', listOf(type.objects('eUpperBound'), inner)) +
    around(' super ', listOf(type.objects('eLowerBound'), inner));
  return nameOf(headOf(type)) + around('<', listOf(type.objects('eTypeArguments'), inner), '>') + bounds;
}

/** Nothing for the default, `[0..1]`. */
export function multiplicity(lower: number, upper: number): string {
  if (lower === upper) return `[${upper}]`;
  return lower === 0 && upper === 1 ? '' : `[${lower}..${upper < 0 ? '*' : upper}]`;
}

/** The type and multiplicity of a feature, operation or parameter. */
export function typeText(element: EObject): string | undefined {
  const type = listOf(element.objects('eGenericType'), genericType) || listOf(element.objects('eType'));
  const bounds = multiplicity(integerOf(element, 'lowerBound'), integerOf(element, 'upperBound'));
  return type ? type + bounds : undefined;
}

function typed(element: EObject): string {
  return nameOf(element) + around(': ', typeText(element));
}

function generic(element: EObject): string {
  return nameOf(element) + around('<', listOf(element.objects('eTypeParameters')), '>');
}

function classSignature(eClass: EObject): string {
  const superTypes = listOf(eClass.objects('eGenericSuperTypes'), genericType) || listOf(eClass.objects('eSuperTypes'));
  return `${keywordOf(eClass)} ${generic(eClass)}${around(' extends ', superTypes)}`;
}

function featureSignature(feature: EObject): string {
  const keyword = isEcore(feature, 'EAttribute')
    ? 'attribute'
    : isOn(feature, 'containment')
      ? 'containment'
      : 'reference';
  const flags = [...FLAGS, 'iD'].filter((flag) => isOn(feature, flag)).map((flag) => flag.toLowerCase());
  if (feature.text('changeable') === 'false') flags.push('readonly');
  return [
    [...flags, keyword, `${nameOf(feature.eContainer)}.${typed(feature)}`].join(' '),
    around(' = ', feature.text('defaultValueLiteral')?.slice(0, 80)),
    around(' opposite ', listOf(feature.objects('eOpposite'))),
    around(' keys ', listOf(feature.objects('eKeys'))),
  ].join('');
}

const SIGNATURES: readonly (readonly [string, (element: EObject) => string])[] = [
  ['EPackage', (element) => `package ${nameOf(element)}${around(' "', element.text('nsURI'), '"')}`],
  ['EClass', classSignature],
  ['EEnum', (element) => `enum ${nameOf(element)}${around(' { ', listOf(element.objects('eLiterals')), ' }')}`],
  ['EDataType', (element) => `datatype ${generic(element)}${around(' = ', element.text('instanceClassName'))}`],
  [
    'EEnumLiteral',
    (element) => `literal ${nameOf(element.eContainer)}.${nameOf(element)} = ${element.text('value') ?? 0}`,
  ],
  ['EStructuralFeature', featureSignature],
  [
    'EOperation',
    (element) =>
      `operation ${nameOf(element.eContainer)}.${generic(element)}(${listOf(element.objects('eParameters'), typed)})` +
      around(': ', typeText(element)),
  ],
  ['EParameter', (element) => `parameter ${typed(element)}`],
];

/** Undefined for an object that is no part of a metamodel. */
export function signatureOf(object: EObject): string | undefined {
  return SIGNATURES.find(([className]) => isEcore(object, className))?.[1](object);
}
