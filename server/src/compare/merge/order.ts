// Merges the order of a list whose members are settled.
import { groupBy } from '../../base/groups.js';
import { areEqual, longestRise } from '../../base/order.js';
import { NONE } from '../../xml/xml-tree.js';

export interface Lists<T> {
  readonly base: readonly T[];
  readonly ours: readonly T[];
  readonly theirs: readonly T[];
}

export interface OrderRules<T> {
  /** Members of one group stay together, and only the order within a group means something. */
  groupOf(item: T): unknown;
  isOrdered(item: T): boolean;
  /** Where the item's group belongs among the others, if that is known. */
  rankOf?(item: T): number | undefined;
}

export interface MergedOrder<T> {
  readonly items: readonly T[];
  /** A member that the sides want in different places. The order is then that of the favoured side. */
  readonly disputed?: T;
}

/** Comparing our moves with theirs takes their product. */
const MOST_COMPARED_MOVES = 1_000_000;

/** The members that a side has added, and the fewest whose moves explain its order. */
export function placedIn<T>(base: readonly T[], side: readonly T[]): Set<T> {
  const positions = positionsIn(base);
  const isStaying = longestRise(side.map((item) => positions.get(item) ?? NONE));
  return new Set(side.filter((_, at) => !isStaying[at]));
}

/** Gives each member of `ours` and `theirs` once. Where both add at one place, ours comes first. */
export function mergeOrder<T>(lists: Lists<T>, rules: OrderRules<T>, favoured: 'ours' | 'theirs'): MergedOrder<T> {
  const { base, ours, theirs } = lists;
  if (areEqual(ours, theirs)) return { items: ours };
  const [inOurs, inTheirs] = [new Set(ours), new Set(theirs)];
  const isShared = (item: T): boolean => inOurs.has(item) && inTheirs.has(item);
  const [ourShared, theirShared] = [
    ours.filter((item) => inTheirs.has(item)),
    theirs.filter((item) => inOurs.has(item)),
  ];
  // Each side's own members stay between the same two places among the shared ones.
  const around = (shared: readonly T[]): T[] => {
    const items: T[] = [];
    for (let at = 0, our = 0, their = 0; at <= shared.length; at++, our++, their++) {
      const ourStart = our;
      const theirStart = their;
      while (our < ours.length && ours[our] !== ourShared[at]) our++;
      while (their < theirs.length && theirs[their] !== theirShared[at]) their++;
      if (our > ourStart || their > theirStart)
        joinRuns(items, ours.slice(ourStart, our), theirs.slice(theirStart, their), shared.at(at), rules);
      if (at < shared.length) items.push(shared[at]);
    }
    return items;
  };
  if (areEqual(ourShared, theirShared)) return { items: around(ourShared) };
  const kept = base.filter((item) => inOurs.has(item) || inTheirs.has(item));
  const { items, byUs, byThem, passingNone } = interleave({ base: kept, ours, theirs }, rules);
  const isComparable = (item: T): boolean => isShared(item) && rules.isOrdered(item);
  const disputed =
    placedDifferently(lists, rules, (item) => isComparable(item) && byUs.has(item) === byThem.has(item), byUs) ??
    passingNone.find(isComparable) ??
    turnedAround(lists, items, rules, [...byUs].filter(isComparable), [...byThem].filter(isComparable));
  return disputed === undefined
    ? { items }
    : { items: around(favoured === 'ours' ? ourShared : theirShared), disputed };
}

interface Interleaved<T> {
  readonly items: T[];
  readonly byUs: Set<T>;
  readonly byThem: Set<T>;
  /** Members that one side has moved only past what the other has moved, so that nothing is left of their move. */
  readonly passingNone: T[];
}

