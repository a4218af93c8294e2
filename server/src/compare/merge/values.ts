// Merges one value: an attribute's, or an element's text.
import { quote } from '../../base/wording.js';
import { wordsIn } from '../../resource/load/written-reference.js';
import { NONE } from '../../xml/xml-tree.js';
import { mergeLines } from './lines.js';
import { mergeOrder } from './order.js';
import type { Settlement } from './settlement.js';
import { pieceOf, textOf, winnerOf, type Piece, type Side } from './side.js';

/** A value in the base, ours and theirs. Undefined where it is not set. */
export type Values = readonly (Piece | undefined)[];

/** What a value is written from. Undefined for one that is not set. */
export type Parts = readonly (Piece | string)[] | undefined;

/** One word of a list, with the type name before it. */
export interface Item extends Piece {
  /** Equal for the same item in another version. */
  readonly key: string;
  /** The node that it refers to, or NONE. */
  readonly target: number;
}

const AFTER_LINE_END = /(?<=\n|&#(?:x0*[aA]|0*10);)/;

/** Equal for values that mean the same. Equal text does, unless it holds paths. */
export function meaningsOf(values: Values): (string | undefined)[] {
  const texts = values.map(textOf);
  const meanings: (string | undefined)[] = [];
  values.forEach((value, at) => {
    const first = texts.indexOf(texts[at]);
    const earlier = values[first];
    const isRepeated = first < at && !(value?.side.hasPathIn(value) && earlier?.side.hasPathIn(earlier));
    meanings.push(isRepeated ? meanings[first] : value?.side.meaningOf(value));
  });
  return meanings;
}

/** The side whose value is right. If the three mean the same, it is the one that has changed the spelling. */
export function chooseValue(values: Values, meanings = meaningsOf(values)): 'ours' | 'theirs' | undefined {
  const [old, our, their] = meanings;
  if (our !== their) return winnerOf(old, our, their);
  return winnerOf(textOf(values[0]), textOf(values[1]), textOf(values[2])) ?? 'ours';
}

/** `base` helps where a version lacks an ID, and so could not tell that the word is a reference. */
export function itemsOf(value: Piece | undefined, base: Side, inPairs = false): Item[] {
  if (!value) return [];
  const { side } = value;
  const { version, tree } = side;
  const ordinals = inPairs ? [] : version.ordinalsIn(value);
  let words = ordinals.map((ordinal) => {
    const { start, end, qualifier } = version.references.at(ordinal);
    return { start: qualifier?.start ?? start, end, text: tree.decode(start, end), target: side.targetOf(ordinal) };
  });
  if (words.length === 0)
    words = wordsIn(tree.text, value).map((word) => ({
      ...word,
      text: tree.decode(word.start, word.end),
      target: NONE,
    }));
  if (inPairs) words = words.flatMap((word, at) => (at % 2 ? [] : { ...word, end: (words.at(at + 1) ?? word).end }));
  const counts = new Map<string, number>();
  return words.map(({ start, end, text, target }) => {
    const meant = target === NONE ? base.version.elementById(text.replace(/^#/, '')) : target;
    const name = meant === NONE ? text : `\0${meant}`;
    counts.set(name, (counts.get(name) ?? 0) + 1);
    return { side, start, end, target, key: `${name} ${counts.get(name)}` };
  });
}

/** Whether a list differs from the base's only by references to what the side has deleted. */
export function hasOnlyLostTargets(old: Piece | undefined, current: Piece | undefined, side: Side): boolean {
  if (!old) return false;
  const olds = itemsOf(old, old.side);
  const left = olds.filter(({ target }) => target === NONE || side.has(target));
  const keysOf = (items: Item[]): string => items.map(({ key }) => key).join();
  return left.length < olds.length && keysOf(left) === keysOf(itemsOf(current, old.side));
}

/** The items that neither side has removed, and those that `isNeeded`. `isDisputed` is about their order. */
export function mergeItems(
  { favour }: Settlement,
  lists: readonly Item[][],
  isOrdered: boolean,
  isNeeded: (item: Item) => boolean = () => false,
): { items: Item[]; isDisputed: boolean } {
  const [old, our, their] = lists.map((items) => new Map(items.map((item) => [item.key, item])));
  const [base, ours, theirs] = lists.map((items) =>
    items.flatMap((item) => {
      const { key } = item;
      return !old.has(key) || (our.has(key) && their.has(key)) || isNeeded(item) ? key : [];
    }),
  );
  const order = mergeOrder({ base, ours, theirs }, { groupOf: () => '', isOrdered: () => isOrdered }, favour);
  const items = order.items.flatMap((key) => {
    const isOursRespelt = our.has(key) && textOf(our.get(key)) !== textOf(old.get(key));
    return (isOursRespelt ? our.get(key) : (their.get(key) ?? our.get(key))) ?? [];
  });
  return { items, isDisputed: order.disputed !== undefined };
}

/** Each item keeps the white space that it had before it. */
export function joinItems(items: readonly Item[]): Parts {
  if (items.length === 0) return undefined;
  return items.flatMap((item, at): (Piece | string)[] => {
    const { text } = item.side.tree;
    let start = item.start;
    while (/\s/.test(text[start - 1])) start--;
    return at === 0 ? [item] : start < item.start ? [pieceOf(item.side, { start, end: item.end })] : [' ', item];
  });
}

/** A value of several lines, merged line by line. Undefined if it is none. */
export function mergeByLines(settlement: Settlement, node: number, name: string, values: Values): Parts {
  const [base, ours, theirs] = values.map((value) => textOf(value)?.split(AFTER_LINE_END));
  const isPlain = values.every((value) => value?.side.version.ordinalsIn(value).length === 0);
  if (!base || !ours || !theirs || !isPlain || base.length < 2) return undefined;
  // The last line has no end, and must not count as changed when another is put after it.
  const lineEnd = /(?:\r?\n|(?:&#(?:x0*[dD]|0*13);)?&#(?:x0*[aA]|0*10);)$/.exec(base[0])?.[0] ?? '';
  const [old, our, their] = [base, ours, theirs].map((lines) => lines.with(-1, lines[lines.length - 1] + lineEnd));
  const merged = mergeLines(old, our, their);
  if (merged.some((lines) => lines.ours !== lines.theirs))
    settlement.report(node, name, `both sides changed the same lines of ${name}`);
  const text = merged.flatMap((lines) => lines[settlement.favour]).join('');
  return [text.endsWith(lineEnd) ? text.slice(0, text.length - lineEnd.length) : text];
}

/** Reports two values for one feature, and gives the favoured one. */
export function disputeValue(settlement: Settlement, node: number, name: string, values: Values): Parts {
  const { fork } = settlement;
  const [our, their] = values.slice(1).map((value) => {
    if (!value) return 'not set';
    const { side } = value;
    const targets = side.version.ordinalsIn(value).map((ordinal) => side.targetOf(ordinal));
    if (targets.length > 0 && !targets.includes(NONE)) return targets.map((each) => fork.describe(each)).join(', ');
    return quote(side.tree.decode(value.start, value.end).trim());
  });
  settlement.report(node, name, `${name} is ${our} in ours and ${their} in theirs`);
  const value = values[fork.sides.indexOf(settlement.favoured)];
  return value && [value];
}
