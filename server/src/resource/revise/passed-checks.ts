import { resized } from '../../base/cells.js';
import { openAt } from '../../xml/edit/tags.js';
import { DOCUMENT } from '../../xml/xml-tree.js';
import type { LoadedDocument } from '../loaded-document.js';
import type { Rebinding } from './rebind.js';

/** The checks of an element, as bits. Each may read the element, its children and theirs. */
export enum ElementCheck {
  Values = 1,
  Children = 2,
}

/** How a sound reference finds its target, which says what could turn it. */
enum Route {
  Unchecked,
  Id,
  Indexes,
  Names,
  Abroad,
}

/** A reference's cell holds its target above `RETURNED`, and that above its route. */
const ROUTE = 7;
const RETURNED = 8;
const TARGET_SHIFT = 4;
const MOST_ANSWERS = 10_000;
const BY_INDEXES = /^\/\d*(?:\/@[^/[\]]+)*$/;
const KEY_NAME = /[[,]([^=[\],]+)=/g;
/** What a step by name reads. */
const NAMING = /^(?:name|source|ecore.*)$/;
/** The attributes that decide an element's shape, under any prefix. */
const SHAPING = /^(?:href|xmlns(?::.*)?|.*:(?:type|nil|idref|\w*[sS]chemaLocation))$/;

/**
 * Which elements and references of an open document were found sound, so that checks may skip them. An edit takes the
 * marks off all that it could affect. What has a problem never gets one, so each problem is found and worded afresh.
 */
export class PassedChecks {
  farReads = 0;
  #elements: Int32Array;
  #references: Int32Array;
  /** The attributes that sound paths use as keys. */
  readonly #keyNames = new Set<string>();
  readonly #answers = new Map<string, unknown>();

  constructor({ tree, referenceList }: LoadedDocument) {
    this.#elements = new Int32Array(tree.elementCount);
    this.#references = new Int32Array(referenceList.count);
  }

  hasElement(element: number, check: ElementCheck): boolean {
    return (this.#elements[element] & check) !== 0;
  }

  noteElement(element: number, check: ElementCheck): void {
    this.#elements[element] |= check;
  }

  /** For a check that reads more than `ElementCheck` allows. Its element then gets no mark. */
  noteFarRead(): void {
    this.farReads++;
  }

  hasReference(ordinal: number): boolean {
    return this.#references[ordinal] !== Route.Unchecked;
  }

  /** Its target lies in another document. */
  noteAbroad(ordinal: number): void {
    this.#references[ordinal] = Route.Abroad;
  }

  noteById(ordinal: number, target: number): void {
    this.#references[ordinal] = (target << TARGET_SHIFT) | Route.Id;
  }

  noteByIndexes(ordinal: number, target: number): void {
    this.#references[ordinal] = (target << TARGET_SHIFT) | Route.Indexes;
  }

  noteByPath(ordinal: number, target: number, path: string, document: LoadedDocument): void {
    if (!followsNesting(document, path, target)) return;
    const isByIndexes = BY_INDEXES.test(path);
    if (!isByIndexes) for (const [, name] of path.matchAll(KEY_NAME)) this.#keyNames.add(name);
    this.#references[ordinal] = (target << TARGET_SHIFT) | (isByIndexes ? Route.Indexes : Route.Names);
  }

  /** Works something out that depends on another document alone, once for all versions of this one. */
  recall<T>(document: LoadedDocument, home: LoadedDocument, question: string, answer: () => T): T {
    if (home === document) return answer();
    const key = `${home.uri.toString()} ${question}`;
    if (this.#answers.has(key)) return this.#answers.get(key) as T;
    const found = answer();
    if (this.#answers.size >= MOST_ANSWERS) this.#answers.clear();
    if (!hasLookedInto(home, document)) this.#answers.set(key, found);
    return found;
  }

  /** Whether its target refers back to its owner. */
  isReturned(ordinal: number): boolean {
    return (this.#references[ordinal] & RETURNED) !== 0;
  }

  noteReturned(ordinal: number): void {
    if (this.hasReference(ordinal)) this.#references[ordinal] |= RETURNED;
  }

  follow(rebinding: Rebinding): void {
    const {
      change,
      references: { from, to, count },
    } = rebinding;
    const { tree, first, end, oldEnd } = change;
    this.#elements = resized(this.#elements, first, oldEnd, end - first).fill(0, first, end);
    for (const ancestor of [DOCUMENT, ...openAt(tree, change.span.start)]) this.#elements[ancestor] = 0;
    this.#references = resized(this.#references, from, to, count).fill(Route.Unchecked, from, from + count);
    this.#unmarkTurned(rebinding);
    this.#unmarkUnreturned(rebinding);
  }

  /** Takes the marks off the references that may lead elsewhere now, and moves the targets of the others. */
  #unmarkTurned({ change, binding, namesakes }: Rebinding): void {
    const { tree, first, oldEnd, container, changedNames, growth } = change;
    const features = binding.shapes.flatMap(({ feature }) => feature ?? []);
    const changed = [...(changedNames ?? [])];
    // A containment may be written as a list of references.
    const isReshaped =
      !changedNames ||
      changed.some((name) => SHAPING.test(name)) ||
      [...features, ...binding.references.features].some((each) => each?.containment && changedNames.has(each.xmlName));
    const keys = binding.shapes.flatMap(({ content }) =>
      changed.map((name) => content.attributes[tree.idOfName(name)]?.feature.name ?? name),
    );
    const isRenamed = isReshaped || keys.some((name) => NAMING.test(name) || this.#keyNames.has(name));
    // A key may stand in a child of its object.
    const outer = Math.max(tree.parent[container], DOCUMENT);
    const isBelow = (ancestor: number, element: number): boolean =>
      element > ancestor && element < tree.subtreeEnd[ancestor];

    const cells = this.#references;
    for (let ordinal = 0; ordinal < cells.length; ordinal++) {
      const route: Route = cells[ordinal] & ROUTE;
      if (route === Route.Unchecked || route === Route.Abroad) continue;
      let target = cells[ordinal] >> TARGET_SHIFT;
      const isReplaced = target >= first && target < oldEnd;
      if (target >= oldEnd) {
        target += growth.elements;
        cells[ordinal] += growth.elements << TARGET_SHIFT;
      }
      const mayHaveTurned =
        route === Route.Id
          ? isReplaced || (namesakes.size > 0 && namesakes.has(target))
          : route === Route.Indexes
            ? isReshaped && (isReplaced || isBelow(container, target))
            : isRenamed && (isReplaced || isBelow(outer, target));
      if (mayHaveTurned) cells[ordinal] = Route.Unchecked;
    }
  }

  /** An object whose references are in doubt may no longer return those that lead to it. */
  #unmarkUnreturned({ binding: { references }, oldOwners }: Rebinding): void {
    const isPaired = references.features.map((feature) => feature?.eOpposite !== undefined);
    if (!isPaired.includes(true)) return;
    const cells = this.#references;
    const doubted = new Set(oldOwners);
    for (let ordinal = 0; ordinal < cells.length; ordinal++) {
      if (cells[ordinal] === Route.Unchecked && isPaired[references.featureNumber(ordinal)])
        doubted.add(references.owner(ordinal));
    }
    for (let ordinal = 0; ordinal < cells.length; ordinal++) {
      if (this.isReturned(ordinal) && doubted.has(cells[ordinal] >> TARGET_SHIFT)) cells[ordinal] &= ~RETURNED;
    }
  }
}

/** Whether a path in `home` may have gone on into the document. */
export function hasLookedInto(home: LoadedDocument, { uri }: LoadedDocument): boolean {
  for (const location of home.links.locations.values()) if (location.uri.equals(uri)) return true;
  return false;
}

/** Whether each step leads from an element to its child. Other steps follow references or IDs, which may lead anywhere. */
function followsNesting(document: LoadedDocument, path: string, target: number): boolean {
  const { parent } = document.tree;
  let element = target;
  let end = path.length;
  for (let slash; (slash = path.lastIndexOf('/', end - 1)) > 0; end = slash, element = parent[element]) {
    const feature = element > DOCUMENT ? document.shapeOf(element).feature : undefined;
    if (!feature) return false;
    const isByFeature = path[slash + 1] === '@';
    if (isByFeature ? !path.startsWith(feature.name, slash + 2) : document.dialect?.idInStep) return false;
  }
  return path[1] !== '?' && element >= DOCUMENT && !document.shapeOf(element).feature;
}
