// Archi's views, in one `.archimate` file or, with coArchi, in a file each. The two use different names for a feature.
import { byPattern } from '../../base/search.js';
import {
  along,
  between,
  bottomOf,
  centerOf,
  grown,
  moved,
  ORIGIN,
  rectAround,
  rightOf,
  type Point,
  type Rect,
} from './geometry.js';
import { labelAlong, labelIn, pixelsOf } from './labels.js';
import { obliqueRoute, routeInOrder, type Terminal } from './routing.js';
import {
  DEEPEST_NESTING,
  INK,
  type Alignment,
  type Edge,
  type Figure,
  type Font,
  type Line,
  type Scene,
  type Shape,
  type StoredDiagram,
} from './scene.js';
import { found, numberIn, type Absence, type DiagramFile, type Tag } from './tag.js';

const OUTLINE = '#5c5c5c';
const DEFAULT_SIZE = { width: 120, height: 55 };
const TAB_HEIGHT = 18;
const KIND_FONT: Font = { size: 8, color: OUTLINE, isItalic: true };
const MOTIVATION = /^(Stakeholder|Driver|Assessment|Goal|Outcome|Principle|Requirement|Constraint|Meaning|Value)$/;

/** The customary colour of each layer. */
const FILLS: readonly (readonly [RegExp, string])[] = [
  [/^Business|^(Contract|Representation|Product)$/, '#ffffb5'],
  [/^Application|^DataObject$/, '#b5ffff'],
  [
    /^(Technology|Infrastructure)|Network$|^(Node|Device|SystemSoftware|Artifact|Equipment|Facility|Material)$|Path$/,
    '#c9e7b7',
  ],
  [MOTIVATION, '#ccccff'],
  [/^(Resource|Capability|CourseOfAction|ValueStream)$/, '#f5deaa'],
  [/^(WorkPackage|Deliverable|ImplementationEvent)$/, '#ffe0e0'],
  [/^(Plateau|Gap)$/, '#e0ffe0'],
  [/^Location$/, '#edcfe2'],
  [/Group$/, '#d2d7d7'],
  [/^DiagramModelReference$/, '#dcebeb'],
  [/^(And)?Junction$/, INK],
];

const FIGURES: readonly (readonly [RegExp, Figure])[] = [
  [/Junction$/, 'ellipse'],
  [/Service$/, 'pill'],
  [/(Process|Function|Interaction|Event)$|^(Capability|CourseOfAction|ValueStream|WorkPackage)$/, 'rounded'],
  [MOTIVATION, 'chamfered'],
  [/Note$/, 'note'],
  [/Group(ing)?$/, 'folder'],
];

const LINES: readonly (readonly [RegExp, Line])[] = [
  [/^Composition/, { start: ['solidDiamond'] }],
  [/^Aggregation/, { start: ['diamond'] }],
  [/^Assignment/, { start: ['dot'], end: ['solid'] }],
  [/^Reali[sz]ation/, { end: ['hollow'], dash: 'dotted' }],
  [/^Speciali[sz]ation/, { end: ['hollow'] }],
  [/^(Serving|UsedBy)/, { end: ['open'] }],
  [/^Triggering/, { end: ['solid'] }],
  [/^Flow/, { end: ['solid'], dash: 'dashed' }],
  [/^Influence/, { end: ['open'], dash: 'dashed' }],
];

/** By `accessType`: write, read, unspecified, both. */
const ACCESS_LINES: readonly Line[] = [{ end: ['open'] }, { start: ['open'] }, {}, { start: ['open'], end: ['open'] }];

const ALIGNMENTS = new Map<number | undefined, Alignment>([
  [1, 'left'],
  [2, 'center'],
  [4, 'right'],
]);

function colorOf(view: Tag, name: string): string | undefined {
  return /^#[\da-f]{6}$/i.exec(view.attribute(name) ?? '')?.[0];
}

/** A font is stored as `1|Arial|9.0|STYLE|…`, where 1 in the style is bold and 2 italic. */
function fontOf(view: Tag): Font {
  const [, , points, style = 0] = (view.attribute('font') ?? '').split('|').map(numberIn);
  const color = colorOf(view, 'fontColor');
  return { size: pixelsOf(points ?? 9), color, isBold: (style & 1) !== 0, isItalic: (style & 2) !== 0 };
}

