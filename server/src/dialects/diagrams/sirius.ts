// Sirius and Capella. A GMF view gives the place, and the Sirius element behind it the label, the style and the target.
import { byPattern } from '../../base/search.js';
import { centeredOn, type Box, type Look, type Row } from './boxes.js';
import { bottomOf, type Rect } from './geometry.js';
import { pixelsOf } from './labels.js';
import {
  childViews,
  drawNotation,
  edgeLabel,
  frameOf,
  hexColor,
  hintOf,
  isCollapsed,
  isVisible,
  positive,
  type EdgeLook,
  type NotationEditor,
} from './notation.js';
import { messageRoute } from './routing.js';
import { INK, type Arrow, type Figure, type Font, type Part, type Pen, type StoredDiagram } from './scene.js';
import { found, type DiagramFile, type Tag } from './tag.js';

const HOLDS_DIAGRAMS = /^DAnalysis$|Diagram$/;
const GREY = '#888888';
/** Sizes in a Sirius element count in these many pixels. */
const UNIT = 10;
const BORDER_NODE_OVERLAP = 8;
const CONTAINER_INSET = 5;

const FIGURES = new Map<string | undefined, Figure>([
  ['Ellipse', 'ellipse'],
  ['Dot', 'ellipse'],
  ['Lozenge', 'diamond'],
  ['Note', 'note'],
  ['FlatContainerStyle', 'rounded'],
]);

/** What we draw for an image, by its file name. The images come with the tool. */
const IMAGES: readonly (readonly [RegExp, Partial<Look>])[] = [
  [/^Blank|handlelifeline/i, { figure: 'none' }],
  [/Actor|(?<![a-zA-Z])actor/, { figure: 'actor' }],
  [/use_?case/i, { figure: 'ellipse' }],
  [/Capability|Mission/, { figure: 'ellipse', fill: '#f3e6c8' }],
  [/FunctionInputPort|CategoryInput/, { fill: '#f0a030' }],
  [/FunctionOutputPort|CategoryOutput/, { fill: '#2f8f46' }],
  [/PhysicalPort/, { fill: '#ffe14d' }],
  [/initial/i, { figure: 'ellipse', fill: INK }],
  [/final/i, { figure: 'bullseye' }],
  [/^(terminate|eol\.)/i, { figure: 'cross' }],
  [/deepHistory/, { figure: 'ellipse', glyph: 'H*' }],
  [/shallowHistory/, { figure: 'ellipse', glyph: 'H' }],
  [/ControlNode_And/, { figure: 'ellipse', glyph: 'AND' }],
  [/ControlNode_Or/, { figure: 'ellipse', glyph: 'OR' }],
  [/ControlNode_Iterate/, { figure: 'ellipse', glyph: 'IT' }],
  [/^Pseudostate|(entry|exit)_?Point|^Interface\.|^observation/, { figure: 'ellipse' }],
  [/^Function\w+Diagram|choice/i, { figure: 'diamond', fill: '#c5ffa6' }],
];

/** Sirius writes `red,green,blue`. Before version 3 it wrote an element with three attributes. */
function colorOf(style: Tag | undefined, name: string): string | undefined {
  const old = style?.child(name);
  if (old) return hexColor(['red', 'green', 'blue'].map((channel) => old.number(channel) ?? 0));
  const channels = style?.attribute(name)?.split(',').map(Number);
  return channels?.length === 3 ? hexColor(channels) : undefined;
}

function fontOf(style: Tag | undefined): Font {
  const formats = [style?.attribute('labelFormat'), ...(style?.children('labelFormat') ?? []).map((it) => it.content)];
  return {
    size: pixelsOf(style?.number('labelSize') ?? 8),
    color: colorOf(style, 'labelColor'),
    isBold: formats.includes('bold'),
    isItalic: formats.includes('italic'),
  };
}

function dashOf(lineStyle = 'solid'): Pen['dash'] {
  return lineStyle === 'solid' ? undefined : lineStyle === 'dot' ? 'dotted' : 'dashed';
}

function filterOf(element: Tag, type: string): Tag | undefined {
  return element.children('graphicalFilters').find((filter) => filter.type === type);
}

function labelOf(element: Tag): string {
  return filterOf(element, 'HideLabelFilter') ? '' : (element.attribute('name') ?? '');
}

function meaningOf(element: Tag): Omit<Part, 'key'> {
  const target = element.follow('target');
  return { origin: found(target) ?? element, isLost: target === 'lost' };
}

/** The class of its target, which the href names also when the target is out of reach. */
function targetTypeOf(element: Tag | undefined): string | undefined {
  return element?.child('target')?.type;
}

