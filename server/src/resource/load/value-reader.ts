// Reads an object's values from its element, on demand.
import { addTo } from '../../base/groups.js';
import { EObject, type FeatureMapEntry, type Value } from '../../model/e-object.js';
import { parseLiteral, type DataValue } from '../../model/literals/index.js';
import { EDataType, type EStructuralFeature } from '../../model/metamodel.js';
import { featureNamedBy } from '../xml-names.js';
import { DOCUMENT, NONE } from '../../xml/xml-tree.js';
import type { LoadedDocument } from '../loaded-document.js';
import { Special } from './namespace-scope.js';
import { Role } from './shape.js';
import { isModelReference } from './written-reference.js';

function parse(feature: EStructuralFeature, literal: string): DataValue {
  return parseLiteral(feature.eType instanceof EDataType ? feature.eType : undefined, literal);
}

/** The next sibling, or the first child of a wrapper. */
function nextChild(document: LoadedDocument, child: number): number {
  return document.shapeOf(child).role === Role.Wrapper ? child + 1 : document.tree.subtreeEnd[child];
}

/** The values that the text gives a feature. References are proxies. */
export function readValues(document: LoadedDocument, element: number, feature: EStructuralFeature): Value[] {
  const { tree } = document;
  if (feature.isFeatureMap) return readEntries(document, element, feature);
  if (feature.metaData.kind === 'simple' && !feature.isReference) return [parse(feature, tree.textOf(element))];
  const attribute = document.attributeOf(element, feature);
  const values = attribute === NONE ? [] : attributeValues(document, attribute, feature);
  // An object may have a million children, and is asked for its name over and over.
  const end =
    tree.subtreeEnd[element] > element + 1 && document.objects.hasElementsFor(feature)
      ? tree.subtreeEnd[element]
      : element;
  for (let child = element + 1; child < end; child = nextChild(document, child)) {
    const shape = document.shapeOf(child);
    if (shape.feature !== feature && shape.holder !== feature) continue;
    for (const value of elementValues(document, child)) values.push(value);
  }
  return values.length === 0 && feature.eOpposite ? inverseValues(document, element, feature.eOpposite) : values;
}

function attributeValues(document: LoadedDocument, attribute: number, feature: EStructuralFeature): Value[] {
  const { tree } = document;
  if (feature.isReference) {
    const references = document.referencesIn(tree.valueSpan(attribute));
    // An inferred feature may hold references in one object and text in another.
    if (references.length > 0 || !feature.inferred)
      return references.map((reference) => document.objects.proxyFor(reference));
  }
  const literal = tree.shortValue(attribute);
  if (!feature.many || feature.inferred) return [parse(feature, literal)];
  return literal
    .split(' ')
    .filter(Boolean)
    .map((item) => parse(feature, item));
}

function elementValues(document: LoadedDocument, element: number): (DataValue | EObject | null)[] {
  const { tree } = document;
  const { role, feature } = document.shapeOf(element);
  if (role === Role.Object) return [document.objectAt(element)];
  if (role === Role.Reference) {
    const references = document.referencesIn({ start: tree.start[element], end: tree.end[element] });
    return references.filter(isModelReference).map((reference) => document.objects.proxyFor(reference));
  }
  if (!feature) return [];
  const nil = document.specialAttribute(element, Special.Nil);
  return [nil !== NONE && tree.value(nil) === 'true' ? null : parse(feature, tree.textOf(element))];
}

/** One end of a pair of opposites may be left out of the file. */
function inverseValues(document: LoadedDocument, element: number, opposite: EStructuralFeature): EObject[] {
  if (!opposite.containment) return [...(document.objects.referrersBy(opposite).get(element) ?? [])];
  const container = document.objects.containerOf(element);
  return container && document.shapeOf(element).holder === opposite ? [container] : [];
}

function readEntries(document: LoadedDocument, element: number, map: EStructuralFeature): FeatureMapEntry[] {
  const { tree } = document;
  const { eClass } = document.objectAt(element);
  const isMixed = map.metaData.name === ':mixed';
  const isInMap = (holder: EStructuralFeature | undefined): boolean => {
    for (let steps = 0; holder && holder !== map && steps < eClass.eAllStructuralFeatures.length; steps++) {
      holder = featureNamedBy(eClass, holder.metaData.group);
    }
    return holder === map;
  };
  const placed: [number, FeatureMapEntry][] = [];
  for (const child of tree.children(element)) {
    const { feature, holder } = document.shapeOf(child);
    if (!isMixed && !isInMap(holder)) continue;
    for (const value of elementValues(document, child)) placed.push([tree.start[child], { feature, value }]);
  }
  for (const { start, end } of isMixed && element !== DOCUMENT ? tree.textRuns(element) : []) {
    placed.push([start, { feature: undefined, value: tree.decodeText({ start, end }) }]);
  }
  return placed.sort(([a], [b]) => a - b).map(([, entry]) => entry);
}

export function readRoots(document: LoadedDocument): EObject[] {
  const { tree } = document;
  const roots: EObject[] = [];
  for (let element = DOCUMENT; element < tree.elementCount; element = nextChild(document, element)) {
    if (document.shapeOf(element).role === Role.Object) roots.push(document.objectAt(element));
  }
  return roots;
}

/** An object's children, feature by feature as EMF lists them, which is also how it writes them. */
export function readContents(document: LoadedDocument, element: number): EObject[] {
  const { subtreeEnd } = document.tree;
  const features = document.objectAt(element).eClass.eAllStructuralFeatures;
  const ranks = new Map<EStructuralFeature | undefined, number>();
  const children: EObject[] = [];
  for (let child = element + 1; child < subtreeEnd[element]; child = nextChild(document, child)) {
    const { role, holder } = document.shapeOf(child);
    if (role !== Role.Object) continue;
    children.push(document.objectAt(child));
    if (!ranks.has(holder)) ranks.set(holder, holder && !holder.inferred ? features.indexOf(holder) : features.length);
  }
  const rankOf = (child: EObject): number => ranks.get(document.shapeOf(child.element).holder) ?? 0;
  return ranks.size > 1 ? children.sort((a, b) => rankOf(a) - rankOf(b)) : children;
}

export function readReferrers(document: LoadedDocument, feature: EStructuralFeature): Map<number, EObject[]> {
  const referrers = new Map<number, EObject[]>();
  for (const ordinal of document.referenceList.ordinalsOf((each) => each === feature)) {
    const reference = document.referenceList.at(ordinal);
    if (document.documentPartOf(reference) !== '') continue;
    const target = document.links.resolve(reference);
    if (target?.source !== document.objects) continue;
    addTo(referrers, target.element, document.objectAt(reference.owner));
  }
  return referrers;
}
