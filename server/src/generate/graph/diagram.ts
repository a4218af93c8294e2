// A diagram as data. Its texts are the model's own, and each format escapes them.
import type { EObject } from '../../model/e-object.js';

export interface DiagramNode {
  /** The classifier that it stands for. */
  readonly object?: EObject;
  readonly label: string;
  /** Such as `abstract`, for a class. */
  readonly stereotype?: string;
  readonly attributes?: readonly string[];
  readonly operations?: readonly DiagramOperation[];
  /** A class of another package, or a document that cannot be found. */
  readonly isOutside?: boolean;
}

export interface DiagramOperation {
  readonly name: string;
  readonly parameters: string;
  readonly result: string;
}

export interface DiagramEdge {
  readonly kind: 'inheritance' | 'containment' | 'reference';
  /** The reference that it stands for, and that one's opposite if it is drawn too. */
  readonly references?: readonly EObject[];
  readonly from: DiagramNode;
  readonly to: DiagramNode;
  readonly label?: string;
  /** It stands for a pair of opposite references. */
  readonly isTwoWay?: boolean;
  readonly fromMultiplicity?: string;
  readonly toMultiplicity?: string;
}

export interface Diagram {
  readonly kind: 'classes' | 'documents';
  readonly nodes: readonly DiagramNode[];
  readonly edges: readonly DiagramEdge[];
}

/** Replaces what would break a line, steer a terminal or turn the text around. */
export function visible(text: string): string {
  return text.replace(/[\t\n\r]+/g, ' ').replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, '\ufffd');
}
