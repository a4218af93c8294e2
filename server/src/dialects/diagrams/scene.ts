// A picture as data, in pixels from the top left. Its texts are the model's own, and the writer escapes them.
import type { Point, Rect } from './geometry.js';
import type { DiagramFile, Tag } from './tag.js';

export type Change = 'added' | 'removed' | 'changed';

/** What shapes, edges and the rows in a shape have in common. */
export interface Part {
  /** The same in each version of the model. */
  readonly key: string;
  /** Where a click leads. */
  readonly origin?: Tag;
  /** The element that it stands for cannot be found. */
  readonly isLost?: boolean;
  readonly change?: Change;
}

/** Colours are `#rrggbb`. */
export interface Pen {
  readonly stroke?: string;
  readonly lineWidth?: number;
  readonly dash?: 'dashed' | 'dotted';
}

export interface Font {
  readonly size: number;
  readonly color?: string;
  readonly isBold?: boolean;
  readonly isItalic?: boolean;
}

export type Alignment = 'left' | 'center' | 'right';

export interface Label extends Partial<Part> {
  /** All of it. `lines` may be cut short. */
  readonly text: string;
  readonly lines: readonly string[];
  /** What the lines cover. */
  readonly box: Rect;
  readonly font: Font;
  readonly align: Alignment;
  /** It stands beside its owner, and may be moved a little to keep clear of others. */
  readonly isFloating?: boolean;
  /** It reads from the bottom up. */
  readonly isUpright?: boolean;
}

export type Figure =
  | 'actor'
  | 'band'
  | 'bracket'
  | 'bullseye'
  | 'chamfered'
  | 'cross'
  | 'cube'
  | 'cylinder'
  | 'diamond'
  | 'ellipse'
  | 'folder'
  | 'lifeline'
  | 'none'
  | 'note'
  | 'pill'
  | 'pool'
  | 'rectangle'
  | 'ring'
  | 'rounded';

export interface Shape extends Part, Pen {
  readonly figure: Figure;
  readonly box: Rect;
  /** A colour or `none`, and by default white. */
  readonly fill?: string;
  readonly labels: readonly Label[];
  /** Lines across it, by their distance from its top. */
  readonly dividers?: readonly number[];
}

export type Arrow = 'open' | 'hollow' | 'solid' | 'diamond' | 'solidDiamond' | 'circle' | 'dot' | 'slash';

export interface Edge extends Part, Pen {
  /** At least two. */
  readonly points: readonly Point[];
  /** The points are the ends and control points of cubic Bézier curves. */
  readonly isCurved?: boolean;
  /** From the tip inward. */
  readonly start?: readonly Arrow[];
  readonly end?: readonly Arrow[];
  readonly labels: readonly Label[];
}

/** What tells one kind of edge from another. */
export type Line = Pick<Edge, 'dash' | 'start' | 'end'>;

/** Later shapes cover earlier ones, and edges cover shapes. */
export interface Scene {
  readonly shapes: readonly Shape[];
  readonly edges: readonly Edge[];
}

export interface StoredDiagram {
  readonly title: string;
  /** The element that holds it, and any others that stand for it. */
  readonly tags: readonly [Tag, ...Tag[]];
  draw(): Scene;
}

/** The diagrams in a file. Undefined if it is not the kind of file that the tool keeps diagrams in. */
export type DiagramReader = (file: DiagramFile) => StoredDiagram[] | undefined;

/** Nested shapes are read recursively, so deeper ones are left out. */
export const DEEPEST_NESTING = 64;

export const INK = '#000000';
export const NOTE_FILL = '#fffbd6';
