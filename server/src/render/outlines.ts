// The SVG path of each figure and arrow.
import {
  bottomOf,
  centerOf,
  grown,
  rectAround,
  rightOf,
  stepped,
  type Point,
  type Rect,
} from '../dialects/diagrams/geometry.js';
import type { Arrow, Shape } from '../dialects/diagrams/scene.js';

/** A path, and whether it takes the shape's fill, the colour of its line, or none. */
export interface Outline {
  readonly path: string;
  readonly fill: 'own' | 'ink' | 'none';
}

export function decimal(value: number): string {
  return String(Math.round(value * 10) / 10);
}

/** A template for path data, which rounds its numbers. */
function path(parts: TemplateStringsArray, ...values: number[]): string {
  return String.raw(parts, ...values.map(decimal));
}

export function polyline(points: readonly Point[], command: 'L' | 'C' = 'L'): string {
  const [first, ...rest] = points.map(({ x, y }) => path`${x} ${y}`);
  return `M${first}${command}${rest.join(' ')}`;
}

function polygon(...corners: (readonly [x: number, y: number])[]): string {
  return `${polyline(corners.map(([x, y]) => ({ x, y })))}Z`;
}

export function rectangle({ x, y, width, height }: Rect, radius = 0): string {
  const r = Math.min(radius, width / 2, height / 2);
  const [w, h] = [width - 2 * r, height - 2 * r];
  if (r === 0) return path`M${x} ${y}h${w}v${h}h${-w}Z`;
  const corner = (dx: number, dy: number): string => path`a${r} ${r} 0 0 1 ${dx * r} ${dy * r}`;
  return [
    path`M${x + r} ${y}h${w}`,
    corner(1, 1),
    path`v${h}`,
    corner(-1, 1),
    path`h${-w}`,
    corner(-1, -1),
    path`v${-h}`,
    corner(1, -1),
    'Z',
  ].join('');
}

function ellipse({ x, y, width, height }: Rect): string {
  const half = (dx: number): string => path`a${width / 2} ${height / 2} 0 0 0 ${dx} 0`;
  return `${path`M${x} ${y + height / 2}`}${half(width)}${half(-width)}Z`;
}

const own = (data: string): Outline => ({ path: data, fill: 'own' });
const line = (data: string): Outline => ({ path: data, fill: 'none' });
const ink = (data: string): Outline => ({ path: data, fill: 'ink' });

export function outlinesOf({ figure, box, labels }: Shape): Outline[] {
  const { x, y, width, height } = box;
  const [right, bottom, { x: cx, y: cy }] = [rightOf(box), bottomOf(box), centerOf(box)];
  const cut = Math.min(10, width / 4, height / 4);
  switch (figure) {
    case 'none':
      return [];
    case 'rectangle':
      return [own(rectangle(box))];
    case 'pool':
      return [own(rectangle(box)), line(path`M${x + Math.min(30, width)} ${y}V${bottom}`)];
    case 'rounded':
      return [own(rectangle(box, 7))];
    case 'pill':
      return [own(rectangle(box, 28))];
    case 'ellipse':
      return [own(ellipse(box))];
    case 'ring':
      return [own(ellipse(box)), line(ellipse(grown(box, -3)))];
    case 'bullseye':
      return [own(ellipse(box)), ink(ellipse(grown(box, -width / 5, -height / 5)))];
    case 'diamond':
      return [own(polygon([cx, y], [right, cy], [cx, bottom], [x, cy]))];
    case 'cross':
      return [line(path`M${x} ${y}L${right} ${bottom}M${right} ${y}L${x} ${bottom}`)];
    case 'band':
      return [line(path`M${x} ${bottom - cut}V${y}H${right}`)];
    case 'bracket':
      return [line(path`M${x + cut} ${y}H${x}V${bottom}h${cut}`)];
    case 'chamfered':
      return [own(rectangle(box, cut).replace(/a[\d. ]+? 0 0 1 /g, 'l'))];
    case 'note':
      return [
        own(path`M${x} ${y}H${right - cut}l${cut} ${cut}V${bottom}H${x}Z`),
        line(path`M${right - cut} ${y}v${cut}h${cut}`),
      ];
    case 'cube':
      return [
        own(path`M${x} ${y}l5 -5H${right + 5}V${bottom - 5}l-5 5H${x}Z`),
        line(path`M${x} ${y}H${right}V${bottom}M${right} ${y}l5 -5`),
      ];
    case 'cylinder': {
      const arc = (sweep: number, dx: number): string => path`a${width / 2} ${cut / 2} 0 0 ${sweep} ${dx} 0`;
      const start = path`M${x} ${y + cut / 2}`;
      return [own(`${start}${arc(1, width)}${path`v${height - cut}`}${arc(1, -width)}Z`), line(start + arc(0, width))];
    }
    case 'folder': {
      const tab = Math.min(height, labels.length > 0 ? bottomOf(labels[0].box) - y + 2 : 18);
      const tabWidth = Math.min(width, labels.length > 0 ? rightOf(labels[0].box) - x + 10 : width / 2);
      return [
        own(rectangle({ x, y: y + tab, width, height: height - tab })),
        own(rectangle({ x, y, width: tabWidth, height: tab })),
      ];
    }
    case 'lifeline': {
      const head = labels.length > 0 ? bottomOf(labels[0].box) - y + 6 : 0;
      return [
        line(path`M${cx} ${y + head}V${bottom}`),
        ...(head > 0 ? [own(rectangle({ ...box, height: head }))] : []),
      ];
    }
    case 'actor': {
      const unit = Math.min(height / 8, width / 4);
      const top = cy - 4 * unit;
      const limbs = path`M${cx} ${top + 2 * unit}v${3.5 * unit}m${-2 * unit} ${2.5 * unit}l${2 * unit} ${-2.5 * unit} ${2 * unit} ${2.5 * unit}M${cx - 2 * unit} ${top + 3.2 * unit}h${4 * unit}`;
      return [own(ellipse(rectAround({ x: cx, y: top + unit }, { width: 2 * unit, height: 2 * unit }))), line(limbs)];
    }
  }
}

/** An arrow with its tip at a point, and how much of the edge it takes. `inward` leads from the tip along the edge. */
export function arrowOutline(arrow: Arrow, tip: Point, inward: Point): Outline & { length: number } {
  const at = (ahead: number, aside = 0): Point => stepped(tip, inward, ahead, aside);
  const closed = (...corners: Point[]): string => `${polyline(corners)}Z`;
  const disc = (size: number): string => ellipse(rectAround(at(size / 2), { width: size, height: size }));
  switch (arrow) {
    case 'open':
      return { ...line(polyline([at(9, 4), tip, at(9, -4)])), length: 9 };
    case 'hollow':
      return { ...own(closed(tip, at(11, 6), at(11, -6))), length: 11 };
    case 'solid':
      return { ...ink(closed(tip, at(9, 4), at(9, -4))), length: 9 };
    case 'diamond':
    case 'solidDiamond':
      return { ...(arrow === 'diamond' ? own : ink)(closed(tip, at(7, 4), at(14), at(7, -4))), length: 14 };
    case 'circle':
      return { ...own(disc(8)), length: 8 };
    case 'dot':
      return { ...ink(disc(6)), length: 6 };
    case 'slash':
      return { ...line(polyline([at(6, 5), at(12, -5)])), length: 12 };
  }
}
