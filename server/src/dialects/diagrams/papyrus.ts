// Papyrus, and any other editor that GMF generated. Their names for views differ, so a view is known by its structure.
import { centeredOn, type Box, type Row } from './boxes.js';
import type { Point } from './geometry.js';
import { labelAtStart } from './labels.js';
import {
  childViews,
  colorOf,
  drawNotation,
  edgeLabel,
  fontOf,
  frameOf,
  hintOf,
  isCollapsed,
  isVisible,
  penOf,
  type EdgeLook,
} from './notation.js';
import { messageRoute, type Terminal } from './routing.js';
import type { Arrow, Label, Part, StoredDiagram } from './scene.js';
import { found, numberIn, type Tag } from './tag.js';
import {
  classOf,
  impliedRows,
  keywordsOf,
  multiplicityOf,
  nameInHref,
  umlLine,
  umlLook,
  umlText,
} from './uml-notation.js';

/** Papyrus keeps these for every stereotyped element, and its style sheet hides them. */
const HIDDEN = /^(Applied)?Stereotypes?(Comment|Label|Brace|Compartment)|^compartment_shape_display$/;

/** Where children's coordinates start, by the class of their container. Otherwise it is under the title. */
const INSETS: ReadonlyMap<string, Point> = new Map([
  ['Activity', { x: 5, y: 5 }],
  ['Region', { x: 0, y: 0 }],
  ['InteractionOperand', { x: 0, y: 0 }],
]);

const SHARES_ROOM = /^(Region|InteractionOperand)$/;
const LIFELINE_HEAD = 32;

interface Subject extends Omit<Part, 'key'> {
  readonly element: Tag | undefined;
  readonly type: string;
  readonly text: string;
}

function subjectOf(view: Tag): Subject {
  const target = view.follow('element');
  const element = found(target);
  const reference = view.child('element');
  const declared = reference && reference.type !== 'element' ? reference : element;
  const type = declared ? classOf(declared) : '';
  const [href = ''] = view.hrefs('element');
  // A path ends in its target's name, and so does an ID in a library.
  const text = element ? umlText(element, type) : target === 'unseen' || href.includes('#/') ? nameInHref(href) : '';
  return { element, type, text, origin: element ?? view, isLost: target === 'lost' };
}

function hasElement(view: Tag): boolean {
  return view.hrefs('element').length > 0;
}

function isCompartment(view: Tag): boolean {
  if (view.type.endsWith('Compartment') || hintOf(view).endsWith('Compartment')) return true;
  return !hasElement(view) && childViews(view).some(hasElement);
}

/** A row of a list has at most a location. */
function hasBounds(view: Tag): boolean {
  return view.child('layoutConstraint')?.type === 'Bounds';
}

/** A port, a pin or the like. */
function isAttached(view: Tag): boolean {
  const isPart = SHARES_ROOM.test(view.child('element')?.type ?? '');
  return !isCompartment(view) && !isPart && view.type !== 'DecorationNode' && hasElement(view) && hasBounds(view);
}

/** Before version 1.4 of the notation, heights on a lifeline counted from under its head. */
function lifelineHeadOf(view: Tag): number {
  let diagram = view;
  while (diagram.parent && diagram.type !== 'Diagram') diagram = diagram.parent;
  const style = diagram.children('styles').find((it) => it.attribute('name') === 'diagram_compatibility_version');
  return (numberIn(style?.attribute('stringValue')) ?? 0) < 1.4 ? LIFELINE_HEAD : 0;
}

function shownIn(view: Tag): Tag[] {
  return childViews(view).filter((child) => !HIDDEN.test(hintOf(child)));
}

function rowOf(view: Tag): Row[] {
  const { text, origin, isLost } = subjectOf(view);
  return text.trim() !== '' || isLost ? [{ key: view.key, text: text.trim() || '?', origin, isLost }] : [];
}

function boxOf(view: Tag, nested: (views: readonly Tag[]) => Box[]): Box | undefined {
  if (HIDDEN.test(hintOf(view))) return undefined;
  const { element, type, text, origin, isLost } = subjectOf(view);
  const look = umlLook(element ?? view, type);
  const compartments = shownIn(view).filter((child) => isCompartment(child) && !isCollapsed(child));
  const contents = compartments.map(shownIn);
  const direct = nested(shownIn(view).filter(isAttached));
  const inside = contents.flat().filter(hasBounds);
  const parts = inside.filter((it) => SHARES_ROOM.test(it.child('element')?.type ?? ''));
  const keywords = element && !look.hasTitleOutside ? keywordsOf(element, type) : '';
  const isAbstract = ['isAbstract', 'abstract'].some((flag) => element?.text(flag) === 'true');
  const font = fontOf(view);
  const sections = contents.map((views) => views.filter((it) => !hasBounds(it)).flatMap(rowOf));
  const head = type === 'Lifeline' ? lifelineHeadOf(view) : 0;
  const isOnLifeline = type === 'Lifeline' || type.endsWith('ExecutionSpecification');
  return {
    ...frameOf(view),
    ...penOf(view),
    origin,
    isLost,
    title: `${keywords}\n${text}`,
    font: { ...font, isItalic: font.isItalic || isAbstract },
    level: compartments.length > 0 ? 0 : undefined,
    inset: INSETS.get(type),
    ...look,
    fill: look.fill === 'none' ? 'none' : (colorOf(view, 'fillColor') ?? look.fill),
    sections: [element ? impliedRows(element, type) : [], ...sections].filter((rows) => rows.length > 0),
    children: nested(parts.length > 0 ? parts : inside),
    stack: parts.length === 0 ? undefined : parts.some((part) => frameOf(part).x > 20) ? 'row' : 'column',
    attached: isOnLifeline ? direct.map((box) => ({ ...box, y: box.y + head, locate: centeredOn })) : direct,
  };
}

