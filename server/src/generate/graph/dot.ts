import { visible } from '../../base/wording.js';
import { namesOn, type Diagram, type DiagramEdge, type DiagramNode } from './diagram.js';

/** Graphviz reads entities and backslash escapes in every label. */
function escape(text: string): string {
  return visible(text).replaceAll('&', '&amp;').replace(/["\\]/g, '\\$&');
}

/** These characters give a record's label its structure. */
function escapeField(text: string): string {
  return escape(text).replace(/[{}|<>]/g, '\\$&');
}

export function dotOf({ kind, flow, nodes, edges }: Diagram): string {
  const ids = new Map(nodes.map((node, index) => [node.key, `n${index}`]));
  const isClasses = kind === 'classes';
  const statements = [
    `rankdir=${flow === 'down' ? 'TB' : 'LR'}`,
    `node [shape=${isClasses ? 'record' : 'box'}, fontname="Helvetica", fontsize=11]`,
    'edge [fontname="Helvetica", fontsize=9, labeldistance=2, labelangle=30]',
    ...nodes.map((node) => {
      const label = isClasses ? recordOf(node) : escape(node.label);
      return `${ids.get(node.key)} [label="${label}"${node.isOutside ? ', style=dashed' : ''}]`;
    }),
    ...edges.map((edge) => {
      const [from, to] = [ids.get(edge.from), ids.get(edge.to)];
      if (edge.kind === 'inheritance') return `${from} -> ${to} [dir=back, arrowtail=empty]`;
      return isClasses ? `${from} -> ${to} [${referenceAttributes(edge)}]` : `${from} -> ${to}`;
    }),
  ];
  return [`digraph ${kind} {`, ...statements.map((statement) => `  ${statement};`), '}', ''].join('\n');
}

function recordOf({ label, stereotype, sections = [] }: DiagramNode): string {
  const title = [...(stereotype ? [`«${stereotype}»`] : []), label].map(escapeField).join('\\n');
  const compartments = sections.map((members) => members.map(({ text }) => `${escapeField(text)}\\l`).join(''));
  return `{${[title, ...compartments].join('|')}}`;
}

function referenceAttributes(edge: DiagramEdge): string {
  const { kind, multiplicity, opposite } = edge;
  return Object.entries({
    label: namesOn(edge),
    taillabel: opposite?.multiplicity,
    headlabel: multiplicity,
    dir: 'both',
    arrowtail: kind === 'containment' ? 'diamond' : 'none',
    arrowhead: opposite ? 'none' : 'vee',
  })
    .flatMap(([name, value]) => (value === undefined ? [] : `${name}="${escape(value)}"`))
    .join(', ');
}
