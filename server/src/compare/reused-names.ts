// Sees that an element was renamed although its old name is still there, because a sibling has taken it.
import { groupBy } from '../base/groups.js';
import { referencesTo } from './likeness.js';
import type { Matching } from './matching.js';
import type { Version } from './version.js';

/** Of two lists of siblings without IDs: each old element with the one that has its children under another name. */
export function* renamesBehindNamesakes(
  matching: Matching,
  olds: readonly number[],
  currents: readonly number[],
): Generator<[old: number, current: number]> {
  const { before, after } = matching;
  const open = (version: Version, elements: readonly number[]): number[] =>
    elements.filter((element) => !matching.isPaired(version, element) && version.idOf(element) === undefined);
  const parents = open(before, olds).filter((old) => before.tree.subtreeEnd[old] > old + 1);
  if (parents.length === 0 || currents.length < 2) return;
  const byName = groupBy(open(after, currents), (current) => after.keyOf(current));
  const emptied = parents.flatMap((old) => {
    const namesake = byName.get(before.keyOf(old) ?? '')?.at(0);
    if (namesake === undefined || before.markupOf(old) === after.markupOf(namesake)) return [];
    const kept = new Set(childNamesOf(after, namesake));
    return childNamesOf(before, old).some((name) => kept.has(name)) ? [] : { old, namesake };
  });
  if (emptied.length === 0) return;
  const contentOf = (version: Version, element: number): string | undefined =>
    childNamesOf(version, element).sort().join('\0') || undefined;
  const oldsByContent = groupBy(parents, (old) => contentOf(before, old));
  const byContent = groupBy(open(after, currents), (current) => contentOf(after, current));
  const oldNames = new Set(olds.map((old) => before.keyOf(old)));
  for (const { old, namesake } of emptied) {
    const content = contentOf(before, old) ?? '';
    const heirs = byContent.get(content) ?? [];
    if (heirs.length !== 1 || oldsByContent.get(content)?.length !== 1) continue;
    const [heir] = heirs;
    if (before.classNameOf(old) !== after.classNameOf(heir)) continue;
    // Moving all children out, as to a new superclass, looks the same. But references follow only a rename.
    const referrers = new Set(referrersOf(before, old));
    const keptBy = (current: number): number => referrersOf(after, current).filter((it) => referrers.has(it)).length;
    const isRenamed =
      referrers.size > 0
        ? keptBy(heir) > keptBy(namesake)
        : !oldNames.has(after.keyOf(heir)) && !refersTo(after, namesake, heir);
    if (isRenamed) yield [old, heir];
  }
}

function childNamesOf(version: Version, element: number): string[] {
  return version.tree.children(element).flatMap((child) => version.keyOf(child) ?? []);
}

/** By their names, as they may not be paired yet. */
function referrersOf(version: Version, element: number): string[] {
  const { references } = version;
  return (referencesTo(version).get(element) ?? []).map((ordinal) => {
    const feature = references.features[references.featureNumber(ordinal)]?.name;
    return `${version.keyOf(references.owner(ordinal))} ${feature}`;
  });
}

function refersTo(version: Version, element: number, target: number): boolean {
  const { start, end } = version.tree;
  return version.ordinalsIn({ start: start[element], end: end[element] }).some((at) => version.targetOf(at) === target);
}
