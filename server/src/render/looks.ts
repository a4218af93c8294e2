// How the nodes and edges of a diagram are painted.
import type { Box } from '../dialects/diagrams/boxes.js';
import { ORIGIN } from '../dialects/diagrams/geometry.js';
import type { Edge } from '../dialects/diagrams/scene.js';
import type { Diagram, DiagramEdge, DiagramNode, EdgeLabel } from '../generate/graph/diagram.js';

const FILLS = { plain: '#fffbe0', abstract: '#eeeeee', enumeration: '#e4f4e0' };

export function boxOf(node: DiagramNode): Box {
  const { kind, label, stereotype, isOutside, isFocus } = node;
  const sections = node.sections?.map((rows) => rows.map((row) => ({ ...row, text: row.text || '?' })));
  const box = { ...node, ...ORIGIN, sections, lineWidth: isFocus ? 2 : undefined };
  if (kind === 'omission') return { ...box, figure: 'none', title: label };
  if (kind === 'object') {
    const emphasis = isFocus && { fill: FILLS.plain, font: { size: 12, isBold: true } };
    return { ...box, figure: 'rounded', title: `«${stereotype}»\n${label}`, ...emphasis };
  }
  const isAbstract = stereotype === 'abstract' || stereotype === 'interface';
  const note = isOutside ? `(${stereotype})` : stereotype && stereotype !== 'abstract' ? `«${stereotype}»` : '';
  return {
    ...box,
    figure: 'rectangle',
    fill: isOutside ? undefined : isAbstract ? FILLS.abstract : stereotype ? FILLS.enumeration : FILLS.plain,
    dash: isOutside ? 'dashed' : undefined,
    title: `${note}\n${label}`,
    font: { size: 12, isBold: !isOutside, isItalic: isAbstract },
    size: { width: 80, height: 30 },
  };
}

export function lineOf({ kind, opposite, key, origin, change }: DiagramEdge): Omit<Edge, 'points' | 'labels'> {
  const part = { key, origin, change };
  if (kind === 'omission') return { ...part, dash: 'dotted' };
  if (kind === 'inheritance') return { ...part, start: ['hollow'] };
  return { ...part, start: kind === 'containment' ? ['solidDiamond'] : opposite ? ['open'] : [], end: ['open'] };
}

/** The two texts of a pair of opposites each get an arrow toward the end that they speak of. */
export function captionOf(edge: DiagramEdge, flow: Diagram['flow'], runsAgainstFlow = false): string {
  const textOf = ({ label = '', multiplicity }: EdgeLabel): string =>
    multiplicity ? `${label} [${multiplicity}]` : label;
  if (!edge.opposite) return textOf(edge);
  const [back, forth] = edge.from === edge.to ? ['', ''] : flow === 'down' ? ['↑ ', '↓ '] : ['← ', '→ '];
  const [earlier, later] = runsAgainstFlow ? [edge, edge.opposite] : [edge.opposite, edge];
  return `${back}${textOf(earlier)}\n${forth}${textOf(later)}`;
}
