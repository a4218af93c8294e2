import { memoize } from '../../base/groups.js';
import { NameScope } from '../names.js';
import { visible, type Diagram, type DiagramEdge, type DiagramNode } from './diagram.js';

// All but a few harmless characters become entities, as labels are read as Mermaid, as Markdown and as HTML.
// So does `direction` before a blank, which starts a statement wherever it stands, and a start like that of a list.
const SYNTAX =
  /[^\p{L}\p{N} ,./?_:[\]-]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|:(?! )|\[(?!\])|(?<!\[)\]|(?<=^\d+|www)\.|^[ -]|(?<=directio)n(?= |$)/gu;

function escape(text: string): string {
  return visible(text || ' ').replace(SYNTAX, entity);
}

function entity(character: string): string {
  return `#${character.codePointAt(0)};`;
}

export function mermaidOf(diagram: Diagram): string {
  const [header, ...body] = diagram.kind === 'classes' ? classLines(diagram) : flowchartLines(diagram);
  return [header, ...body.map((line) => `  ${line}`), ''].join('\n');
}

function flowchartLines({ nodes, edges }: Diagram): string[] {
  const ids = new Map(nodes.map((node, index) => [node, `d${index}`]));
  return [
    'flowchart LR',
    ...nodes.map((node) => `${ids.get(node)}["${escape(node.label)}"]${node.isOutside ? ':::missing' : ''}`),
    ...edges.map(({ from, to }) => `${ids.get(from)} ${to.isOutside ? '-.->' : '-->'} ${ids.get(to)}`),
    ...(nodes.some(({ isOutside }) => isOutside) ? ['classDef missing stroke-dasharray: 4 4'] : []),
  ];
}

function classLines({ nodes, edges }: Diagram): string[] {
  const scope = new NameScope();
  // Mermaid's keywords start with a small letter.
  const idOf = memoize(({ label }: DiagramNode) =>
    scope.claim(/^[A-Z]\w*/.exec(label.replace(/direction/g, 'Direction'))?.[0] ?? 'Class'),
  );
  return [
    'classDiagram',
    // Mermaid refuses a class diagram without statements.
    ...(nodes.length === 0 ? ['note "No classes"'] : []),
    ...nodes.flatMap((node) => boxLines(node, idOf(node))),
    ...edges.map((edge) => relationLine(edge, idOf(edge.from), idOf(edge.to))),
  ];
}

function boxLines({ label, stereotype, attributes = [], operations = [] }: DiagramNode, id: string): string[] {
  const head = escape(label) === id ? `class ${id}` : `class ${id}["${escape(label)}"]`;
  const members = [
    ...(stereotype ? [`<<${escape(stereotype)}>>`] : []),
    ...attributes.map(escape),
    ...operations.map(({ name, parameters, result }) =>
      `${escape(name)}(${parameters && escape(parameters)}) ${result && escape(result)}`.trimEnd(),
    ),
  ];
  return members.length > 0 ? [`${head} {`, ...members.map((member) => `  ${member}`), '}'] : [head];
}

function relationLine(edge: DiagramEdge, from: string, to: string): string {
  if (edge.kind === 'inheritance') return `${to} <|-- ${from}`;
  const arrow = `${edge.kind === 'containment' ? '*' : ''}--${edge.isTwoWay ? '' : '>'}`;
  const [near, far] = [edge.fromMultiplicity, edge.toMultiplicity].map((text) => text && `"${text}"`);
  const label = escape(edge.label ?? '').replaceAll(':', entity);
  return [from, near, arrow, far, to, ':', label].filter(Boolean).join(' ');
}
