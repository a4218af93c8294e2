// Lays two versions of a picture over each other, and marks what differs.
import { groupBy } from '../base/groups.js';
import { distance, type Point } from '../dialects/diagrams/geometry.js';
import type { Change, Edge, Label, Part, Scene, Shape } from '../dialects/diagrams/scene.js';
import type { Diagram, DiagramNode } from '../generate/graph/diagram.js';
import type { Drawing, Picture } from './pictures.js';

const NO_SCENE: Scene = { shapes: [], edges: [] };

/** What a part looks like, without where it came from and the members that are compared apart. */
function lookOf(part: object, ...leftOut: string[]): string {
  return JSON.stringify(part, (name, value) => (name === 'origin' || leftOut.includes(name) ? undefined : value));
}

/** The parts of `after`, then those that only `before` has. `compare` marks a part that both have. */
function overlaid<T extends Partial<Part>>(
  before: readonly T[],
  after: readonly T[],
  compare: (old: T, now: T) => T,
): T[] {
  const left = groupBy(before, ({ key }) => key);
  const parts = after.map((now): T => {
    const old = left.get(now.key ?? '')?.shift();
    return old ? compare(old, now) : { ...now, change: 'added' };
  });
  return [...parts, ...[...left.values()].flat().map((old): T => ({ ...old, change: 'removed' }))];
}

function markedIf<T extends Partial<Part>>(isChanged: boolean, part: T): T {
  return isChanged ? { ...part, change: 'changed' } : part;
}

function byLook<T extends Partial<Part>>(old: T, now: T): T {
  return markedIf(lookOf(old) !== lookOf(now), now);
}

function isMarked({ change }: Partial<Part>): boolean {
  return change !== undefined;
}

function textsOf({ labels }: Shape | Edge): string {
  return JSON.stringify(labels.map(({ text, font }) => [text, font.color, font.isBold, font.isItalic]));
}

function isElsewhere(before: readonly Point[], after: readonly Point[]): boolean {
  return before.length !== after.length || before.some((point, at) => distance(point, after[at]) > 1);
}

/** A removed row has no place left in a stored box, so only the box's mark tells of it. */
function compareShapes(old: Shape, now: Shape): Shape {
  const texts = new Map(old.labels.map(({ key, text }) => [key, text]));
  const labels = now.labels.map((label): Label => {
    if (label.key === undefined) return label;
    return texts.has(label.key) ? markedIf(texts.get(label.key) !== label.text, label) : { ...label, change: 'added' };
  });
  const isChanged =
    lookOf(old, 'labels', 'dividers') !== lookOf(now, 'labels', 'dividers') || textsOf(old) !== textsOf(now);
  return markedIf(isChanged, { ...now, labels });
}

function compareEdges(old: Edge, now: Edge): Edge {
  const isRestyled = lookOf(old, 'labels', 'points') !== lookOf(now, 'labels', 'points');
  return markedIf(isRestyled || textsOf(old) !== textsOf(now) || isElsewhere(old.points, now.points), now);
}

function compareNodes(old: DiagramNode, now: DiagramNode): DiagramNode {
  const rows = overlaid(old.sections?.flat() ?? [], now.sections?.flat() ?? [], byLook);
  const sections = (now.sections ?? []).map(({ length }) => rows.splice(0, length));
  const all = rows.length > 0 ? [...sections, rows] : sections;
  return markedIf(lookOf(old, 'sections') !== lookOf(now, 'sections') || all.flat().some(isMarked), {
    ...now,
    sections: all,
  });
}

function overlaidScenes(before: Scene, after: Scene): Scene {
  // What was removed must not hide what has taken its place.
  const seeThrough = (shape: Shape): Shape => (shape.change === 'removed' ? { ...shape, fill: 'none' } : shape);
  return {
    shapes: overlaid(before.shapes, after.shapes, compareShapes).map(seeThrough),
    edges: overlaid(before.edges, after.edges, compareEdges),
  };
}

/** Graphs are compared before they are laid out, since any change moves everything. */
function overlaidGraphs(before: Partial<Diagram>, after: Partial<Diagram>): Diagram {
  return {
    kind: after.kind ?? before.kind ?? 'classes',
    flow: after.flow ?? before.flow ?? 'down',
    nodes: overlaid(before.nodes ?? [], after.nodes ?? [], compareNodes),
    edges: overlaid(before.edges ?? [], after.edges ?? [], byLook),
  };
}

/** Undefined if nothing that it shows differs. */
function overlaidDrawings(before: Drawing | undefined, after: Drawing | undefined): Drawing | undefined {
  const isGraph = (drawing: Drawing | undefined): drawing is Diagram => drawing !== undefined && 'nodes' in drawing;
  const drawing =
    isGraph(before) || isGraph(after)
      ? overlaidGraphs(isGraph(before) ? before : {}, isGraph(after) ? after : {})
      : overlaidScenes(before ?? NO_SCENE, after ?? NO_SCENE);
  const parts = [...('nodes' in drawing ? drawing.nodes : drawing.shapes), ...drawing.edges];
  return before && after && !parts.some(isMarked) ? undefined : drawing;
}

export interface ChangedPicture {
  /** The later version, if there is one. */
  readonly picture: Picture;
  readonly change: Change;
  readonly drawing: Drawing;
}

/** The pictures that look different in two versions of a document, with their differences marked. */
export function changedPictures(before: readonly Picture[], after: readonly Picture[]): ChangedPicture[] {
  const [olds, nows] = [before, after].map((pictures) => new Map(pictures.map((picture) => [picture.id, picture])));
  return [...after, ...before.filter(({ id }) => !nows.has(id))].flatMap((picture) => {
    const [old, now] = [olds.get(picture.id), nows.get(picture.id)];
    const drawing = overlaidDrawings(old?.draw(), now?.draw());
    return drawing ? { picture, change: !old ? 'added' : !now ? 'removed' : 'changed', drawing } : [];
  });
}
