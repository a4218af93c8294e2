// BPMN's diagram interchange, which stores every place and size in full.
import { byPattern } from '../../base/search.js';
import { bottomOf, centerOf, grown, type Rect } from './geometry.js';
import { floatingLabel, labelAlong, labelBeside, labelIn, pixelsOf, uprightLabelIn } from './labels.js';
import type { Edge, Font, Label, Line, Part, Scene, Shape, StoredDiagram } from './scene.js';
import { found, type DiagramFile, type Tag } from './tag.js';

const FONT: Font = { size: 11 };
const KIND_FONT: Font = { size: 8, color: '#5c5c5c', isItalic: true };
const HEADER = 30;
const LABEL_WIDTH = 100;

type Look = Pick<Shape, 'figure' | 'lineWidth' | 'dash' | 'fill'>;

const LOOKS: readonly (readonly [RegExp, Look])[] = [
  [/^startEvent$/, { figure: 'ellipse' }],
  [/^endEvent$/, { figure: 'ellipse', lineWidth: 3 }],
  [/Event$/, { figure: 'ring' }],
  [/Gateway$/, { figure: 'diamond' }],
  [/^call/, { figure: 'rounded', lineWidth: 3 }],
  [/task$|subProcess$|^transaction$|Choreography$/i, { figure: 'rounded' }],
  [/^dataStore/, { figure: 'cylinder' }],
  [/^data/, { figure: 'note' }],
  [/^textAnnotation$/, { figure: 'bracket', fill: 'none' }],
  [/^group$/, { figure: 'rounded', dash: 'dashed', fill: 'none' }],
  [/conversation$/i, { figure: 'chamfered' }],
];

const GATEWAY_SIGNS: ReadonlyMap<string, string> = new Map([
  ['parallelGateway', '+'],
  ['inclusiveGateway', 'O'],
  ['complexGateway', '*'],
  ['eventBasedGateway', 'E'],
]);

/** A reference is an ID, or a qualified name whose local part is one. */
function subjectOf(view: Tag): Part & { element?: Tag } {
  const id = view.attribute('bpmnElement');
  const element = id === undefined ? undefined : found(view.file.follow(id.replace(/^.*:/, '')));
  const mayBeImported = view.file.root?.child('import') !== undefined && id?.includes(':') === true;
  return { key: id ?? view.key, element, origin: element ?? view, isLost: !!id && !element && !mayBeImported };
}

function boundsIn(owner: Tag | undefined): Rect | undefined {
  const bounds = owner?.child('Bounds');
  const [x = 0, y = 0, width = 0, height = 0] = ['x', 'y', 'width', 'height'].map((name) => bounds?.number(name));
  return width > 0 && height > 0 ? { x, y, width, height } : undefined;
}

