import type { Span } from '../../xml/xml-tree.js';
import { diffLines, linesOf, type Hunk } from './lines.js';

const TAG_EDGES = /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>|(<\/|\/>)|(<)/g;

/** One text with git's markers around the lines in which two differ. Keeping one side throughout gives that text. */
export function withMarkers(ours: string, theirs: string, markerSize: number): string {
  const [ourLines, theirLines] = [linesOf(ours), linesOf(theirs)];
  const lineEnd = /\r\n/.test(ourLines.at(0) ?? '') ? '\r\n' : '\n';
  const marker = (sign: string, label = ''): string => sign.repeat(markerSize) + label + lineEnd;
  const whole = (text: string): string => (text === '' || /[\r\n]$/.test(text) ? text : text + lineEnd);
  const textsOf = ({ old, current }: Hunk): string[] => [
    ourLines.slice(old.start, old.end).join(''),
    theirLines.slice(current.start, current.end).join(''),
  ];
  const hunks = diffLines(ourLines, theirLines);
  hunks.forEach((_, at) => (hunks[at] = atStartTag(hunks, at, ourLines, theirLines)));
  const parts: string[] = [];
  let [done, imbalance] = [0, 0];
  let first: Hunk | undefined;
  for (const hunk of hunks) {
    first ??= hunk;
    // A conflict reaches on until its sides leave as many elements open, so that each can be settled by itself.
    const [ourDepth, theirDepth] = textsOf(hunk).map(depthGainedIn);
    imbalance += ourDepth - theirDepth;
    if (imbalance !== 0 && hunk !== hunks.at(-1)) continue;
    const old = { start: first.old.start, end: hunk.old.end };
    const [ourText, theirText] = textsOf({ old, current: { start: first.current.start, end: hunk.current.end } });
    parts.push(whole(ourLines.slice(done, old.start).join('')));
    parts.push(marker('<', ' ours'), whole(ourText), marker('='), whole(theirText), marker('>', ' theirs'));
    [done, first] = [old.end, undefined];
  }
  return parts.join('') + ourLines.slice(done).join('');
}

/** Lines that only one side has can often be cut out at several places. The best starts with the outermost start tag. */
function atStartTag(hunks: readonly Hunk[], at: number, ours: readonly string[], theirs: readonly string[]): Hunk {
  const { old, current } = hunks[at];
  if (old.start < old.end && current.start < current.end) return hunks[at];
  const [lines, { start, end }] = old.start < old.end ? [ours, old] : [theirs, current];
  const lowest = (hunks[at - 1]?.old.end ?? 0) - old.start;
  const highest = (hunks[at + 1]?.old.start ?? ours.length) - old.end;
  const indentAt = (shift: number): number => /^\s*<[^/]/.exec(lines[start + shift])?.[0].length ?? Infinity;
  let [shift, best] = [0, 0];
  while (shift > lowest && lines[start + shift - 1] === lines[end + shift - 1]) shift--;
  for (; shift <= highest; shift++) {
    if (indentAt(shift) < indentAt(best)) best = shift;
    if (lines[start + shift] !== lines[end + shift]) break;
  }
  const shifted = (span: Span): Span => ({ start: span.start + best, end: span.end + best });
  return { old: shifted(old), current: shifted(current) };
}

function depthGainedIn(text: string): number {
  let depth = 0;
  for (const [, closing, opening] of text.matchAll(TAG_EDGES)) depth += opening ? 1 : closing ? -1 : 0;
  return depth;
}
