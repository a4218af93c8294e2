import { groupBy, memoize } from '../../base/groups.js';
import { quote } from '../../base/wording.js';
import type { Dialect } from '../../dialects/dialect.js';
import { localPart } from '../../dialects/markup.js';
import { ecoreKey } from '../../model/metamodel.js';
import { Role, type Shape } from '../../resource/load/shape.js';
import { DOCUMENT, NONE } from '../../xml/xml-tree.js';
import { Contents } from '../likeness.js';
import { matchVersions } from '../matcher.js';
import { Matching } from '../matching.js';
import type { Version } from '../version.js';
import { Side, type SideName } from './side.js';

const MOST_NAMED_CONTAINERS = 2;

/** The three versions of a merge, matched with each other. */
export class Fork {
  readonly base: Side;
  readonly ours: Side;
  readonly theirs: Side;
  readonly sides: readonly [base: Side, ours: Side, theirs: Side];
  readonly nodeCount: number;
  readonly dialect: Dialect | undefined;
  /** Whether the user wants all that either side has. What is then in doubt is kept. */
  readonly isUnion: boolean;
  /** By side: for a node that both have removed, the added one that may be the same. */
  readonly replacements: Readonly<Record<SideName, ReadonlyMap<number, number>>>;
  /** Nodes that both sides have added under one name but with different content, and that no ID shows to be one. */
  readonly namesakes: readonly number[];
  /** Nodes with a path that a side has turned to another target, which its text need not show. */
  readonly retargeted = new Set<number>();
  /** The names of elements and attributes that hold several values somewhere. */
  readonly #listNames = memoize((kind: 'element' | 'attribute') => {
    return new Set(this.sides.flatMap(({ version }) => [...listNamesIn(version, kind)]));
  });

  /** `withSameTag` asks for a union. It gives their element whose start tag is the very same text as that of ours. */
  constructor(base: Version, ours: Version, theirs: Version, withSameTag?: (our: number) => number) {
    this.isUnion = withSameTag !== undefined;
    const apart = [matchVersions(base, ours), matchVersions(base, theirs)];
    const [toOurs, toTheirs] = [withSameRenames(apart[0], apart[1]), withSameRenames(apart[1], apart[0])];
    const across = new Matching(ours, theirs);
    toOurs.forward.forEach((our, node) => {
      if (our !== NONE && toTheirs.forward[node] !== NONE) across.pair(our, toTheirs.forward[node]);
    });
    const namesakes = pairAdditions(across, toOurs.backward, toTheirs.backward, withSameTag);

    let count = base.tree.elementCount;
    const ourNodes = toOurs.backward.map((node) => (node === NONE ? count++ : node));
    const theirNodes = toTheirs.backward.map((node, their) => {
      return node !== NONE ? node : across.backward[their] === NONE ? count++ : ourNodes[across.backward[their]];
    });
    this.nodeCount = count;
    this.dialect = ours.document.dialect;
    this.base = new Side(
      'base',
      base,
      toOurs.forward.map((_, node) => node),
      count,
    );
    this.ours = new Side('ours', ours, ourNodes, count);
    this.theirs = new Side('theirs', theirs, theirNodes, count);
    this.sides = [this.base, this.ours, this.theirs];
    this.namesakes = namesakes.map((our) => ourNodes[our]);
    // Where one side has only deleted a node, a stranger in its place on the other side is no reason for doubt.
    const replaced = (matching: Matching, other: Matching, nodes: Int32Array): Map<number, number> => {
      const contents = new Contents(matching);
      const doubtful = [...matching.replacements].filter(
        ([node, element]) =>
          other.forward[node] === NONE && (other.replacements.has(node) || contents.compare(node, element).score > 0),
      );
      return new Map(doubtful.map(([node, element]) => [node, nodes[element]]));
    };
    this.replacements = { ours: replaced(toOurs, toTheirs, ourNodes), theirs: replaced(toTheirs, toOurs, theirNodes) };
    for (const side of [this.ours, this.theirs]) this.#findRetargeted(side);
  }

  otherThan(side: Side): Side {
    return side === this.ours ? this.theirs : this.ours;
  }

  /** A version that has the node: a side if one has it. */
  holderOf(node: number): Side {
    return this.ours.has(node) ? this.ours : this.theirs.has(node) ? this.theirs : this.base;
  }

  shapeOf(node: number, side = this.holderOf(node)): Shape {
    return side.version.document.shapeOf(side.elements[node]);
  }

  /** Without a metamodel, a feature is a list if its dialect says so, or if it holds several values anywhere in the three versions. */
  isList(kind: 'element' | 'attribute', name: string, feature: Shape['feature']): boolean {
    if (feature && !feature.inferred && feature.upperBound !== -2) return feature.many;
    const { lists, unorderedLists } = this.dialect ?? {};
    if ((this.isUnion && kind === 'element') || lists?.test(localPart(name)) || unorderedLists?.test(name)) return true;
    return this.#listNames(kind).has(name);
  }

  /** For a feature without a metamodel: whether a path's step through it has an index, if the texts show that. */
  readonly takesIndex = memoize((name: string): boolean | undefined => {
    const isWritten = (ending: string): boolean =>
      this.sides.some(({ tree }) => tree.text.includes(`/@${name}${ending}`));
    if (this.isList('element', name, undefined) || ['.', '['].some(isWritten)) return true;
    return ['/', '"', ' '].some(isWritten) ? false : undefined;
  });

  isOrdered(feature: Shape['feature']): boolean {
    return !feature || (feature.ordered && !this.dialect?.unorderedLists?.test(feature.name));
  }

  /** The node as a modeller would say it: `EClass 'Order' > EAttribute 'total'`. */
  describe(node: number): string {
    const side = this.base.has(node) ? this.base : this.holderOf(node);
    const { version, tree } = side;
    const words: string[] = [];
    let element = side.elements[node];
    for (; element > DOCUMENT && words.length <= MOST_NAMED_CONTAINERS; element = tree.parent[element]) {
      const name = version.keyOf(element)?.replaceAll('\0', ', ');
      const isObject = version.document.shapeOf(element).role === Role.Object;
      const kind = isObject ? version.classNameOf(element) : tree.name(element);
      if (name) words.push(`${kind} ${quote(name)}`);
      else if (words.length === 0) words.push(kind + distinctionOf(version, element));
      else if (isObject && words.length === 1 && version.keyOf(side.elements[node]) === undefined)
        words.push(
          ...namedTargetsOf(version, element)
            .slice(0, 1)
            .map((target) => `${kind} of ${quote(target)}`),
        );
    }
    return words.reverse().join(' > ') || 'The document';
  }

  #findRetargeted(side: Side): void {
    const { base } = this;
    const [{ references }, old] = [side.version, base.version.references];
    for (let ordinal = 0; ordinal < references.count; ordinal++) {
      const element = references.element(ordinal);
      const node = side.nodes[element];
      if (!side.version.isOwnPath(ordinal) || !base.has(node)) continue;
      const start = base.tree.start[node] + references.start(ordinal) - side.tree.start[element];
      const same = old.firstFrom(start);
      if (same < old.count && old.start(same) === start && base.targetOf(same) !== side.targetOf(ordinal))
        this.retargeted.add(node);
    }
  }
}

