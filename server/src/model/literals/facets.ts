// Which literals EMF's validator takes.
import { memoizeWeakly } from '../../base/groups.js';
import type { EDataType } from '../metamodel.js';
import { isEnumBased, restsOnBuiltinTypes } from './derivation.js';
import { literalProblem, refusal } from './loading.js';
import { restrictionOf, type Restriction } from './restriction.js';
import { showLiteral, words } from './syntax.js';

interface Problem {
  readonly expected: string;
  /** False if the text cannot even be turned into a value. */
  readonly loads: boolean;
}

/** Bounds the work on lists and unions that nest without end. What lies beyond is accepted. */
const MAX_TYPES_VISITED = 100;

const knownRestrictionOf = memoizeWeakly(restrictionOf);

function findProblem(
  type: EDataType | undefined,
  literal: string,
  budget = { types: MAX_TYPES_VISITED },
): Problem | undefined {
  if (!type || budget.types-- <= 0) return undefined;
  const restriction = knownRestrictionOf(type);
  const { normalize, itemType, memberTypes } = restriction;
  const text = normalize(literal);
  return (
    (itemType && listProblem(itemType, text, budget)) ??
    unionProblem(memberTypes, text, budget) ??
    valueProblem(restriction, text)
  );
}

function valueProblem({ syntax, isInferred, rules }: Restriction, text: string): Problem | undefined {
  if (!syntax) return undefined;
  const value = syntax.read(text);
  if (value === undefined) return isInferred ? undefined : { expected: syntax.expected, loads: false };
  for (const rule of rules) {
    const expected = rule(value, text);
    if (expected) return { expected, loads: true };
  }
  return undefined;
}

function listProblem(itemType: EDataType, text: string, budget: { types: number }): Problem | undefined {
  const items = words(text);
  for (const item of items) {
    // An item holds no spaces, so it is only the outermost list that hands out fresh budgets.
    const problem = findProblem(itemType, item, items.length > 1 ? undefined : budget);
    if (problem) return { ...problem, expected: `${problem.expected} in place of the item ${showLiteral(item)}` };
  }
  return undefined;
}

function unionProblem(
  memberTypes: Restriction['memberTypes'],
  text: string,
  budget: { types: number },
): Problem | undefined {
  if (memberTypes.length === 0) return undefined;
  const problems: Problem[] = [];
  for (const memberType of memberTypes) {
    const problem = findProblem(memberType, text, budget);
    if (!problem) return undefined;
    problems.push(problem);
  }
  return {
    expected: problems.map(({ expected }) => expected).join(', or '),
    loads: problems.some(({ loads }) => loads),
  };
}

/**
 * Why EMF's validator would refuse the literal, going by the facets and base types that the type declares.
 * Silent wherever `literalProblem` speaks, so that one problem is reported once.
 */
export function facetProblem(type: EDataType, literal: string): string | undefined {
  const problem = findProblem(type, literal);
  return problem && !literalProblem(type, literal) ? refusal(type, literal, problem.expected) : undefined;
}

/**
 * Why EMF's validator would refuse the literal as an attribute's default. That it cannot be read counts only for
 * enums and for types made of EMF's own. A type with nothing but a Java class is still held to its facets.
 */
export function defaultLiteralProblem(type: EDataType, literal: string): string | undefined {
  const mustLoad = restsOnBuiltinTypes(type) || isEnumBased(type);
  if (!type.serializable) {
    return mustLoad ? `${type.name} is not serializable, so it cannot have a default. Remove the default.` : undefined;
  }
  const problem = findProblem(type, literal);
  return problem && (problem.loads || mustLoad) ? refusal(type, literal, problem.expected) : undefined;
}
