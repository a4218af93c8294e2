// What differs between two versions of a document, object by object.
import { groupBy } from '../../base/groups.js';
import { areEqual } from '../../base/order.js';
import { Special } from '../../resource/load/namespace-scope.js';
import { Role } from '../../resource/load/shape.js';
import { DOCUMENT, NONE, type Span } from '../../xml/xml-tree.js';
import type { Matching } from '../matching.js';
import { placedIn } from '../merge/order.js';
import type { Version } from '../version.js';
import { Targets, UNCHANGED_DOCUMENTS, type OtherDocuments } from './targets.js';
import { isValueElement, valuesOf, type Value } from './values.js';

/** `old` and `current` are elements of the two versions, or NONE in the one that lacks the object. */
export type Difference = { readonly old: number; readonly current: number } & (
  | { readonly kind: 'added' | 'removed' | 'moved' | 'reordered' }
  | { readonly kind: 'changed'; readonly feature: string; readonly before: Value[]; readonly after: Value[] }
);

/** In the order of the later version. An added or removed object stands for all that is in it. */
export function differencesOf(matching: Matching, others: OtherDocuments = UNCHANGED_DOCUMENTS): Difference[] {
  const all = new Differ(matching, others).run();
  const { after } = matching;
  const isStamp = (each: Difference): boolean =>
    each.kind === 'changed' &&
    !!after.document.dialect?.stamps?.test(`${after.classNameOf(each.current)}.${each.feature}`);
  return all.every(isStamp) ? all : all.filter((each) => !isStamp(each));
}

/** The object around an element, or DOCUMENT. */
export function containerOf({ tree, document }: Version, element: number): number {
  let at = tree.parent[element];
  while (at !== DOCUMENT && document.shapeOf(at).role === Role.Wrapper) at = tree.parent[at];
  return at;
}

/** The name of the feature that holds an object. Empty for a root. */
export function featureOf(version: Version, element: number): string {
  const { feature } = version.document.shapeOf(element);
  return feature?.name ?? (containerOf(version, element) === DOCUMENT ? '' : version.tree.name(element));
}

/** The objects directly in an element. What a tool keeps in `xmi:Extension` counts too. */
function childrenOf(version: Version, element: number): number[] {
  return version.tree.children(element).flatMap((child) => {
    if (version.document.shapeOf(child).role === Role.Wrapper) return childrenOf(version, child);
    return isValueElement(version, child) ? [] : child;
  });
}

function isObject(version: Version, element: number): boolean {
  return (
    element !== NONE && !isValueElement(version, element) && version.document.shapeOf(element).role !== Role.Wrapper
  );
}

/** The parts of an element that hold its own values. */
function ownSpans(version: Version, element: number): Span[] {
  const { tree } = version;
  const valued = tree.children(element).filter((child) => isValueElement(version, child));
  const end = tree.subtreeEnd[element] === element + 1 || version.hasText(element) ? tree.end : tree.startTagEnd;
  return [
    { start: tree.start[element], end: end[element] },
    ...valued.map((child) => ({ start: tree.start[child], end: tree.end[child] })),
  ];
}

const word = (text: string): Value[] => [{ key: text, text, ordinal: NONE, isWord: true }];

class Differ {
  readonly #matching: Matching;
  readonly #oldTargets: Targets;
  readonly #currentTargets: Targets;
  readonly #found: Difference[] = [];
  readonly #reordered = new Set<number>();
  readonly #changedNamespaces = new Set<string>();

  constructor(matching: Matching, others: OtherDocuments) {
    this.#matching = matching;
    this.#oldTargets = new Targets(matching, matching.before, others);
    this.#currentTargets = new Targets(matching, matching.after, others);
  }