function lookOf(element: Tag): Look {
  const style = element.child('ownedStyle');
  const isNode = element.type === 'DNode' || element.name === 'ownedBorderedNodes';
  const alignment = style?.attribute('labelAlignment');
  const look: Look = {
    ...meaningOf(element),
    figure: element.type === 'DNodeList' ? 'rectangle' : (FIGURES.get(style?.type) ?? 'rectangle'),
    stroke: colorOf(style, 'borderColor'),
    lineWidth: positive(style?.number('borderSize')),
    dash: dashOf(style?.attribute('borderLineStyle')),
    title: labelOf(element),
    font: fontOf(style),
    align: alignment === 'LEFT' ? 'left' : alignment === 'RIGHT' ? 'right' : 'center',
    hasTitleOutside: isNode && style?.attribute('labelPosition') !== 'node',
  };
  if (style?.type === 'WorkspaceImage') {
    const image = style.attribute('workspacePath')?.split('/').at(-1) ?? '';
    const standIn = byPattern(IMAGES, image);
    return { ...look, ...standIn, hasTitleOutside: look.hasTitleOutside || standIn?.figure === 'actor' };
  }
  if (style?.type === 'FlatContainerStyle') return { ...look, fill: blendOf(style) };
  return { ...look, fill: colorOf(style, 'color') ?? colorOf(style, 'backgroundColor') ?? (isNode ? GREY : undefined) };
}

/** The middle of a container's gradient. */
function blendOf(style: Tag): string {
  const ends = [colorOf(style, 'backgroundColor') ?? '#ffffff', colorOf(style, 'foregroundColor') ?? '#d1d1d1'];
  const channel = (color: string, at: number): number => parseInt(color.slice(at, at + 2), 16);
  return hexColor([1, 3, 5].map((at) => (channel(ends[0], at) + channel(ends[1], at)) / 2));
}

function rowOf(view: Tag): Row[] {
  const element = view.target('element');
  const text = element && isVisible(element) ? labelOf(element) : '';
  return element && text.trim() !== '' ? [{ key: view.key, text, ...meaningOf(element) }] : [];
}

/** In a sequence diagram, what hangs on an instance's head is its lifeline, and what hangs on that is a bar. */
function sequencePlacing(element: Tag, fill: string | undefined): Partial<Box> {
  const stored = filterOf(element, 'AbsoluteBoundsFilter');
  const [x, y, width, height] = ['x', 'y', 'width', 'height'].map((name) => stored?.number(name));
  const isAttached = element.name === 'ownedBorderedNodes';
  if (isAttached && element.parent?.name !== 'ownedBorderedNodes' && element.parent?.type === 'DNode') {
    const locate = (box: Rect, head: Rect): Rect => ({ ...centeredOn(box, head), y: bottomOf(head) });
    return { figure: 'lifeline', fill, dash: 'dashed', title: '', locate };
  }
  if (x !== undefined && y !== undefined && width !== undefined && height !== undefined && width > 0 && height > 0)
    return { locate: () => ({ x, y, width, height }), ...(element.type === 'DNodeContainer' && { fill: 'none' }) };
  if (!isAttached) return element.type === 'DNodeContainer' ? { fill: 'none' } : {};
  const isEnd = targetTypeOf(element) === targetTypeOf(element.parent) && element.number('height') === 1;
  return { locate: (box, owner) => ({ ...centeredOn(box, owner), y: isEnd ? bottomOf(owner) : box.y }) };
}

function boxOf(view: Tag, nested: (views: readonly Tag[]) => Box[], isSequence: boolean): Box | undefined {
  const element = view.target('element');
  if (!element) return { ...frameOf(view), figure: 'rectangle', origin: view, isLost: true };
  if (!isVisible(element)) return undefined;
  const views = childViews(view);
  const contents = views.filter((it) => /^7\d{3}$/.test(hintOf(it)) && !isCollapsed(it)).flatMap(childViews);
  const attached = nested(views.filter((it) => it.target('element')?.name === 'ownedBorderedNodes'));
  const look = lookOf(element);
  const box = { ...look, ...frameOf(view), attached, ...(isSequence && sequencePlacing(element, look.fill)) };
  const [width, height] = ['width', 'height'].map((name) => UNIT * (positive(element.number(name)) ?? 0));
  if (element.type === 'DNodeList') {
    const size = { width: width || 40, height: height || 40 };
    return { ...box, size, level: 0, sections: [contents.flatMap(rowOf)] };
  }
  if (element.type === 'DNodeContainer') {
    const presentation = element.attribute('childrenPresentation');
    const stack = presentation === 'VerticalStack' ? 'column' : presentation === 'HorizontalStack' ? 'row' : undefined;
    const isRegion = element.parent?.attribute('childrenPresentation')?.endsWith('Stack');
    const inset = CONTAINER_INSET + (look.lineWidth ?? 0);
    const size = isRegion ? { width: 40, height: 20 } : { width: width || 150, height: height || 70 };
    const region = isRegion ? ({ figure: 'rectangle', fill: 'none' } as const) : {};
    return { ...box, ...region, size, stack, level: 0, inset: { x: inset, y: inset }, children: nested(contents) };
  }
  if (filterOf(element, 'CollapseFilter') && !isSequence)
    return { ...box, title: '', figure: 'none', width: 1, height: 1, overlap: 1 };
  const isPort = element.name === 'ownedBorderedNodes';
  const size = (isPort ? 1 : 3) * UNIT;
  return {
    ...box,
    width: box.width ?? (width || size),
    height: box.height ?? (height || size),
    overlap: BORDER_NODE_OVERLAP,
    hasTitleOutside: box.hasTitleOutside || (isPort && (box.width ?? width) <= 2 * UNIT),
  };
}

