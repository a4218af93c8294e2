// Binds a changed tree by reading only the change and the founders. A new loader reads them, so shapes and inferred
// classes come out as from a whole pass. The long tables of the old binding are edited in place.
import { resized } from '../../base/cells.js';
import type { EClass, EStructuralFeature } from '../../model/metamodel.js';
import { openAt } from '../../xml/edit/tags.js';
import { startsIn, type TreeChange } from '../../xml/edit/tree-change.js';
import { DOCUMENT, NONE } from '../../xml/xml-tree.js';
import { MOST_PROBLEMS } from '../diagnostic.js';
import { GuessMemory } from '../load/guess-memory.js';
import type { Binding, Surroundings } from '../load/binding.js';
import { Loader } from '../load/loader.js';
import type { ReferenceList } from '../load/reference-list.js';
import { Handling, Role, type Shape } from '../load/shape.js';
import { Founders } from './founders.js';

/** With more founders than this share of the elements, a whole pass is quicker. */
const LARGEST_SHARE = 1 / 4;
const FEW_FOUNDERS = 1000;
/** Of shapes times names, and of features that references ever had. */
const LARGEST_TABLE = 2 ** 22;
const MOST_FEATURES = 4096;

export interface Rebinding {
  readonly binding: Binding;
  readonly founders: Founders;
  /** It may take in more elements than the scanner's did. */
  readonly change: TreeChange;
  /** The ordinals of the references that were replaced, and how many there are in their place. */
  readonly references: { readonly from: number; readonly to: number; readonly count: number };
  /** The objects that had those references. */
  readonly oldOwners: readonly number[];
  /** The other elements that have an ID which one in the change has too. */
  readonly namesakes: ReadonlySet<number>;
}

/** The old binding is spoilt. Undefined if it takes a whole pass. */
export function rebind(
  old: Binding,
  scanned: TreeChange,
  surroundings: Surroundings,
  known: Founders | undefined,
): Rebinding | undefined {
  const { tree } = scanned;
  const isTooVaried =
    old.shapes.length * tree.names.length > LARGEST_TABLE || old.references.features.length > MOST_FEATURES;
  if (isTooVaried || old.problems.length >= MOST_PROBLEMS) return undefined;
  // One that was loaded before it was opened remembers no guesses. A dialect may know references by their form instead.
  const isGuessed = ({ content }: Shape): boolean =>
    content.attributes.some((slot) => slot?.handling === Handling.Guess);
  if (old.guesses?.isCluttered || ((!old.guesses || old.dialect?.referenceForm) && old.shapes.some(isGuessed)))
    return undefined;
  const heirs = [...scanned.heirs].map(([before, heir]) => ({ heir, shape: old.shapes[old.shapeIndex[before]] }));
  const shapeIndex = resized(old.shapeIndex, scanned.first, scanned.oldEnd, scanned.end - scanned.first);

  // The meaning of these depends on their text, or on what else they hold.
  const readsContent = (element: number): boolean =>
    !holdsObjects(old.shapes[shapeIndex[element]]) || tree.attribute(element, 'href') !== NONE;
  const outermost = openAt(tree, scanned.span.start).find(readsContent);
  let change = outermost === undefined ? scanned : scanned.including(outermost);

  for (;;) {
    const most = Math.max(tree.elementCount * LARGEST_SHARE, FEW_FOUNDERS);
    const founders = Founders.after(change, known, old, shapeIndex, most);
    if (!founders) return undefined;
    const elements = [DOCUMENT, ...founders.elements];
    const before = elements.map((element) => shapeIndex[element]);
    const loader = new Loader(tree, surroundings, { shapeIndex, expected: elements.length });
    loader.readOnly(founders.elements, change);
    const now = elements.map((element) => shapeIndex[element]);
    const shapeOf = (element: number): Shape => loader.shapes[shapeIndex[element]];

    const { first, end } = change;
    const unlike = heirs.find(
      ({ heir, shape }) => tree.subtreeEnd[heir] > end && !(holdsObjects(shape) && readsAlike(shape, shapeOf(heir))),
    );
    if (unlike) {
      elements.forEach((element, index) => (shapeIndex[element] = before[index]));
      change = change.including(unlike.heir);
      continue;
    }

    const renumbering = new Int32Array(old.shapes.length).map((_, index) => index);
    for (const [index, element] of elements.entries()) {
      if (element >= first && element < end) continue;
      if (!isAlike(old.shapes[before[index]], shapeOf(element))) return undefined;
      renumbering[before[index]] = now[index];
    }
    if (renumbering.some((index, was) => index !== was)) {
      for (let element = 0; element < shapeIndex.length; element++)
        shapeIndex[element] = renumbering[shapeIndex[element]];
      elements.forEach((element, index) => (shapeIndex[element] = now[index]));
    }
    return finish(old, loader, change, founders);
  }
}

