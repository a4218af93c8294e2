// The one writer of SVG. It uses no style sheet, script or link, so a picture shows under any content policy.
import { visible } from '../base/wording.js';
import {
  between,
  centerOf,
  clamp,
  direction,
  distance,
  grown,
  rectAround,
  rightOf,
  stepped,
  unionOf,
  type Point,
  type Rect,
} from '../dialects/diagrams/geometry.js';
import { lineHeight } from '../dialects/diagrams/labels.js';
import {
  INK,
  type Arrow,
  type Change,
  type Edge,
  type Label,
  type Part,
  type Pen,
  type Scene,
  type Shape,
} from '../dialects/diagrams/scene.js';
import type { Tag } from '../dialects/diagrams/tag.js';
import { escapeAttribute, escapeText } from '../xml/escape.js';
import { arrowOutline, decimal, outlinesOf, polyline, rectangle, type Outline } from './outlines.js';

/** On the root of every picture, which tells it from an SVG file of the user's. */
export const SIGNATURE = 'class="emf-picture"';

const PAPER = '#ffffff';
const OUTLINE = '#404040';
const MARGIN = 12;
const LONGEST_TOOLTIP = 1000;

type Mark = Change | 'lost';

/** Each has a sign too, for those who cannot tell the colours apart. */
const MARKS: Record<Mark, { readonly color: string; readonly sign: string }> = {
  added: { color: '#1a9c3e', sign: '+' },
  removed: { color: '#d92626', sign: '−' },
  changed: { color: '#e08a00', sign: '~' },
  lost: { color: '#d92626', sign: '?' },
};

type Attributes = Readonly<Record<string, string | number | undefined | false>>;

function element(name: string, attributes: Attributes, content = ''): string {
  const written = Object.entries(attributes).map(([key, value]) => {
    if (value === undefined || value === false) return '';
    return ` ${key}="${typeof value === 'number' ? decimal(value) : escapeAttribute(value)}"`;
  });
  return `<${name}${written.join('')}${content === '' ? '/>' : `>${content}</${name}>`}`;
}

/** Without the characters that XML forbids, or that turn text around. */
function plain(text: string): string {
  return escapeText(visible(text).replace(/[\ufffe\uffff]/g, '\ufffd'));
}

/** A change that breaks a link must not look like any other. */
function markOf({ change, isLost }: Partial<Part>): Mark | undefined {
  return isLost && change !== 'removed' ? 'lost' : change;
}

function strokeOf({ stroke = OUTLINE, lineWidth = 1, dash }: Pen): Attributes {
  const width = clamp(lineWidth, 1, 10);
  const dashes =
    dash && (dash === 'dashed' ? [6, 4] : [2, 3]).map((length) => decimal(length * Math.sqrt(width))).join(' ');
  return { stroke, 'stroke-width': width !== 1 && width, 'stroke-dasharray': dashes };
}

function outlineMarkup({ path, fill }: Outline, pen: Pen, ownFill: string): string {
  const fills = { own: ownFill, ink: pen.stroke ?? OUTLINE, none: 'none' };
  return element('path', { d: path, fill: fills[fill], ...strokeOf(pen) });
}

function highlight(path: string, mark: Mark): string {
  const pen = { stroke: MARKS[mark].color, 'stroke-width': 6, 'stroke-opacity': 0.5, 'stroke-linejoin': 'round' };
  return element('path', { d: path, fill: 'none', ...pen });
}

function badge({ x, y }: Point, mark: Mark): string {
  const { color, sign } = MARKS[mark];
  const font = { 'font-size': 11, 'font-weight': 'bold', 'text-anchor': 'middle' };
  return (
    element('circle', { cx: x, cy: y, r: 6.5, fill: color }) +
    element('text', { x, y: y + 4, fill: PAPER, ...font }, sign)
  );
}

function textMarkup({ lines, box, font, align, isUpright, isFloating }: Label): string {
  const center = centerOf(box);
  const level = isUpright ? rectAround(center, { width: box.height, height: box.width }) : box;
  const x = { left: level.x, center: center.x, right: rightOf(level) }[align];
  const attributes = {
    'font-size': font.size,
    fill: font.color ?? INK,
    'font-weight': font.isBold && 'bold',
    'font-style': font.isItalic && 'italic',
    'text-anchor': { left: undefined, center: 'middle', right: 'end' }[align],
    transform: isUpright && `rotate(-90 ${decimal(center.x)} ${decimal(center.y)})`,
  };
  // A rim of paper keeps a text legible where a line crosses it.
  const rim = isFloating ? { stroke: PAPER, 'stroke-width': 2.5, 'stroke-opacity': 0.7, 'paint-order': 'stroke' } : {};
  const baseline = (row: number): number => level.y + row * lineHeight(font) + font.size * 0.93;
  return lines
    .map((line, row) =>
      line === '' ? '' : element('text', { x, y: baseline(row), ...attributes, ...rim }, plain(line)),
    )
    .join('');
}

function arrowsMarkup(arrows: readonly Arrow[] = [], points: readonly Point[], pen: Pen): string {
  let [tip] = points;
  const inward = direction(tip, points.find((point) => distance(tip, point) > 2) ?? points[points.length - 1]);
  return arrows
    .map((arrow) => {
      const outline = arrowOutline(arrow, tip, inward);
      tip = stepped(tip, inward, outline.length);
      return outlineMarkup(outline, { ...pen, dash: undefined }, PAPER);
    })
    .join('');
}

