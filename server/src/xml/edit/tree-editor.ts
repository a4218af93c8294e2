import type { TextEdit } from '../../base/piece-text.js';
import type { XmlLimits } from '../scanner.js';
import { ROOT, type XmlTree } from '../xml-tree.js';
import { scanExcerpt, widerThan, windowAround, type Excerpt, type Window } from './excerpt.js';
import { splice } from './splice.js';
import type { TreeChange } from './tree-change.js';

/** A scan of the whole text is about as quick as one of a window that is longer. */
const LONGEST_WINDOW = 2 ** 20;
const CONFLICT_OPENING = /(?:^|[\r\n\ufeff])(?:<{7}|<+ )/;

/** Keeps a tree equal to a fresh scan of its text while that is edited, by scanning only around each edit. */
export class TreeEditor {
  #tree: XmlTree;
  /** If the text is damaged, all of the damage lies here. */
  #damaged: Window | undefined;
  /** A conflict's markers in a comment count as soon as the text is damaged anywhere. */
  #mayHoldMarkers: boolean | undefined;

  constructor(
    tree: XmlTree,
    private readonly limits: XmlLimits,
  ) {
    this.#tree = tree;
  }

  /** The old tree is spoilt, but for its `text`. Undefined, and nothing has changed, if it takes a whole scan. */
  apply(edit: TextEdit): TreeChange | undefined {
    const tree = this.#tree;
    const hasUnplacedDamage = tree.problems.length > 0 && !this.#damaged;
    if (hasUnplacedDamage || tree.narrowSource !== tree.narrowText) return undefined;
    if (tree.narrowText.slice(0, tree.start[ROOT] ?? 0).includes('<!DOCTYPE')) return undefined;
    const excerpt = this.#scanAround(edit);
    if (!excerpt) return undefined;

    const isDamaged = excerpt.tree.problems.length > 0;
    if (CONFLICT_OPENING.test(excerpt.tree.text)) this.#mayHoldMarkers = true;
    if (isDamaged && (this.#mayHoldMarkers ??= mayHoldMarkers(tree))) return undefined;

    const { window } = excerpt;
    const core = { start: window.core.start, end: window.core.end + edit.growth };
    this.#damaged = isDamaged ? { ...window, end: window.end + edit.growth, core } : undefined;
    const change = splice(tree, excerpt, edit);
    this.#tree = change.tree;
    return change;
  }

  #scanAround(edit: TextEdit): Excerpt | undefined {
    let window: Window | undefined = this.#firstWindow(edit);
    for (
      ;
      window && window.end - window.start + edit.growth <= LONGEST_WINDOW;
      window = widerThan(this.#tree, window)
    ) {
      const excerpt = scanExcerpt(this.#tree, window, edit, this.limits);
      if (excerpt) return excerpt;
    }
    return undefined;
  }

  #firstWindow({ start, end }: TextEdit): Window {
    const damaged = this.#damaged;
    if (!damaged) return windowAround(this.#tree, { start, end });
    if (damaged.core.start <= start && end <= damaged.core.end) return damaged;
    return windowAround(this.#tree, { start: Math.min(start, damaged.start), end: Math.max(end, damaged.end) });
  }
}

function mayHoldMarkers({ narrowText: { bytes, length } }: XmlTree): boolean {
  const text = bytes.subarray(0, length);
  return text.includes('<<') || text.includes('< ');
}
