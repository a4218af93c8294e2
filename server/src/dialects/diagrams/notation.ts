// GMF's notation: views, their styles, anchors and bends. What a view looks like is up to each editor built on it.
import { shapesOf, type Box, type Look, type Row } from './boxes.js';
import { along, between, clamp, moved, nearestIn, rectAround, stepped, type Point, type Rect } from './geometry.js';
import { floatingLabel, labelAlong, pixelsOf } from './labels.js';
import { obliqueRoute, rectilinearRoute, routeInOrder, terminalOf, type Terminal } from './routing.js';
import {
  DEEPEST_NESTING,
  NOTE_FILL,
  type Edge,
  type Font,
  type Label,
  type Pen,
  type Scene,
  type Shape,
} from './scene.js';
import { numberIn, type Tag } from './tag.js';

export interface EdgeLook extends Omit<Edge, 'key' | 'points' | 'labels'> {
  labelsFor?(points: readonly Point[]): Label[];
  /** In place of the stored bends. `stored` are the two ends as they were last drawn. */
  routeFor?(source: Terminal, target: Terminal, stored: readonly [Terminal, Terminal]): Point[];
}

/** What one editor makes of views. Each function gives undefined for a view that the editor hides. */
export interface NotationEditor {
  /** `nested` reads the views inside it. */
  box(view: Tag, nested: (views: readonly Tag[]) => Box[]): Box | undefined;
  edge(view: Tag): EdgeLook | undefined;
}

/** In place of a bend's offset from the target, this says that its other offset is a place in the diagram. */
const ABSOLUTE = -643984;

/** The editor's own name or number for this kind of view. */
export function hintOf(view: Tag | undefined): string {
  return view?.attribute('type') ?? '';
}

export function isVisible(tag: Tag): boolean {
  return tag.attribute('visible') !== 'false';
}

export function childViews(view: Tag): Tag[] {
  return view.children('children').filter(isVisible);
}

/** A value that the view has itself or in one of its styles. */
function styleOf(view: Tag, name: string): string | undefined {
  return [view, ...view.children('styles')].map((tag) => tag.attribute(name)).find((value) => value !== undefined);
}

export function isCollapsed(compartment: Tag): boolean {
  return styleOf(compartment, 'collapsed') === 'true';
}

export function hexColor(channels: readonly number[]): string {
  return `#${channels.map((channel) => (channel & 0xff).toString(16).padStart(2, '0')).join('')}`;
}

/** GMF keeps a colour in one number, with red in the lowest byte. */
export function colorOf(view: Tag, name: string): string | undefined {
  const value = parseInt(styleOf(view, name) ?? '');
  return value >= 0 ? hexColor([value, value >> 8, value >> 16]) : undefined;
}

export function fontOf(view: Tag): Font {
  return {
    size: pixelsOf(numberIn(styleOf(view, 'fontHeight')) ?? 9),
    color: colorOf(view, 'fontColor'),
    isBold: styleOf(view, 'bold') === 'true',
    isItalic: styleOf(view, 'italic') === 'true',
  };
}

export function penOf(view: Tag): Pen {
  return { stroke: colorOf(view, 'lineColor'), lineWidth: positive(numberIn(styleOf(view, 'lineWidth'))) };
}

export function positive(number: number | undefined): number | undefined {
  return number !== undefined && number > 0 ? number : undefined;
}

/** Its place in its parent, and its size unless that is left to its contents. */
export function frameOf(view: Tag): Pick<Box, 'key' | 'x' | 'y' | 'width' | 'height'> {
  const bounds = view.child('layoutConstraint');
  const [x = 0, y = 0, width, height] = ['x', 'y', 'width', 'height'].map((name) => bounds?.number(name));
  return { key: view.key, x, y, width: positive(width), height: positive(height) };
}

/** One row, unless the text is blank. */
export function rowOf(origin: Tag, text: string | undefined): Row[] {
  return text?.trim() ? [{ key: origin.key, origin, text, isWrapped: true }] : [];
}

/** A text where its view puts it: away from the point at a share of the line, by an offset that turns with the line. */
export function edgeLabel(
  points: readonly Point[],
  share: number,
  view: Tag | undefined,
  text: string,
  font: Font,
): Label[] {
  if (view && !isVisible(view)) return [];
  const { x, y } = view ? frameOf(view) : { x: 0, y: 0 };
  if (x === 0 && Math.abs(y) <= 10) return labelAlong(points, share, text, font);
  const { point, heading } = along(points, share);
  return floatingLabel(text, font, () => stepped(point, heading, x, y));
}

