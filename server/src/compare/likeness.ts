// How alike two elements are that have neither an ID nor a name in common.
import { distance } from 'fastest-levenshtein';
import { groupBy, memoize, memoizeWeakly, numbering } from '../base/groups.js';
import { Special } from '../resource/load/namespace-scope.js';
import { NONE } from '../xml/xml-tree.js';
import type { Matching } from './matching.js';
import type { Version } from './version.js';

export interface Likeness {
  /** The share of their attributes, children and referrers that they have in common, from 0 to 1. */
  readonly score: number;
  /** Whether they share what strangers seldom do: a child, a referrer, a value that works as an ID, or most of a name. */
  readonly isTelling: boolean;
  /** In how many attributes and children they differ. */
  readonly differences: number;
}

const LONGEST_COMPARED_NAME = 200;
/** Fewer values may all differ by chance. */
const FEWEST_IDS = 5;
/** The first character of a trait says its kind. A detail is an attribute of a child. */
const [ATTRIBUTE, CHILD, DETAIL, REFERRER] = ['@', '<', '.', '>'];

/** Describes elements by their content. References count by their targets, as far as those are paired when it is made. */
export class Contents {
  readonly #numberOf = numbering<string>();
  readonly #signatures = memoize<Version, Map<number, number>>(() => new Map());
  readonly #traits = memoize((version: Version) => memoize((element: number) => this.#traitsOf(version, element)));
  readonly #targetNames = memoize((version: Version) => memoize((target: number) => this.#nameOf(version, target)));

  constructor(private readonly matching: Matching) {}

  /** Equal for elements whose attributes, text and children are equal, however they are laid out. */
  signatureOf(version: Version, element: number): number {
    const { tree } = version;
    const signatures = this.#signatures(version);
    for (let each = tree.subtreeEnd[element] - 1; !signatures.has(element); each--) {
      if (signatures.has(each)) continue;
      const children = tree.children(each).map((child) => `${tree.name(child)} ${signatures.get(child)}`);
      const content = [version.classNameOf(each), ...this.#valuesOf(version, each).sort(), ...children].join('\x01');
      signatures.set(each, this.#numberOf(content));
    }
    return signatures.get(element) as number;
  }

  compare(old: number, current: number): Likeness {
    const { before, after } = this.matching;
    const [olds, currents] = [this.#traits(before)(old), this.#traits(after)(current)];
    const shared = [...olds].filter((trait) => currents.has(trait));
    const isRenamed = areAlike(before.keyOf(old), after.keyOf(current));
    const missing = (from: Set<string>, to: Set<string>): number =>
      [...from].filter((trait) => (trait[0] === ATTRIBUTE || trait[0] === CHILD) && !to.has(trait)).length;
    return {
      score: (2 * (shared.length + Number(isRenamed))) / (olds.size + currents.size || 1),
      isTelling: isRenamed || shared.some((trait) => isRare(before, trait)),
      differences: Math.max(missing(olds, currents), missing(currents, olds)),
    };
  }

  #traitsOf(version: Version, element: number): Set<string> {
    const { tree, references } = version;
    const traits = new Set(this.#valuesOf(version, element));
    for (const child of tree.children(element)) {
      const name = version.idOf(child) ?? version.keyOf(child);
      const tag = tree.name(child);
      // A child without a name, such as a bound or a style, says no more than attributes do.
      if (name !== undefined) traits.add(`${CHILD}${name} ${tag}`);
      else traits.add(`${ATTRIBUTE}${this.signatureOf(version, child)} ${tag}`);
      if (name === undefined && tree.firstAttribute[child + 1] - tree.firstAttribute[child] > 1)
        for (const value of this.#valuesOf(version, child)) traits.add(`${DETAIL}${value} ${tag}`);
    }
    for (const ordinal of referencesTo(version).get(element) ?? []) {
      const owner = references.owner(ordinal);
      if (!this.matching.isPaired(version, owner)) continue;
      const feature = references.features[references.featureNumber(ordinal)]?.name;
      traits.add(`${REFERRER}${this.matching.nameOf(version, owner)} ${feature}`);
    }
    return traits;
  }

  #valuesOf(version: Version, element: number, nameOf = this.#targetNames(version)): string[] {
    const { tree, document } = version;
    const { scope } = document.shapeOf(element);
    const values: string[] = [];
    for (let attribute = tree.firstAttribute[element]; attribute < tree.firstAttribute[element + 1]; attribute++) {
      const special = scope.special(tree.attributeNameId[attribute]);
      if (special === Special.Type || special === Special.Namespace) continue;
      const meaning = version.meaningOf(tree.valueSpan(attribute), nameOf);
      values.push(`${ATTRIBUTE}${tree.attributeName(attribute)}=${meaning}`);
    }
    const text = version.meaningOfText(element, nameOf);
    return text === '' ? values : [...values, `${ATTRIBUTE}=${text}`];
  }

  /** A target that is not paired yet goes by its own values. */
  #nameOf(version: Version, target: number): string | number {
    if (this.matching.isPaired(version, target)) return this.matching.nameOf(version, target);
    return this.#valuesOf(version, target, () => '').join('\x02');
  }
}

export const referencesTo = memoizeWeakly((version: Version) =>
  groupBy(new Array(version.references.count).keys(), (ordinal) => {
    const target = version.targetOf(ordinal);
    return target === NONE ? undefined : target;
  }),
);

export function isReferredTo(version: Version, element: number): boolean {
  return referencesTo(version).has(element);
}

/** Whether an attribute has another value in each element, of which there are several. */
const worksAsId = memoizeWeakly(({ tree }: Version) =>
  memoize((name: string): boolean => {
    const nameId = tree.idOfName(name);
    const values = new Set<string>();
    for (let at = tree.attributeNameId.indexOf(nameId); at >= 0; at = tree.attributeNameId.indexOf(nameId, at + 1)) {
      const count = values.size;
      if (values.add(tree.value(at)).size === count) return false;
    }
    return values.size >= FEWEST_IDS;
  }),
);

function isRare(version: Version, trait: string): boolean {
  if (trait[0] !== ATTRIBUTE) return trait[0] !== DETAIL;
  const equals = trait.indexOf('=');
  return equals > 1 && worksAsId(version)(trait.slice(1, equals));
}

/** Whether one name looks like an edit of the other. */
function areAlike(a: string | undefined, b: string | undefined): boolean {
  if (!a || !b || a === b) return false;
  const [shorter, longer] = [a, b].map((name) => name.toLowerCase()).sort((x, y) => x.length - y.length);
  if (shorter.length > 2 && longer.includes(shorter)) return true;
  return longer.length <= LONGEST_COMPARED_NAME && distance(shorter, longer) <= shorter.length / 4;
}
