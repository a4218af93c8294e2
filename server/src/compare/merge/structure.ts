// Decides which elements a merge keeps and where, and finds the conflicts that this can have.
import { groupBy } from '../../base/groups.js';
import { quote } from '../../base/wording.js';
import { localPart } from '../../dialects/markup.js';
import { GENERIC_VIEWS } from '../../model/ecore-objects.js';
import { Role } from '../../resource/load/shape.js';
import { DOCUMENT, NONE } from '../../xml/xml-tree.js';
import type { Fork } from './fork.js';
import { placedIn } from './order.js';
import { Settlement } from './settlement.js';
import { pieceOf, winnerOf, type Side, type SideName } from './side.js';
import { isStamp } from './stamps.js';
import { hasOnlyLostTargets, meaningsOf } from './values.js';

export function settleStructure(fork: Fork, favour: SideName): Settlement {
  const settlement = new Settlement(fork, favour);
  const deleted: number[] = [];
  for (let node = DOCUMENT + 1; node < fork.nodeCount; node++) {
    if (fork.ours.has(node) && fork.theirs.has(node)) placeShared(settlement, node);
    else if (fork.base.has(node)) deleted.push(node);
    else settlement.parents[node] = fork.holderOf(node).parentOf(node);
  }
  checkDeletions(settlement, deleted);
  for (const node of fork.namesakes) {
    settlement.report(node, 'added', 'both sides added it, with different content');
    takeSubtree(settlement, node);
  }
  settlement.makeTree();
  for (const node of changedByBoth(fork)) {
    for (const check of [checkSingleValues, checkForms, checkNames, checkMixedText, checkClass]) {
      if (settlement.keeps(node)) check(settlement, node);
    }
  }
  settlement.makeTree();
  return settlement;
}

function isInSamePlace(a: Side, b: Side, node: number): boolean {
  // The tag of a root is its class, not its feature.
  const isRoot = (): boolean => !a.version.document.shapeOf(a.elements[node]).feature;
  return a.parentOf(node) === b.parentOf(node) && (a.tagOf(node) === b.tagOf(node) || isRoot());
}

function placeShared(settlement: Settlement, node: number): void {
  const { fork, parents } = settlement;
  const { base, ours, theirs } = fork;
  if (isInSamePlace(ours, theirs, node) || isInSamePlace(base, theirs, node)) parents[node] = ours.parentOf(node);
  else if (isInSamePlace(base, ours, node)) parents[node] = theirs.parentOf(node);
  else {
    const [our, their] = [ours, theirs].map((side) => `${side.tagOf(node)} of ${fork.describe(side.parentOf(node))}`);
    settlement.report(node, 'place', `ours ${base.has(node) ? 'moved' : 'added'} it to ${our}, theirs to ${their}`);
    settlement.place(node);
  }
}

function checkDeletions(settlement: Settlement, deleted: readonly number[]): void {
  const { fork } = settlement;
  const { base, replacements } = fork;
  const reordered = new Map<string, Set<number>>();
  const isReordered = (keeper: Side, node: number): boolean => {
    const [parent, tag] = [base.parentOf(node), base.tagOf(node)];
    if (!fork.otherThan(keeper).has(parent) || !fork.isOrdered(fork.shapeOf(node).holder)) return false;
    const key = `${keeper.name} ${parent} ${tag}`;
    const listIn = (side: Side): number[] => side.childrenOf(parent).filter((child) => side.tagOf(child) === tag);
    if (!reordered.has(key)) reordered.set(key, placedIn(listIn(base), listIn(keeper)));
    return reordered.get(key)?.has(node) === true;
  };
  for (const node of deleted) {
    const keeper = fork.holderOf(node);
    if (keeper !== base) {
      const isMoved = !isInSamePlace(base, keeper, node) || isReordered(keeper, node);
      if (!isMoved && !isEdited(fork, keeper, node)) continue;
      settlement.reportDeletion(node, isMoved ? 'moved' : 'changed');
      settlement.restore(node);
    } else if (replacements.ours.get(node) !== replacements.theirs.get(node)) {
      const [our, their] = [replacements.ours.get(node), replacements.theirs.get(node)];
      const deed = (added: number | undefined): string => (added === undefined ? 'deleted' : 'changed or replaced');
      settlement.report(node, 'deleted', `ours ${deed(our)} it, and theirs ${deed(their)} it`);
      for (const added of [our, their]) if (added !== undefined) takeSubtree(settlement, added);
    }
  }
}

