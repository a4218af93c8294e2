import type { EObject } from '../../model/e-object.js';
import type { TextChange } from '../../resource/write/text-change.js';
import type { Span } from '../../xml/xml-tree.js';

export type ProposalKind =
  'class' | 'element' | 'attribute' | 'keyword' | 'literal' | 'namespace' | 'folder' | 'file' | 'object';

/** What choosing a proposal does to the text. */
export interface Insertion {
  /** Escaped for XML. The cursor stops between each two parts in turn. */
  readonly parts: readonly string[];
  /** Changes elsewhere, such as a namespace's declaration. */
  readonly edits?: readonly TextChange[];
  /** There is more to choose where the cursor lands. */
  readonly continues?: boolean;
}

export interface Proposal {
  readonly label: string;
  readonly kind: ProposalKind;
  /** A word or two, shown beside the label. */
  readonly note?: string;
  readonly detail?: string;
  /** Other words that it is found by, from their start. */
  readonly aliases?: readonly string[];
  /** It was found by what was typed, and needs no more matching. */
  readonly isMatched?: boolean;
  /** The object whose summary documents it. */
  subject?(): EObject | undefined;
  /** Called only for the proposals that are sent. */
  insertion(): Insertion;
}

/** The proposals for one place, the likeliest first. */
export interface Offer {
  /** The text that they replace. It holds the cursor, and lies on one line. */
  readonly span: Span;
  readonly proposals: Iterable<Proposal>;
}

export const MOST_PROPOSALS = 200;

export enum Match {
  Prefix,
  Within,
  Scattered,
  None,
}

/** Compares words with what was typed, whatever their letter case. */
export function matcherFor(typed: string): (word: string) => Match {
  const query = typed.toLowerCase();
  return (word) => {
    if (word.length < query.length) return Match.None;
    const text = word.toLowerCase();
    const index = text.indexOf(query);
    if (index >= 0) return index === 0 ? Match.Prefix : Match.Within;
    let at = 0;
    for (let next = 0; next < query.length; next++) {
      at = text.indexOf(query[next], at) + 1;
      if (at === 0) return Match.None;
    }
    return Match.Scattered;
  };
}

/** Collects the best matches, and one more than is sent, which shows that the list was cut. */
export class Shortlist<T> {
  readonly #byMatch: T[][] = [[], [], []];

  /** Nothing that comes later can get in. */
  get isFull(): boolean {
    return this.#byMatch[Match.Prefix].length > MOST_PROPOSALS;
  }

  get items(): T[] {
    return this.#byMatch.flat().slice(0, MOST_PROPOSALS + 1);
  }

  hasRoomFor(match: Match): boolean {
    return match !== Match.None && this.#byMatch[match].length <= MOST_PROPOSALS;
  }

  add(item: T, match: Match): void {
    if (this.hasRoomFor(match)) this.#byMatch[match].push(item);
  }
}
