import { startsIn, type TreeChange } from '../../xml/edit/tree-change.js';
import { DOCUMENT, ROOT } from '../../xml/xml-tree.js';
import { IGNORED, type Binding } from '../load/loader.js';
import { Handling } from '../load/shape.js';

const NEW = 0;
const SEEN = 1;
const GUESSED = 2;

/**
 * The elements outside a change that the loader learns something from: the first of each shape, the first to use an
 * attribute, feature or type, and all whose values it guesses at. Others only repeat these. With their ancestors, in
 * order. `shapeIndex` must have been moved to fit the new tree. Undefined if there are more than `most`.
 */
export function foundersOf(
  old: Binding,
  shapeIndex: Int32Array,
  change: TreeChange,
  most: number,
): number[] | undefined {
  const { tree, first, end } = change;
  const founders = new Set<number>();
  const add = (element: number): void => {
    for (let at = element; at !== DOCUMENT && !founders.has(at); at = tree.parent[at]) founders.add(at);
  };
  add(ROOT);
  for (let element = first; element < end; element++) add(element);

  const { shapes } = old;
  const { firstAttribute, attributeNameId, nameId, parent } = tree;
  const width = tree.names.length;
  const attributes = new Uint8Array(shapes.length * width);
  const ignored = new Uint8Array(shapes.length * width);
  const isKnown = new Uint8Array(shapes.length);
  const search = (from: number, to: number): void => {
    for (let element = from; element < to && founders.size <= most; element++) {
      const shape = shapeIndex[element];
      if (isKnown[shape] === NEW) {
        // An element that is `xsi:nil` has the shape of all ignored ones, and yet its name is looked up.
        if (shape === IGNORED) {
          const isInChange = parent[element] >= first && parent[element] < end;
          const cell = (isInChange ? 0 : shapeIndex[parent[element]]) * width + nameId[element];
          if (ignored[cell] === NEW) add(element);
          ignored[cell] = SEEN;
          continue;
        }
        isKnown[shape] = SEEN;
        add(element);
      }
      const row = shape * width;
      for (let attribute = firstAttribute[element], last = firstAttribute[element + 1]; attribute < last; attribute++) {
        const name = attributeNameId[attribute];
        if (attributes[row + name] === SEEN) continue;
        attributes[row + name] = shapes[shape].content.attributes[name]?.handling === Handling.Guess ? GUESSED : SEEN;
        add(element);
      }
    }
  };
  search(ROOT, first);
  search(end, tree.elementCount);

  const { references } = old;
  const isUsed = new Uint8Array(references.features.length);
  const [removedFrom, removedTo] = references.ordinalsIn(change.oldSpan);
  for (let ordinal = 0; ordinal < references.count; ordinal++) {
    const number = references.featureNumber(ordinal);
    if (isUsed[number] === SEEN || (ordinal >= removedFrom && ordinal < removedTo)) continue;
    isUsed[number] = SEEN;
    add(change.moved(references.element(ordinal)));
  }
  const types = new Set<string>();
  for (const qualifier of references.qualifiers.values()) {
    if (startsIn(change.oldSpan, qualifier.start)) continue;
    const { start, end } = change.movedSpan(qualifier);
    if (types.size < types.add(tree.decodeRecurring(start, end)).size) add(tree.elementAt(start));
  }
  return founders.size <= most ? [...founders].sort((a, b) => a - b) : undefined;
}