/** What tells a nameless element from the siblings of its kind: its ID, else its place. */
function distinctionOf(version: Version, element: number): string {
  const { tree } = version;
  const id = version.idOf(element);
  if (id !== undefined) return ` ${quote(id)}`;
  const siblings = tree.children(tree.parent[element]).filter((each) => tree.nameId[each] === tree.nameId[element]);
  return siblings.length > 1 ? ` (${siblings.indexOf(element) + 1} of ${siblings.length})` : '';
}

/** The names of what an element's attributes refer to. A shape has no name but that of what it shows. */
function namedTargetsOf(version: Version, element: number): string[] {
  const { start, startTagEnd } = version.tree;
  return version.ordinalsIn({ start: start[element], end: startTagEnd[element] }).flatMap((ordinal) => {
    const target = version.targetOf(ordinal);
    return target === NONE ? [] : (version.keyOf(target) ?? []);
  });
}

/** A rename that one side shows for certain explains why the other has lost the old name and gained the new one. */
function withSameRenames(matching: Matching, other: Matching): Matching {
  const { before: base, after, forward, backward } = matching;
  const nameIn = (version: Version, element: number): string =>
    JSON.stringify([version.tree.name(element), version.idOf(element), version.keyOf(element)]);
  const addedTo = memoize((parent: number) =>
    groupBy(after.tree.children(parent), (child) => (backward[child] === NONE ? nameIn(after, child) : undefined)),
  );
  const renames = new Map<number, number>();
  forward.forEach((partner, old) => {
    const renamed = partner === NONE ? other.forward[old] : NONE;
    if (renamed === NONE || other.after.keyOf(renamed) === base.keyOf(old)) return;
    const parent = forward[base.tree.parent[old]];
    const namesakes = parent === NONE ? undefined : addedTo(parent).get(nameIn(other.after, renamed));
    if (namesakes?.length === 1) renames.set(old, namesakes.pop() as number);
  });
  return renames.size > 0 ? matchVersions(base, after, renames) : matching;
}