class SvgWriter {
  /** What each `data-origin` in the SVG stands for. */
  readonly origins: Tag[] = [];

  constructor(private readonly isLinked: boolean) {}

  shape(shape: Shape): string {
    const { box, fill = PAPER, dividers = [], labels, figure } = shape;
    const mark = markOf(shape);
    // Only a lifeline's line is dashed, not its head.
    const penFor = (outline: Outline): Pen =>
      figure === 'lifeline' && outline.fill === 'own' ? { ...shape, dash: undefined } : shape;
    const lines = dividers.map((top): Outline => ({
      path: polyline([box.x, rightOf(box)].map((x) => ({ x, y: box.y + top }))),
      fill: 'none',
    }));
    return this.#group('shape', shape, [
      mark ? highlight(rectangle(grown(box, 2), 3), mark) : '',
      ...outlinesOf(shape).map((outline) => outlineMarkup(outline, penFor(outline), fill)),
      ...lines.map((outline) => outlineMarkup(outline, { stroke: shape.stroke }, fill)),
      ...labels.filter(({ isFloating }) => !isFloating).map((label) => this.label(label)),
      mark ? badge(box, mark) : '',
    ]);
  }

  edge(edge: Edge): string {
    const { points, isCurved } = edge;
    const path = polyline(points, isCurved ? 'C' : 'L');
    const mark = markOf(edge);
    const half = (points.length - 1) / 2;
    return this.#group('edge', edge, [
      mark ? highlight(path, mark) : '',
      this.isLinked ? element('path', { d: path, fill: 'none', stroke: 'transparent', 'stroke-width': 9 }) : '',
      outlineMarkup({ path, fill: 'none' }, edge, PAPER),
      arrowsMarkup(edge.start, points, edge),
      arrowsMarkup(edge.end, points.toReversed(), edge),
      mark ? badge(between(points[Math.floor(half)], points[Math.ceil(half)], 0.5), mark) : '',
    ]);
  }

  /** The labels that stand beside a shape or an edge. They are written last, so that nothing covers them. */
  captions({ origin, change }: Part, labels: readonly Label[]): string {
    const content = labels.map((label) => this.label(label));
    return labels.length === 0
      ? ''
      : this.#group('caption', { origin, change: change === 'removed' ? change : undefined }, content);
  }

  label(label: Label): string {
    const mark = markOf(label);
    const isCut = label.lines.at(-1)?.endsWith('…') && !label.text.endsWith('…');
    if (!mark && !isCut && !(this.isLinked && label.origin)) return textMarkup(label);
    return this.#group('label', label, [
      isCut ? element('title', {}, plain(label.text.slice(0, LONGEST_TOOLTIP))) : '',
      mark
        ? element('path', { d: rectangle(grown(label.box, 2, 0)), fill: MARKS[mark].color, 'fill-opacity': 0.3 })
        : '',
      textMarkup(label),
      mark === 'removed'
        ? outlineMarkup(
            { path: rectangle({ ...label.box, y: centerOf(label.box).y, height: 0 }), fill: 'none' },
            {},
            PAPER,
          )
        : '',
    ]);
  }

  #group(kind: string, part: Partial<Part>, content: readonly string[]): string {
    const mark = markOf(part);
    const link = this.isLinked && part.origin ? this.origins.push(part.origin) - 1 : undefined;
    const tooltip = part.isLost ? element('title', {}, 'The element that this stands for cannot be found.') : '';
    const attributes = {
      class: mark ? `${kind} ${mark}` : kind,
      'data-origin': link,
      opacity: mark === 'removed' && 0.6,
    };
    return element('g', attributes, tooltip + content.join(''));
  }
}

function extentOf({ shapes, edges }: Scene): Rect {
  const boxes = [
    ...shapes.map(({ box }) => box),
    ...edges.flatMap(({ points }) => points.map((point) => rectAround(point))),
    ...[...shapes, ...edges].flatMap(({ labels }) => labels.map(({ box }) => box)),
  ];
  return grown(unionOf(boxes), MARGIN);
}

export interface Svg {
  readonly text: string;
  /** By the number in `data-origin`. Empty unless links were asked for. */
  readonly origins: readonly Tag[];
}

export function svgOf(title: string, scene: Scene, isLinked = false): Svg {
  const writer = new SvgWriter(isLinked);
  const { x, y, width, height } = extentOf(scene);
  const content = [
    element('title', {}, plain(title)),
    element('rect', { class: 'paper', x, y, width, height, fill: PAPER }),
    ...scene.shapes.map((shape) => writer.shape(shape)),
    ...scene.edges.map((edge) => writer.edge(edge)),
    ...scene.shapes.map((shape) =>
      writer.captions(
        shape,
        shape.labels.filter(({ isFloating }) => isFloating),
      ),
    ),
    ...scene.edges.map((edge) => writer.captions(edge, edge.labels)),
  ];
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    class: 'emf-picture',
    width,
    height,
    viewBox: [x, y, width, height].map(decimal).join(' '),
    'font-family': 'Arial, Helvetica, Liberation Sans, sans-serif',
  };
  return { text: `${element('svg', root, `\n${content.filter(Boolean).join('\n')}\n`)}\n`, origins: writer.origins };
}