/** Colours come from extensions, under any prefix. */
function colorOf(view: Tag, ...names: string[]): string | undefined {
  const attributes = view.file.tree.names.filter((name) => names.includes(name.slice(name.indexOf(':') + 1)));
  return attributes.map((name) => view.attribute(name) ?? '').find((value) => /^#[\da-f]{6}$/i.test(value));
}

function fontOf(view: Tag): Font {
  const font = view.child('BPMNLabel')?.target('labelStyle')?.child('Font');
  const size = font?.number('size');
  return size ? { size: Math.min(pixelsOf(size), 12), isBold: font?.attribute('isBold') === 'true' } : FONT;
}

function nameOf(element: Tag | undefined): string {
  const named = ['categoryValueRef', 'dataObjectRef', 'dataStoreRef']
    .map((name) => element?.target(name))
    .find(Boolean);
  return (
    element?.attribute('name') || element?.text('text') || named?.attribute('value') || named?.attribute('name') || ''
  );
}

function storedLabel(view: Tag, text: string): Label[] | undefined {
  const bounds = boundsIn(view.child('BPMNLabel'));
  return bounds && floatingLabel(text, fontOf(view), () => centerOf(bounds), Math.max(bounds.width + 10, 70));
}

/** In words, what the tool shows with an icon. */
function kindOf(element: Tag): string {
  const definition = element.children().find(({ name }) => name.endsWith('EventDefinition'));
  return /^(.+)(?:Task|EventDefinition)$/.exec((definition ?? element).name)?.[1] ?? '';
}

function labelsOf(view: Tag, element: Tag, { figure }: Look, box: Rect): Label[] {
  const [text, font, type] = [nameOf(element), fontOf(view), element.name];
  if (type === 'participant' || type === 'lane') {
    const isBlackBox = type === 'participant' && element.attribute('processRef') === undefined;
    if (isBlackBox) return labelIn(box, text, font);
    const isUpright = view.attribute('isHorizontal') === 'false';
    return isUpright
      ? labelIn({ ...box, height: HEADER }, text, font)
      : uprightLabelIn({ ...box, width: HEADER }, text, font);
  }
  if (figure === 'bracket') return labelIn(grown(box, -4, 0), text, font, { align: 'left' });
  if (figure !== 'rounded') {
    const isMarked = type === 'exclusiveGateway' && view.attribute('isMarkerVisible') === 'true';
    const sign = labelIn(box, isMarked ? '×' : (GATEWAY_SIGNS.get(type) ?? ''), { size: box.height / 2, isBold: true });
    const kind = labelIn({ ...grown(box, -3, 0), y: centerOf(box).y - 5, height: 10 }, kindOf(element), KIND_FONT);
    return [...sign, ...kind, ...(storedLabel(view, text) ?? labelBeside(box, 'bottom', text, font, LABEL_WIDTH))];
  }
  const room = grown(box, -3, -2);
  const isContainer = /subProcess$|^transaction$|^callActivity$/i.test(type);
  if (type === 'group' || (isContainer && view.attribute('isExpanded') === 'true'))
    return labelIn(grown(room, -4, 0), text, font, { align: 'left', level: 0 });
  const isLoop = element.children().some(({ name }) => name.endsWith('LoopCharacteristics'));
  const marks = [isLoop && 'loop', isContainer && '[+]'].filter(Boolean).join(' ');
  return [
    ...labelIn({ ...grown(room, -4, 0), height: 10 }, kindOf(element), KIND_FONT, { align: 'left' }),
    ...labelIn(grown(room, 0, marks || kindOf(element) ? -8 : 0), text, font),
    ...labelIn({ ...room, y: bottomOf(room) - 10, height: 10 }, marks, KIND_FONT),
  ];
}

function shapeOf(view: Tag): Shape[] {
  const box = boundsIn(view);
  if (!box) return [];
  const { element, ...part } = subjectOf(view);
  const look = byPattern(LOOKS, element?.name ?? '') ?? { figure: 'rectangle' };
  const isDashed = ['cancelActivity', 'isInterrupting'].some((name) => element?.attribute(name) === 'false');
  return [
    {
      ...part,
      ...look,
      figure: element?.attribute('processRef') && view.attribute('isHorizontal') !== 'false' ? 'pool' : look.figure,
      box,
      dash: isDashed ? 'dashed' : element?.attribute('triggeredByEvent') === 'true' ? 'dotted' : look.dash,
      fill: look.fill ?? colorOf(view, 'background-color', 'fill'),
      stroke: colorOf(view, 'border-color', 'stroke'),
      labels: element ? labelsOf(view, element, look, box) : [],
    },
  ];
}

function lineOf(element: Tag | undefined): Line {
  if (element?.name === 'messageFlow') return { dash: 'dashed', start: ['circle'], end: ['hollow'] };
  if (element?.name.endsWith('putAssociation')) return { dash: 'dotted', end: ['open'] };
  if (element?.name === 'association') {
    const direction = element.attribute('associationDirection') ?? 'None';
    return { dash: 'dotted', start: direction === 'Both' ? ['open'] : [], end: direction === 'None' ? [] : ['open'] };
  }
  if (element?.name !== 'sequenceFlow') return {};
  const source = element.target('sourceRef');
  const isConditional = element.child('conditionExpression') && !source?.name.endsWith('Gateway');
  return {
    start: source?.target('default') === element ? ['slash'] : isConditional ? ['diamond'] : [],
    end: ['solid'],
  };
}

function edgeOf(view: Tag): Edge[] {
  const points = view.children('waypoint').map((point) => ({ x: point.number('x') ?? 0, y: point.number('y') ?? 0 }));
  if (points.length < 2) return [];
  const { element, ...part } = subjectOf(view);
  const text = nameOf(element);
  const labels = storedLabel(view, text) ?? labelAlong(points, 0.5, text, fontOf(view));
  return [{ ...part, ...lineOf(element), stroke: colorOf(view, 'border-color', 'stroke'), points, labels }];
}

function draw(diagram: Tag): Scene {
  const views = diagram.child('BPMNPlane')?.children() ?? [];
  const area = ({ box }: Shape): number => box.width * box.height;
  return {
    // Files list shapes in any order, and the larger must not cover those inside them.
    shapes: views.flatMap((view) => (view.name === 'BPMNShape' ? shapeOf(view) : [])).sort((a, b) => area(b) - area(a)),
    edges: views.flatMap((view) => (view.name === 'BPMNEdge' ? edgeOf(view) : [])),
  };
}

export function bpmnDiagrams(file: DiagramFile): StoredDiagram[] | undefined {
  return file.root?.children('BPMNDiagram').map((diagram) => ({
    title: diagram.attribute('name') || nameOf(diagram.child('BPMNPlane')?.target('bpmnElement')),
    tags: [diagram],
    draw: () => draw(diagram),
  }));
}