/** Pairs what both sides have added: by ID, else by name or equal content in one list. Gives the unequal namesakes. */
function pairAdditions(
  across: Matching,
  ourOrigins: Int32Array,
  theirOrigins: Int32Array,
  withSameTag?: (our: number) => number,
): number[] {
  const { before: ours, after: theirs, forward, backward } = across;
  const isOurs = (our: number): boolean => our !== NONE && ourOrigins[our] === NONE && forward[our] === NONE;
  const isTheirs = (their: number): boolean => theirOrigins[their] === NONE && backward[their] === NONE;
  const added: number[] = [];
  for (let their = 0; their < theirOrigins.length; their++) if (isTheirs(their)) added.push(their);
  for (const their of added) {
    const our = ours.elementWithIdOf(theirs, their);
    if (isOurs(our)) across.pair(our, their);
  }
  for (let our = DOCUMENT + 1; withSameTag && our < forward.length; our++) {
    const their = withSameTag(our);
    const isInSameParent = their !== NONE && forward[ours.tree.parent[our]] === theirs.tree.parent[their];
    if (isInSameParent && isOurs(our) && isTheirs(their)) across.pair(our, their);
  }
  const named: number[] = [];
  const parents = [...new Set(added.map((their) => theirs.tree.parent[their]))].sort((a, b) => a - b);
  // A name that the list had already is no means to tell its members apart.
  const oldNamesIn = memoize((parent: number) => {
    const olds = theirs.tree.children(parent).filter((child) => theirOrigins[child] !== NONE);
    return new Set(olds.map((child) => `${theirs.tree.name(child)} ${theirs.keyOf(child)}`));
  });
  const hasOldNamesake = (their: number): boolean =>
    oldNamesIn(theirs.tree.parent[their]).has(`${theirs.tree.name(their)} ${theirs.keyOf(their)}`);
  const pairChildren = (keyOf: (version: Version, element: number) => unknown, isName: boolean): void => {
    for (const parent of parents) {
      if (backward[parent] === NONE || !ours.tree.children(backward[parent]).some(isOurs)) continue;
      const grouped = (version: Version, of: number, counts: (element: number) => boolean): Map<string, number[]> =>
        groupBy(version.tree.children(of), (child) => {
          const key = counts(child) ? keyOf(version, child) : undefined;
          return key === undefined ? key : JSON.stringify([version.tree.name(child), version.idOf(child), key]);
        });
      const ourGroups = grouped(ours, backward[parent], isOurs);
      for (const [key, theirGroup] of grouped(theirs, parent, isTheirs)) {
        const ourGroup = ourGroups.get(key) ?? [];
        if (
          isName &&
          (ourGroup.length + theirGroup.length > 2 || (ourGroup.length > 0 && hasOldNamesake(theirGroup[0])))
        )
          continue;
        ourGroup.slice(0, theirGroup.length).forEach((our, at) => {
          across.pair(our, theirGroup[at]);
          const addsUp = isMereHolder(ours, our) && isMereHolder(theirs, theirGroup[at]);
          if (isName && !withSameTag && !addsUp && ours.tree.parent[our] !== DOCUMENT) named.push(our);
        });
      }
    }
  };
  const nameOf = (version: Version, element: number): string | undefined =>
    version.tree.parent[element] === DOCUMENT || isBareHolder(version, element) ? '' : version.keyOf(element);
  pairChildren(nameOf, true);
  const contents = new Contents(across);
  pairChildren((version, element) => contents.signatureOf(version, element), false);
  const isNamed = new Set(named);
  return named.filter(
    (our) =>
      !isNamed.has(ours.tree.parent[our]) &&
      contents.signatureOf(ours, our) !== contents.signatureOf(theirs, forward[our]),
  );
}

/** Whether the element says nothing but what its children do, so that what two sides put into one adds up. */
function isMereHolder(version: Version, element: number): boolean {
  const { document, tree } = version;
  const hasOnly = (each: number, names: readonly string[]): boolean =>
    tree.attributeNameId
      .subarray(tree.firstAttribute[each], tree.firstAttribute[each + 1])
      .every((nameId) => names.includes(tree.names[nameId]));
  const isDetail = (child: number): boolean => tree.name(child) === 'details' && hasOnly(child, ['key', 'value']);
  if (document.shapeOf(element).eClass?.key !== ecoreKey('EAnnotation')) return isBareHolder(version, element);
  return hasOnly(element, ['source']) && tree.children(element).every(isDetail);
}

/** Whether it is one that its tool has once in each parent, with no values of its own. */
function isBareHolder(version: Version, element: number): boolean {
  const { document, tree } = version;
  return (
    (document.dialect?.holders?.test(tree.localName(element)) ?? false) &&
    tree.firstAttribute[element] === tree.firstAttribute[element + 1] &&
    !version.hasText(element)
  );
}

function listNamesIn({ tree, references }: Version, kind: 'element' | 'attribute'): Set<string> {
  const names = new Set<string>();
  for (let element = DOCUMENT + 1; kind === 'element' && element < tree.elementCount; element++) {
    const next = tree.subtreeEnd[element];
    if (tree.parent[next] === tree.parent[element] && tree.nameId[next] === tree.nameId[element])
      names.add(tree.name(element));
  }
  for (let ordinal = 1; ordinal < references.count; ordinal++) {
    if (kind === 'element' || references.element(ordinal) !== references.element(ordinal - 1)) continue;
    const { attribute } = references.at(ordinal);
    if (attribute !== NONE && attribute === references.at(ordinal - 1).attribute)
      names.add(tree.attributeName(attribute));
  }
  return names;
}
