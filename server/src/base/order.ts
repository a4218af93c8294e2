import { lastAtMost } from './search.js';

/** By code units, so that output is in the same order in every locale. */
export function compareText(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}

/** Marks a longest increasing subsequence of distinct positions. A negative one stands for none, and is left out. */
export function longestRise(positions: readonly number[]): boolean[] {
  // By length, the index at which the lowest rise of that length ends.
  const ends: number[] = [];
  const previous = new Array<number>(positions.length);
  let longest = 0;
  for (let index = 0; index < positions.length; index++) {
    const position = positions[index];
    if (position < 0) continue;
    const isHighest = longest === 0 || positions[ends[longest - 1]] < position;
    const length = isHighest ? longest++ : lastAtMost(longest, (each) => positions[ends[each]], position) + 1;
    previous[index] = length > 0 ? ends[length - 1] : -1;
    ends[length] = index;
  }
  const isInRise = new Array<boolean>(positions.length).fill(false);
  for (let index = longest > 0 ? ends[longest - 1] : -1; index >= 0; index = previous[index]) isInRise[index] = true;
  return isInRise;
}

/** The lowest rank first, and equal ones in their order. Each item is ranked once. */
export function sortedBy<T>(items: Iterable<T>, rankOf: (item: T) => number): T[] {
  const ranked = Array.from(items, (item) => ({ item, rank: rankOf(item) }));
  return ranked.sort((a, b) => a.rank - b.rank).map(({ item }) => item);
}

/** All that a class inherits from, each before its subclasses, and then the class. A cycle is cut where it closes. */
export function superTypesFirst<T>(start: T, superTypesOf: (type: T) => readonly T[]): T[] {
  const order: T[] = [];
  const seen = new Set([start]);
  const path = [{ type: start, superTypes: superTypesOf(start), next: 0 }];
  for (let step; (step = path.at(-1));) {
    const type = step.superTypes.at(step.next++);
    if (type === undefined) {
      order.push(step.type);
      path.pop();
    } else if (!seen.has(type)) {
      seen.add(type);
      path.push({ type, superTypes: superTypesOf(type), next: 0 });
    }
  }
  return order;
}

/** How many items two lists have in common at their start. */
export function sharedLength<T>(a: readonly T[], b: readonly T[]): number {
  let length = 0;
  while (length < a.length && length < b.length && a[length] === b[length]) length++;
  return length;
}

export function areEqual<T>(a: readonly T[], b: readonly T[]): boolean {
  return a.length === b.length && sharedLength(a, b) === a.length;
}
