// Graphviz nests a node's loops, so that the outer ones strike through the inner labels. These stand side by side.
import type { Point, Rect, Size } from '../dialects/diagrams/geometry.js';
import { floatingLabel } from '../dialects/diagrams/labels.js';
import type { Edge, Font } from '../dialects/diagrams/scene.js';
import type { Diagram, DiagramEdge } from '../generate/graph/diagram.js';
import { captionOf, lineOf } from './looks.js';

/** How far a loop stands out from its box, and how far its ends are apart. */
const REACH = 26;
const SPAN = 16;
const GAP = 6;

/** The edges from one node to itself: on its right if the graph flows down, else above it. */
export class Loops {
  readonly #isBeside: boolean;
  /** `along` is the share of the box's side that a loop takes, and `out` its label's extent away from that side. */
  readonly #loops: { edge: DiagramEdge; caption: string; along: number; out: number }[];
  readonly #length: number;

  constructor(
    edges: readonly DiagramEdge[],
    flow: Diagram['flow'],
    private readonly font: Font,
  ) {
    this.#isBeside = flow === 'down';
    this.#loops = edges.map((edge) => {
      const caption = captionOf(edge, flow);
      const { width = 0, height = 0 } = floatingLabel(caption, font, () => ({ x: 0, y: 0 })).at(0)?.box ?? {};
      const [along, out] = this.#isBeside ? [height, width] : [width, height];
      return { edge, caption, along: Math.max(along, SPAN + GAP) + GAP, out };
    });
    this.#length = this.#loops.reduce((sum, { along }) => sum + along, 0);
  }

  /** What the layout must keep free next to the box. */
  get room(): Size | undefined {
    if (this.#loops.length === 0) return undefined;
    return this.#size(this.#length, GAP + Math.max(...this.#loops.map(({ out }) => out)));
  }

  /** The size of a box whose side is long enough for them. */
  enlarge({ width, height }: Size): Size {
    const least = this.#size(this.#length, 0);
    return { width: Math.max(width, least.width), height: Math.max(height, least.height) };
  }

  around({ x, y, width, height }: Rect): Edge[] {
    const at = (along: number, out: number): Point =>
      this.#isBeside ? { x: x + width + out, y: y + along } : { x: x + along, y: y - out };
    let taken = ((this.#isBeside ? height : width) - this.#length) / 2;
    return this.#loops.map(({ edge, caption, along, out }) => {
      const middle = taken + along / 2;
      taken += along;
      const [first, last] = [middle - SPAN / 2, middle + SPAN / 2];
      const labels = floatingLabel(caption, this.font, () => at(middle, REACH + GAP / 2 + out / 2));
      return {
        ...lineOf(edge),
        points: [at(first, 0), at(first, REACH), at(last, REACH), at(last, 0)],
        labels: labels.map((label) => ({ ...label, isFloating: false })),
      };
    });
  }

  #size(along: number, out: number): Size {
    return this.#isBeside ? { width: out, height: along } : { width: along, height: out };
  }
}
