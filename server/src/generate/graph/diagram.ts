// Nodes and edges without places, for Mermaid, DOT and our own layout alike. Each format escapes the texts.
import type { Part } from '../../dialects/diagrams/scene.js';
import type { EObject } from '../../model/e-object.js';

/** A line in a node: an attribute, a literal, an operation or a value. */
export interface Member extends Part {
  readonly text: string;
  /** The parts of an operation's `text`. */
  readonly signature?: { readonly name: string; readonly parameters: string; readonly result: string };
}

export interface DiagramNode extends Part {
  /** An omission stands for the nodes that a crowded picture leaves out. */
  readonly kind: 'classifier' | 'document' | 'object' | 'omission';
  /** The classifier that it stands for. */
  readonly classifier?: EObject;
  readonly label: string;
  /** Such as `abstract` for a class, or an object's class. */
  readonly stereotype?: string;
  /** Lists under the label. None is empty. */
  readonly sections?: readonly (readonly Member[])[];
  /** A class of another package, or a document that cannot be found. */
  readonly isOutside?: boolean;
  /** The picture shows this node and its neighbours. */
  readonly isFocus?: boolean;
}

export interface EdgeLabel {
  readonly label?: string;
  readonly multiplicity?: string;
}

export interface DiagramEdge extends Part, EdgeLabel {
  readonly kind: 'inheritance' | 'containment' | 'reference' | 'omission';
  /** The keys of nodes. The first is drawn earlier in the flow, so for inheritance it is the supertype. */
  readonly from: string;
  readonly to: string;
  /** The reference that leads back, if the edge stands for a pair. */
  readonly opposite?: EdgeLabel;
}

export interface Diagram {
  readonly kind: 'classes' | 'documents' | 'objects';
  readonly flow: 'down' | 'right';
  readonly nodes: readonly DiagramNode[];
  readonly edges: readonly DiagramEdge[];
}

export function omissionNode(key: string, count: number): DiagramNode {
  return { kind: 'omission', key, label: `… and ${count} more` };
}

/** The names of the reference and its opposite. */
export function namesOn({ label, opposite }: DiagramEdge): string | undefined {
  return opposite ? `${label} / ${opposite.label}` : label;
}
