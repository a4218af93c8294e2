// Finds the elements of one version in another: by ID, else by key or name, else by content and position.
import { groupBy } from '../base/groups.js';
import { longestRise } from '../base/order.js';
import { GENERATED_ID } from '../model/identifiers.js';
import { Special } from '../resource/load/namespace-scope.js';
import { Role } from '../resource/load/shape.js';
import { hasWrapper } from '../resource/write/pending-changes.js';
import { DOCUMENT, NONE, ROOT } from '../xml/xml-tree.js';
import { Contents, isReferredTo, type Likeness } from './likeness.js';
import { Matching } from './matching.js';
import { renamesBehindNamesakes } from './reused-names.js';
import type { Version } from './version.js';

/** Elements of the two versions among which we look for pairs. */
interface Candidates {
  readonly olds: readonly number[];
  readonly currents: readonly number[];
}

/** Comparing each with each is quadratic, so a longer list is compared only between the pairs that it has already. */
const MOST_COMPARISONS = 40_000;

/** `known` has pairs that the caller has learnt elsewhere, by the element of `before`. */
export function matchVersions(
  before: Version,
  after: Version,
  known: ReadonlyMap<number, number> = new Map(),
): Matching {
  return new Matcher(new Matching(before, after)).run(known);
}

/** Works from the root down. Each kind of evidence is used up before a weaker one is asked. */
class Matcher {
  readonly #matching: Matching;
  readonly #before: Version;
  readonly #after: Version;
  /** Paired elements of `before` whose children have not been looked at. */
  readonly #parents: number[] = [];
  /** Whole lists of children that wait to be compared by equal content, and then by likeness. */
  readonly #forContent: Candidates[] = [];
  readonly #forLikeness: Candidates[] = [];

  constructor(matching: Matching) {
    this.#matching = matching;
    this.#before = matching.before;
    this.#after = matching.after;
  }

