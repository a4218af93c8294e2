// Tools store an edge's bends, and work out where it meets its shapes when they draw it. So do we.
import {
  between,
  bottomOf,
  centerOf,
  clamp,
  distance,
  encloses,
  grown,
  holds,
  nearestIn,
  rightOf,
  type Point,
  type Rect,
} from './geometry.js';
import type { Figure, Shape } from './scene.js';

/** One end of an edge. */
export interface Terminal {
  readonly box: Rect;
  readonly figure?: Figure;
  /** The point in the box that the edge aims at. */
  readonly anchor: Point;
}

const LOOP_SIZE = 24;
/** A line that is off the level by no more than this was meant to be level. */
const TOLERANCE = 3;

function isInside({ box, figure }: Terminal, point: Point): boolean {
  const center = centerOf(box);
  const x = Math.abs(point.x - center.x) / (box.width / 2 || 1e-6);
  const y = Math.abs(point.y - center.y) / (box.height / 2 || 1e-6);
  if (figure === 'diamond') return x + y <= 1;
  return figure === 'ellipse' || figure === 'ring' || figure === 'bullseye' ? x * x + y * y <= 1 : holds(box, point);
}

/** Where the way from a point inside the figure to one outside crosses its outline. */
function crossing(terminal: Terminal, inside: Point, outside: Point): Point {
  for (let step = 0; step < 30; step++) {
    const middle = between(inside, outside, 0.5);
    if (isInside(terminal, middle)) inside = middle;
    else outside = middle;
  }
  return inside;
}

/** The point of a rectangle's outline that is nearest. */
export function nearestOnOutline(box: Rect, point: Point): Point {
  const { x, y } = nearestIn(box, point);
  const candidates = [
    { x: box.x, y },
    { x: rightOf(box), y },
    { x, y: box.y },
    { x, y: bottomOf(box) },
  ];
  return candidates.reduce((best, each) => (distance(each, point) < distance(best, point) ? each : best));
}

/** Where an edge that comes from a point meets the shape. */
function contact(terminal: Terminal, from: Point): Point {
  const { box, anchor } = terminal;
  if (isInside(terminal, from)) return nearestOnOutline(box, holds(grown(box, -TOLERANCE), anchor) ? from : anchor);
  return crossing(terminal, isInside(terminal, anchor) ? anchor : centerOf(box), from);
}

/** Without the first bends that lie in the source and the last that lie in the target. */
function bendsOutside(bends: readonly Point[], source: Rect, target: Rect): Point[] {
  const isHidden = (bend: Point, box: Rect, other: Rect): boolean =>
    holds(box, bend) && (encloses(other, box) || !encloses(box, other));
  const first = bends.findIndex((bend) => !isHidden(bend, source, target));
  return first < 0 ? [] : bends.slice(first, bends.findLastIndex((bend) => !isHidden(bend, target, source)) + 1);
}

function loop(box: Rect): Point[] {
  const [right, x] = [rightOf(box), rightOf(box) - Math.min(LOOP_SIZE, box.width / 2)];
  const y = box.y + Math.min(LOOP_SIZE, box.height / 2);
  const [far, high] = [right + LOOP_SIZE, box.y - LOOP_SIZE];
  return [
    { x, y: box.y },
    { x, y: high },
    { x: far, y: high },
    { x: far, y },
    { x: right, y },
  ];
}

/** Straight lines from outline to outline, through the bends. */
export function obliqueRoute(source: Terminal, given: readonly Point[], target: Terminal): Point[] {
  const bends = bendsOutside(given, source.box, target.box);
  if (bends.length > 0) return [contact(source, bends[0]), ...bends, contact(target, bends[bends.length - 1])];
  if (encloses(source.box, target.box) && encloses(target.box, source.box)) return loop(source.box);
  if (encloses(source.box, target.box)) return obliqueRoute(target, [], source).reverse();
  if (!encloses(target.box, source.box)) return [contact(source, target.anchor), contact(target, source.anchor)];
  const end = contact(target, source.anchor);
  return [contact(source, end), end];
}

function transposed({ x, y }: Point): Point {
  return { x: y, y: x };
}

function transposedTerminal({ box, anchor, figure }: Terminal): Terminal {
  return { figure, box: { ...transposed(box), width: box.height, height: box.width }, anchor: transposed(anchor) };
}

/** From a side of one box to the facing side of the other: straight if it can be, else with two bends. */
function horizontalRoute(source: Terminal, target: Terminal): Point[] {
  // Near its top and bottom, a round or pointed figure is far from the side of its box.
  const [from, to] = [source, target].map((it) =>
    isInside(it, it.box) ? it.box : grown(it.box, 0, -it.box.height / 3),
  );
  const [start, end] = [nearestIn(from, source.anchor), nearestIn(to, target.anchor)];
  const [x1, x2] = from.x < to.x ? [rightOf(from), to.x] : [from.x, rightOf(to)];
  const [top, bottom] = [Math.max(from.y, to.y), Math.min(bottomOf(from), bottomOf(to))];
  const margin = Math.min(5, (bottom - top) / 2);
  const shared = clamp(start.y, top + margin, bottom - margin);
  const [y1, y2] = top <= bottom ? [shared, shared] : [start.y, end.y];
  const middle = (x1 + x2) / 2;
  return [
    { x: x1, y: y1 },
    { x: middle, y: y1 },
    { x: middle, y: y2 },
    { x: x2, y: y2 },
  ];
}