/** What the view shows, and its class, which an href names also when its target is gone. */
function conceptOf(view: Tag, features: readonly string[]): { target?: Tag | Absence; type: string } {
  const feature = features.find((name) => view.hrefs(name).length > 0);
  const target = feature === undefined ? undefined : view.follow(feature);
  return { target, type: (found(target) ?? view.child(feature ?? '') ?? view).type };
}

/** A view may have a label of its own, in which `${name}` and the like stand for its concept's values. */
function textOf(view: Tag, concept: Tag): string {
  const name = concept.attribute('name') ?? concept.text('content') ?? '';
  const expression = view.children('feature', 'features').find((it) => it.attribute('name') === 'labelExpression');
  const valueOf = (_: string, word: string, key: string | undefined): string => {
    if (word !== 'property') return word === 'type' ? concept.type : (concept.text(word) ?? '');
    return (
      concept
        .children('property', 'properties')
        .find((it) => it.attribute('key') === key)
        ?.attribute('value') ?? ''
    );
  };
  return (
    expression
      ?.attribute('value')
      ?.replace(/\$\w*\{(\w+)(?::([^}]*))?\}/g, valueOf)
      .trim() || name
  );
}

function shapeOf(view: Tag, box: Rect, hasChildren: boolean): Shape {
  const { target, type: conceptType } = conceptOf(view, ['archimateElement', 'model', 'referencedModel']);
  const type = view.type === 'DiagramModelReference' ? view.type : conceptType;
  const concept = found(target) ?? view;
  const figure = byPattern(FIGURES, type) ?? 'rectangle';
  const isElement = target !== undefined && figure !== 'folder' && figure !== 'ellipse';
  const room = grown(box, figure === 'pill' ? -8 : -4, -2);
  const placement = {
    align:
      figure === 'folder' ? 'left' : (ALIGNMENTS.get(view.number('textAlignment')) ?? (target ? 'center' : 'left')),
    level: hasChildren ? 0 : Math.min(2, Math.max(0, view.number('textPosition') ?? 0)) / 2,
  };
  const titleRoom = figure === 'folder' && hasChildren ? { ...room, height: TAB_HEIGHT } : room;
  const title = figure === 'ellipse' ? [] : labelIn(titleRoom, textOf(view, concept), fontOf(view), placement);
  // Words say what the tool's icon would, where there is room for them.
  const kind = type === 'DiagramModelReference' ? 'view' : type.replace(/(?<=.)(?=[A-Z])/g, ' ').toLowerCase();
  const kinds = labelIn({ ...room, y: bottomOf(room) - 10, height: 10 }, kind, KIND_FONT).filter(
    (label) => isElement && !hasChildren && title.every(({ box: used }) => bottomOf(used) <= label.box.y + 1),
  );
  return {
    key: view.key,
    origin: concept,
    isLost: target === 'lost',
    figure,
    box,
    fill:
      colorOf(view, 'fillColor') ??
      (type === 'Grouping' ? 'none' : concept.attribute('type') === 'or' ? undefined : byPattern(FILLS, type)),
    stroke: colorOf(view, 'lineColor') ?? OUTLINE,
    dash: type === 'Grouping' ? 'dashed' : undefined,
    labels: [...title, ...kinds],
  };
}

function lineOf(relationship: Tag | undefined, type: string): Line {
  if (type.startsWith('Access')) return { ...ACCESS_LINES[relationship?.number('accessType') ?? 0], dash: 'dotted' };
  return byPattern(LINES, type) ?? (relationship?.attribute('directed') === 'true' ? { end: ['open'] } : {});
}

