export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Rect extends Point, Size {}

export const ORIGIN: Point = { x: 0, y: 0 };

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

/** Zero if there are none. It takes any number of items, unlike `Math.max`. */
export function largest<T>(items: readonly T[], measure: (item: T) => number): number {
  return items.reduce((most, item) => Math.max(most, measure(item)), 0);
}

export function total<T>(items: readonly T[], measure: (item: T) => number): number {
  return items.reduce((sum, item) => sum + measure(item), 0);
}

/** The point or rectangle, moved. */
export function moved<T extends Point>(place: T, by: Point): T {
  return { ...place, x: place.x + by.x, y: place.y + by.y };
}

export function between(from: Point, to: Point, share: number): Point {
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

export function distance(from: Point, to: Point): number {
  return Math.hypot(to.x - from.x, to.y - from.y);
}

/** A step of one pixel toward the other point, or to the right if they are one. */
export function direction(from: Point, to: Point): Point {
  const length = distance(from, to);
  return length === 0 ? { x: 1, y: 0 } : { x: (to.x - from.x) / length, y: (to.y - from.y) / length };
}

/** The point that lies `ahead` along a direction and `aside` to the right of it. */
export function stepped(from: Point, { x, y }: Point, ahead: number, aside = 0): Point {
  return { x: from.x + x * ahead - y * aside, y: from.y + y * ahead + x * aside };
}

export function rightOf({ x, width }: Rect): number {
  return x + width;
}

export function bottomOf({ y, height }: Rect): number {
  return y + height;
}

export function centerOf({ x, y, width, height }: Rect): Point {
  return { x: x + width / 2, y: y + height / 2 };
}

export function rectAround({ x, y }: Point, { width, height }: Size = { width: 0, height: 0 }): Rect {
  return { x: x - width / 2, y: y - height / 2, width, height };
}

/** Larger on each side, or smaller if negative. */
export function grown(box: Rect, dx: number, dy = dx): Rect {
  return rectAround(centerOf(box), {
    width: Math.max(0, box.width + 2 * dx),
    height: Math.max(0, box.height + 2 * dy),
  });
}

/** The point of the rectangle, its inside included, that is nearest. */
export function nearestIn(box: Rect, { x, y }: Point): Point {
  return { x: clamp(x, box.x, rightOf(box)), y: clamp(y, box.y, bottomOf(box)) };
}

export function holds(box: Rect, point: Point): boolean {
  return distance(nearestIn(box, point), point) === 0;
}

export function encloses(outer: Rect, inner: Rect): boolean {
  return holds(outer, inner) && holds(outer, { x: rightOf(inner), y: bottomOf(inner) });
}

export function overlapArea(a: Rect, b: Rect): number {
  const width = Math.min(rightOf(a), rightOf(b)) - Math.max(a.x, b.x);
  const height = Math.min(bottomOf(a), bottomOf(b)) - Math.max(a.y, b.y);
  return width > 0 && height > 0 ? width * height : 0;
}

export function unionOf(boxes: readonly Rect[]): Rect {
  return boxes.reduce(
    (a, b) => {
      const [x, y] = [Math.min(a.x, b.x), Math.min(a.y, b.y)];
      return { x, y, width: Math.max(rightOf(a), rightOf(b)) - x, height: Math.max(bottomOf(a), bottomOf(b)) - y };
    },
    boxes.at(0) ?? rectAround(ORIGIN),
  );
}

/** The point at a share of a polyline's length, and the way that the line runs there. */
export function along(points: readonly Point[], share: number): { point: Point; heading: Point } {
  const lengths = points.slice(1).map((point, at) => distance(points[at], point));
  let left = total(lengths, (length) => length) * share;
  let at = 0;
  for (; at < lengths.length - 1 && left > lengths[at]; at++) left -= lengths[at];
  const heading = direction(points[at], points[at + 1]);
  return { point: stepped(points[at], heading, left), heading };
}
