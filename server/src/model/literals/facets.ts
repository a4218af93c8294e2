import type { EDataType } from '../metamodel.js';
import { compareDecimals, readDecimal } from './java-numbers.js';
import { literalProblem, refusal } from './loading.js';

/** Why EMF's validator would refuse a literal that loads. So far only inclusive bounds are checked. */
export function facetProblem(type: EDataType, literal: string): string | undefined {
  const { minInclusive = '', maxInclusive = '' } = type.metaData;
  const [value, min, max] = [literal, minInclusive, maxInclusive].map(readDecimal);
  if (value && min && compareDecimals(value, min) < 0) return refusal(type, literal, `at least ${minInclusive}`);
  if (value && max && compareDecimals(value, max) > 0) return refusal(type, literal, `at most ${maxInclusive}`);
  return undefined;
}

/** Why EMF's validator would refuse the literal as an attribute's default. */
export function defaultLiteralProblem(type: EDataType, literal: string): string | undefined {
  return literalProblem(type, literal) ?? facetProblem(type, literal);
}