function finish(old: Binding, loader: Loader, change: TreeChange, founders: Founders): Rebinding | undefined {
  const { xmiIds, attributeIds, references } = old;
  const replaced = [xmiIds.replace(change, loader.xmiIds), attributeIds.replace(change, loader.attributeIds)];
  const ids = new Set(replaced.flatMap(({ ids }) => [...ids]));
  // An ID in an `xmi:Extension` counts only if no other object has it.
  if (old.hasExtensionIds && !replaced[0].areSame) return undefined;
  const guesses = old.guesses ?? new GuessMemory();
  guesses.follow(
    change,
    replaced.flatMap(({ hashes }) => hashes),
  );
  const namesakes = new Set(
    [...xmiIds.holdersOf(ids), ...attributeIds.holdersOf(ids)].filter(
      (each) => each < change.first || each >= change.end,
    ),
  );
  const part = loader.finish(xmiIds, attributeIds, guesses);
  const isOtherPackage = [...part.types.packages].some(
    ([namespace, found]) =>
      old.types.packages.has(namespace) && old.types.packages.get(namespace)?.ePackage !== found?.ePackage,
  );
  const features = matchFeatures(references, part.references, change, founders.elements);
  if (isOtherPackage || part.hasExtensionIds || guesses.hasTurned || !features) return undefined;

  const [from, to] = references.ordinalsIn(change.oldSpan);
  const oldOwners = Array.from({ length: to - from }, (_, index) => change.moved(references.owner(from + index)));
  const count = references.replace(change, part.references, features);
  const problems = [
    ...old.problems.filter(({ start }) => start < change.oldSpan.start),
    ...part.problems.filter(({ start }) => startsIn(change.span, start)),
    ...old.problems.filter(({ start }) => start >= change.oldSpan.end).map((problem) => change.movedSpan(problem)),
  ];
  if (problems.length >= MOST_PROBLEMS) return undefined;
  return {
    binding: { ...part, references, problems, hasExtensionIds: old.hasExtensionIds },
    change,
    references: { from, to, count },
    oldOwners,
    namesakes,
    founders,
  };
}

/**
 * For each feature number of the old list, the new loader's feature. Undefined if a founder outside the change has
 * other references than it had.
 */
function matchFeatures(
  old: ReferenceList,
  part: ReferenceList,
  { tree, first, end, growth }: TreeChange,
  founders: readonly number[],
): (EStructuralFeature | undefined)[] | undefined {
  const features = old.features.map((): EStructuralFeature | undefined => undefined);
  for (const element of founders) {
    if (element >= first && element < end) continue;
    const [oldElement, oldStart] =
      element < first ? [element, tree.start[element]] : [element - growth.elements, tree.start[element] - growth.text];
    for (let was = old.firstFrom(oldStart), now = part.firstFrom(tree.start[element]); ; was++, now++) {
      const had = was < old.count && old.element(was) === oldElement;
      if (had !== (now < part.count && part.element(now) === element)) return undefined;
      if (!had) break;
      if (old.start(was) - oldStart !== part.start(now) - tree.start[element]) return undefined;
      features[old.featureNumber(was)] = part.features[part.featureNumber(now)];
    }
  }
  return features;
}

function holdsObjects({ role }: Shape): boolean {
  return role === Role.Object || role === Role.Wrapper;
}

/** Each loader infers classes of its own. */
function isSameClass(one: EClass | undefined, other: EClass | undefined): boolean {
  if (!one?.inferred || !other?.inferred) return one === other;
  return one.name === other.name && one.ePackage.nsURI === other.ePackage.nsURI;
}

function isAlike(one: Shape, other: Shape): boolean {
  return one.role === other.role && isSameClass(one.eClass, other.eClass);
}

/** Whether the children of both mean the same. */
function readsAlike(one: Shape, other: Shape): boolean {
  const prefixesOf = ({ scope }: Shape): string => JSON.stringify([...scope.prefixes]);
  return (
    isAlike(one, other) &&
    isSameClass(one.content.eClass, other.content.eClass) &&
    prefixesOf(one) === prefixesOf(other)
  );
}
