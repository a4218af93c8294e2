// Single changes to a document's text, made without any knowledge of its metamodel.
import { scanXml } from '../../server/src/xml/scanner.js';
import type { XmlTree } from '../../server/src/xml/xml-tree.js';

/** A whole number below the limit. */
export type Random = (limit: number) => number;

export function seededRandom(seed: number): Random {
  let state = seed;
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

export const pick = <T>(items: readonly T[], random: Random): T => items[random(items.length)];

const range = (from: number, to: number) => Array.from({ length: to - from }, (_, index) => from + index);
const splice = (text: string, start: number, end: number, inserted: string) =>
  text.slice(0, start) + inserted + text.slice(end);
const isType = (tree: XmlTree, attribute: number) => /^(xsi|xmi):type$/.test(tree.attributeName(attribute));

function withValueOf(tree: XmlTree, attribute: number, donors: number[], random: Random) {
  const donor = pick(donors, random);
  const value = tree.text.slice(tree.valueStart[donor], tree.valueEnd[donor]);
  return splice(tree.text, tree.valueStart[attribute], tree.valueEnd[attribute], value);
}

const attributesOf = (tree: XmlTree) =>
  range(0, tree.attributeCount).filter((at) => !tree.attributeName(at).startsWith('xmlns'));
const namesakesOf = (tree: XmlTree, attribute: number) =>
  attributesOf(tree).filter((other) => tree.attributeNameId[other] === tree.attributeNameId[attribute]);

type Operator = (tree: XmlTree, target: number, random: Random) => string;

const ON_ELEMENTS: Record<string, Operator> = {
  'delete element': ({ text, start, end }, element) => splice(text, start[element], end[element], ''),
  'duplicate element': ({ text, start, end }, element) =>
    splice(text, end[element], end[element], text.slice(start[element], end[element])),
  'rename element': (tree, element, random) => {
    const name = tree.name(1 + random(tree.elementCount - 1));
    const { start, end } = tree.nameSpan(element);
    const isEmpty = tree.startTagEnd[element] === tree.end[element];
    const closed = isEmpty ? tree.text : splice(tree.text, tree.endTagStart[element], tree.end[element], `</${name}>`);
    return splice(closed, start, end, name);
  },
};

const ON_TYPES: Record<string, Operator> = {
  'retype element': (tree, attribute, random) => withValueOf(tree, attribute, namesakesOf(tree, attribute), random),
};

const ON_ATTRIBUTES: Record<string, Operator> = {
  'delete attribute': ({ text, attributeStart, valueEnd }, at) =>
    splice(text, attributeStart[at], valueEnd[at] + 1, ''),
  'duplicate attribute': ({ text, attributeStart, valueEnd }, at) =>
    splice(text, attributeStart[at], attributeStart[at], `${text.slice(attributeStart[at], valueEnd[at] + 1)} `),
  'rename attribute': (tree, attribute, random) => {
    const { start, end } = tree.attributeNameSpan(attribute);
    return splice(tree.text, start, end, tree.attributeName(pick(attributesOf(tree), random)));
  },
  "take a namesake's value": (tree, attribute, random) =>
    withValueOf(tree, attribute, namesakesOf(tree, attribute), random),
  "take any attribute's value": (tree, attribute, random) => withValueOf(tree, attribute, attributesOf(tree), random),
};

const OPERATORS = Object.entries({ ...ON_ELEMENTS, ...ON_TYPES, ...ON_ATTRIBUTES });

/** Undefined if the drawn change leaves the text as it is. Namespace declarations and the root element stay. */
export function mutate(text: string, random: Random) {
  const tree = scanXml(text);
  const [name, operator] = pick(OPERATORS, random);
  const isOnElement = name in ON_ELEMENTS;
  const targets = isOnElement
    ? range(2, tree.elementCount)
    : attributesOf(tree).filter((at) => name in ON_ATTRIBUTES || isType(tree, at));
  if (targets.length === 0) return undefined;
  const target = pick(targets, random);
  const mutated = operator(tree, target, random);
  const { line } = tree.lines.positionAt(isOnElement ? tree.start[target] : tree.attributeStart[target]);
  const what = isOnElement ? tree.name(target) : tree.attributeName(target);
  return mutated === text ? undefined : { text: mutated, change: `${name} ${what}, line ${line + 1}` };
}
