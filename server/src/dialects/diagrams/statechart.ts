// YAKINDU and itemis CREATE statecharts: one file holds the statechart and its GMF diagrams.
import type { Box, Look } from './boxes.js';
import {
  childViews,
  colorOf,
  drawNotation,
  edgeLabel,
  fontOf,
  frameOf,
  hintOf,
  isCollapsed,
  penOf,
  rowOf,
  type EdgeLook,
} from './notation.js';
import { INK, type StoredDiagram } from './scene.js';
import { found, type Tag } from './tag.js';

const PSEUDOSTATES = new Map<string, Look>([
  ['Entry', { figure: 'ellipse', fill: INK }],
  ['ShallowHistory', { figure: 'ellipse', glyph: 'H' }],
  ['DeepHistory', { figure: 'ellipse', glyph: 'H*' }],
  ['Exit', { figure: 'ellipse', glyph: '×' }],
  ['FinalState', { figure: 'bullseye' }],
  ['Choice', { figure: 'diamond' }],
  ['Junction', { figure: 'ellipse', fill: INK }],
  ['Synchronization', { figure: 'rectangle', fill: INK }],
]);

/** A switch that a view does not have is on. */
function isOn(view: Tag | undefined, name: string): boolean {
  const style = view?.children('styles').find((each) => each.attribute('name') === name);
  return !style || style.attribute('booleanValue') === 'true';
}

function boxOf(view: Tag, nested: (views: readonly Tag[]) => Box[]): Box | undefined {
  const hint = hintOf(view);
  // Unless they are inlined, the definitions are in a pane of their own, and their box keeps an old place.
  if (hint === 'StatechartText' && !isOn(view.parent, 'inlineDefinitionSection')) return undefined;
  const target = view.follow('element');
  const element = found(target ?? view.parent?.follow('element'));
  const box = {
    ...frameOf(view),
    ...penOf(view),
    origin: element ?? view,
    isLost: target === 'lost',
    title: element?.attribute('name'),
    font: fontOf(view),
  };
  const pseudostate = PSEUDOSTATES.get(hint);
  if (pseudostate) return { ...box, ...pseudostate, size: { width: 15, height: 15 }, hasTitleOutside: true };
  const compartment = (name: string): Tag | undefined =>
    childViews(view).find((child) => hintOf(child) === name && !isCollapsed(child));
  const inside = (name: string): Box[] => nested([compartment(name) ?? []].flat().flatMap(childViews));
  const fill = colorOf(view, 'fillColor');
  if (hint === 'Region') {
    const children = inside('RegionCompartment');
    return { ...box, figure: 'rectangle', fill, align: 'left', level: 0, inset: { x: 5, y: 25 }, children };
  }
  const isShown = hint !== 'State' || compartment('StateTextCompartment') !== undefined;
  const sections = [isShown && element ? rowOf(element, element.attribute('specification')) : []];
  if (hint !== 'State') return { ...box, figure: 'rectangle', fill, sections };
  const stack = isOn(view, 'isHorizontal') ? 'row' : 'column';
  const children = inside('StateFigureCompartment');
  return { ...box, figure: 'rounded', fill, sections, stack, children, size: { width: 50, height: 53 } };
}

function edgeOf(view: Tag): EdgeLook {
  const target = view.follow('element');
  const text = found(target)?.attribute('specification') ?? '';
  return {
    ...penOf(view),
    origin: found(target) ?? view,
    isLost: target === 'lost',
    end: ['solid'],
    labelsFor: (points) => edgeLabel(points, 0.5, view.child('children'), text, fontOf(view)),
  };
}

/** Undefined for a diagram of another editor. */
export function statechartDiagram(diagram: Tag): StoredDiagram | undefined {
  if (!hintOf(diagram).endsWith('.StatechartDiagramEditor')) return undefined;
  const title = diagram.target('element')?.attribute('name') ?? '';
  return { title, tags: [diagram], draw: () => drawNotation(diagram, { box: boxOf, edge: edgeOf }) };
}
