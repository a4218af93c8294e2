import { groupBy } from '../base/groups.js';
import type { Row } from '../dialects/diagrams/boxes.js';
import { classifierDiagram, operationOf, targetOf, typedName } from '../generate/graph/class-diagram.js';
import type { DiagramEdge, DiagramNode } from '../generate/graph/diagram.js';
import { multiplicityOf, typeText } from '../generate/type-text.js';
import type { EObject } from '../model/e-object.js';
import { genericSuperTypesOf, isEcore, nameOf, namespaceOf, superTypesOf } from '../model/ecore-objects.js';
import { isLost, type DiagramFiles } from './diagram-files.js';
import { omissionNode, type Graph, type GraphEdge, type GraphNode } from './graph.js';

const FILLS = { class: '#fffbe0', abstract: '#eeeeee', enumeration: '#e4f4e0' };
const MOST_NEIGHBOURS = 24;

function keyOf(classifier: EObject): string {
  return classifier.eIsProxy
    ? String(classifier.eProxyURI?.fragment)
    : `${namespaceOf(classifier)}#${nameOf(classifier)}`;
}

function operationText(operation: EObject): string {
  const { name, parameters, result } = operationOf(operation);
  return `${name}(${parameters})${result && `: ${result}`}`;
}

function sectionsOf(classifier: EObject, files: DiagramFiles): Row[][] {
  const rows = (members: readonly EObject[], textOf: (member: EObject) => string): Row[] =>
    members.map((member) => ({ key: nameOf(member), text: textOf(member) || '?', origin: files.tagOf(member) }));
  const attributes = classifier.objects('eStructuralFeatures').filter((feature) => !targetOf(feature));
  return [
    rows(classifier.objects('eLiterals'), nameOf),
    rows(attributes, typedName),
    rows(classifier.objects('eOperations'), operationText),
  ].filter((section) => section.length > 0);
}

function nodeOf(
  { label, stereotype, isOutside }: DiagramNode,
  object: EObject,
  isFull: boolean,
  files: DiagramFiles,
): GraphNode {
  const isAbstract = stereotype === 'abstract' || stereotype === 'interface';
  const note = isOutside ? `(${stereotype})` : stereotype && stereotype !== 'abstract' ? `«${stereotype}»` : '';
  return {
    key: keyOf(object),
    origin: files.tagOf(object),
    isLost: isLost(object),
    figure: 'rectangle',
    fill: isOutside ? undefined : FILLS[isAbstract ? 'abstract' : isEcore(object, 'EEnum') ? 'enumeration' : 'class'],
    dash: isOutside ? 'dashed' : undefined,
    title: `${note}\n${label}`,
    font: { size: 12, isBold: !isOutside, isItalic: isAbstract },
    size: { width: 80, height: 30 },
    sections: isFull && !isOutside ? sectionsOf(object, files) : [],
  };
}

/** The supertype as the class extends it, if that says more than the arrow: `Box<Item>`. */
function bindingOf({ from, to }: DiagramEdge): string | undefined {
  const type = from.object && genericSuperTypesOf(from.object).find(({ head }) => head === to.object);
  return type?.typeArguments.length ? typeText(type) : undefined;
}

function edgeOf(edge: DiagramEdge, from: GraphNode, to: GraphNode, files: DiagramFiles): GraphEdge {
  const { kind, references = [] } = edge;
  if (kind === 'inheritance') {
    const ends = { from: to.key, to: from.key, origin: from.origin };
    return { key: `${from.key} extends ${to.key}`, ...ends, text: bindingOf(edge), start: ['hollow'] };
  }
  const [text, backText] = references.map((reference) => `${nameOf(reference)} [${multiplicityOf(reference)}]`);
  return {
    key: `${from.key}/${nameOf(references[0])}`,
    origin: files.tagOf(references[0]),
    from: from.key,
    to: to.key,
    text,
    backText,
    start: kind === 'containment' ? ['solidDiamond'] : references.length > 1 ? ['open'] : [],
    end: ['open'],
  };
}

/** With a focus, only that class has its members, and only its edges are drawn. */
export function classGraph(classifiers: readonly EObject[], files: DiagramFiles, focus?: EObject): Graph {
  const diagram = classifierDiagram(classifiers);
  const touchesFocus = ({ from, to }: DiagramEdge): boolean => from.object === focus || to.object === focus;
  const edges = focus ? diagram.edges.filter(touchesFocus) : diagram.edges;
  const joined = new Set(edges.flatMap(({ from, to }) => [from, to]));
  const nodes = new Map<DiagramNode, GraphNode>();
  const keys = new Set<string>();
  const byName = groupBy(classifiers, nameOf);
  const labelOf = ({ label, object, isOutside }: DiagramNode): string => {
    const home = isOutside ? undefined : object?.eContainer;
    const isAmbiguous = object && home && byName.get(nameOf(object))?.some(({ eContainer }) => eContainer !== home);
    return isAmbiguous ? `${nameOf(home)}.${label}` : label;
  };
  for (const node of diagram.nodes) {
    if (!node.object || (focus && node.object !== focus && !joined.has(node))) continue;
    const made = nodeOf({ ...node, label: labelOf(node) }, node.object, !focus || node.object === focus, files);
    // A broken metamodel may have two classes of one name.
    const key = keys.has(made.key) ? `${made.key} ${keys.size}` : made.key;
    keys.add(key);
    nodes.set(node, { ...made, key, lineWidth: node.object === focus ? 2 : undefined });
  }
  return {
    flow: focus && joined.size > 8 ? 'right' : 'down',
    nodes: [...nodes.values()],
    edges: edges.flatMap((edge) => {
      const [from, to] = [nodes.get(edge.from), nodes.get(edge.to)];
      return from && to ? edgeOf(edge, from, to, files) : [];
    }),
  };
}

function classesUsedBy(eClass: EObject): EObject[] {
  return [...superTypesOf(eClass), ...eClass.objects('eStructuralFeatures').flatMap((it) => targetOf(it) ?? [])];
}

/** A class with those that it leads to, and those of `all` that lead to it. */
export function neighbourGraph(focus: EObject, all: readonly EObject[], files: DiagramFiles): Graph {
  const used = new Set(classesUsedBy(focus));
  const users = all.filter((other) => other !== focus && !used.has(other) && classesUsedBy(other).includes(focus));
  const shown = [
    focus,
    ...all.filter((other) => other !== focus && used.has(other)),
    ...users.slice(0, MOST_NEIGHBOURS),
  ];
  const graph = classGraph(shown, files, focus);
  if (users.length <= MOST_NEIGHBOURS) return graph;
  const rest = omissionNode('more', users.length - MOST_NEIGHBOURS);
  const edge: GraphEdge = { key: rest.key, from: keyOf(focus), to: rest.key, dash: 'dotted' };
  return { ...graph, nodes: [...graph.nodes, rest], edges: [...graph.edges, edge] };
}