/** The properties at the source's and at the target's end of an association. */
function endsOf(association: Tag, view: Tag): (Tag | undefined)[] {
  const ends = association.targets('memberEnd');
  const [source, target] = ['source', 'target'].map((end) => view.target(end)?.target('element'));
  const isFirstAtSource = ends[0]?.target('type') === source && ends[0]?.target('type') !== target;
  return isFirstAtSource ? ends : [ends.at(1), ends.at(0)];
}

function associationLook(association: Tag, view: Tag): EdgeLook {
  const [source, target] = endsOf(association, view);
  const navigable = association.targets('navigableOwnedEnd');
  const isNavigable = (end: Tag | undefined): boolean =>
    !!end && (end.parent !== association || navigable.includes(end));
  const arrowsAt = (end: Tag | undefined, other: Tag | undefined): Arrow[] => {
    const aggregation = other?.text('aggregation');
    if (aggregation === 'composite' || aggregation === 'shared')
      return [aggregation === 'shared' ? 'diamond' : 'solidDiamond'];
    return isNavigable(end) && !isNavigable(other) ? ['open'] : [];
  };
  const isShown = (kind: string): boolean => {
    const views = view.children('children').filter((child) => hintOf(child).includes(kind));
    return views.length === 0 || views.some(isVisible);
  };
  const font = fontOf(view);
  const labelsAt = (points: readonly Point[], end: Tag | undefined): Label[] =>
    end
      ? [
          ...labelAtStart(points, -1, isShown('Role') ? (end.text('name') ?? '') : '', font),
          ...labelAtStart(points, 1, isShown('Multiplicity') ? multiplicityOf(end) : '', font),
        ].map((label) => ({ ...label, origin: end }))
      : [];
  return {
    start: arrowsAt(source, target),
    end: arrowsAt(target, source),
    labelsFor: (points) => [...labelsAt(points, source), ...labelsAt(points.toReversed(), target)],
  };
}

/** An edge without an element ties a comment to its subject, or in Ecore a class to its supertype. */
function plainLine(view: Tag): EdgeLook {
  const [source, target] = ['source', 'target'].map((end) => view.target(end)?.target('element'));
  if (source && target && source.targets('eSuperTypes').includes(target)) return { end: ['hollow'] };
  return source && /^(Comment|Constraint|EAnnotation)$/.test(classOf(source)) ? { dash: 'dashed' } : {};
}

function underHead(terminal: Terminal, message: Tag): Terminal {
  const { box, anchor, figure } = terminal;
  const head = figure === 'lifeline' ? lifelineHeadOf(message) : 0;
  return { ...terminal, anchor: { ...anchor, y: anchor.y + head * (1 - (anchor.y - box.y) / box.height) } };
}

function edgeOf(view: Tag): EdgeLook | undefined {
  if (HIDDEN.test(hintOf(view))) return undefined;
  const { element, type, text, origin, isLost } = subjectOf(view);
  const look = { ...penOf(view), origin, isLost };
  if (!hasElement(view)) return { ...look, ...plainLine(view) };
  if (element && type.startsWith('Association')) return { ...look, ...associationLook(element, view) };
  const labelView = view.children('children').find((child) => /(Name|Guard)Label$/.test(hintOf(child)));
  const caption = element ? `${keywordsOf(element, type)}\n${type === 'Extension' ? '' : text}` : '';
  return {
    ...look,
    ...umlLine(element ?? view, type),
    ...(element?.text('containment') === 'true' && { start: ['solidDiamond'] }),
    routeFor:
      type === 'Message'
        ? (source, target) => messageRoute(underHead(source, view), underHead(target, view))
        : undefined,
    labelsFor: (points) => edgeLabel(points, 0.5, labelView, caption, fontOf(view)),
  };
}

export function papyrusDiagram(diagram: Tag): StoredDiagram {
  const title = diagram.attribute('name') ?? '';
  return { title, tags: [diagram], draw: () => drawNotation(diagram, { box: boxOf, edge: edgeOf }) };
}