/** The notes and texts that GMF offers in every editor. */
function noteLook(view: Tag): Look | undefined {
  const hint = hintOf(view);
  if (hint !== 'Note' && hint !== 'Text') return undefined;
  const title = styleOf(view, 'description') || view.target('element')?.attribute('name');
  const align = styleOf(view, 'textAlignment') === 'Center' ? 'center' : 'left';
  const text = { title, font: fontOf(view), origin: view, align, level: 0 } as const;
  if (hint === 'Text') return { ...text, figure: 'none' };
  const fill = colorOf(view, 'fillColor') ?? NOTE_FILL;
  return { ...text, ...penOf(view), figure: 'note', fill, size: { width: 100, height: 56 } };
}

function boxesOf(views: readonly Tag[], editor: NotationEditor, depth: number): Box[] {
  if (depth > DEEPEST_NESTING) return [];
  return views.flatMap((view) => {
    const note = noteLook(view);
    return note
      ? { ...note, ...frameOf(view) }
      : (editor.box(view, (inner) => boxesOf(inner, editor, depth + 1)) ?? []);
  });
}

/** An anchor's ID holds its place as shares of the shape's width and height. */
function anchorIn(box: Rect, anchor: Tag | undefined): Point {
  const shares = /\(([^,]*),([^)]*)\)/.exec(anchor?.attribute('id') ?? '');
  const [x, y] = [shares?.[1], shares?.[2]].map((share) => clamp(numberIn(share) ?? 0.5, 0, 1));
  return { x: box.x + box.width * x, y: box.y + box.height * y };
}

/** Each is stored twice, from either anchor. The nearer an end it is, the more it follows that end. */
function storedPoints(view: Tag, source: Point, target: Point): Point[] {
  const entries =
    view
      .child('bendpoints')
      ?.attribute('points')
      ?.match(/\[[^[\]]*\]/g) ?? [];
  return entries.map((entry, at) => {
    const [x = 0, y = 0, x2 = 0, y2 = 0] = entry.slice(1).split(',').map(numberIn);
    if (x2 === ABSOLUTE) return { x, y };
    return between(moved(source, { x, y }), moved(target, { x: x2, y: y2 }), at / Math.max(1, entries.length - 1));
  });
}

function routeOf(view: Tag, look: EdgeLook, source: Terminal, target: Terminal): Point[] {
  const stored = storedPoints(view, source.anchor, target.anchor);
  const start = { ...source, anchor: nearestIn(source.box, stored.at(0) ?? source.anchor) };
  const end = { ...target, anchor: nearestIn(target.box, stored.at(-1) ?? target.anchor) };
  if (look.routeFor) return look.routeFor(source, target, [start, end]);
  const bends = stored.slice(1, -1);
  const isOblique = (styleOf(view, 'routing') ?? 'Manual') === 'Manual';
  return isOblique ? obliqueRoute(source, bends, target) : rectilinearRoute(start, bends, end);
}

export function drawNotation(diagram: Tag, editor: NotationEditor): Scene {
  const shapes = shapesOf(boxesOf(childViews(diagram), editor, 0));
  const ends = new Map<string, Pick<Shape, 'box' | 'figure'>>(shapes.map((shape) => [shape.key, shape]));
  for (const { key, box } of shapes.flatMap(({ labels }) => labels)) {
    if (key !== undefined && !ends.has(key)) ends.set(key, { box, figure: 'rectangle' });
  }
  const terminal = (view: Tag, end: 'source' | 'target'): Terminal | undefined => {
    const shape = ends.get(view.target(end)?.key ?? '');
    return shape && terminalOf(shape, anchorIn(shape.box, view.child(`${end}Anchor`)));
  };
  const edges: Edge[] = [];
  routeInOrder(diagram.children('edges').filter(isVisible), (view) => {
    const [source, target] = [terminal(view, 'source'), terminal(view, 'target')];
    if (!source || !target) return false;
    const look: EdgeLook | undefined =
      hintOf(view) === 'NoteAttachment' ? { ...penOf(view), dash: 'dotted', origin: view } : editor.edge(view);
    if (!look) return true;
    const points = routeOf(view, look, source, target);
    edges.push({ ...look, key: view.key, points, labels: look.labelsFor?.(points) ?? [] });
    ends.set(view.key, { box: rectAround(along(points, 0.5).point), figure: 'none' });
    return true;
  });
  return { shapes, edges };
}
