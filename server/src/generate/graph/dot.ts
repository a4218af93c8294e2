import { visible, type Diagram, type DiagramEdge, type DiagramNode } from './diagram.js';

/** Graphviz reads entities and backslash escapes in every label. */
function escape(text: string): string {
  return visible(text).replaceAll('&', '&amp;').replace(/["\\]/g, '\\$&');
}

/** These characters give a record's label its structure. */
function escapeField(text: string): string {
  return escape(text).replace(/[{}|<>]/g, '\\$&');
}

export function dotOf({ kind, nodes, edges }: Diagram): string {
  const ids = new Map(nodes.map((node, index) => [node, `n${index}`]));
  const isClasses = kind === 'classes';
  const statements = [
    `rankdir=${isClasses ? 'TB' : 'LR'}`,
    `node [shape=${isClasses ? 'record' : 'box'}, fontname="Helvetica", fontsize=11]`,
    'edge [fontname="Helvetica", fontsize=9, labeldistance=2, labelangle=30]',
    ...nodes.map((node) => {
      const label = isClasses ? recordOf(node) : escape(node.label);
      return `${ids.get(node)} [label="${label}"${node.isOutside ? ', style=dashed' : ''}]`;
    }),
    ...edges.map((edge) => {
      const [from, to] = [ids.get(edge.from), ids.get(edge.to)];
      // Drawn backwards, so that a supertype stands above its subclasses.
      if (edge.kind === 'inheritance') return `${to} -> ${from} [dir=back, arrowtail=empty]`;
      return isClasses ? `${from} -> ${to} [${referenceAttributes(edge)}]` : `${from} -> ${to}`;
    }),
  ];
  return [`digraph ${kind} {`, ...statements.map((statement) => `  ${statement};`), '}', ''].join('\n');
}

function recordOf({ label, stereotype, attributes = [], operations = [] }: DiagramNode): string {
  const title = [...(stereotype ? [`«${stereotype}»`] : []), label].map(escapeField).join('\\n');
  const signatures = operations.map(
    ({ name, parameters, result }) => `${name}(${parameters})${result && `: ${result}`}`,
  );
  const compartments = [attributes, signatures]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map((line) => `${escapeField(line)}\\l`).join(''));
  return `{${[title, ...compartments].join('|')}}`;
}

function referenceAttributes({ kind, label, isTwoWay, fromMultiplicity, toMultiplicity }: DiagramEdge): string {
  return Object.entries({
    label,
    taillabel: fromMultiplicity,
    headlabel: toMultiplicity,
    dir: 'both',
    arrowtail: kind === 'containment' ? 'diamond' : 'none',
    arrowhead: isTwoWay ? 'none' : 'vee',
  })
    .flatMap(([name, value]) => (value === undefined ? [] : `${name}="${escape(value)}"`))
    .join(', ');
}