  run(): Difference[] {
    const { before, after } = this.#matching;
    this.#compareChildren(DOCUMENT, DOCUMENT);
    for (let current = DOCUMENT + 1; current < after.tree.elementCount; current++) {
      if (!isObject(after, current)) continue;
      const old = this.#oldOf(current);
      const container = this.#oldOf(containerOf(after, current));
      if (old === NONE) {
        if (container !== NONE) this.#found.push({ kind: 'added', old, current });
        continue;
      }
      const isInOtherFeature =
        !after.document.dialect?.tagsAreClasses && featureOf(before, old) !== featureOf(after, current);
      if (container !== containerOf(before, old) || isInOtherFeature) this.#found.push({ kind: 'moved', old, current });
      else if (this.#reordered.has(current)) this.#found.push({ kind: 'reordered', old, current });
      this.#compareClasses(old, current);
      this.#compareValues(old, current);
      this.#compareChildren(old, current);
    }
    return this.#found;
  }

  #oldOf(current: number): number {
    const old = this.#matching.backward[current];
    return current === DOCUMENT || isObject(this.#matching.before, old) ? old : NONE;
  }

  #compareChildren(oldParent: number, parent: number): void {
    const { before, after, forward } = this.#matching;
    const olds = childrenOf(before, oldParent);
    for (const old of olds)
      if (!isObject(after, forward[old])) this.#found.push({ kind: 'removed', old, current: NONE });
    const [earlier, later] = [olds.map((old) => forward[old]), childrenOf(after, parent)];
    if (areEqual(earlier, later)) return;
    // Several features share the order of the feature map that holds them.
    const listOf = (child: number): string => after.document.shapeOf(child).holder?.name ?? featureOf(after, child);
    const stayed = new Set(earlier);
    for (const list of groupBy(later, (child) => (stayed.has(child) ? listOf(child) : undefined)).values())
      for (const child of placedIn(earlier, list)) this.#reordered.add(child);
  }

  /** A namespace that has changed is told once, at the first object that is in it. */
  #compareClasses(old: number, current: number): void {
    const { before, after } = this.#matching;
    const [was, is] = [before.document.shapeOf(old).eClass, after.document.shapeOf(current).eClass];
    const isNamedByFeature = (version: Version, element: number): boolean =>
      !version.document.dialect?.tagsAreClasses &&
      !!version.document.shapeOf(element).eClass?.inferred &&
      containerOf(version, element) !== DOCUMENT &&
      version.document.specialAttribute(element, Special.Type) === NONE;
    const [wasUntold, isUntold] = [isNamedByFeature(before, old), isNamedByFeature(after, current)];
    if (!was || !is || (wasUntold && isUntold)) return;
    const [from, to] = [was.ePackage.nsURI, is.ePackage.nsURI];
    if (was.name !== is.name) {
      const types = { before: wasUntold ? [] : word(was.name), after: isUntold ? [] : word(is.name) };
      this.#found.push({
        kind: 'changed',
        old,
        current,
        feature: wasUntold || isUntold ? 'xsi:type' : 'class',
        ...types,
      });
    } else if (from !== to && !this.#changedNamespaces.has(`${from} ${to}`)) {
      this.#changedNamespaces.add(`${from} ${to}`);
      this.#found.push({ kind: 'changed', old, current, feature: 'namespace', before: word(from), after: word(to) });
    }
  }

  #compareValues(old: number, current: number): void {
    const { before, after } = this.#matching;
    const [oldSpans, spans] = [ownSpans(before, old), ownSpans(after, current)];
    const isSameText = areEqual(
      oldSpans.map((span) => before.slice(span)),
      spans.map((span) => after.slice(span)),
    );
    if (isSameText && !spans.some((span) => this.#currentTargets.mayHaveShifted(span))) return;
    const olds = valuesOf(before, old, this.#oldTargets.keyOf);
    const currents = valuesOf(after, current, this.#currentTargets.keyOf);
    for (const feature of new Set([...currents.keys(), ...olds.keys()])) {
      const [was, is] = [olds.get(feature) ?? [], currents.get(feature) ?? []];
      if (!areSame(was, is)) this.#found.push({ kind: 'changed', old, current, feature, before: was, after: is });
    }
  }
}

/** Without a metamodel, only one version may take a word for a reference. So equal text counts too, but for paths. */
function areSame(olds: readonly Value[], currents: readonly Value[]): boolean {
  const [oldKeys, keys] = [olds, currents].map((values) => values.map(({ key }) => key));
  if (areEqual(oldKeys, keys)) return true;
  const [hadReferences, hasReferences] = [olds, currents].map((values) =>
    values.some(({ ordinal }) => ordinal !== NONE),
  );
  const [oldText, text] = [olds, currents].map((values) => values.map((value) => value.text).join(' '));
  if (hadReferences !== hasReferences) return oldText === text && text !== '';
  return hasReferences && oldText === text && !/(^|[ #])\//.test(text);
}