/** Each side's new and moved members go between the same two unmoved ones as on that side. */
function interleave<T>(lists: Lists<T>, rules: OrderRules<T>): Interleaved<T> {
  const { base, ours, theirs } = lists;
  const [byUs, byThem] = [placedIn(base, ours), placedIn(base, theirs)];
  const staying = base.filter((item) => !byUs.has(item) && !byThem.has(item));
  const positions = positionsIn(staying);
  const runsOf = (side: readonly T[], placed: Set<T>, gap = 0): Map<number, T[]> =>
    groupBy(side, (item) => {
      gap = (positions.get(item) ?? gap - 1) + 1;
      return placed.has(item) ? gap : undefined;
    });
  const [ourRuns, theirRuns] = [runsOf(ours, byUs), runsOf(theirs, byThem)];
  const passingNone = [...runsOf(base, new Set([...byUs, ...byThem]))].flatMap(([gap, olds]) => {
    const placedHere = new Set([...(ourRuns.get(gap) ?? []), ...(theirRuns.get(gap) ?? [])]);
    return olds.filter((item) => placedHere.has(item) && byUs.has(item) !== byThem.has(item));
  });
  const items: T[] = [];
  for (let gap = 0; gap <= staying.length; gap++) {
    const [ourRun, theirRun] = [ourRuns.get(gap), theirRuns.get(gap)];
    if (ourRun || theirRun) {
      const theirOwn = theirRun?.filter((item) => !byUs.has(item)) ?? [];
      joinRuns(items, ourRun ?? [], theirOwn, staying.at(gap), rules);
    }
    if (gap < staying.length) items.push(staying[gap]);
  }
  return { items, byUs, byThem, passingNone };
}

/** Appends both runs. One of theirs goes first only where that keeps a group together. */
function joinRuns<T>(items: T[], ours: T[], theirs: T[], next: T | undefined, rules: OrderRules<T>): void {
  const isWith = (item: T, other: T | undefined): boolean =>
    other !== undefined && rules.groupOf(item) === rules.groupOf(other);
  const isTheirsFirst = (our: T, their: T): boolean => {
    if (isWith(our, their) || isWith(our, items.at(-1))) return false;
    if (isWith(their, items.at(-1)) || isWith(our, next)) return true;
    return (rules.rankOf?.(their) ?? NaN) < (rules.rankOf?.(our) ?? NaN);
  };
  for (let [our, their] = [0, 0]; our < ours.length || their < theirs.length;) {
    const takesTheirs = our === ours.length || (their < theirs.length && isTheirsFirst(ours[our], theirs[their]));
    items.push(takesTheirs ? theirs[their++] : ours[our++]);
  }
}

/** A member that both sides have placed, and not alike among those that both or neither have. */
function placedDifferently<T>(
  { ours, theirs }: Lists<T>,
  rules: OrderRules<T>,
  counts: (item: T) => boolean,
  placed: ReadonlySet<T>,
): T | undefined {
  const [ourGroups, theirGroups] = [ours, theirs].map((side) =>
    groupBy(side.filter(counts), (item) => rules.groupOf(item)),
  );
  for (const [group, items] of ourGroups) {
    const others = theirGroups.get(group) ?? [];
    const at = items.findIndex((item, index) => item !== others[index]);
    if (at >= 0) return placed.has(items[at]) ? items[at] : others[at];
  }
  return undefined;
}

/** A member that the moves of both sides together have taken past another, though neither side wants that. */
function turnedAround<T>(lists: Lists<T>, items: T[], rules: OrderRules<T>, byUs: T[], byThem: T[]): T | undefined {
  if (byUs.length * byThem.length > MOST_COMPARED_MOVES) return byUs[0];
  const orders = [lists.ours, lists.theirs, items].map(positionsIn);
  return byUs.find((our) =>
    byThem.some((their) => {
      const [inOurs, inTheirs, inMerged] = orders.map((order) => Number(order.get(our)) < Number(order.get(their)));
      return inOurs === inTheirs && inOurs !== inMerged && rules.groupOf(our) === rules.groupOf(their);
    }),
  );
}

function positionsIn<T>(items: readonly T[]): Map<T, number> {
  return new Map(items.map((item, at) => [item, at]));
}
