// Single-valued features that are written more than once. EMF keeps one value and drops the others in silence.
import { ElementCheck } from '../../resource/revise/passed-checks.js';
import { quote } from '../../base/wording.js';
import { writtenName } from '../../dialects/dialects.js';
import type { EStructuralFeature } from '../../model/metamodel.js';
import { DOCUMENT, NONE, type Span } from '../../xml/xml-tree.js';
import { attributeSpan, type ProblemCollector } from '../problem-collector.js';

function takesOneValue(feature: EStructuralFeature | undefined): feature is EStructuralFeature {
  // The views of a feature map may repeat, whatever their bounds say.
  return feature?.upperBound === 1 && !feature.inferred && !feature.derived;
}

function report(
  problems: ProblemCollector,
  feature: EStructuralFeature,
  [first, second, ...more]: readonly Span[],
): void {
  const has = `${quote(writtenName(feature))} takes one value and has ${more.length + 2}`;
  const related = [first, ...more].map((span) => ({ document: problems.document, span, message: 'Another value.' }));
  problems.add('repeated-value', second, `${has}, of which EMF keeps one. Remove the rest.`, { related });
}

function reportChildren(problems: ProblemCollector, owner: number, feature: EStructuralFeature): void {
  const { document } = problems;
  const { tree } = document;
  const attribute = document.attributeOf(owner, feature);
  const children = tree.children(owner).filter((child) => document.shapeOf(child).feature === feature);
  for (const child of children.slice(0, -1)) problems.overwritten.add(child);
  const spans = children.map((child) => tree.nameSpan(child));
  report(problems, feature, attribute === NONE ? spans : [attributeSpan(document, attribute), ...spans]);
}

function checkChildren(problems: ProblemCollector): void {
  const { document } = problems;
  const { subtreeEnd, elementCount } = document.tree;
  const { shapes, shapeIndex } = document.binding;
  const singles = shapes.map(({ feature, holder }) =>
    holder === feature && takesOneValue(feature) ? feature : undefined,
  );
  // The single-valued features among one owner's children, and how often each was met. Reused for every owner.
  const met: EStructuralFeature[] = [];
  const times: number[] = [];
  const passed = document.passedChecks;
  for (let owner = DOCUMENT + 1; owner < elementCount; owner++) {
    if (passed?.hasElement(owner, ElementCheck.Children)) continue;
    let isSound = true;
    let size = 0;
    for (let child = owner + 1; child < subtreeEnd[owner]; child = subtreeEnd[child]) {
      const feature = singles[shapeIndex[child]];
      if (!feature) continue;
      let at = 0;
      while (at < size && met[at] !== feature) at++;
      if (at === size) {
        met[size++] = feature;
        times[at] = document.attributeOf(owner, feature) === NONE ? 0 : 1;
      }
      if (++times[at] !== 2) continue;
      reportChildren(problems, owner, feature);
      isSound = false;
    }
    if (isSound) passed?.noteElement(owner, ElementCheck.Children);
  }
}

function checkLists(problems: ProblemCollector): void {
  const references = problems.document.referenceList;
  for (let first = 0, next = 1; first < references.count; first = next++) {
    const element = references.element(first);
    const number = references.featureNumber(first);
    while (next < references.count && references.element(next) === element && references.featureNumber(next) === number)
      next++;
    const feature = references.features[number];
    if (next - first > 1 && takesOneValue(feature)) report(problems, feature, references.slice(first, next));
  }
}

export function checkSingleValues(problems: ProblemCollector): void {
  checkChildren(problems);
  checkLists(problems);
}
