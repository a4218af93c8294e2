// What one document shows about its attributes that no metamodel declares. A workspace adds these tallies up.
import { intern } from '../../base/detached-strings.js';
import { formOfId, suggestsLink } from '../../model/identifiers.js';
import type { EStructuralFeature } from '../../model/metamodel.js';

/** Words prove something only about their own kind: among generated IDs, a plain word may name a built-in type. */
export type WordKind = 'generated' | 'plain' | 'number';

/** Plain data that holds nothing of the text. It depends on no other document's tally. */
export interface AttributeTally {
  /** The namespace, the class or element, and the name, with spaces between them. */
  readonly attribute: string;
  /** For each kind, how many lost words are outweighed by those that name an object. */
  readonly weights: Readonly<Record<WordKind, number>>;
  /** How many different words name an object, and how many do not. */
  readonly found: number;
  readonly lost: number;
  /** A few of the lost words that could be keywords. */
  readonly samples: readonly string[];
  readonly holdsText: boolean;
  /** Whether an href or an `#id` shows it to be a reference. */
  readonly isLinked: boolean;
  /** Set if other documents could prove its lost words to be references, or its found ones to be data. */
  readonly question: string | undefined;
}

/** The objects of a document, by their IDs. */
export interface DocumentIds {
  readonly count: number;
  all(): Iterable<string>;
  /** The element, or NONE. */
  find(id: string): number;
  isXmiId(id: string): boolean;
  /** The names of the element that has the ID, and of its class. */
  namesOf(id: string): string[];
}

export const NUMBER = /^\d+$/;
/** A number that is this many times the count of its document's IDs is unlikely to equal one by chance. */
const SPARSE = 4;

export function kindOfWord(word: string): WordKind {
  return NUMBER.test(word) ? 'number' : formOfId(word) ? 'generated' : 'plain';
}

/** An element without a type is in no namespace, so it goes by that of its document. */
export function attributeKey({ name, eContainingClass: owner }: EStructuralFeature, documentNamespace: string): string {
  return intern(`${owner.ePackage.nsURI || documentNamespace} ${owner.name} ${name}`);
}

/** A kind of word asks whether such lost words are references. `data` asks whether the found words match by chance. */
export type QuestionKind = WordKind | 'data';

export function questionAbout(attribute: string, kind: QuestionKind): string {
  return intern(`${kind} ${attribute}`);
}

export function partsOfQuestion(question: string): { kind: QuestionKind; attribute: string } {
  const space = question.indexOf(' ');
  return { kind: question.slice(0, space) as QuestionKind, attribute: question.slice(space + 1) };
}

/** How many lost words one word outweighs that names an object. The less likely that is by chance, the more. */
export function weightOf(word: string, kind: WordKind, attribute: string, ids: DocumentIds): number {
  if (kind === 'generated') return 3;
  if (kind === 'plain') return ids.isXmiId(word) ? 1 : /\d$/.test(word) ? 1 / 2 : 1 / 4;
  // Where objects are numbered from 1, every small size and count equals an ID.
  const isSparse = Number(word) > Math.max(SPARSE * ids.count, 99);
  return (Number(isSparse) + Number(suggestsLink(attribute, ids.namesOf(word)))) / 4;
}
