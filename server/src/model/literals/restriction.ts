// What a data type and its base types together ask of a value.
import { counted } from '../../base/wording.js';
import type { EDataType, ExtendedMetaData } from '../metamodel.js';
import { lineageOf, namedTypes } from './derivation.js';
import { BIG_DECIMAL, BIG_INTEGER, BYTE, DOUBLE, FLOAT, INT, LONG, readDecimal, SHORT } from './java-numbers.js';
import { syntaxOf } from './loading.js';
import { matchesPattern } from './pattern.js';
import {
  collapseWhiteSpace,
  describeChoices,
  showLiteral,
  replaceWhiteSpace,
  words,
  type DataValue,
  type Syntax,
} from './syntax.js';

/** Says what is allowed if the value, read from the text, is not. */
type Rule = (value: DataValue, text: string) => string | undefined;

export interface Restriction {
  readonly normalize: (literal: string) => string;
  /** Undefined where only generated Java knows how the values are written. */
  readonly syntax: Syntax | undefined;
  /** The syntax is only inferred from the Java class, so a literal that it refuses may be sound. */
  readonly isInferred: boolean;
  readonly rules: readonly Rule[];
  readonly itemType: EDataType | undefined;
  readonly memberTypes: readonly (EDataType | undefined)[];
}

/** A type with more goes without them, which bounds the work for one value. */
const MAX_PATTERNS = 32;

const TEXT: Syntax = { expected: 'text', read: (literal) => literal };
const LIST: Syntax = { expected: 'a list', read: collapseWhiteSpace };

const SYNTAX_BY_JAVA_CLASS = new Map<string | undefined, Syntax>([
  ['java.lang.String', TEXT],
  ['java.math.BigDecimal', BIG_DECIMAL],
  ['java.math.BigInteger', BIG_INTEGER],
  ['byte', BYTE],
  ['java.lang.Byte', BYTE],
  ['short', SHORT],
  ['java.lang.Short', SHORT],
  ['int', INT],
  ['java.lang.Integer', INT],
  ['long', LONG],
  ['java.lang.Long', LONG],
  ['float', FLOAT],
  ['java.lang.Float', FLOAT],
  ['double', DOUBLE],
  ['java.lang.Double', DOUBLE],
]);

const NORMALIZERS = new Map<string | undefined, Restriction['normalize']>([
  ['collapse', collapseWhiteSpace],
  ['replace', replaceWhiteSpace],
]);

export function restrictionOf(type: EDataType): Restriction {
  const lineage = lineageOf(type);
  const root = lineage[lineage.length - 1];
  const details = lineage.map(({ metaData }) => metaData);
  const itemType = namedTypes(root, 'itemType').at(0);
  const memberTypes = namedTypes(root, 'memberTypes');
  const known = lineage.map(syntaxOf).find(Boolean) ?? (itemType && LIST);
  // A base type that we cannot see may treat white space in any way.
  const syntax = known ?? (root.metaData.baseType ? undefined : SYNTAX_BY_JAVA_CLASS.get(root.instanceClassName));
  const normalize = NORMALIZERS.get(nearest(details, 'whiteSpace')?.whiteSpace) ?? String;
  const rules = syntax ? rulesOf(details, syntax, normalize) : [];
  return { normalize, syntax, isInferred: !known, rules, itemType, memberTypes };
}

/** A facet overrides the same facet of the base types. Only patterns add up. */
function rulesOf(details: readonly ExtendedMetaData[], syntax: Syntax, normalize: Restriction['normalize']): Rule[] {
  const { validate } = syntax;
  const patterns = details.map(({ pattern }) => listed(pattern));
  return [
    validate && ((value: DataValue) => validate(String(value))),
    enumerationRule(listed(nearest(details, 'enumeration')?.enumeration).map(normalize), syntax),
    ...(patterns.flat().length > MAX_PATTERNS ? [] : patterns.map((choices) => patternRule(choices, syntax))),
    boundRule(details, syntax, MINIMUM),
    boundRule(details, syntax, MAXIMUM),
    lengthRule(details, syntax),
    digitsRule(details, syntax),
  ].filter((rule) => rule !== undefined);
}

