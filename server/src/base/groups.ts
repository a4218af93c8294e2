export function addTo<K, T>(groups: Map<K, T[]>, key: K, item: T): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

/** `Map.groupBy`, which Node 20 lacks. Items without a key are left out. */
export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K | undefined): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (key !== undefined) addTo(groups, key, item);
  }
  return groups;
}

/** Each item whose key an earlier one has, with the first that has it. */
export function repeats<T, K>(items: readonly T[], keyOf: (item: T) => K | undefined): [item: T, first: T][] {
  const found: [T, T][] = [];
  if (items.length < 2) return found;
  const firsts = new Map<K, T>();
  for (const item of items) {
    const key = keyOf(item);
    if (key === undefined) continue;
    const first = firsts.get(key);
    if (first === undefined) firsts.set(key, item);
    else found.push([item, first]);
  }
  return found;
}

/** The function, asked only once for each argument. */
export function memoize<A, R>(compute: (argument: A) => R): (argument: A) => R {
  const results = new Map<A, R>();
  return (argument) => {
    let result = results.get(argument);
    if (result === undefined && !results.has(argument)) results.set(argument, (result = compute(argument)));
    return result as R;
  };
}

/** The same for as long as the argument lives. The result must not depend on anything that may change meanwhile. */
export function memoizeWeakly<A extends object, R>(compute: (argument: A) => R): (argument: A) => R {
  const results = new WeakMap<A, R>();
  return (argument) => {
    let result = results.get(argument);
    if (result === undefined && !results.has(argument)) results.set(argument, (result = compute(argument)));
    return result as R;
  };
}

/** Gives each distinct item a number, which can stand for it in a text key. */
export function numbering<T = object>(): (item: T) => number {
  let next = 0;
  return memoize(() => next++);
}
