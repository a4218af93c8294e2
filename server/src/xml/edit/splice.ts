// Puts the elements of an excerpt into the columns of the whole tree, in place.
import { addFrom, resized } from '../../base/cells.js';
import type { TextEdit } from '../../base/piece-text.js';
import { DOCUMENT, NONE, XmlColumns, XmlTree } from '../xml-tree.js';
import type { Excerpt } from './excerpt.js';
import { firstElementFrom } from './tags.js';
import { TreeChange, type Growth } from './tree-change.js';

/** In the place of a name that the text no longer has. No name has a blank. */
const UNUSED_NAME = ' ';

/** The old tree is spoilt, but for its `text`. */
export function splice(old: XmlTree, excerpt: Excerpt, edit: TextEdit): TreeChange {
  const { tree: part, window, offset, entered, left } = excerpt;
  const first = firstElementFrom(old, window.start);
  const oldEnd = firstElementFrom(old, window.end);
  const skipped = entered.length + 1;
  const count = part.elementCount - skipped;
  const end = first + count;
  const [firstAttribute, oldAttributeEnd] = [old.firstAttribute[first], old.firstAttribute[oldEnd]];
  const growth: Growth = {
    text: edit.growth,
    elements: end - oldEnd,
    attributes: part.attributeCount - (oldAttributeEnd - firstAttribute),
  };
  const placed = (element: number): number =>
    element >= skipped ? first + element - skipped : element === DOCUMENT ? DOCUMENT : entered[element - 1];

  const changedNames = growth.elements === 0 ? namesOfChanges(old, part, skipped, placed) : undefined;
  const oldNameIds = new Set([
    ...old.nameId.subarray(first, oldEnd),
    ...old.attributeNameId.subarray(firstAttribute, oldAttributeEnd),
  ]);
  const oldEnds = [DOCUMENT, ...left.before].map((each) => [
    old.endTagStart[each],
    old.end[each],
    old.subtreeEnd[each],
  ]);
  const { names, ids } = mergedNames(old, part);

  const byElement = (column: Int32Array, added: number, valueOf: (element: number) => number): Int32Array => {
    const cells = resized(column, first, oldEnd, count);
    addFrom(cells, end, added);
    for (let element = skipped; element < part.elementCount; element++) cells[placed(element)] = valueOf(element);
    return cells;
  };
  const byAttribute = (column: Int32Array, added: number, valueOf: (attribute: number) => number): Int32Array => {
    const cells = resized(column, firstAttribute, oldAttributeEnd, part.attributeCount);
    addFrom(cells, firstAttribute + part.attributeCount, added);
    for (let attribute = 0; attribute < part.attributeCount; attribute++)
      cells[firstAttribute + attribute] = valueOf(attribute);
    return cells;
  };
  const apart = [
    byElement(old.nameId, 0, (each) => ids[part.nameId[each]]),
    ...(['start', 'startTagEnd', 'endTagStart', 'end'] as const).map((name) =>
      byElement(old[name], growth.text, (each) => part[name][each] + offset),
    ),
    byElement(old.parent, 0, (each) => placed(part.parent[each])),
    byElement(old.subtreeEnd, growth.elements, (each) => first + part.subtreeEnd[each] - skipped),
    byElement(old.firstAttribute, growth.attributes, (each) => firstAttribute + part.firstAttribute[each]),
    byAttribute(old.attributeNameId, 0, (each) => ids[part.attributeNameId[each]]),
    ...(['attributeStart', 'valueStart', 'valueEnd'] as const).map((name) =>
      byAttribute(old[name], growth.text, (each) => part[name][each] + offset),
    ),
  ];
  const [elementCount, attributeCount] = [old.elementCount + growth.elements, old.attributeCount + growth.attributes];
  const columns = new XmlColumns(names, elementCount, attributeCount, new Int32Array(0), apart);

  const setEnd = (element: number, endTagStart: number, textEnd: number, subtreeEnd: number): void => {
    columns.endTagStart[element] = endTagStart;
    columns.end[element] = textEnd;
    columns.subtreeEnd[element] = subtreeEnd;
  };
  for (let each = DOCUMENT + 1; each < skipped; each++)
    setEnd(
      placed(each),
      part.endTagStart[each] + offset,
      part.end[each] + offset,
      first + part.subtreeEnd[each] - skipped,
    );
  [DOCUMENT, ...left.now].forEach((element, depth) => {
    const [endTagStart, textEnd, subtreeEnd] = oldEnds[depth];
    setEnd(placed(element), endTagStart + growth.text, textEnd + growth.text, subtreeEnd + growth.elements);
  });

  const doubted = new Set([...oldNameIds, ...ids]);
  for (const id of [...part.nameId, ...part.attributeNameId]) doubted.delete(ids[id]);
  for (const id of doubted) {
    if (id > 0 && !columns.nameId.includes(id) && !columns.attributeNameId.includes(id)) names[id] = UNUSED_NAME;
  }

  const problems = part.problems.map((each) => ({ ...each, start: each.start + offset, end: each.end + offset }));
  const source = old.narrowText.editedInPlace(edit);
  const parts = { source, columns, entities: old.entities, lines: old.knownLines?.edited(edit) };
  const heirs = new Map(
    left.before.flatMap((element, depth) => (element >= first ? [[element, placed(left.now[depth])] as const] : [])),
  );
  const tree = new XmlTree(source, parts, problems, []);
  const container = entered.findLast((element, depth) => left.before[depth] === element) ?? DOCUMENT;
  const change = new TreeChange(tree, { first, end, container, from: window.start }, growth, heirs, changedNames);
  if (growth.elements !== 0 || [...heirs].some(([before, now]) => before !== now)) moveParents(change);
  return change;
}

