import type { Span } from '../../xml/xml-tree.js';
import { wordsIn } from '../load/written-reference.js';
import { insertion, type ChangeList } from './text-change.js';

/** The words that one blank-separated list gains and loses. */
export class WordEdits {
  /** Escaped. `before` is where a word starts, or infinite for the end. */
  readonly added: { readonly text: string; readonly before: number }[] = [];
  /** Where each starts. */
  readonly removed = new Set<number>();
  readonly #words: readonly Span[];

  constructor(
    text: string,
    private readonly span: Span,
  ) {
    this.#words = wordsIn(text, span);
  }

  get leavesNothing(): boolean {
    return this.added.length === 0 && this.#words.every(({ start }) => this.removed.has(start));
  }

  addTo(changes: ChangeList): void {
    const words = this.#words;
    const lastKept = words.findLastIndex(({ start }) => !this.removed.has(start));
    const added = this.added.toSorted((a, b) => (a.before === b.before ? 0 : a.before - b.before));
    if (lastKept < 0) return changes.remove(this.span, added.map(({ text }) => text).join(' '));
    words.forEach(({ start, end }, index) => {
      if (!this.removed.has(start)) return;
      changes.remove(index < lastKept ? { start, end: words[index + 1].start } : { start: words[index - 1].end, end });
    });
    for (const { text, before } of added) {
      if (before <= words[lastKept].start) changes.leading.push(insertion(before, `${text} `));
      else changes.trailing.push(insertion(words[lastKept].end, ` ${text}`));
    }
  }
}
