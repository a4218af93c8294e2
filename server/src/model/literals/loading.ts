// Which literals EMF's loader takes.
import { memoizeWeakly } from '../../base/groups.js';
import { LATER_VERSIONS } from '../builtin/gen-model-versions.js';
import { ECORE_NS, EEnum, XML_TYPE_NS, type EDataType } from '../metamodel.js';
import { ECORE_SYNTAX } from './ecore-syntax.js';
import { DOUBLE, FLOAT, INT, LONG } from './java-numbers.js';
import { describeChoices, showLiteral, textual, type Syntax } from './syntax.js';
import { XML_TYPE_SYNTAX } from './xml-type-syntax.js';

const BUILTIN_SYNTAX = new Map<string, Syntax>([
  ...Object.entries(ECORE_SYNTAX).map(([name, syntax]) => [`${ECORE_NS}#${name}`, syntax] as const),
  ...Object.entries(XML_TYPE_SYNTAX).map(([name, syntax]) => [`${XML_TYPE_NS}#${name}`, syntax] as const),
]);

const enumSyntax = memoizeWeakly((type: EEnum): Syntax => {
  const literals = new Set(type.eLiterals.map(({ literal }) => literal));
  const later = LATER_VERSIONS.get(type.key);
  const expected = literals.size > 0 ? describeChoices([...literals]) : 'nothing here until the enum has literals';
  return textual(expected, (literal) => literals.has(literal) || later?.test(literal) === true);
});

/** Only enums and EMF's own types have one: generated Java may read a metamodel's data types in any way. */
export function syntaxOf(type: EDataType): Syntax | undefined {
  return type instanceof EEnum ? enumSyntax(type) : BUILTIN_SYNTAX.get(type.key);
}

/** False where `literalProblem` never finds anything. */
export function canJudge(type: EDataType): boolean {
  return syntaxOf(type) !== undefined;
}

/** Whether `literalProblem` finds nothing in any number of up to nine digits. */
export function takesIntegers(type: EDataType): boolean {
  return [INT, LONG, FLOAT, DOUBLE].some((syntax) => syntax === syntaxOf(type));
}

/** Why EMF's loader would refuse the literal. */
export function literalProblem(type: EDataType, literal: string): string | undefined {
  const syntax = syntaxOf(type);
  return !syntax || syntax.read(literal) !== undefined ? undefined : refusal(type, literal, syntax.expected);
}

export function refusal(type: EDataType, literal: string, expected: string): string {
  return `${showLiteral(literal)} is not a value of ${type.name}. Write ${expected}.`;
}
