// Merges the attributes of one start tag.
import { memoize } from '../../base/groups.js';
import { skipSpaceBack } from '../../base/search.js';
import { Special } from '../../resource/load/namespace-scope.js';
import { DOCUMENT, NONE } from '../../xml/xml-tree.js';
import { mergeOrder } from './order.js';
import type { Settlement } from './settlement.js';
import { pieceOf, textOf, winnerOf, type Piece, type Side } from './side.js';
import { isStamp, laterStamp } from './stamps.js';
import {
  chooseValue,
  disputeValue,
  itemsOf,
  joinItems,
  mergeByLines,
  mergeItems,
  type Item,
  type Parts,
  type Values,
} from './values.js';

const PREFIX = /(?<=[<\s"'])[^\s<>"':]+(?=:)/g;

/** One attribute of a node in the base, ours and theirs. */
interface Attribute {
  readonly node: number;
  readonly name: string;
  readonly values: Values;
  /** Its number in each version's tree. */
  readonly numbers: readonly (number | undefined)[];
}

export class AttributeMerger {
  readonly #settlement: Settlement;
  /** The prefixes in the start tags that only this side can have put into the result. */
  readonly #ownPrefixes = memoize((side: Side): Set<string> => {
    const { base } = this.#settlement.fork;
    const other = this.#settlement.fork.otherThan(side);
    const tagIn = ({ tree, elements }: Side, node: number): string =>
      tree.text.slice(tree.start[elements[node]], tree.startTagEnd[elements[node]]);
    const kept = [...side.nodes].filter((node) => node !== DOCUMENT && this.#settlement.keeps(node));
    const isOwn = (node: number): boolean =>
      !other.has(node) ||
      !base.has(node) ||
      this.#settlement.takenWhole.has(node) ||
      tagIn(side, node) !== tagIn(base, node);
    return new Set(kept.filter(isOwn).flatMap((node) => tagIn(side, node).match(PREFIX) ?? []));
  });

  constructor(settlement: Settlement) {
    this.#settlement = settlement;
  }

  /** From the end of the tag's name to the end of its last attribute. */
  merge(node: number): readonly (Piece | string)[] {
    const { fork, favoured, takenWhole, takenAttributes, unlinked } = this.#settlement;
    const { sides, base, ours, theirs } = fork;
    const only = takenWhole.has(node) ? favoured : ours.has(node) && theirs.has(node) ? undefined : fork.holderOf(node);
    const spans = sides.map((side) => (side.has(node) ? pieceOf(side, side.attributesSpanOf(node)) : undefined));
    const [old, our, their] = spans.map(textOf);
    // Equal paths may have different targets on the two sides.
    const isPlain = !fork.retargeted.has(node) && (our !== their || our === old);
    const winner = isPlain && !takenAttributes.has(node) && winnerOf(old, our, their);
    const source = only ?? (winner && !(our !== their && /\sxmlns/.test(old ?? '')) ? fork[winner] : undefined);
    if (source && !unlinked.has(node)) return [pieceOf(source, source.attributesSpanOf(node))];

    const attributes = sides.map((side) => (only ?? side).attributesOf(node));
    const merged = new Map<string, (Piece | string)[]>();
    for (const name of new Set([...attributes[1].keys(), ...attributes[2].keys()])) {
      const numbers = attributes.map((each) => each.get(name));
      const values = numbers.map((number, at) => {
        const side = only ?? sides[at];
        return number === undefined ? undefined : pieceOf(side, side.tree.valueSpan(number));
      });
      const attribute = { node, name, values, numbers };
      const parts = this.#withoutLostTargets(
        attribute,
        this.#valueOf(attribute, only !== undefined || fork.isUnion || base.has(node)),
      );
      if (parts) merged.set(name, withName(attribute, parts));
    }
    const [baseNames, ourNames, theirNames] = attributes.map((each) =>
      [...each.keys()].filter((name) => merged.has(name)),
    );
    const rules = { groupOf: (name: string) => name.startsWith('xmlns'), isOrdered: () => false };
    const { items } = mergeOrder({ base: baseNames, ours: ourNames, theirs: theirNames }, rules, 'ours');
    return items.flatMap((name) => merged.get(name) ?? []);
  }

  #valueOf(attribute: Attribute, hasBase: boolean): Parts {
    const settlement = this.#settlement;
    const { fork, favoured } = settlement;
    const { node, name, values, numbers } = attribute;
    const partsAt = (at: number): Parts => values[at] && [values[at]];
    if (settlement.takenAttributes.get(node)?.has(name)) return partsAt(fork.sides.indexOf(favoured));
    const at = values[1] ? 1 : 2;
    const { side } = values[at] as Piece;
    const { scope } = fork.shapeOf(node, side);
    const special = scope.special(side.tree.attributeNameId[numbers[at] as number]);
    const isOnOneSide = !values[1] || !values[2];
    if (special === Special.Namespace && isOnOneSide && this.#isNeeded(side, node, name)) return partsAt(at);
    if (special === Special.SchemaLocation && !name.endsWith('noNamespaceSchemaLocation'))
      return this.#schemaLocations(attribute);

    // Where both sides have added the element, an attribute that one lacks may as well have been removed.
    const isInDoubt = !hasBase && isOnOneSide && special !== Special.Namespace;
    const winner = isInDoubt ? undefined : chooseValue(values);
    if (winner) return partsAt(winner === 'ours' ? 1 : 2);
    if (isStamp(fork, node, name)) return laterStamp(values);
    const feature = side.version.document.featureOfAttribute(side.elements[node], numbers[at] as number);
    const holdsReferences = values.some((value) => value && value.side.version.ordinalsIn(value).length > 0);
    const mayBeList = special === Special.No && (holdsReferences || (feature?.many === true && !feature.inferred));
    if (mayBeList && fork.isList('attribute', name, feature)) {
      const lists = values.map((value) => itemsOf(value, fork.base));
      const { items, isDisputed } = mergeItems(settlement, lists, fork.isOrdered(feature));
      if (isDisputed) settlement.report(node, name, `the sides put ${name} in different orders`);
      // A word that is data has no identity: 1 2 may have become 3 2 on one side and 4 2 on the other.
      if (holdsReferences || !hasReplacement(lists)) return joinItems(items);
    }
    return mergeByLines(settlement, node, name, values) ?? disputeValue(settlement, node, name, values);
  }

  /** A tool drops the declaration of a prefix with its last use, while the other side may have added a use. */
  #isNeeded(keeper: Side, node: number, declaration: string): boolean {
    const prefix = declaration.slice('xmlns:'.length);
    const remover = this.#settlement.fork.otherThan(keeper);
    if (prefix === '' || !remover.has(node) || remover.tree.namespaceOf(remover.elements[node], prefix)) return false;
    return this.#ownPrefixes(keeper).has(prefix);
  }

  #schemaLocations(attribute: Attribute): Parts {
    const settlement = this.#settlement;
    const { node, name, values } = attribute;
    const lists = values.map((value) => itemsOf(value, settlement.fork.base, true));
    const isNeeded = ({ side, key }: Item): boolean =>
      side.name !== 'base' &&
      [...side.attributesOf(node)].some(
        ([each, number]) =>
          each.startsWith('xmlns:') &&
          key.startsWith(`${side.tree.value(number)} `) &&
          this.#isNeeded(side, node, each),
      );
    const winner = chooseValue(values);
    const chosen = winner && values[winner === 'ours' ? 1 : 2];
    if (winner && !lists.flat().some(isNeeded)) return chosen && [chosen];
    const isDisputed = lists[1].some(({ key }) => {
      const [old, our, their] = lists.map((items) => textOf(items.find((item) => item.key === key))?.split(/\s+/)[1]);
      return their !== undefined && !winnerOf(old, our, their);
    });
    if (isDisputed) return disputeValue(settlement, node, name, values);
    return joinItems(mergeItems(settlement, lists, false, isNeeded).items);
  }

  /** A list loses its references to what is left out. If that is all of it, the favoured side's value comes back. */
  #withoutLostTargets({ node, values }: Attribute, parts: Parts): Parts {
    const settlement = this.#settlement;
    const { fork, favoured } = settlement;
    if (!parts || !settlement.unlinked.has(node)) return parts;
    const items = parts.flatMap((part) => (typeof part === 'string' ? [] : itemsOf(part, fork.base)));
    const left = items.filter(({ target }) => target === NONE || settlement.keeps(target));
    if (left.length === items.length) return parts;
    const fallback = values.find((value) => value?.side === favoured);
    return joinItems(left) ?? (fallback && [fallback]);
  }
}

function hasReplacement([old, ...sides]: readonly Item[][]): boolean {
  const hasOther = (items: Item[], than: Item[], keys = new Set(than.map(({ key }) => key))): boolean =>
    items.some(({ key }) => !keys.has(key));
  return sides.some((items) => hasOther(old, items) && hasOther(items, old));
}

/** Puts the white space, the name and the quotes around a value. */
function withName({ values, numbers }: Attribute, parts: NonNullable<Parts>): (Piece | string)[] {
  const openings = values.map((value, at) => {
    if (!value) return undefined;
    const { text, attributeStart } = value.side.tree;
    return text.slice(skipSpaceBack(text, attributeStart[numbers[at] as number]), value.start);
  });
  const [old, our, their] = openings;
  const opening = (winnerOf(old, our, their) === 'theirs' ? (their ?? our) : (our ?? their)) as string;
  const mark = opening[opening.length - 1];
  const escaped = parts.map((part) => {
    const text = typeof part === 'string' ? part : (textOf(part) as string);
    return text.includes(mark) ? text.replaceAll(mark, mark === '"' ? '&quot;' : '&apos;') : part;
  });
  return [opening, ...escaped, mark];
}
