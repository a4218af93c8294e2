// A picture whose places are not stored anywhere, so that they are left to the layout.
import type { Look } from '../dialects/diagrams/boxes.js';
import type { Edge, Part } from '../dialects/diagrams/scene.js';

export type GraphNode = Look & Part;

export interface GraphEdge extends Omit<Edge, 'points' | 'labels'> {
  /** The keys of nodes. The first is drawn earlier in the flow. */
  readonly from: string;
  readonly to: string;
  readonly text?: string;
  /** What is said of the `from` end, if the edge stands for two opposite references. */
  readonly backText?: string;
}

export interface Graph {
  readonly flow: 'down' | 'right';
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
}

/** A node that stands for those which a crowded picture leaves out. */
export function omissionNode(key: string, count: number): GraphNode {
  return { key, figure: 'none', title: `… and ${count} more` };
}
