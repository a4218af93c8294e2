// Measures, wraps and places text. No font is at hand, so widths are estimated for Arial, which the SVG asks for.
import { eastAsianWidth } from 'get-east-asian-width';
import {
  along,
  bottomOf,
  centerOf,
  direction,
  largest,
  rectAround,
  rightOf,
  stepped,
  type Point,
  type Rect,
  type Size,
} from './geometry.js';
import type { Alignment, Font, Label } from './scene.js';

export const PLAIN_FONT: Font = { size: 12 };

const LINE_SPACING = 1.2;
const LONGEST_TEXT = 4000;
const SMALLEST_SCALE = 0.75;
const WIDEST_FLOATING = 220;

/** As shares of the font's size. */
const WIDTHS = new Map(
  Object.entries({
    "ijl'|": 0.23,
    ' ftI.,:;![]/\\': 0.28,
    'r()-{}"*`': 0.35,
    cksvxyzJ: 0.5,
    'FTZ+<=>~': 0.6,
    'ABEKPSVXY&': 0.67,
    wCDHNRU: 0.72,
    GOQ: 0.78,
    mM: 0.83,
    'W%@…→': 0.97,
  }).flatMap(([characters, width]) => [...characters].map((character) => [character, width] as const)),
);

function characterWidth(character: string): number {
  const code = character.codePointAt(0) ?? 0;
  if (code < 0x370) return WIDTHS.get(character) ?? 0.56;
  return WIDTHS.get(character) ?? (eastAsianWidth(code) === 2 ? 1 : 0.6);
}

export function textWidth(line: string, { size, isBold }: Font): number {
  let width = 0;
  for (const character of line) width += characterWidth(character);
  return width * size * (isBold ? 1.08 : 1);
}

export function lineHeight({ size }: Font): number {
  return size * LINE_SPACING;
}

/** A font's size in pixels, given in points. */
export function pixelsOf(points: number): number {
  return (Math.min(Math.max(points, 1), 200) * 4) / 3;
}

/** The longest start of a line that fits, and at least one character. */
function startThatFits(line: string, font: Font, width: number): string {
  let start = '';
  for (const character of line) {
    width -= textWidth(character, font);
    if (width < -0.01 && start !== '') break;
    start += character;
  }
  return start;
}

/** Breaks between words where it can, else inside them. */
function wrap(text: string, font: Font, width: number): string[] {
  const lines: string[] = [];
  for (let rest of text
    .slice(0, LONGEST_TEXT)
    .trim()
    .split(/\r\n?|\n/)) {
    rest = rest.replaceAll('\t', '  ').trimEnd();
    for (let start = startThatFits(rest, font, width); start !== rest; start = startThatFits(rest, font, width)) {
      const words = rest[start.length] === ' ' ? start : /^.*\S[ _/-]|^.*[a-z](?=[A-Z])/.exec(start)?.[0];
      lines.push((words ?? start).trimEnd());
      rest = rest.slice((words ?? start).length).trimStart();
    }
    lines.push(rest);
  }
  return lines;
}

function sizeOfLines(lines: readonly string[], font: Font): Size {
  return { width: largest(lines, (line) => textWidth(line, font)), height: lines.length * lineHeight(font) };
}

/** The room that a text takes when it is wrapped to a width. */
export function textSize(text: string, font: Font, width = Infinity): Size {
  return sizeOfLines(text.trim() === '' ? [] : wrap(text, font, width), font);
}

export interface Placement {
  readonly align?: Alignment;
  /** How far down the text stands: 0 at the top, 1 at the bottom. */
  readonly level?: number;
}

const SHARES: Record<Alignment, number> = { left: 0, center: 0.5, right: 1 };

/** A text inside a rectangle. It is wrapped, then made smaller, then cut short. None if it is blank. */
export function labelIn(
  room: Rect,
  text: string,
  given: Font,
  { align = 'center', level = 0.5 }: Placement = {},
): Label[] {
  if (text.trim() === '') return [];
  const words = text.slice(0, LONGEST_TEXT).split(/[\s/-]+/);
  const rowsFor = (font: Font): number => Math.max(1, Math.floor((room.height + 2) / lineHeight(font)));
  const fits = (font: Font): boolean =>
    words.every((word) => textWidth(word, font) <= room.width + 0.01) &&
    wrap(text, font, room.width).length <= rowsFor(font);
  const fonts = [1, 0.92, 0.84, SMALLEST_SCALE].map((scale) => ({ ...given, size: given.size * scale }));
  const font = fonts.find(fits) ?? fonts[fonts.length - 1];
  const all = wrap(text, font, room.width);
  const lines = all.slice(0, rowsFor(font));
  if (lines.length < all.length) {
    const rest = `${lines.pop()} ${all[lines.length]}`;
    lines.push(`${startThatFits(rest, font, room.width - textWidth('…', font)).trimEnd()}…`);
  }
  const size = sizeOfLines(lines, font);
  const x = room.x + (room.width - size.width) * SHARES[align];
  return [{ text, lines, font, align, box: { x, y: room.y + (room.height - size.height) * level, ...size } }];
}

/** Like `labelIn`, turned to read from the bottom up. */
export function uprightLabelIn(room: Rect, text: string, font: Font): Label[] {
  const turned = (box: Rect): Rect => rectAround(centerOf(box), { width: box.height, height: box.width });
  return labelIn(turned(room), text, font).map((label) => ({ ...label, box: turned(label.box), isUpright: true }));
}

/** A floating text. `centerFor` is told how large it is. None if it is blank. */
export function floatingLabel(
  text: string,
  font: Font,
  centerFor: (size: Size) => Point,
  width = WIDEST_FLOATING,
): Label[] {
  if (text.trim() === '') return [];
  const lines = wrap(text, font, width);
  const size = sizeOfLines(lines, font);
  return [{ text, lines, font, align: 'center', box: rectAround(centerFor(size), size), isFloating: true }];
}

export type Side = 'top' | 'right' | 'bottom' | 'left';

/** A text just outside a rectangle. */
export function labelBeside(box: Rect, side: Side, text: string, font: Font, width?: number): Label[] {
  const { x, y } = centerOf(box);
  const centerFor = (size: Size): Point =>
    ({
      top: { x, y: box.y - 2 - size.height / 2 },
      bottom: { x, y: bottomOf(box) + 2 + size.height / 2 },
      left: { x: box.x - 3 - size.width / 2, y: y - size.height / 2 },
      right: { x: rightOf(box) + 3 + size.width / 2, y: y - size.height / 2 },
    })[side];
  return floatingLabel(text, font, centerFor, width);
}

/** How far a rectangle reaches from its centre in a direction. */
function reach({ width, height }: Size, { x, y }: Point): number {
  return (Math.abs(x) * width + Math.abs(y) * height) / 2;
}

/** A text beside a line, at a share of its length. */
export function labelAlong(points: readonly Point[], share: number, text: string, font: Font): Label[] {
  const { point, heading } = along(points, share);
  const side = heading.x < 0 ? 1 : -1;
  return floatingLabel(text, font, (size) =>
    stepped(point, heading, 0, side * (reach(size, { x: heading.y, y: heading.x }) + 2)),
  );
}

/** A text beside the start of a line: on its right for side 1, on its left for -1. */
export function labelAtStart([first, second]: readonly Point[], side: 1 | -1, text: string, font: Font): Label[] {
  const heading = direction(first, second);
  return floatingLabel(text, font, (size) =>
    stepped(first, heading, reach(size, heading) + 6, side * (reach(size, { x: heading.y, y: heading.x }) + 6)),
  );
}
