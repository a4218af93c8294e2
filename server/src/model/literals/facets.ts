// Which literals EMF's validator takes.
import type { EDataType } from '../metamodel.js';
import { isEnumBased, restsOnBuiltinTypes } from './derivation.js';
import { literalProblem, refusal } from './loading.js';
import { restrictionOf, type Restriction } from './restriction.js';
import { quote, words } from './syntax.js';

interface Fault {
  readonly expected: string;
  /** False if the text cannot even be turned into a value. */
  readonly loads: boolean;
}

/** Bounds the work on lists and unions that nest without end. What lies beyond is accepted. */
const MAX_TYPES_VISITED = 100;

const restrictions = new WeakMap<EDataType, Restriction>();

function findFault(
  type: EDataType | undefined,
  literal: string,
  budget = { types: MAX_TYPES_VISITED },
): Fault | undefined {
  if (!type || budget.types-- <= 0) return undefined;
  let restriction = restrictions.get(type);
  if (!restriction) restrictions.set(type, (restriction = restrictionOf(type)));
  const { normalize, itemType, memberTypes } = restriction;
  const text = normalize(literal);
  return (
    (itemType && listFault(itemType, text, budget)) ??
    unionFault(memberTypes, text, budget) ??
    valueFault(restriction, text)
  );
}

function valueFault({ syntax, isInferred, rules }: Restriction, text: string): Fault | undefined {
  if (!syntax) return undefined;
  const value = syntax.read(text);
  if (value === undefined) return isInferred ? undefined : { expected: syntax.expected, loads: false };
  for (const rule of rules) {
    const expected = rule(value, text);
    if (expected) return { expected, loads: true };
  }
  return undefined;
}

function listFault(itemType: EDataType, text: string, budget: { types: number }): Fault | undefined {
  const items = words(text);
  for (const item of items) {
    // An item holds no spaces, so it is only the outermost list that hands out fresh budgets.
    const fault = findFault(itemType, item, items.length > 1 ? undefined : budget);
    if (fault) return { ...fault, expected: `${fault.expected} in place of the item ${quote(item)}` };
  }
  return undefined;
}

function unionFault(
  memberTypes: Restriction['memberTypes'],
  text: string,
  budget: { types: number },
): Fault | undefined {
  if (memberTypes.length === 0) return undefined;
  const faults: Fault[] = [];
  for (const memberType of memberTypes) {
    const fault = findFault(memberType, text, budget);
    if (!fault) return undefined;
    faults.push(fault);
  }
  return { expected: faults.map(({ expected }) => expected).join(', or '), loads: faults.some(({ loads }) => loads) };
}

/**
 * Why EMF's validator would refuse the literal, going by the facets and base types that the type declares.
 * Silent wherever `literalProblem` speaks, so that one fault is reported once.
 */
export function facetProblem(type: EDataType, literal: string): string | undefined {
  const fault = findFault(type, literal);
  return fault && !literalProblem(type, literal) ? refusal(type, literal, fault.expected) : undefined;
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
  const fault = findFault(type, literal);
  return fault && (fault.loads || mustLoad) ? refusal(type, literal, fault.expected) : undefined;
}
