import { groupBy } from '../base/groups.js';
import { classDiagram, targetOf } from '../generate/graph/class-diagram.js';
import { omissionNode, type Diagram, type DiagramNode } from '../generate/graph/diagram.js';
import type { EObject } from '../model/e-object.js';
import { nameOf, superTypesOf } from '../model/ecore-objects.js';
import { isLost, type DiagramFiles } from './diagram-files.js';

const MOST_NEIGHBOURS = 24;

/** A class diagram whose parts lead to the text. Classes of one name in different packages are told apart. */
export function classGraph(classifiers: readonly EObject[], files: DiagramFiles): Diagram {
  const diagram = classDiagram(classifiers, (object) => files.tagOf(object));
  const byName = groupBy(classifiers, nameOf);
  const nodes = diagram.nodes.map(({ classifier, ...node }): DiagramNode => {
    if (!classifier) return node;
    const home = node.isOutside ? undefined : classifier.eContainer;
    const isAmbiguous = home && byName.get(nameOf(classifier))?.some(({ eContainer }) => eContainer !== home);
    return { ...node, isLost: isLost(classifier), label: isAmbiguous ? `${nameOf(home)}.${node.label}` : node.label };
  });
  return { ...diagram, nodes };
}

function classesUsedBy(eClass: EObject): EObject[] {
  return [...superTypesOf(eClass), ...eClass.objects('eStructuralFeatures').flatMap((it) => targetOf(it) ?? [])];
}

/** A class with those that it leads to, and those of `all` that lead to it. Only its own members and edges are drawn. */
export function neighbourGraph(focus: EObject, all: readonly EObject[], files: DiagramFiles): Diagram {
  const used = new Set(classesUsedBy(focus));
  const users = all.filter((other) => other !== focus && !used.has(other) && classesUsedBy(other).includes(focus));
  const shown = [
    focus,
    ...all.filter((other) => other !== focus && used.has(other)),
    ...users.slice(0, MOST_NEIGHBOURS),
  ];
  const whole = classGraph(shown, files);
  const [center, ...others] = whole.nodes;
  const edges = whole.edges.filter(({ from, to }) => from === center.key || to === center.key);
  const joined = new Set(edges.flatMap(({ from, to }) => [from, to]));
  const neighbours = others.filter(({ key }) => joined.has(key)).map((node) => ({ ...node, sections: [] }));
  const nodes: DiagramNode[] = [{ ...center, isFocus: true }, ...neighbours];
  if (users.length > MOST_NEIGHBOURS) {
    nodes.push(omissionNode('more', users.length - MOST_NEIGHBOURS));
    edges.push({ kind: 'omission', key: 'more', from: center.key, to: 'more' });
  }
  return { kind: 'classes', flow: joined.size > 8 ? 'right' : 'down', nodes, edges };
}
