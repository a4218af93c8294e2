// Each side may add a supertype that is harmless alone, while the two together make a class inherit from itself.
import { addTo } from '../../base/groups.js';
import { NONE } from '../../xml/xml-tree.js';
import type { Settlement } from './settlement.js';
import type { Side } from './side.js';

/** By the feature that names a supertype in Ecore or UML, the class's child that has it. Empty for the class itself. */
const HOLDERS: ReadonlyMap<string, string> = new Map([
  ['eSuperTypes', ''],
  ['eClassifier', 'eGenericSuperTypes'],
  ['general', 'generalization'],
]);

/** All are nodes. `holder` is the class itself if one of its attributes names the supertype. */
interface Inheritance {
  readonly subclass: number;
  readonly supertype: number;
  readonly holder: number;
}

/** Settles the cycles that neither side has. Says whether there were any. */
export function settleSupertypeCycles(settlement: Settlement, result: Side): boolean {
  const { fork, favoured, takenAttributes } = settlement;
  const circular = onCycles(inheritancesIn(result));
  if (circular.length === 0) return false;
  const known = new Set([fork.ours, fork.theirs].flatMap((side) => onCycles(inheritancesIn(side))).map(keyOf));
  const fresh = circular.filter((each) => !known.has(keyOf(each)));
  if (fresh.length === 0) return false;
  const first = fresh.reduce((least, { subclass }) => Math.min(least, subclass), Infinity);
  settlement.report(first, 'supertypes', 'the supertypes of the two sides together would make it inherit from itself');
  const own = new Set(inheritancesIn(favoured).map(keyOf));
  for (const { subclass, holder } of fresh.filter((each) => favoured.has(each.subclass) && !own.has(keyOf(each)))) {
    if (holder !== subclass) for (const node of result.subtreeOf(holder)) settlement.take(node);
    else takenAttributes.set(subclass, (takenAttributes.get(subclass) ?? new Set<string>()).add('eSuperTypes'));
  }
  return true;
}

function keyOf({ subclass, supertype }: Inheritance): string {
  return `${subclass} ${supertype}`;
}

function inheritancesIn(side: Side): Inheritance[] {
  const { references } = side.version;
  return references
    .ordinalsOf(({ name }) => HOLDERS.has(name))
    .flatMap((ordinal) => {
      const tag = HOLDERS.get(references.at(ordinal).feature?.name ?? '');
      const [owner, supertype] = [side.nodes[references.owner(ordinal)], side.targetOf(ordinal)];
      if (supertype === NONE || (tag && side.tagOf(owner) !== tag)) return [];
      const holder = tag ? owner : side.nodes[references.element(ordinal)];
      return { subclass: tag ? side.parentOf(owner) : owner, supertype, holder };
    });
}

/** Those that lie on a cycle or between two: what is left once the tops and the leaves of the hierarchy are taken away. */
function onCycles(all: readonly Inheritance[]): Inheritance[] {
  return withoutEnds(withoutEnds(all, 'subclass', 'supertype'), 'supertype', 'subclass');
}

type End = 'subclass' | 'supertype';

/** Takes away each one from whose `to` end none goes on, again and again. */
function withoutEnds(all: readonly Inheritance[], from: End, to: End): Inheritance[] {
  const arriving = new Map<number, Inheritance[]>();
  const leaving = new Map<number, number>();
  for (const each of all) {
    addTo(arriving, each[to], each);
    leaving.set(each[from], (leaving.get(each[from]) ?? 0) + 1);
  }
  const ends = new Set([...arriving.keys()].filter((node) => !leaving.has(node)));
  for (const end of ends) {
    for (const { [from]: node } of arriving.get(end) ?? []) {
      leaving.set(node, (leaving.get(node) ?? 0) - 1);
      if (leaving.get(node) === 0) ends.add(node);
    }
  }
  return all.filter((each) => !ends.has(each[to]));
}