/** Where Archi aims an edge: straight across if the other end lies over against the box, else at its centre. */
function aimedAt(terminal: Terminal, other: Rect): Terminal {
  const { box, anchor, figure } = terminal;
  const middle = (from: number, to: number): number | undefined => (from <= to ? (from + to) / 2 : undefined);
  const x = middle(Math.max(box.x, other.x), Math.min(rightOf(box), rightOf(other)));
  const y = middle(Math.max(box.y, other.y), Math.min(bottomOf(box), bottomOf(other)));
  return figure === 'ellipse' ? terminal : { ...terminal, anchor: { x: x ?? anchor.x, y: y ?? anchor.y } };
}

function routeOf(connection: Tag, source: Terminal, target: Terminal): Point[] {
  const bends = connection.children('bendpoint', 'bendpoints').map((bend, at, all) => {
    const offset = (end: string): Point => ({ x: bend.number(`${end}X`) ?? 0, y: bend.number(`${end}Y`) ?? 0 });
    return between(
      moved(source.anchor, offset('start')),
      moved(target.anchor, offset('end')),
      (at + 1) / (all.length + 1),
    );
  });
  const [first, last] = [bends.at(0), bends.at(-1)];
  return obliqueRoute(
    aimedAt(source, first ? rectAround(first) : target.box),
    bends,
    aimedAt(target, last ? rectAround(last) : source.box),
  );
}

function edgeOf(connection: Tag, points: readonly Point[]): Edge {
  const { target, type } = conceptOf(connection, ['archimateRelationship', 'relationship']);
  const concept = found(target) ?? connection;
  const share = [0.2, 0.5, 0.8][connection.number('textPosition') ?? 1] ?? 0.5;
  return {
    key: connection.key,
    origin: concept,
    isLost: target === 'lost',
    ...lineOf(found(target), type),
    stroke: colorOf(connection, 'lineColor'),
    lineWidth: connection.number('lineWidth'),
    points,
    labels: labelAlong(points, share, textOf(connection, concept), fontOf(connection)),
  };
}

function draw(diagram: Tag): Scene {
  const shapes: Shape[] = [];
  const ends = new Map<Tag | undefined, Terminal>();
  const connections: Tag[] = [];
  const connectionsOf = (view: Tag): Tag[] => view.children('sourceConnection', 'sourceConnections');
  const addChildren = (parent: Tag, start: Point, depth: number): void => {
    for (const view of depth > DEEPEST_NESTING ? [] : parent.children('child', 'children')) {
      const [x = 0, y = 0, width = 0, height = 0] = ['x', 'y', 'width', 'height'].map((it) =>
        view.child('bounds')?.number(it),
      );
      const box = moved({ x, y, ...(width > 0 && height > 0 ? { width, height } : DEFAULT_SIZE) }, start);
      const shape = shapeOf(view, box, view.children('child', 'children').length > 0);
      shapes.push(shape);
      ends.set(view, { box, figure: shape.figure, anchor: centerOf(box) });
      for (const connection of connectionsOf(view)) connections.push(connection);
      addChildren(view, box, depth + 1);
    }
  };
  addChildren(diagram, ORIGIN, 0);
  for (const connection of connections) for (const inner of connectionsOf(connection)) connections.push(inner);
  const edges: Edge[] = [];
  routeInOrder(connections, (connection) => {
    const [from, to] = [connection.parent, connection.target('target')];
    const [source, target] = [ends.get(from), ends.get(to)];
    if (!source || !target) return false;
    // Nesting stands for the relationship, so Archi hides its line.
    if (to?.parent === from || from?.parent === to) return true;
    const points = routeOf(connection, source, target);
    edges.push(edgeOf(connection, points));
    const { point } = along(points, 0.5);
    ends.set(connection, { box: rectAround(point), anchor: point });
    return true;
  });
  return { shapes, edges };
}

export function archiDiagrams(file: DiagramFile): StoredDiagram[] | undefined {
  const { root } = file;
  if (!root) return undefined;
  const diagrams = [root, ...file.tagsNamed('element')].filter(({ type }) =>
    /^(ArchimateDiagram|Diagram|Sketch|Canvas)Model$/.test(type),
  );
  if (diagrams.length === 0 && root.name !== 'model') return undefined;
  return diagrams.map((diagram) => ({
    title: diagram.attribute('name') ?? '',
    tags: [diagram],
    draw: () => draw(diagram),
  }));
}