/** Whether a side has changed the node's own values or comments. Deleting more of what is in it, or of its targets, is none. */
function isEdited(fork: Fork, side: Side, node: number): boolean {
  const { base } = fork;
  const [olds, currents] = [base.attributesOf(node), side.attributesOf(node)];
  for (const name of new Set([...olds.keys(), ...currents.keys()])) {
    const [old, current] = [base, side].map((each) => {
      const attribute = (each === base ? olds : currents).get(name);
      return attribute === undefined ? undefined : pieceOf(each, each.tree.valueSpan(attribute));
    });
    const [was, is] = meaningsOf([old, current]);
    if (was === is || name.startsWith('xmlns') || isStamp(fork, node, name)) continue;
    if (!hasOnlyLostTargets(old, current, side)) return true;
  }
  const [was, is] = [base, side].map(({ version, elements, nodes }) =>
    version.meaningOfText(elements[node], (element) => nodes[element]),
  );
  const isNewText = (span: 'leadOf' | 'tailOf'): boolean => {
    const text = side.version.slice(side[span](node)).trim();
    return text.includes('<!--') && !base.tree.text.includes(text);
  };
  return was !== is || isNewText('leadOf') || isNewText('tailOf');
}

function takeSubtree(settlement: Settlement, node: number): void {
  const { ours, theirs } = settlement.fork;
  for (const side of [ours, theirs]) for (const each of side.subtreeOf(node)) settlement.take(each);
}

/** The nodes in whose markup each side differs from the base and from the other. */
function* changedByBoth({ base, ours, theirs }: Fork): Generator<number> {
  const markupIn = (side: Side, node: number): string | undefined =>
    side.has(node) ? side.version.markupOf(side.elements[node]) : undefined;
  yield DOCUMENT;
  for (let element = DOCUMENT + 1; element < ours.tree.elementCount; element++) {
    const node = ours.nodes[element];
    if (!theirs.has(node)) continue;
    const [old, our] = [markupIn(base, node), markupIn(ours, node)];
    if (our === old) element = ours.tree.subtreeEnd[element] - 1;
    else if (!winnerOf(old, our, markupIn(theirs, node))) yield node;
  }
}

/** The kept children that pass a test, by their tag. */
function keptLists(settlement: Settlement, node: number, test: (child: number) => boolean): Map<string, number[]> {
  const { ours, theirs } = settlement.fork;
  const theirOwn = settlement.childrenIn(theirs, node).filter((child) => ours.parentOf(child) !== node);
  const tagOf = (child: number): string => (ours.parentOf(child) === node ? ours : theirs).tagOf(child);
  const children = [...settlement.childrenIn(ours, node), ...theirOwn].filter(test);
  return groupBy(children, (child) => (node === DOCUMENT ? '' : tagOf(child)));
}

function checkSingleValues(settlement: Settlement, node: number): void {
  const { fork } = settlement;
  const { ours, theirs } = fork;
  for (const [tag, children] of keptLists(
    settlement,
    node,
    (child) => ours.parentOf(child) !== theirs.parentOf(child),
  )) {
    if (children.length !== 2 || [ours, theirs].some((side) => children.every((each) => side.parentOf(each) === node)))
      continue;
    const { feature, holder } = fork.shapeOf(children[0], ours);
    const isRoot = fork.shapeOf(node).role === Role.Wrapper;
    if (node !== DOCUMENT && (isRoot || fork.isList('element', tag, holder?.isFeatureMap ? holder : feature))) continue;
    const reason = feature && !feature.inferred ? 'which holds only one' : 'and nothing shows that it holds several';
    const message = `each side put another element into ${quote(tag)}, ${reason}`;
    settlement.report(node, tag, node === DOCUMENT ? 'the sides have different roots' : message);
    for (const child of children) settlement.place(child);
  }
}

/** A feature is written as an attribute or as elements. Changes to its two forms cannot be added up. */
function checkForms(settlement: Settlement, node: number): void {
  const { sides, ours, theirs } = settlement.fork;
  const attributes = sides.map((side) => side.attributesOf(node));
  const names = new Set(attributes.flatMap((each) => [...each.keys()]));
  const lists = sides.map((side) =>
    groupBy(side.childrenOf(node), (child) => {
      const name = GENERIC_VIEWS.get(side.tagOf(child)) ?? side.tagOf(child);
      return names.has(name) ? name : undefined;
    }),
  );
  for (const name of new Set(lists.flatMap((list) => [...list.keys()]))) {
    const values = sides.map((side, at) => {
      const attribute = attributes[at].get(name);
      return attribute === undefined ? undefined : pieceOf(side, side.tree.valueSpan(attribute));
    });
    const [old, our, their] = meaningsOf(values).map((meaning, at) => `${meaning} ${lists[at].get(name)?.join()}`);
    if (winnerOf(old, our, their) || (!values[1] && !values[2])) continue;
    settlement.report(node, name, `both sides changed ${quote(name)}, one in an attribute and one in elements`);
    settlement.takenAttributes.set(node, (settlement.takenAttributes.get(node) ?? new Set<string>()).add(name));
    for (const at of [sides.indexOf(ours), sides.indexOf(theirs)])
      for (const child of lists[at].get(name) ?? []) settlement.take(child);
  }
}