function moveParents(change: TreeChange): void {
  const { parent } = change.tree;
  for (let element = change.end; element < parent.length; element++) parent[element] = change.moved(parent[element]);
}

/** The names of both trees, and for each id in the part the one that it gets. */
function mergedNames(old: XmlTree, part: XmlTree): { names: string[]; ids: number[] } {
  const names = [...old.names];
  let free = 0;
  const ids = part.names.map((name) => {
    const id = old.idOfName(name);
    if (id !== NONE) return id;
    while (free < names.length && names[free] !== UNUSED_NAME) free++;
    names[free] = name;
    return free;
  });
  return { names, ids };
}

/** See `TreeChange.changedNames`. */
function namesOfChanges(
  old: XmlTree,
  part: XmlTree,
  skipped: number,
  placed: (element: number) => number,
): Set<string> | undefined {
  const changed = new Set<string>();
  for (let element = skipped; element < part.elementCount; element++) {
    const was = placed(element);
    if (old.name(was) !== part.name(element) || old.parent[was] !== placed(part.parent[element])) return undefined;
    if (formOf(old, was) !== formOf(part, element)) return undefined;
    const [before, now] = [valuesOf(old, was), valuesOf(part, element)];
    for (const name of [...before.keys(), ...now.keys()]) if (before.get(name) !== now.get(name)) changed.add(name);
  }
  return changed;
}

/** Whether an element is a value or an object may depend on this. */
function formOf(tree: XmlTree, element: number): 'blank' | 'text' | 'text and attributes' {
  if (tree.subtreeEnd[element] > element + 1 || tree.textOf(element).trim() === '') return 'blank';
  return tree.firstAttribute[element] === tree.firstAttribute[element + 1] ? 'text' : 'text and attributes';
}

/** What an element says, as it is written: by the names of its attributes, and its text by its own. */
function valuesOf(tree: XmlTree, element: number): Map<string, string> {
  const values = new Map<string, string>();
  const add = (name: string, start: number, end: number): void =>
    void values.set(name, `${values.get(name) ?? ''}<${tree.narrowSource.slice(start, end)}`);
  for (let attribute = tree.firstAttribute[element]; attribute < tree.firstAttribute[element + 1]; attribute++)
    add(tree.attributeName(attribute), tree.valueStart[attribute], tree.valueEnd[attribute]);
  if (formOf(tree, element) !== 'blank') add(tree.name(element), tree.startTagEnd[element], tree.endTagStart[element]);
  return values;
}
