// Our font is not the tool's, and tools let labels collide too. So a floating label steps aside if that helps.
import {
  encloses,
  grown,
  moved,
  overlapArea,
  rectAround,
  total,
  unionOf,
  type Point,
  type Rect,
} from '../dialects/diagrams/geometry.js';
import type { Label, Scene } from '../dialects/diagrams/scene.js';

const REACH = 42;
/** The work grows with the square of the number of labels. */
const MOST_LABELS = 3000;
/** Covering a shape that holds no text there is this much less bad than covering text. */
const SHAPE_WEIGHT = 0.15;
/** A step of one pixel is as bad as covering this many. */
const STEP_COST = 1.5;

const STEPS: readonly Point[] = [0, 7, -7, 14, -14, 21, -21, 28, -28].flatMap((y) =>
  [0, 14, -14, 28, -28, REACH, -REACH].map((x) => ({ x, y })),
);

/** The level and upright parts of a line, as thin rectangles. */
function straightRuns(points: readonly Point[]): Rect[] {
  const runs = points.slice(1).map((point, at) => unionOf([rectAround(points[at]), rectAround(point)]));
  return runs.flatMap((run) => (run.width < 4 ? grown(run, 2, 0) : run.height < 4 ? grown(run, 0, 0.5) : []));
}

export function spreadLabels({ shapes, edges }: Scene): Scene {
  const labels = [...shapes, ...edges].flatMap((part) => part.labels);
  if (labels.length > MOST_LABELS) return { shapes, edges };
  const taken = labels.filter(({ isFloating }) => !isFloating).map(({ box }) => box);
  const solids = shapes.filter(({ figure }) => figure !== 'none' && figure !== 'lifeline').map(({ box }) => box);
  const lines = edges.flatMap(({ points }) => straightRuns(points));
  const place = (label: Label): Label => {
    if (!label.isFloating) return label;
    const zone = grown(label.box, REACH);
    const texts = taken.filter((box) => overlapArea(box, zone) > 0);
    const obstacles = solids.filter((box) => overlapArea(box, zone) > 0 && !encloses(grown(box, 4), label.box));
    const crossed = lines.filter((box) => overlapArea(box, zone) > 0);
    const cost = (step: Point): number => {
      const box = moved(label.box, step);
      const covered = (others: readonly Rect[]): number => total(others, (other) => overlapArea(other, box));
      return (
        covered(texts) + covered(crossed) + SHAPE_WEIGHT * covered(obstacles) + STEP_COST * Math.hypot(step.x, step.y)
      );
    };
    const costs = cost(STEPS[0]) === 0 ? [0] : STEPS.map(cost);
    const box = moved(label.box, STEPS[costs.indexOf(Math.min(...costs))]);
    taken.push(grown(box, 2, 0));
    return { ...label, box };
  };
  const spread = <T extends { labels: readonly Label[] }>(part: T): T => ({ ...part, labels: part.labels.map(place) });
  const placedEdges = edges.map(spread);
  return { shapes: shapes.map(spread), edges: placedEdges };
}
