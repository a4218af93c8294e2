import type { EObject } from '../../model/e-object.js';
import {
  classifiersOf,
  erasureOf,
  genericTypeOf,
  isEcore,
  isMany,
  isOn,
  nameOf,
  superTypesOf,
  typeOf,
} from '../../model/ecore-objects.js';
import { declaredName, headText, multiplicityOf, typeText } from '../type-text.js';
import type { Diagram, DiagramEdge, DiagramNode, DiagramOperation } from './diagram.js';

/** The classes and enums of the packages, and by name alone the classes that they lead to. */
export function classDiagram(packages: readonly EObject[]): Diagram {
  return classifierDiagram(classesAndEnumsOf(packages));
}

export function classesAndEnumsOf(packages: readonly EObject[]): EObject[] {
  return packages.flatMap(classifiersOf).filter((it) => isEcore(it, 'EClass') || isEcore(it, 'EEnum'));
}

export function classifierDiagram(classifiers: readonly EObject[]): Diagram {
  const nodes = new Map<EObject | string, DiagramNode>(classifiers.map((it) => [it, classifierNode(it)]));
  const nodeOf = (eClass: EObject): DiagramNode => {
    // Each reference to a missing class has a proxy of its own.
    const key = eClass.eIsProxy ? String(eClass.eProxyURI) : eClass;
    const node = nodes.get(key) ?? outsideNode(eClass);
    nodes.set(key, node);
    return node;
  };
  const edges: DiagramEdge[] = [];
  const drawn = new Set<EObject>();
  for (const eClass of classifiers) {
    const from = nodeOf(eClass);
    for (const superType of superTypesOf(eClass)) edges.push({ kind: 'inheritance', from, to: nodeOf(superType) });
    for (const reference of eClass.objects('eStructuralFeatures')) {
      const target = targetOf(reference);
      if (!target || drawn.has(reference)) continue;
      const opposite = oppositeOf(reference, target);
      // A pair is drawn once, and from the container if there is one.
      if (opposite && isOn(opposite, 'containment') && !isOn(reference, 'containment') && !nodeOf(target).isOutside)
        continue;
      if (opposite) drawn.add(opposite);
      edges.push({
        kind: isOn(reference, 'containment') ? 'containment' : 'reference',
        references: opposite ? [reference, opposite] : [reference],
        from,
        to: nodeOf(target),
        label: opposite ? `${nameOf(reference)} / ${nameOf(opposite)}` : nameOf(reference),
        isTwoWay: opposite !== undefined,
        fromMultiplicity: opposite && multiplicityOf(opposite),
        toMultiplicity: multiplicityOf(reference),
      });
    }
  }
  return { kind: 'classes', nodes: [...nodes.values()], edges };
}

/** Undefined for a feature that is listed in its class's box instead. */
export function targetOf(feature: EObject): EObject | undefined {
  return isEcore(feature, 'EReference') ? erasureOf(typeOf(feature)) : undefined;
}

function oppositeOf(reference: EObject, target: EObject): EObject | undefined {
  const [opposite] = reference.objects('eOpposite');
  const isPair = opposite?.eContainer === target && opposite.objects('eOpposite').includes(reference);
  return isPair && opposite !== reference ? opposite : undefined;
}

function classifierNode(classifier: EObject): DiagramNode {
  const label = declaredName(classifier);
  if (isEcore(classifier, 'EEnum'))
    return {
      object: classifier,
      label,
      stereotype: 'enumeration',
      attributes: classifier.objects('eLiterals').map(nameOf),
    };
  return {
    object: classifier,
    label,
    stereotype: ['interface', 'abstract'].find((flag) => isOn(classifier, flag)),
    attributes: classifier
      .objects('eStructuralFeatures')
      .filter((feature) => !targetOf(feature))
      .map(typedName),
    operations: classifier.objects('eOperations').map(operationOf),
  };
}

function outsideNode(eClass: EObject): DiagramNode {
  const home = eClass.eIsProxy ? undefined : eClass.eContainer;
  return {
    object: eClass,
    label: headText(eClass),
    stereotype: home ? `from ${nameOf(home)}` : 'not found',
    isOutside: true,
  };
}

export function operationOf(operation: EObject): DiagramOperation {
  const parameters = operation.objects('eParameters').map(typedName).join(', ');
  return { name: nameOf(operation), parameters, result: typeLabel(operation) };
}

export function typedName(element: EObject): string {
  const type = typeLabel(element);
  return type ? `${nameOf(element)}: ${type}` : nameOf(element);
}

function typeLabel(element: EObject): string {
  const type = genericTypeOf(element);
  return type ? typeText(type) + (isMany(element) ? '[]' : '') : '';
}