  run(known: ReadonlyMap<number, number>): Matching {
    for (const [old, current] of known) this.#pair(old, current);
    this.#pair(DOCUMENT, DOCUMENT);
    this.#pairWhatIsEqual();
    for (let old = ROOT; old < this.#before.tree.elementCount; old++) this.#pairById(old);
    this.#pairWhatIsEqual();
    this.#pairMoved((contents, version, element) => contents.signatureOf(version, element));
    this.#pairWhatIsAlike();
    this.#pairMoved((_, version, element) => {
      const key = version.keyOf(element);
      return key && `${version.classNameOf(element)} ${key}`;
    });
    this.#pairWhatIsAlike();
    const { replacements, forward, backward } = this.#matching;
    for (const [old, current] of replacements) {
      if (forward[old] !== NONE || backward[current] !== NONE) replacements.delete(old);
    }
    return this.#matching;
  }

  #pair(old: number, current: number): void {
    const matching = this.#matching;
    const size = this.#before.tree.subtreeEnd[old] - old;
    const isUntouched =
      this.#after.tree.subtreeEnd[current] - current === size &&
      (size === 1 || (old !== DOCUMENT && this.#before.markupOf(old) === this.#after.markupOf(current)));
    matching.pair(old, current);
    if (!isUntouched) return void this.#parents.push(old);
    for (let at = 1; at < size; at++) {
      if (matching.forward[old + at] === NONE && matching.backward[current + at] === NONE)
        matching.pair(old + at, current + at);
    }
  }

  #pairWhatIsEqual(): void {
    while (this.#parents.length + this.#forContent.length > 0) {
      for (let parent; (parent = this.#parents.pop()) !== undefined;) this.#pairChildren(parent);
      const contents = new Contents(this.#matching);
      for (const list of this.#forContent.splice(0)) {
        const signatureOf = (version: Version, element: number): number => contents.signatureOf(version, element);
        for (const { olds, currents } of this.#grouped(list, signatureOf)) {
          if (olds.length === currents.length) olds.forEach((old, at) => this.#pair(old, currents[at]));
        }
        this.#forLikeness.push(list);
      }
    }
  }

  #pairWhatIsAlike(): void {
    for (this.#pairWhatIsEqual(); this.#forLikeness.length > 0; this.#pairWhatIsEqual()) {
      const contents = new Contents(this.#matching);
      for (const list of this.#forLikeness.splice(0)) {
        const gaps = this.#gapsOf(list);
        for (const gap of gaps) this.#pairCopies(gap, contents);
        this.#pairBest(list, contents, ({ score, isTelling }, old) => {
          return score > 0.5 && (isTelling || this.#before.keyOf(old) === undefined);
        });
        for (const gap of gaps.flatMap((each) => this.#gapsOf(each)))
          this.#pairBest(gap, contents, ({ score, isTelling }) => score >= 0.5 || (isTelling && score >= 0.3));
        for (const gap of gaps.flatMap((each) => this.#gapsOf(each))) this.#pairByPosition(gap, contents);
      }
    }
  }

  #pairChildren(parent: number): void {
    const [before, after] = [this.#before, this.#after];
    let [olds, currents] = [before.tree.children(parent), after.tree.children(this.#matching.forward[parent])];
    // A second root puts `xmi:XMI` around the first.
    if (parent === DOCUMENT && hasWrapper(before.document) !== hasWrapper(after.document))
      [olds, currents] = [before, after].map((each) => each.tree.children(hasWrapper(each.document) ? ROOT : DOCUMENT));
    for (const old of olds) this.#pairById(old);
    if (parent !== DOCUMENT && !this.#mayHavePairs({ olds, currents })) return;
    const featureOf = ({ tree, document }: Version, element: number): string =>
      document.shapeOf(element).feature || !document.shapeOf(element).eClass ? tree.name(element) : '';
    const currentLists = groupBy(currents, (current) => featureOf(after, current));
    for (const [feature, oldList] of groupBy(olds, (old) => featureOf(before, old))) {
      const list = { olds: oldList, currents: currentLists.get(feature) ?? [] };
      this.#pairUnique(list, (version, element) => version.idOf(element));
      for (const pair of renamesBehindNamesakes(this.#matching, list.olds, list.currents)) this.#pair(...pair);
      this.#pairUnique(list, (version, element) => version.keyOf(element));
      const [old, current] = [list.olds[0], list.currents[0]];
      const isOnlyChild = list.olds.length === 1 && list.currents.length === 1 && this.#isFree(old, current);
      const isNameless = isOnlyChild && (before.keyOf(old) ?? after.keyOf(current)) === undefined;
      const isTheRoot = isOnlyChild && parent === DOCUMENT;
      if (isTheRoot || (isNameless && this.#mayBeOne(old, current) && !before.idOf(old))) this.#pair(old, current);
      else if (this.#mayHavePairs(list)) this.#forContent.push(list);
    }
  }

  #pairById(old: number): void {
    if (this.#matching.forward[old] !== NONE) return;
    const current = this.#after.elementWithIdOf(this.#before, old);
    if (current !== NONE && this.#isFree(old, current)) this.#pair(old, current);
  }

  /** Pairs the unpaired elements whose key is unique among them. */
  #pairUnique({ olds, currents }: Candidates, keyOf: (version: Version, element: number) => string | undefined): void {
    const byKey = (version: Version, elements: readonly number[]): Map<string, number> => {
      const found = new Map<string, number>();
      for (const element of elements) {
        const key = this.#matching.isPaired(version, element) ? undefined : keyOf(version, element);
        if (key !== undefined) found.set(key, found.has(key) ? NONE : element);
      }
      return found;
    };
    const others = byKey(this.#after, currents);
    byKey(this.#before, olds).forEach((old, key) => {
      const current = others.get(key) ?? NONE;
      if (old !== NONE && current !== NONE && this.#idsAgree(old, current)) this.#pair(old, current);
    });
  }

  /** An object that has left one list and turned up in another. Only one that somebody could tell from others counts. */
  #pairMoved(keyOf: (contents: Contents, version: Version, element: number) => unknown): void {
    const contents = new Contents(this.#matching);
    const [olds, currents] = [this.#before, this.#after].map((version) => {
      const loose: number[] = [];
      for (let element = ROOT; element < version.tree.elementCount; element++) {
        if (this.#matching.isPaired(version, element) || version.document.shapeOf(element).role !== Role.Object)
          continue;
        if (!hasLastingId(version, element)) loose.push(element);
      }
      return loose;
    });
    for (const group of this.#grouped({ olds, currents }, (version, element) => keyOf(contents, version, element))) {
      const [old, current] = [group.olds[0], group.currents[0]];
      if (group.olds.length + group.currents.length > 2 || !this.#isFree(old, current)) continue;
      const { score, differences } = contents.compare(old, current);
      const isDistinct = this.#before.keyOf(old) !== undefined || isReferredTo(this.#before, old);
      if (isDistinct && (differences === 0 || score > 0.5) && this.#mayBeOne(old, current)) this.#pair(old, current);
    }
  }

  /** Of equal siblings, those that were there before are taken to come first. Which of them was removed, nobody knows. */
  #pairCopies(gap: Candidates, contents: Contents): void {
    for (const { olds, currents } of this.#grouped(gap, (version, element) => contents.signatureOf(version, element))) {
      if (olds.length <= currents.length) olds.forEach((old, at) => this.#pair(old, currents[at]));
    }
  }

  /** Pairs two elements if each is more like the other than like any third. */
  #pairBest(list: Candidates, contents: Contents, isEnough: (likeness: Likeness, old: number) => boolean): void {
    for (const { olds, currents } of this.#grouped(list, (version, element) => version.classNameOf(element))) {
      if (olds.length * currents.length > MOST_COMPARISONS) continue;
      const table = olds.map((old) =>
        currents.map((current) => (this.#mayBeOne(old, current) ? contents.compare(old, current) : undefined)),
      );
      const bestInColumn = currents.map((_, column) => indexOfBest(table.map((row) => row[column])));
      table.forEach((row, at) => {
        const column = indexOfBest(row);
        const likeness = row[column];
        if (!likeness || bestInColumn[column] !== at || !isEnough(likeness, olds[at])) return;
        if (this.#idsAgree(olds[at], currents[column]) || isOnlyIdChanged(likeness))
          this.#pair(olds[at], currents[column]);
      });
    }
  }

  /** What stands in the place of another is the same if one value has changed. Otherwise it is only a replacement. */
  #pairByPosition({ olds, currents }: Candidates, contents: Contents): void {
    olds.slice(0, currents.length).forEach((old, at) => {
      const current = currents[at];
      if (!this.#mayBeOne(old, current)) return;
      const likeness = contents.compare(old, current);
      const isEdited = this.#idsAgree(old, current) ? likeness.differences <= 1 : isOnlyIdChanged(likeness);
      if (isEdited && olds.length === currents.length) this.#pair(old, current);
      else if (this.#idsAgree(old, current)) this.#matching.replacements.set(old, current);
    });
  }

  /** The unpaired elements of a list, by the paired ones between which they stand. */
  #gapsOf({ olds, currents }: Candidates): Candidates[] {
    const { forward, backward } = this.#matching;
    const { parent } = this.#after.tree;
    const [first, last] = [currents[0], currents[currents.length - 1]];
    const partners = olds.map((old) => {
      const current = forward[old];
      return current >= first && current <= last && parent[current] === parent[first] ? current : NONE;
    });
    const isStaying = longestRise(partners);
    const gaps: Candidates[] = [];
    for (let old = 0, current = 0; old < olds.length && current < currents.length; old++) {
      const gap = { olds: [] as number[], currents: [] as number[] };
      for (; old < olds.length && !isStaying[old]; old++) if (forward[olds[old]] === NONE) gap.olds.push(olds[old]);
      for (; current < currents.length && currents[current] <= (partners.at(old) ?? last); current++)
        if (backward[currents[current]] === NONE) gap.currents.push(currents[current]);
      if (gap.olds.length > 0 && gap.currents.length > 0) gaps.push(gap);
    }
    return gaps;
  }

  /** The unpaired elements, for each key that both versions have. */
  #grouped(list: Candidates, keyOf: (version: Version, element: number) => unknown): Candidates[] {
    const { forward, backward } = this.#matching;
    const olds = list.olds.filter((old) => forward[old] === NONE);
    const currents = list.currents.filter((current) => backward[current] === NONE);
    if (olds.length === 0 || currents.length === 0) return [];
    const groups = groupBy(currents, (current) => keyOf(this.#after, current));
    return [...groupBy(olds, (old) => keyOf(this.#before, old))].flatMap(([key, alike]) => {
      const others = groups.get(key);
      return others ? { olds: alike, currents: others } : [];
    });
  }

  #mayHavePairs({ olds, currents }: Candidates): boolean {
    const { forward, backward } = this.#matching;
    const oldsLeft = olds.filter((old) => forward[old] === NONE);
    const currentsLeft = currents.filter((current) => backward[current] === NONE);
    const isOpen = (version: Version, elements: number[]): boolean =>
      elements.some(
        (element) => version.elementById(version.idOf(element) ?? '') !== element || !hasLastingId(version, element),
      );
    return (
      oldsLeft.length > 0 &&
      currentsLeft.length > 0 &&
      (isOpen(this.#before, oldsLeft) || isOpen(this.#after, currentsLeft))
    );
  }

  #isFree(old: number, current: number): boolean {
    return this.#matching.forward[old] === NONE && this.#matching.backward[current] === NONE;
  }

  #idsAgree(old: number, current: number): boolean {
    const oldId = this.#before.idOf(old);
    const currentId = this.#after.idOf(current);
    if (oldId === undefined) return currentId === undefined || this.#before.elementById(currentId) === NONE;
    return currentId === undefined ? this.#after.elementById(oldId) === NONE : oldId === currentId;
  }

  /** An ID that people choose may be changed like a name. */
  #mayBeOne(old: number, current: number): boolean {
    const [before, after] = [this.#before, this.#after];
    if (before.classNameOf(old) !== after.classNameOf(current)) return false;
    return this.#idsAgree(old, current) || !(hasLastingId(before, old) || hasLastingId(after, current));
  }
}

/** Whether a tool gave it its ID, which it then keeps for life. */
function hasLastingId(version: Version, element: number): boolean {
  const id = version.idOf(element);
  return id !== undefined && (version.document.specialAttribute(element, Special.Id) !== NONE || GENERATED_ID.test(id));
}

function isOnlyIdChanged({ differences, score, isTelling }: Likeness): boolean {
  return differences <= 1 && (isTelling || score > 0.5);
}

/** NONE if there is a tie. */
function indexOfBest(likenesses: readonly (Likeness | undefined)[]): number {
  const scores = likenesses.map((likeness) => likeness?.score ?? 0);
  const best = scores.reduce((a, b) => Math.max(a, b), 0);
  return scores.indexOf(best) === scores.lastIndexOf(best) ? scores.indexOf(best) : NONE;
}
