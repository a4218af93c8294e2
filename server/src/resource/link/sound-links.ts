import type { EClass } from '../../model/metamodel.js';
import { NONE } from '../../xml/xml-tree.js';
import { unmetType } from '../load/type-problems.js';
import type { LoadedDocument } from '../loaded-document.js';
import { hasLookedInto, type PassedChecks } from '../revise/passed-checks.js';
import { IndexPaths } from './index-paths.js';
import { elementByPlainId, elementByPlainPath } from './plain-target.js';

/**
 * The fast path of checking links. It passes the references that plainly lead to an object of the right class, without
 * making an object for either. It may refuse a sound one; those that it refuses get the full treatment.
 */
export class SoundLinks {
  /** By document part: the documents that were found without a remark. */
  readonly #homes = new Map<string, LoadedDocument>();
  /** By feature number, the class that was last found to fit. */
  readonly #fitting: (EClass | undefined)[];
  readonly #passed: PassedChecks | undefined;
  #indexPaths: IndexPaths | undefined;

  constructor(private readonly document: LoadedDocument) {
    this.#fitting = document.referenceList.features.map(() => undefined);
    this.#passed = document.passedChecks;
  }

  trust(documentPart: string, home: LoadedDocument): void {
    this.#homes.set(documentPart, home);
  }

  has(ordinal: number): boolean {
    const passed = this.#passed;
    if (passed?.hasReference(ordinal)) return true;
    const document = this.document;
    const { referenceList: references, tree } = document;
    const start = references.start(ordinal);
    const hash = references.hash(ordinal);
    const fragmentStart = references.fragmentStart(ordinal);
    const home = hash > start ? this.#homes.get(tree.decodeRecurring(start, hash)) : document;
    if (!home || fragmentStart === NONE) return false;
    const end = references.end(ordinal);
    const byId = elementByPlainId(home, tree.narrowSource, fragmentStart, end);
    const isOwnPath = passed && byId === NONE && home === document;
    const byIndexes = isOwnPath ? (this.#indexPaths ??= new IndexPaths(document)).follow(fragmentStart, end) : NONE;
    let element = Math.max(byId, byIndexes);
    if (element === NONE) element = elementByPlainPath(home, tree.narrowSource, fragmentStart, end);
    const eClass = element === NONE ? undefined : home.shapeOf(element).eClass;
    if (!eClass) return false;
    const number = references.featureNumber(ordinal);
    if (this.#fitting[number] !== eClass && unmetType(references.features[number], eClass)) return false;
    this.#fitting[number] = eClass;
    if (!passed) return true;
    if (home !== document) {
      if (byId !== NONE || !hasLookedInto(home, document)) passed.noteAbroad(ordinal);
    } else if (byId !== NONE) passed.noteById(ordinal, element);
    else if (byIndexes !== NONE) passed.noteByIndexes(ordinal, element);
    else passed.noteByPath(ordinal, element, tree.decodeRecurring(fragmentStart, end), document);
    return true;
  }
}
