import { counted, quote } from '../../base/wording.js';
import { writtenName } from '../../dialects/dialects.js';
import { describeObject } from '../../model/label.js';
import type { EStructuralFeature } from '../../model/metamodel.js';
import { Special } from '../../resource/load/namespace-scope.js';
import { Role } from '../../resource/load/shape.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import { SPACE } from '../../xml/char-codes.js';
import { DOCUMENT, NONE } from '../../xml/xml-tree.js';
import { featureSpan, type ProblemCollector } from '../problem-collector.js';
import { planOf } from './plan.js';

/** The quick answer for a sound object: it has an attribute for the feature that is not blank. */
function isSetByAttribute(document: LoadedDocument, element: number, feature: EStructuralFeature): boolean {
  const { firstAttribute, attributeNameId, valueStart, valueEnd, narrowSource } = document.tree;
  const { attributes } = document.shapeOf(element).content;
  for (let attribute = firstAttribute[element]; attribute < firstAttribute[element + 1]; attribute++) {
    if (attributes[attributeNameId[attribute]]?.feature !== feature) continue;
    if (!feature.isReference && !feature.many) return true;
    return valueStart[attribute] < valueEnd[attribute] && narrowSource.bytes[valueStart[attribute]] > SPACE;
  }
  return false;
}

/** The same for a child element: an object, or one that has an href. */
function isSetByChild(document: LoadedDocument, element: number, feature: EStructuralFeature): boolean {
  const { subtreeEnd } = document.tree;
  for (let child = element + 1; child < subtreeEnd[element]; child = subtreeEnd[child]) {
    const { role, holder } = document.shapeOf(child);
    if (holder === feature) return role === Role.Object || document.specialAttribute(child, Special.Href) !== NONE;
  }
  return false;
}

/** The values that child elements give the feature. `xsi:nil` is no value, yet it sets a feature. */
function countChildren(document: LoadedDocument, element: number, feature: EStructuralFeature): number {
  const { tree } = document;
  const nilCounts = feature.many || feature.unsettable;
  let total = 0;
  for (let child = element + 1; child < tree.subtreeEnd[element]; child = tree.subtreeEnd[child]) {
    const { role, holder } = document.shapeOf(child);
    if (role === Role.Ignored ? tree.localName(child) !== writtenName(feature) : holder !== feature) continue;
    if (role === Role.Object) total++;
    else if (role === Role.Ignored || document.specialAttribute(child, Special.Nil) !== NONE)
      total += Number(nilCounts);
    else if (role === Role.Value) total++;
    else total += document.referencesIn({ start: tree.start[child], end: tree.end[child] }).length;
  }
  return total;
}

function countInAttribute(document: LoadedDocument, element: number, feature: EStructuralFeature): number {
  const attribute = document.attributeOf(element, feature);
  if (attribute === NONE) return 0;
  if (feature.isReference) return document.referencesIn(document.tree.valueSpan(attribute)).length;
  return feature.many ? document.tree.value(attribute).split(' ').filter(Boolean).length : 1;
}

function countValues(document: LoadedDocument, element: number, feature: EStructuralFeature): number {
  const written = countInAttribute(document, element, feature) + countChildren(document, element, feature);
  if (written >= Math.max(feature.lowerBound, 1) || !feature.eOpposite) return written;
  document.passedChecks?.noteFarRead();
  // One end of a pair of opposites may be left out of the file.
  return Math.max(written, document.objects.referrersBy(feature.eOpposite).get(element)?.length ?? 0);
}

function isMissing(document: LoadedDocument, element: number, feature: EStructuralFeature): boolean {
  return (
    feature.lowerBound > 0 &&
    !isSetByAttribute(document, element, feature) &&
    !isSetByChild(document, element, feature) &&
    countValues(document, element, feature) === 0
  );
}

/** The required features that an object's element gives no value. */
export function missingFeatures(document: LoadedDocument, element: number): EStructuralFeature[] {
  const { bounded } = planOf(document.objectAt(element).eClass);
  return bounded.filter((feature) => isMissing(document, element, feature));
}

function checkCount(problems: ProblemCollector, element: number, feature: EStructuralFeature): void {
  const { document } = problems;
  const { name, lowerBound, upperBound } = feature;
  const total = countValues(document, element, feature);
  const isOver = upperBound > 1 && total > upperBound;
  if (!isOver && (total === 0 || total >= lowerBound || problems.hasUnknownFeature(element))) return;
  const has = `${describeObject(document.objectAt(element))} has ${counted(total, 'value')} in ${quote(name)}`;
  const owner = document.tree.nameSpan(element);
  const span = featureSpan(document, element, feature) ?? owner;
  const options = { related: [{ document, span: owner, message: 'The object.' }] };
  if (isOver)
    problems.add(
      'too-many-values',
      span,
      `${has}, which takes at most ${upperBound}. Remove ${total - upperBound}.`,
      options,
    );
  else
    problems.add(
      'too-few-values',
      span,
      `${has}, which needs at least ${lowerBound}. Add ${lowerBound - total}.`,
      options,
    );
}

/** Returns whether the object lacks a required feature, which `reportMissing` words once all objects are known. */
export function checkMultiplicity(
  problems: ProblemCollector,
  element: number,
  features: readonly EStructuralFeature[],
): boolean {
  let lacksOne = false;
  for (const feature of features) {
    lacksOne ||= isMissing(problems.document, element, feature);
    if (feature.lowerBound > 1 || feature.upperBound > 1) checkCount(problems, element, feature);
  }
  return lacksOne && element !== DOCUMENT && !problems.hasUnknownFeature(element);
}
