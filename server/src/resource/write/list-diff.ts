import { addTo } from '../../base/groups.js';
import { longestRise } from '../../base/order.js';
import { NONE } from '../../xml/xml-tree.js';

export interface ListItem<Old> {
  /** The old item with the same key, if one is left for it. */
  readonly match: Old | undefined;
  /** Whether that can stay where it is. */
  readonly stays: boolean;
  /** The first old item that stays behind it. */
  readonly before: Old | undefined;
}

export interface ListDiff<Old> {
  /** One for each new key. */
  readonly items: readonly ListItem<Old>[];
  /** Gone, or elsewhere now. */
  readonly leaving: readonly Old[];
}

/** Turns an old list into a new one while as many items as possible stay. */
export function diffLists<Old>(
  old: readonly Old[],
  keyOf: (item: Old, index: number) => unknown,
  keys: readonly unknown[],
): ListDiff<Old> {
  const positions = new Map<unknown, number[]>();
  for (let index = old.length - 1; index >= 0; index--) addTo(positions, keyOf(old[index], index), index);
  const matches = keys.map((key) => positions.get(key)?.pop() ?? NONE);
  const isInRise = longestRise(matches);
  const staying = new Set(matches.filter((_, index) => isInRise[index]));
  let before: Old | undefined;
  const items = matches.toReversed().map((position) => {
    const item = { match: position === NONE ? undefined : old[position], stays: staying.has(position), before };
    if (item.stays) before = item.match;
    return item;
  });
  return { items: items.reverse(), leaving: old.filter((_, position) => !staying.has(position)) };
}