/** The names of Sirius's arrows list their parts, such as `InputArrowWithFillDiamond`. */
function arrowsOf(name: string): Arrow[] {
  const parts: [RegExp, Arrow][] = [
    [/Dot$/, 'dot'],
    [/CirclePlus/, 'circle'],
    [/FillDiamond/, 'solidDiamond'],
    [/(?<!Fill)Diamond/, 'diamond'],
    [/FillClosedArrow/, 'solid'],
    [/putClosedArrow/, 'hollow'],
    [/putArrow/, 'open'],
  ];
  return parts.filter(([pattern]) => pattern.test(name)).map(([, arrow]) => arrow);
}

function edgeOf(view: Tag, isSequence: boolean): EdgeLook | undefined {
  const element = view.target('element');
  if (!element) return { origin: view, isLost: true };
  if (!isVisible(element)) return undefined;
  const style = element.child('ownedStyle');
  const isMessage = isSequence && /Message/.test(targetTypeOf(element) ?? 'Message');
  const labels = [
    { hint: '6001', share: 0.5, text: element.attribute('name'), style: 'centerLabelStyle' },
    { hint: '6002', share: 0.15, text: element.attribute('beginLabel'), style: 'beginLabelStyle' },
    { hint: '6003', share: 0.85, text: element.attribute('endLabel'), style: 'endLabelStyle' },
  ];
  return {
    ...meaningOf(element),
    stroke: colorOf(style, 'strokeColor') ?? GREY,
    lineWidth: positive(style?.number('size')),
    dash: dashOf(style?.attribute('lineStyle')),
    start: arrowsOf(style?.attribute('sourceArrow') ?? ''),
    end: arrowsOf(style?.attribute('targetArrow') ?? 'InputArrow'),
    routeFor: isMessage ? (_source, _target, stored) => messageRoute(...stored) : undefined,
    labelsFor: (points) =>
      (filterOf(element, 'HideLabelFilter') ? [] : labels).flatMap(({ hint, share, text = '', style: name }) => {
        const labelView = view.children('children').find((child) => hintOf(child) === hint);
        const font = fontOf(style?.child(name));
        // Capella keeps a place for a label with a white full stop.
        return font.color === '#ffffff' && text === '.' ? [] : edgeLabel(points, share, labelView, text, font);
      }),
  };
}

export function siriusDiagrams(file: DiagramFile): StoredDiagram[] | undefined {
  if (!file.roots.some(({ type }) => HOLDS_DIAGRAMS.test(type))) return undefined;
  const descriptors = new Map<Tag | undefined, Tag>();
  for (const descriptor of file.tagsNamed('ownedRepresentationDescriptors')) {
    const path = descriptor.attribute('repPath');
    const isElsewhere = path !== undefined && !path.startsWith('#');
    if (!isElsewhere)
      descriptors.set(path ? found(file.follow(path)) : descriptor.target('representation'), descriptor);
  }
  return file
    .tagsNamed('data')
    .filter(({ type }) => type === 'Diagram')
    .flatMap((diagram): StoredDiagram[] => {
      const representation = diagram.parent?.parent;
      if (!representation) return [];
      const descriptor = descriptors.get(representation);
      const isSequence = representation.type === 'SequenceDDiagram';
      const editor: NotationEditor = {
        box: (view, nested) => boxOf(view, nested, isSequence),
        edge: (view) => edgeOf(view, isSequence),
      };
      return [
        {
          title: descriptor?.attribute('name') ?? representation.attribute('name') ?? '',
          tags: [representation, diagram, ...(descriptor ? [descriptor] : [])],
          draw: () => drawNotation(diagram, editor),
        },
      ];
    });
}
