// Which object of an edited text is the one that stood at some place before. It would rather not know than guess.
import type { EObject } from '../model/e-object.js';
import { nameOf } from '../model/label.js';
import { Role } from '../resource/load/shape.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { groupBy } from '../base/groups.js';

export type Counterpart = EObject | 'removed' | 'unknown';

type Mark = (document: LoadedDocument, object: EObject) => string | undefined;

const startTagOf = ({ tree }: LoadedDocument, { element }: EObject): string =>
  tree.text.slice(tree.start[element], tree.startTagEnd[element]).replace(/\s*\/?>$/, '');

/** What tells an object from its siblings, the most certain first. */
const MARKS: readonly Mark[] = [
  ({ navigator }, object) => navigator.view.idOf(object),
  ({ tree }, { element }) => tree.text.slice(tree.start[element], tree.end[element]),
  startTagOf,
  (_, object) => nameOf(object),
];

export class Counterparts {
  readonly #before: LoadedDocument;
  readonly #now: LoadedDocument;
  readonly #found = new Map<EObject, Counterpart>();

  constructor(before: LoadedDocument, now: LoadedDocument) {
    this.#before = before;
    this.#now = now;
  }

  /** For objects that each hold the next, from a root down. */
  along(path: readonly EObject[]): Counterpart[] {
    const counterparts: Counterpart[] = [];
    for (const object of path) {
      const container = counterparts.at(-1);
      if (typeof container === 'string')
        this.#found.set(object, this.#found.get(object) ?? this.#outside(object, container));
      else if (!this.#found.has(object)) this.#align(object, container);
      counterparts.push(this.#found.get(object) ?? 'unknown');
    }
    return counterparts;
  }

  /** Pairs the object's list with the same list of the container's counterpart. */
  #align(object: EObject, container: EObject | undefined): void {
    const isSibling = (other: EObject): boolean => other.eContainingFeature?.name === object.eContainingFeature?.name;
    const old = (object.eContainer?.eContents ?? this.#before.roots).filter(isSibling);
    const current = (container?.eContents ?? this.#now.roots).filter(isSibling);
    const taken = new Set<EObject>();
    for (const mark of MARKS) {
      const olds = groupBy(
        old.filter((each) => !this.#found.has(each)),
        (each) => mark(this.#before, each),
      );
      const news = groupBy(
        current.filter((each) => !taken.has(each)),
        (each) => mark(this.#now, each),
      );
      for (const [key, alike] of olds) {
        const others = news.get(key);
        if (others?.length !== alike.length) continue;
        alike.forEach((each, index) => this.#found.set(each, others[index]));
        for (const other of others) taken.add(other);
      }
    }
    // What is left was edited, added or removed.
    const [lost, gained] = [old.filter((each) => !this.#found.has(each)), current.filter((each) => !taken.has(each))];
    const positions = new Map([...old.entries(), ...current.entries()].map(([position, each]) => [each, position]));
    lost.forEach((each, index) => {
      const isEdited = lost.length === gained.length && positions.get(each) === positions.get(gained[index]);
      this.#found.set(
        each,
        isEdited ? gained[index] : this.#outside(each, gained.length === 0 ? 'removed' : 'unknown'),
      );
    });
  }

  /** An object that has left its list may have been pasted into another. */
  #outside(object: EObject, otherwise: 'removed' | 'unknown'): Counterpart {
    if (otherwise === 'unknown') return otherwise;
    const tag = startTagOf(this.#before, object);
    const [before, now] = [this.#before, this.#now].map(({ tree: { text } }) => [
      text.indexOf(tag),
      text.lastIndexOf(tag),
    ]);
    if (before[0] !== before[1] || now[0] < 0) return 'removed';
    const element = this.#now.tree.elementAt(now[0] + 1);
    const isThere = this.#now.tree.start[element] === now[0] && this.#now.shapeOf(element).role === Role.Object;
    return now[0] !== now[1] ? 'unknown' : isThere ? this.#now.objectAt(element) : 'removed';
  }
}
