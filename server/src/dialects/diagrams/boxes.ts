// Turns nested boxes into shapes. A tool stores no size for a box that fits its contents, so that is worked out here.
import { memoize } from '../../base/groups.js';
import {
  bottomOf,
  centerOf,
  clamp,
  distance,
  grown,
  largest,
  moved,
  ORIGIN,
  overlapArea,
  rightOf,
  total,
  type Point,
  type Rect,
  type Size,
} from './geometry.js';
import { labelBeside, labelIn, lineHeight, PLAIN_FONT, textSize, type Placement, type Side } from './labels.js';
import type { Font, Label, Part, Shape } from './scene.js';

export interface Row extends Part {
  readonly text: string;
  /** It takes more lines where the box is narrow, and is not cut short. */
  readonly isWrapped?: boolean;
}

/** How a box looks, wherever it is. */
export interface Look extends Omit<Shape, 'key' | 'box' | 'labels' | 'dividers'>, Placement {
  readonly title?: string;
  readonly font?: Font;
  readonly hasTitleOutside?: boolean;
  /** A sign in its middle, such as the H of a history state. */
  readonly glyph?: string;
  /** Lists under the title, each below a line. */
  readonly sections?: readonly (readonly Row[])[];
  /** Its least size where none is stored. */
  readonly size?: Size;
  /** Where its children's coordinates start. By default, under its title and lists. */
  readonly inset?: Point;
  /** Its children share its room, in a column or a row. */
  readonly stack?: 'column' | 'row';
}

export interface Box extends Look, Point, Partial<Size> {
  readonly key: string;
  readonly children?: readonly Box[];
  /** Boxes on its outline, such as ports. */
  readonly attached?: readonly Box[];
  /** For an attached box: how far it reaches into its owner, and by default half. */
  readonly overlap?: number;
  /** Where it really is, if the tool has stored that or it follows from its owner's place. */
  readonly locate?: (box: Rect, owner: Rect) => Rect;
}

const PADDING = { x: 5, y: 3 };
const MARGIN = 7;
const WIDEST_TEXT = 320;
const DEFAULT_SIZE: Size = { width: 40, height: 30 };

function textRoomIn({ width }: Box): number {
  return width ? width - 2 * PADDING.x : WIDEST_TEXT;
}

function titleSize(box: Box): Size {
  const size = textSize(box.hasTitleOutside ? '' : (box.title ?? ''), box.font ?? PLAIN_FONT, textRoomIn(box));
  return size.height === 0 ? size : { width: size.width + 2 * PADDING.x, height: size.height + 2 * PADDING.y };
}

function rowFont({ font = PLAIN_FONT }: Box): Font {
  return { size: font.size, color: font.color };
}

function rowSize({ text, isWrapped }: Row, box: Box): Size {
  return textSize(text, rowFont(box), isWrapped ? textRoomIn(box) : Infinity);
}

/** The room for its title and lists. */
function headSize(box: Box): Size {
  const title = titleSize(box);
  const sections = (box.sections ?? []).map((rows) => rows.map((row) => rowSize(row, box)));
  return {
    width: Math.max(
      title.width,
      largest(sections.flat(), ({ width }) => width + 2 * PADDING.x),
    ),
    height: title.height + total(sections, (rows) => 2 * PADDING.y + total(rows, ({ height }) => height)),
  };
}

function insetOf(box: Box): Point {
  return box.inset ?? { x: 0, y: headSize(box).height };
}

/** Ports reach into their owner, where they would cover the ends of a centred title, or a title at the top. */
function clearOfPorts(room: Rect, { attached = [], sections }: Box, level: number): Rect {
  const reachOf = (ports: readonly Box[]): number => largest(ports, ({ overlap = 0 }) => overlap - PADDING.y);
  if (level > 0) return grown(room, -Math.min(room.width / 10, reachOf(attached)), 0);
  const onTop = sections ? [] : attached.filter(({ x, y }) => y < 0 && x > MARGIN);
  return moved(room, { x: 0, y: reachOf(onTop) });
}

function textsOf(box: Box, bounds: Rect, side: Side): Pick<Shape, 'labels' | 'dividers'> {
  const { title = '', font = PLAIN_FONT, sections = [], glyph = '', align } = box;
  const glyphFont = { size: clamp(bounds.height * 0.7, 6, 16), color: font.color };
  const labels: Label[] = labelIn(grown(bounds, 4), glyph, glyphFont);
  if (box.hasTitleOutside) return { labels: [...labels, ...labelBeside(bounds, side, title, font)] };
  const room = grown(bounds, -Math.min(PADDING.x, bounds.width / 20), -Math.min(PADDING.y, bounds.height / 20));
  let top = titleSize(box).height;
  const titleRoom = sections.length > 0 ? { ...room, height: Math.min(room.height, top - 2 * PADDING.y) } : room;
  const level = box.level ?? (sections.length > 0 || box.children?.length ? 0 : 0.5);
  labels.push(...labelIn(clearOfPorts(titleRoom, box, level), title, font, { align, level }));
  const dividers: number[] = [];
  for (const rows of sections) {
    if (top > 0 && top < bounds.height) dividers.push(top);
    top += PADDING.y;
    for (const row of rows) {
      const height = Math.min(rowSize(row, box).height, bounds.height - top);
      if (height < lineHeight(font) * 0.7) continue;
      const [label] = labelIn({ ...room, y: bounds.y + top, height }, row.text, rowFont(box), {
        align: 'left',
        level: 0,
      });
      labels.push({ ...row, ...label });
      top += height;
    }
    top += PADDING.y;
  }
  return { labels, dividers };
}