function nearest(details: readonly ExtendedMetaData[], ...facets: string[]): ExtendedMetaData | undefined {
  return details.find((each) => facets.some((facet) => each[facet]));
}

/** A detail that holds several values separates them with spaces. */
function listed(detail = ''): string[] {
  return words(detail).map((word) => word.replaceAll('%20', ' ').replaceAll('%25', '%'));
}

function enumerationRule(choices: readonly string[], { read, compare, print = String }: Syntax): Rule | undefined {
  const allowed = choices.map(read).filter((value) => value !== undefined);
  if (allowed.length === 0) return undefined;
  const printed = new Set(allowed.map((value) => print(value)));
  return (value) =>
    printed.has(print(value)) || (compare && allowed.some((choice) => compare(value, choice) === 0))
      ? undefined
      : describeChoices(choices);
}

function patternRule(patterns: readonly string[], { print = String }: Syntax): Rule | undefined {
  if (patterns.length === 0) return undefined;
  // EMF matches the value as it prints it, and generated code may print it as it was written.
  return (value, text) =>
    [...new Set([text, print(value)])].some((form) => patterns.some((pattern) => matchesPattern(pattern, form)))
      ? undefined
      : `text that matches ${patterns.map(showLiteral).join(' or ')}`;
}

const MINIMUM = { facet: 'min', sign: 1, inclusive: 'at least', exclusive: 'more than' };
const MAXIMUM = { facet: 'max', sign: -1, inclusive: 'at most', exclusive: 'less than' };

function boundRule(
  details: readonly ExtendedMetaData[],
  { read, compare }: Syntax,
  side: typeof MINIMUM,
): Rule | undefined {
  const facets = nearest(details, `${side.facet}Exclusive`, `${side.facet}Inclusive`);
  const exclusive = facets?.[`${side.facet}Exclusive`];
  const literal = exclusive ?? facets?.[`${side.facet}Inclusive`];
  const bound = literal === undefined ? undefined : read(literal);
  if (bound === undefined || !compare) return undefined;
  const expected = `${exclusive ? side.exclusive : side.inclusive} ${showLiteral(String(literal))}`;
  return (value) => {
    const order = side.sign * compare(value, bound);
    return order < 0 || (exclusive && order === 0) ? expected : undefined;
  };
}

function measureOf(syntax: Syntax): [unit: string, measure: (text: string) => number] | undefined {
  if (syntax === LIST) return ['item', (text) => words(text).length];
  if (syntax === TEXT) return ['character', (text) => text.length];
  return syntax.byteLength && ['byte', syntax.byteLength];
}

function lengthRule(details: readonly ExtendedMetaData[], syntax: Syntax): Rule | undefined {
  const [min, max] = ['minLength', 'maxLength'].map((facet) => {
    const facets = nearest(details, 'length', facet);
    return limit(facets?.length ?? facets?.[facet]);
  });
  const [unit = '', measure] = measureOf(syntax) ?? [];
  if (!measure || (Number.isNaN(min) && Number.isNaN(max))) return undefined;
  return (value) => {
    const length = measure(String(value));
    if (!(length < min || length > max)) return undefined;
    if (min === max) return `exactly ${counted(min, unit)}`;
    return length < min ? `at least ${counted(min, unit)}` : `at most ${counted(max, unit)}`;
  };
}

function digitsRule(details: readonly ExtendedMetaData[], { compare }: Syntax): Rule | undefined {
  const [total, fraction] = ['totalDigits', 'fractionDigits'].map((facet) => limit(nearest(details, facet)?.[facet]));
  if (Number.isNaN(total) && Number.isNaN(fraction)) return undefined;
  return (value) => {
    const isExact = typeof value !== 'number' || Number.isInteger(value);
    const decimal = compare && isExact ? readDecimal(String(value)) : undefined;
    if (!decimal) return undefined;
    if (decimal.digits.length - Math.min(decimal.scale, 0) > total) return `at most ${counted(total, 'digit')}`;
    return decimal.scale > fraction ? `at most ${counted(fraction, 'digit')} after the point` : undefined;
  };
}

/** NaN, which no comparison holds for, if the facet is absent or not a count. */
function limit(facet = ''): number {
  return /^\d+$/.test(facet) ? Number(facet) : NaN;
}
