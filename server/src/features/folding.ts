import { MARKUP } from '../xml/decode.js';
import type { Range } from '../xml/line-index.js';
import { skipSpaceBack } from '../base/search.js';
import { DOCUMENT, type XmlTree } from '../xml/xml-tree.js';
import { keepShallowest } from './shallowest.js';

export interface Fold {
  /** What is hidden. */
  readonly range: Range;
  readonly isComment: boolean;
  readonly depth: number;
}

export interface FoldingOptions {
  /** The editor hides whole lines, so a fold must stop above its end tag. */
  readonly wholeLines?: boolean;
  readonly limit?: number;
}

const MOST_FOLDS = 50_000;

/** Elements and comments of several lines, in the order of the text, at most one for each line. */
export function findFolds(
  tree: XmlTree,
  { wholeLines = false, limit = MOST_FOLDS }: FoldingOptions = {},
): readonly Fold[] {
  const { lines } = tree;
  const byLine = new Map<number, Fold>();
  const add = (from: number, startTagEnd: number, to: number, hasEndTag: boolean, fold: Omit<Fold, 'range'>): void => {
    const { line } = lines.positionAt(from);
    const start = lines.positionAt(Math.min(startTagEnd, lines.lineSpan(line).end));
    const last = lines.positionAt(to);
    const end = wholeLines && hasEndTag ? lines.positionAt(lines.lineSpan(last.line - 1).end) : last;
    if (end.line > line && !byLine.has(line)) byLine.set(line, { range: { start, end }, ...fold });
  };

  const depths = new Int32Array(tree.elementCount);
  for (let element = DOCUMENT + 1; element < tree.elementCount; element++) {
    const depth = (depths[element] = depths[tree.parent[element]] + 1);
    const hasEndTag = tree.hasEndTag(element);
    // An unfinished element reaches up to the next tag, whose line must stay visible.
    const to = hasEndTag ? tree.endTagStart[element] : skipSpaceBack(tree.source, tree.end[element]);
    add(tree.start[element], tree.startTagEnd[element], to, hasEndTag, { isComment: false, depth });
  }
  for (const { 0: markup, index } of tree.source.matchAll(new RegExp(MARKUP, 'g'))) {
    if (!markup.startsWith('<!--')) continue;
    const end = index + markup.length;
    add(index, end, end, false, { isComment: true, depth: depths[tree.elementAt(index)] + 1 });
  }
  const folds = [...byLine.values()].sort((a, b) => a.range.start.line - b.range.start.line);
  return keepShallowest(folds, Math.max(0, Math.min(limit, MOST_FOLDS)));
}
