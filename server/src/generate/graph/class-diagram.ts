import type { Tag } from '../../dialects/diagrams/tag.js';
import type { EObject } from '../../model/e-object.js';
import {
  classifiersOf,
  erasureOf,
  genericSuperTypesOf,
  genericTypeOf,
  isEcore,
  isMany,
  isOn,
  nameOf,
  qualifiedKeyOf,
  superTypesOf,
  typeOf,
} from '../../model/ecore-objects.js';
import { declaredName, headText, multiplicityOf, typeText } from '../type-text.js';
import type { Diagram, DiagramEdge, DiagramNode, EdgeLabel, Member } from './diagram.js';

type TagOf = (object: EObject) => Tag | undefined;
type NodeTexts = Omit<DiagramNode, 'kind' | 'key'>;

export function classesAndEnumsOf(packages: readonly EObject[]): EObject[] {
  return packages.flatMap(classifiersOf).filter((it) => isEcore(it, 'EClass') || isEcore(it, 'EEnum'));
}

/** The classifiers, and by name alone the classes that they lead to. `tagOf` says where a click on a part leads. */
export function classDiagram(classifiers: readonly EObject[], tagOf: TagOf = () => undefined): Diagram {
  const nodes = new Map<EObject | string, DiagramNode>();
  const keys = new Set<string>();
  const nodeOf = (classifier: EObject, isOwn = false): DiagramNode => {
    // Each reference to a missing class has a proxy of its own.
    const identity = classifier.eIsProxy ? String(classifier.eProxyURI) : classifier;
    let node = nodes.get(identity);
    if (node) return node;
    // A broken metamodel may have two classes of one name.
    const key = keys.has(keyOf(classifier)) ? `${keyOf(classifier)} ${keys.size}` : keyOf(classifier);
    const texts = isOwn ? ownTexts(classifier, tagOf) : outsideTexts(classifier);
    node = { kind: 'classifier', key, classifier, origin: tagOf(classifier), ...texts };
    keys.add(key);
    nodes.set(identity, node);
    return node;
  };
  for (const classifier of classifiers) nodeOf(classifier, true);

  const edges: DiagramEdge[] = [];
  const drawn = new Set<EObject>();
  for (const eClass of classifiers) {
    const { key, origin } = nodeOf(eClass);
    for (const superType of superTypesOf(eClass)) {
      const [from, label] = [nodeOf(superType).key, bindingOf(eClass, nodeOf(superType).classifier)];
      edges.push({ kind: 'inheritance', key: `${key} extends ${from}`, origin, from, to: key, label });
    }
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
        key: `${key}/${nameOf(reference)}`,
        origin: tagOf(reference),
        from: key,
        to: nodeOf(target).key,
        ...labelOf(reference),
        opposite: opposite && labelOf(opposite),
      });
    }
  }
  return { kind: 'classes', flow: 'down', nodes: [...nodes.values()], edges };
}

function keyOf(classifier: EObject): string {
  return classifier.eIsProxy ? String(classifier.eProxyURI?.fragment) : qualifiedKeyOf(classifier);
}

function labelOf(reference: EObject): EdgeLabel {
  return { label: nameOf(reference), multiplicity: multiplicityOf(reference) };
}

/** The supertype as the class extends it, if that says more than the arrow: `Box<Item>`. */
function bindingOf(eClass: EObject, superType: EObject | undefined): string | undefined {
  const type = genericSuperTypesOf(eClass).find(({ head }) => head === superType);
  return type?.typeArguments.length ? typeText(type) : undefined;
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

function ownTexts(classifier: EObject, tagOf: TagOf): NodeTexts {
  const member = (object: EObject, text: string): Member => ({ key: nameOf(object), origin: tagOf(object), text });
  const attributes = classifier.objects('eStructuralFeatures').filter((feature) => !targetOf(feature));
  const sections = [
    classifier.objects('eLiterals').map((literal) => member(literal, nameOf(literal))),
    attributes.map((attribute) => member(attribute, typedName(attribute))),
    classifier.objects('eOperations').map((operation): Member => {
      const [name, result] = [nameOf(operation), typeLabel(operation)];
      const parameters = operation.objects('eParameters').map(typedName).join(', ');
      const text = `${name}(${parameters})${result && `: ${result}`}`;
      return { ...member(operation, text), signature: { name, parameters, result } };
    }),
  ];
  const flag = ['interface', 'abstract'].find((name) => isOn(classifier, name));
  return {
    label: declaredName(classifier),
    stereotype: isEcore(classifier, 'EEnum') ? 'enumeration' : flag,
    sections: sections.filter((section) => section.length > 0),
  };
}

function outsideTexts(eClass: EObject): NodeTexts {
  const home = eClass.eIsProxy ? undefined : eClass.eContainer;
  return { label: headText(eClass), stereotype: home ? `from ${nameOf(home)}` : 'not found', isOutside: true };
}

function typedName(element: EObject): string {
  const type = typeLabel(element);
  return type ? `${nameOf(element)}: ${type}` : nameOf(element);
}

function typeLabel(element: EObject): string {
  const type = genericTypeOf(element);
  return type ? typeText(type) + (isMany(element) ? '[]' : '') : '';
}