/** Where names are all that tells siblings apart, two must not end up with one. */
function checkNames(settlement: Settlement, node: number): void {
  const { fork } = settlement;
  const { sides, ours, theirs } = fork;
  const keyIn = (side: Side, child: number): string | undefined =>
    side.has(child) ? side.version.keyOf(side.elements[child]) : undefined;
  const mergedKeyOf = (child: number): string | undefined => {
    const [old, our, their] = sides.map((side) => keyIn(side, child));
    return !ours.has(child) || (theirs.has(child) && winnerOf(old, our, their) === 'theirs') ? their : our;
  };
  const hasNewName = (child: number): boolean => {
    const { version, elements } = fork.holderOf(child);
    if (version.document.idAttributeOf(elements[child]) !== NONE) return false;
    return ours.parentOf(child) !== theirs.parentOf(child) || keyIn(ours, child) !== keyIn(theirs, child);
  };
  for (const [tag, children] of keptLists(settlement, node, hasNewName)) {
    const repeats = (side: Side): boolean => {
      const keys = side.childrenOf(node).flatMap((child) => (side.tagOf(child) === tag && keyIn(side, child)) || []);
      return new Set(keys).size < keys.length;
    };
    const namesakes = [...groupBy(children, mergedKeyOf)].filter(([, alike]) => alike.length > 1);
    if (namesakes.length === 0 || repeats(ours) || repeats(theirs)) continue;
    for (const [key, alike] of namesakes) {
      settlement.report(node, `name ${key}`, `each side gave the name ${quote(key)} to another of its children`);
      for (const child of alike) settlement.take(child);
    }
  }
}

/** Text with elements in it reads as a whole, so only one side may change it. */
function checkMixedText(settlement: Settlement, node: number): void {
  const { sides, ours, theirs } = settlement.fork;
  const hasText = (side: Side): boolean => side.has(node) && side.version.hasText(side.elements[node]);
  if (!sides.some((side) => side.hasChildren(node)) || !sides.some(hasText)) return;
  const [old, our, their] = sides.map((side) => {
    if (!side.has(node)) return undefined;
    const parts = side.childrenOf(node).map((child) => `${side.version.slice(side.leadOf(child))}\0${child}\0`);
    return parts.join('') + side.version.slice(side.tailOf(node));
  });
  if (winnerOf(old, our, their)) return;
  settlement.report(node, 'text', 'both sides changed its text, which has elements in it');
  for (const each of [node, ...ours.childrenOf(node), ...theirs.childrenOf(node)]) settlement.take(each);
}

/** Where the metamodel is known, reading the result back shows what the new class lacks. */
function checkClass(settlement: Settlement, node: number): void {
  const { fork } = settlement;
  const { base, sides } = fork;
  if (!base.has(node) || !fork.shapeOf(node).eClass?.inferred) return;
  const [old, our, their] = sides.map(({ version, elements }) => version.classNameOf(elements[node]));
  const winner = our === their ? undefined : winnerOf(old, our, their);
  if (!winner) return;
  const featuresIn = (side: Side): string[] => [
    ...side.attributesOf(node).keys(),
    ...side.childrenOf(node).map((child) => side.tagOf(child)),
  ];
  const [retyper, other] = [fork[winner], fork.otherThan(fork[winner])];
  const { eClass } = fork.shapeOf(node, retyper);
  const seen = (eClass && retyper.version.document.inferred.featuresOf(eClass)?.keys()) ?? [];
  const known = new Set([...featuresIn(base), ...featuresIn(retyper), ...seen]);
  const isKnown = (name: string): boolean => known.has(name) || !!fork.dialect?.commonFeatures?.test(localPart(name));
  const added = featuresIn(other).find((name) => !isKnown(name) && !name.startsWith('xmlns'));
  if (added === undefined) return;
  settlement.report(node, 'class', `${retyper.name} changed its class, and ${other.name} set ${quote(added)}`);
  settlement.take(node);
  for (const child of other.childrenOf(node)) if (!isKnown(other.tagOf(child))) settlement.place(child);
}