function directRoute(source: Terminal, target: Terminal): Point[] {
  const gapX = Math.max(target.box.x - rightOf(source.box), source.box.x - rightOf(target.box));
  const gapY = Math.max(target.box.y - bottomOf(source.box), source.box.y - bottomOf(target.box));
  if (gapX < 0 && gapY < 0) return obliqueRoute(source, [], target);
  if (gapX >= gapY) return horizontalRoute(source, target);
  return horizontalRoute(transposedTerminal(source), transposedTerminal(target)).map(transposed);
}

/** The level or upright lines from a shape's outline to a bend, without that bend. */
function approach({ box, anchor }: Terminal, bend: Point, next: Point): Point[] {
  const nearest = holds(box, bend) ? nearestOnOutline(box, bend) : nearestIn(box, bend);
  if (nearest.x === bend.x || nearest.y === bend.y) return [nearest];
  const isNextLevel = Math.abs(next.y - bend.y) < Math.abs(next.x - bend.x);
  const corner = isNextLevel ? { x: anchor.x, y: bend.y } : { x: bend.x, y: anchor.y };
  return [nearestIn(box, corner), corner];
}

/** Without repeated points, and those in line with their neighbours. */
function simplified(points: readonly Point[]): Point[] {
  const kept: Point[] = [];
  for (const point of points) {
    const [before, last] = [kept.at(-2), kept.at(-1)];
    const isInLine = (axis: 'x' | 'y'): boolean => before?.[axis] === point[axis] && last?.[axis] === point[axis];
    if (isInLine('x') || isInLine('y')) kept.pop();
    if (kept.length === 0 || distance(kept[kept.length - 1], point) > 0) kept.push(point);
  }
  return kept.length > 1 ? kept : [points[0], points[0]];
}

/** Goes on from the box to a round or pointed figure inside it. */
function touching(terminal: Terminal, end: Point, next: Point): Point {
  if (isInside(terminal, end)) return end;
  const center = centerOf(terminal.box);
  const inside = end.x === next.x ? { x: end.x, y: center.y } : { x: center.x, y: end.y };
  return isInside(terminal, inside) ? crossing(terminal, inside, end) : end;
}

/** Level and upright lines from outline to outline, as near to the bends as can be. */
export function rectilinearRoute(source: Terminal, given: readonly Point[], target: Terminal): Point[] {
  const bends: Point[] = [];
  for (const bend of bendsOutside(given, source.box, target.box)) {
    const last = bends.at(-1) ?? bend;
    const [dx, dy] = [Math.abs(bend.x - last.x), Math.abs(bend.y - last.y)];
    if (Math.min(dx, dy) > 4 * TOLERANCE) bends.push({ x: bend.x, y: last.y }, bend);
    else bends.push(dx < dy ? { x: last.x, y: bend.y } : { x: bend.x, y: last.y });
  }
  const [first, last] = [bends.at(0), bends.at(-1)];
  const points = simplified(
    first && last
      ? [
          ...approach(source, first, bends.at(1) ?? target.anchor),
          ...bends,
          ...approach(target, last, bends.at(-2) ?? source.anchor).reverse(),
        ]
      : directRoute(source, target),
  );
  const end = points.length - 1;
  return points
    .with(0, touching(source, points[0], points[1]))
    .with(end, touching(target, points[end], points[end - 1]));
}

/** A message runs level between two lifelines, and one to oneself turns back on the right. */
export function messageRoute(source: Terminal, target: Terminal): Point[] {
  const [from, to] = [source.box, target.box];
  const [y1, y2] = [source.anchor.y, target.anchor.y];
  const [right1, right2] = [rightOf(from), rightOf(to)];
  if (Math.abs(centerOf(from).x - centerOf(to).x) < 20) {
    const x = Math.max(right1, right2) + 25;
    return [
      { x: right1, y: y1 },
      { x, y: y1 },
      { x, y: y2 },
      { x: right2, y: y2 },
    ];
  }
  // A bar starts or ends at its message, so it tells the height better than a long lifeline does.
  const y = from.height < to.height ? y1 : y2;
  const isLevel = Math.abs(y1 - y2) < 20;
  return [
    { x: from.x < to.x ? right1 : from.x, y: isLevel ? y : y1 },
    { x: from.x < to.x ? to.x : right2, y: isLevel ? y : y2 },
  ];
}

/** The part of a shape that an edge may end on: a lifeline and an actor are narrower than their boxes. */
export function terminalOf({ box, figure }: Pick<Shape, 'box' | 'figure'>, anchor: Point): Terminal {
  const width = figure === 'lifeline' ? 0 : figure === 'actor' ? Math.min(box.width, box.height / 2) : box.width;
  const narrowed = width === box.width ? box : grown(box, (width - box.width) / 2, 0);
  return { box: narrowed, figure, anchor: nearestIn(narrowed, anchor) };
}

/** Calls `route` for each edge once those that it joins are routed, since an edge may end on another. */
export function routeInOrder<T>(edges: readonly T[], route: (edge: T) => boolean): void {
  for (let waiting = edges, count = Infinity; waiting.length < count;) {
    count = waiting.length;
    waiting = waiting.filter((edge) => !route(edge));
  }
}
