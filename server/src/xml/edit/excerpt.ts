// Scans the part of a text around an edit as a small document of its own, inside the bare tags of its ancestors.
import type { TextEdit } from '../../base/piece-text.js';
import { NarrowText } from '../narrow-text.js';
import { scanAmid, type XmlLimits } from '../scanner.js';
import { NONE, type Span, type XmlTree } from '../xml-tree.js';
import { RestOfText } from './rest-of-text.js';
import { hasEndTag, indentOf, openAt, tagAfter, tagBefore } from './tags.js';

/** The part of a text that is scanned again. It starts with one sound tag and ends with two, unless the text ends. */
export interface Window extends Span {
  /** What lies between those tags. */
  readonly core: Span;
  readonly lastTagLength: number;
}

export interface Excerpt {
  /** In the text before the edit. */
  readonly window: Window;
  readonly tree: XmlTree;
  /** Add it to an offset of `tree` for that in the edited text. */
  readonly offset: number;
  /** The elements that are open where the window starts. They are also the first ones of `tree`. */
  readonly entered: readonly number[];
  /** Those that are open where it ends: of the whole text before the edit, and of `tree`. */
  readonly left: { readonly before: readonly number[]; readonly now: readonly number[] };
}

export function windowAround(tree: XmlTree, { start, end }: Span): Window {
  const { length } = tree.narrowText;
  const first = tagBefore(tree, start);
  const next = tagAfter(tree, end);
  const last = next && tagAfter(tree, next.end);
  const startsInRoot = first && openAt(tree, first.start).length > 0;
  const endsInRoot = last && openAt(tree, last.end).length > 0;
  return {
    start: startsInRoot ? first.start : 0,
    end: endsInRoot ? last.end : length,
    core: { start: startsInRoot ? first.end : 0, end: endsInRoot ? next.start : length },
    lastTagLength: endsInRoot ? last.end - last.start : 0,
  };
}

/** The next larger window: it takes in the elements that this one cuts through, else the one around it. */
export function widerThan(tree: XmlTree, window: Window): Window | undefined {
  const [entered, left] = [openAt(tree, window.start), openAt(tree, window.end)];
  const around = entered.filter((element, depth) => left[depth] === element).length;
  const cut = [entered[around], left[around]].filter((element) => element !== undefined);
  const whole = cut.length > 0 ? cut : entered.slice(-1);
  if (whole.length === 0) return undefined;
  return windowAround(tree, {
    start: Math.min(window.start, ...whole.map((element) => tree.start[element])),
    end: Math.max(window.end, ...whole.map((element) => tree.end[element])),
  });
}

/** Undefined unless a scan of the whole text is sure to find the same. All outside the window must be well-formed. */
export function scanExcerpt(whole: XmlTree, window: Window, edit: TextEdit, limits: XmlLimits): Excerpt | undefined {
  const [entered, left] = [openAt(whole, window.start), openAt(whole, window.end)];
  // Broken nesting is mended by indentation, so each tag keeps its own.
  const lead = (offset: number): string => {
    const indent = indentOf(whole, offset);
    return indent === NONE ? '' : `\n${' '.repeat(indent)}`;
  };
  const startTags = entered.map((element) => `${lead(whole.start[element])}<${whole.name(element)}>`);
  const head = entered.length > 0 ? startTags.join('') + lead(window.start) : '';
  const body = edit.text.slice(window.start, window.end + edit.growth);
  let text = head + body + (left.length > 0 ? ' ' : '');
  const ends: number[] = [];
  for (const element of left.toReversed())
    ends.push((text += `${lead(whole.endTagStart[element])}</${whole.name(element)}>`).length);
  ends.reverse();

  const rest = new RestOfText(whole, window, limits);
  const tree = scanAmid(NarrowText.of(text), limits, rest);
  const bodyEnd = head.length + body.length;
  const now = openAt(tree, bodyEnd);

  const staysEntered = (_: number, depth: number): boolean =>
    tree.parent[depth + 1] === depth && hasEndTag(tree, depth + 1) && tree.endTagStart[depth + 1] >= head.length;
  const endsAsBefore = (element: number, depth: number): boolean =>
    hasEndTag(tree, element) &&
    tree.end[element] === ends[depth] &&
    tree.name(element) === whole.name(left[depth]) &&
    element <= entered.length === (left[depth] === entered[depth]) &&
    !text.endsWith('/>', tree.startTagEnd[element]);
  const isNestedAsBefore = entered.every(staysEntered) && now.length === left.length && now.every(endsAsBefore);
  if (!isNestedAsBefore || !endsInSoundTag(tree, bodyEnd, window.lastTagLength)) return undefined;
  if (tree.narrowSource !== tree.narrowText || body.includes('<!DOCTYPE')) return undefined;

  const [problem] = tree.problems;
  if (problem) {
    const isInside = problem.code === 'malformed-xml' && problem.start >= head.length && problem.end <= bodyEnd;
    if (!isInside || !rest.leavesAlone(body)) return undefined;
  }
  return { window, tree, offset: window.start - head.length, entered, left: { before: left, now } };
}

/** Whether the window's last tag was read as it is written, so that no repair reaches past it. */
function endsInSoundTag(tree: XmlTree, end: number, length: number): boolean {
  if (length === 0) return true;
  const tag = tagBefore(tree, end);
  if (tag?.start !== end - length || tag.end !== end) return false;
  return /^<\/?([^\s/>]+)/.exec(tree.narrowSource.slice(tag.start, end))?.[1] === tree.name(tag.element);
}
