export { isEnumBased } from './derivation.js';
export { defaultLiteralProblem, facetProblem } from './facets.js';
export { canJudge, literalProblem, takesIntegers } from './loading.js';
export type { DataValue } from './syntax.js';
export { defaultValue, isUnsetValue, parseLiteral, printLiteral } from './values.js';
