// Graphviz places the nodes and edges. It is given sizes alone, so no text of a model is ever parsed as DOT.
import libraries from '../base/lazy-libraries.cjs';
import { groupBy } from '../base/groups.js';
import { shapesOf, sizeOfBox, type Box } from '../dialects/diagrams/boxes.js';
import { bottomOf, rectAround, unionOf, type Point, type Rect, type Size } from '../dialects/diagrams/geometry.js';
import { floatingLabel, textSize } from '../dialects/diagrams/labels.js';
import type { Edge, Font, Scene, Shape } from '../dialects/diagrams/scene.js';
import type { Diagram, DiagramNode } from '../generate/graph/diagram.js';
import { boxOf, captionOf, lineOf } from './looks.js';
import { Loops } from './loops.js';

/** Graphviz takes sizes in inches, and gives places in points, which we take for pixels. */
const POINTS_PER_INCH = 72;
const EDGE_FONT: Font = { size: 11 };
const WIDEST_EDGE_LABEL = 220;
const NARROWEST_SHELF = 700;
const GAP = 24;

interface Placed {
  readonly objects?: readonly { readonly pos: string }[];
  readonly edges?: readonly { readonly id: string; readonly pos?: string; readonly lp?: string }[];
}

/** Graphviz counts upward. */
function pointOf(pair: string): Point {
  const [x, y] = pair.split(',').map(Number);
  return { x, y: -y };
}

function reservation({ width, height }: Size): string {
  const size = `WIDTH="${Math.ceil(width) + 8}" HEIGHT="${Math.ceil(height)}"`;
  return height === 0 ? '' : ` label=<<TABLE BORDER="0" FIXEDSIZE="TRUE" ${size}><TR><TD></TD></TR></TABLE>>`;
}

function dotOf(graph: Diagram, sizes: readonly Size[], loops: readonly Loops[]): string {
  const indexes = new Map(graph.nodes.map(({ key }, index) => [key, index]));
  const inches = (pixels: number): string => (pixels / POINTS_PER_INCH).toFixed(3);
  return [
    `digraph { rankdir=${graph.flow === 'down' ? 'TB' : 'LR'} nodesep=0.35 ranksep=0.5`,
    // Without these limits a dense graph can take minutes.
    'nslimit=20 nslimit1=20 mclimit=2 node [shape=box fixedsize=true label=""] edge [dir=none]',
    ...sizes.map(({ width, height }, index) => `${index} [width=${inches(width)} height=${inches(height)}]`),
    ...graph.edges.map((edge, index) => {
      const label = reservation(textSize(captionOf(edge, graph.flow), EDGE_FONT, WIDEST_EDGE_LABEL));
      return `${indexes.get(edge.from)} -> ${indexes.get(edge.to)} [id=${index}${label}]`;
    }),
    ...loops.flatMap(({ room }, index) => (room ? `${index} -> ${index} [id=loops${reservation(room)}]` : [])),
    '}',
  ].join('\n');
}

/** Graphviz would string them all along its first rank, so nodes without edges go in rows under the others. */
function shelved(nodes: readonly DiagramNode[], above: Rect): Shape[] {
  const width = Math.max(above.width, NARROWEST_SHELF);
  let [x, y, bottom] = [0, bottomOf(above) + GAP, 0];
  const boxes = nodes.map(boxOf).map((unplaced): Box => {
    const size = sizeOfBox(unplaced);
    if (x > 0 && x + size.width > width) [x, y] = [0, bottom + GAP];
    const box = { ...unplaced, x: above.x + x, y };
    [x, bottom] = [x + size.width + GAP, Math.max(bottom, y + size.height)];
    return box;
  });
  return shapesOf(boxes);
}

export async function layOut(graph: Diagram): Promise<Scene> {
  const joined = new Set(graph.edges.flatMap(({ from, to }) => [from, to]));
  const nodes = graph.nodes.filter(({ key }) => joined.has(key));
  const { shapes, edges } = nodes.length > 0 ? await layOutJoined({ ...graph, nodes }) : { shapes: [], edges: [] };
  const lone = graph.nodes.filter(({ key }) => !joined.has(key));
  const taken = [...shapes.map(({ box }) => box), ...edges.flatMap(({ points }) => points.map((it) => rectAround(it)))];
  return { shapes: [...shapes, ...shelved(lone, unionOf(taken))], edges };
}

async function layOutJoined(whole: Diagram): Promise<Scene> {
  const graph = { ...whole, edges: whole.edges.filter(({ from, to }) => from !== to) };
  const loopsByNode = groupBy(whole.edges, ({ from, to }) => (from === to ? from : undefined));
  const loops = graph.nodes.map(({ key }) => new Loops(loopsByNode.get(key) ?? [], graph.flow, EDGE_FONT));
  const boxes = graph.nodes.map(boxOf);
  const sizes = boxes.map((box, at) => loops[at].enlarge(sizeOfBox(box)));
  // A new instance each time, since Graphviz breaks some ties by the addresses in its memory.
  const viz = await libraries.viz().instance();
  const placed: Placed = JSON.parse(viz.renderString(dotOf(graph, sizes, loops), { format: 'json0' }));
  const shapes = shapesOf(
    (placed.objects ?? []).map(({ pos }, at) => ({ ...boxes[at], ...rectAround(pointOf(pos), sizes[at]) })),
  );
  const edges = (placed.edges ?? []).flatMap(({ id, pos, lp }): Edge[] => {
    if (pos === undefined || id === 'loops') return [];
    const edge = graph.edges[Number(id)];
    const points = pos.split(' ').map(pointOf);
    const [first, last] = [points[0], points[points.length - 1]];
    // An edge in a cycle may run against the flow.
    const isBackward = graph.flow === 'down' ? last.y < first.y : last.x < first.x;
    const caption = captionOf(edge, graph.flow, isBackward);
    const labels = lp === undefined ? [] : floatingLabel(caption, EDGE_FONT, () => pointOf(lp));
    return [
      { ...lineOf(edge), points, isCurved: true, labels: labels.map((label) => ({ ...label, isFloating: false })) },
    ];
  });
  return { shapes, edges: [...edges, ...shapes.flatMap(({ box }, at) => loops[at].around(box))] };
}
