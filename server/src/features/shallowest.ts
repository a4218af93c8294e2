/** At most `limit` of the items, in their order. The deepest go first, and of one depth the last. */
export function keepShallowest<T extends { readonly depth: number }>(items: readonly T[], limit: number): readonly T[] {
  if (items.length <= limit) return items;
  const counts: number[] = [];
  for (const { depth } of items) counts[depth] = (counts[depth] ?? 0) + 1;
  let cut = 0;
  let room = limit;
  for (; (counts[cut] ?? 0) <= room; cut++) room -= counts[cut] ?? 0;
  return items.filter(({ depth }) => depth < cut || (depth === cut && room-- > 0));
}

/** Answers nest no deeper than this, as JSON is written and read by recursion. Neovim gives up at 1,000 brackets. */
export const DEEPEST_NESTING = 100;