/** The free place on the owner's outline that is nearest to the stored one. */
function placeOnOutline(item: Rect, owner: Rect, overlap: number, taken: readonly Rect[]): { box: Rect; side: Side } {
  const x = clamp(item.x, owner.x, rightOf(owner) - item.width);
  const y = clamp(item.y, owner.y, bottomOf(owner) - item.height);
  const { box, side } = (
    [
      { side: 'left', box: { ...item, x: owner.x - item.width + overlap, y } },
      { side: 'right', box: { ...item, x: rightOf(owner) - overlap, y } },
      { side: 'top', box: { ...item, x, y: owner.y - item.height + overlap } },
      { side: 'bottom', box: { ...item, x, y: bottomOf(owner) - overlap } },
    ] as const
  ).reduce((best, each) => (distance(each.box, item) < distance(best.box, item) ? each : best));
  const isUpright = side === 'left' || side === 'right';
  const step = isUpright ? { x: 0, y: item.height + 1 } : { x: item.width + 1, y: 0 };
  const isFree = (place: Rect): boolean => taken.every((other) => overlapArea(other, place) < item.width);
  for (let place = box; overlapArea(grown(place, 1), owner) > 0; place = moved(place, step)) {
    if (isFree(place)) return { box: place, side };
  }
  return { box, side };
}

class BoxLayout {
  readonly shapes: Shape[] = [];
  readonly sizeOf = memoize((box: Box): Size => this.#measure(box));

  add(box: Box, bounds: Rect, side: Side = 'bottom'): void {
    const { key, origin, isLost, change, figure, fill, stroke, lineWidth, dash } = box;
    const paint = { figure, fill, stroke, lineWidth, dash };
    this.shapes.push({ key, origin, isLost, change, ...paint, box: bounds, ...textsOf(box, bounds, side) });
    if (box.stack) this.#addStack(box, bounds);
    else for (const child of box.children ?? []) this.addAt(child, moved(bounds, insetOf(box)), bounds);
    const taken: Rect[] = [];
    for (const item of box.attached ?? []) {
      const stored = { ...moved({ x: item.x, y: item.y }, bounds), ...this.sizeOf(item) };
      if (item.locate) this.add(item, item.locate(stored, bounds), 'right');
      else {
        const place = placeOnOutline(stored, bounds, item.overlap ?? Math.min(stored.width, stored.height) / 2, taken);
        taken.push(place.box);
        this.add(item, place.box, place.side);
      }
    }
  }

  addAt(box: Box, start: Point, owner: Rect): void {
    const bounds = { x: start.x + box.x, y: start.y + box.y, ...this.sizeOf(box) };
    this.add(box, box.locate?.(bounds, owner) ?? bounds);
  }

  #measure(box: Box): Size {
    const { children = [], stack, size = DEFAULT_SIZE } = box;
    const head = headSize(box);
    const inset = stack ? { x: 0, y: head.height } : insetOf(box);
    const extent = (length: keyof Size, axis: keyof Point, isStacked: boolean): number => {
      const lengthOf = (child: Box): number => this.sizeOf(child)[length];
      if (stack) return inset[axis] + (isStacked ? total : largest)(children, lengthOf);
      return largest(children, (child) => inset[axis] + child[axis] + lengthOf(child) + MARGIN);
    };
    return {
      width: box.width ?? Math.max(size.width, head.width, extent('width', 'x', stack === 'row')),
      height: box.height ?? Math.max(size.height, head.height, extent('height', 'y', stack === 'column')),
    };
  }

  /** The last child takes what the others leave of the room under the head. If that is nothing, all shrink. */
  #addStack(box: Box, bounds: Rect): void {
    const { children = [] } = box;
    const top = Math.min(headSize(box).height, bounds.height);
    let rest = { ...bounds, y: bounds.y + top, height: bounds.height - top };
    const [length, axis] = box.stack === 'row' ? (['width', 'x'] as const) : (['height', 'y'] as const);
    const lengths = children.map((child) => this.sizeOf(child)[length]);
    const isRoomy = total(lengths.slice(0, -1), (each) => each) < rest[length];
    const scale = isRoomy ? 1 : rest[length] / (total(lengths, (each) => each) || 1);
    for (const [at, child] of children.entries()) {
      const share = at === children.length - 1 ? rest[length] : lengths[at] * scale;
      this.add(child, { ...rest, [length]: share });
      rest = { ...rest, [axis]: rest[axis] + share, [length]: rest[length] - share };
    }
  }
}

export function sizeOfBox(box: Box): Size {
  return new BoxLayout().sizeOf(box);
}

/** Each box becomes one shape with its key, and comes before those inside it. */
export function shapesOf(boxes: readonly Box[]): Shape[] {
  const layout = new BoxLayout();
  for (const box of boxes) layout.addAt(box, ORIGIN, { ...ORIGIN, width: 0, height: 0 });
  return layout.shapes;
}

/** For `locate`: in the middle of its owner from left to right. */
export function centeredOn(box: Rect, owner: Rect): Rect {
  return { ...box, x: centerOf(owner).x - box.width / 2 };
}
