import { startsIn, type TreeChange } from '../../xml/edit/tree-change.js';
import { DOCUMENT, ROOT } from '../../xml/xml-tree.js';
import { IGNORED, type Binding } from '../load/binding.js';

const NEW = 0;
const SEEN = 1;

/** So many elements of earlier changes are read again before it pays to search anew. */
const MOST_LEFT_OVER = 300;

/**
 * The elements that the loader learns something from: the first of each shape, and the first to use an attribute,
 * feature or type. Others only repeat these.
 */
export class Founders {
  private constructor(
    /** In order: the founders, the elements of each change since they were searched for, and the ancestors of all. */
    readonly elements: readonly number[],
    /** Those that the search found. If one is replaced, the next of its kind is unknown. */
    private readonly found: readonly number[],
  ) {}

  /** `shapeIndex` must have been moved to fit the new tree. Undefined if there are more than `most`. */
  static after(
    change: TreeChange,
    known: Founders | undefined,
    old: Binding,
    shapeIndex: Int32Array,
    most: number,
  ): Founders | undefined {
    const { tree, first, end, oldEnd } = change;
    const isReplaced = (element: number): boolean => element >= first && element < oldEnd;
    const moved = (elements: readonly number[]): number[] =>
      elements.filter((element) => !isReplaced(element)).map((element) => change.moved(element));
    const isKept =
      known && !known.found.some(isReplaced) && known.elements.length < 2 * known.found.length + MOST_LEFT_OVER;
    const found = isKept ? moved(known.found) : search(old, shapeIndex, change, most);
    if (!found || end - first > most) return undefined;
    const changed = Array.from({ length: end - first }, (_, index) => first + index);
    const all = new Set<number>();
    for (const element of [ROOT, ...(isKept ? moved(known.elements) : found), ...changed])
      for (let at = element; at !== DOCUMENT && !all.has(at); at = tree.parent[at]) all.add(at);
    return new Founders([...Int32Array.from(all).sort()], found);
  }
}

/** The founders among the elements outside the change. */
function search(old: Binding, shapeIndex: Int32Array, change: TreeChange, most: number): number[] | undefined {
  const { tree, first, end } = change;
  const founders = new Set<number>();
  const add = (element: number): void => void founders.add(element);

  const { shapes } = old;
  const { firstAttribute, attributeNameId, nameId, parent } = tree;
  const width = tree.names.length;
  const attributes = new Uint8Array(shapes.length * width);
  const ignored = new Uint8Array(shapes.length * width);
  const isKnown = new Uint8Array(shapes.length);
  const searchIn = (from: number, to: number): void => {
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
        attributes[row + name] = SEEN;
        add(element);
      }
    }
  };
  searchIn(ROOT, first);
  searchIn(end, tree.elementCount);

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
  return founders.size <= most ? [...founders] : undefined;
}
