import { visible } from '../../base/wording.js';
import { NameScope } from '../names.js';
import { namesOn, type Member, type Diagram, type DiagramEdge, type DiagramNode } from './diagram.js';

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
  const ids = new Map(nodes.map((node, index) => [node.key, `d${index}`]));
  const missing = new Set(nodes.flatMap(({ key, isOutside }) => (isOutside ? key : [])));
  return [
    'flowchart LR',
    ...nodes.map((node) => `${ids.get(node.key)}["${escape(node.label)}"]${node.isOutside ? ':::missing' : ''}`),
    ...edges.map(({ from, to }) => `${ids.get(from)} ${missing.has(to) ? '-.->' : '-->'} ${ids.get(to)}`),
    ...(missing.size > 0 ? ['classDef missing stroke-dasharray: 4 4'] : []),
  ];
}

function classLines({ nodes, edges }: Diagram): string[] {
  const scope = new NameScope();
  // Mermaid's keywords start with a small letter.
  const idFor = (label: string): string =>
    scope.claim(/^[A-Z]\w*/.exec(label.replace(/direction/g, 'Direction'))?.[0] ?? 'Class');
  const ids = new Map(nodes.map(({ key, label }) => [key, idFor(label)]));
  return [
    'classDiagram',
    // Mermaid refuses a class diagram without statements.
    ...(nodes.length === 0 ? ['note "No classes"'] : []),
    ...nodes.flatMap((node) => boxLines(node, ids.get(node.key)!)),
    ...edges.map((edge) => relationLine(edge, ids.get(edge.from)!, ids.get(edge.to)!)),
  ];
}

function boxLines({ label, stereotype, sections = [] }: DiagramNode, id: string): string[] {
  const head = escape(label) === id ? `class ${id}` : `class ${id}["${escape(label)}"]`;
  const members = [...(stereotype ? [`<<${escape(stereotype)}>>`] : []), ...sections.flat().map(memberLine)];
  return members.length > 0 ? [`${head} {`, ...members.map((member) => `  ${member}`), '}'] : [head];
}

function memberLine({ text, signature }: Member): string {
  if (!signature) return escape(text);
  const { name, parameters, result } = signature;
  return `${escape(name)}(${parameters && escape(parameters)}) ${result && escape(result)}`.trimEnd();
}

function relationLine(edge: DiagramEdge, from: string, to: string): string {
  if (edge.kind === 'inheritance') return `${from} <|-- ${to}`;
  const arrow = `${edge.kind === 'containment' ? '*' : ''}--${edge.opposite ? '' : '>'}`;
  const [near, far] = [edge.opposite?.multiplicity, edge.multiplicity].map((text) => text && `"${text}"`);
  const label = escape(namesOn(edge) ?? '').replaceAll(':', entity);
  return [from, near, arrow, far, to, ':', label].filter(Boolean).join(' ');
}
