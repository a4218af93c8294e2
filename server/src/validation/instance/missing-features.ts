import { addTo, groupBy } from '../../base/groups.js';
import { listOf, quote } from '../../base/wording.js';
import { writtenName } from '../../dialects/dialects.js';
import { describeObject } from '../../model/label.js';
import { ECORE_NS, GEN_MODEL_NS, type EClass, type EStructuralFeature } from '../../model/metamodel.js';
import { Role } from '../../resource/load/shape.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { ProblemCollector } from '../problem-collector.js';
import { missingFeatures } from './multiplicity.js';

/** When at least so many objects lack a feature, and so large a share of their kind, their tool does not write it. */
const LEAST_FOR_HABIT = 5;
const SHARE_FOR_HABIT = 0.9;
const MOST_LISTED = 1000;

/** Reports the objects that lack required features: each by itself, or all at once where that is a habit. */
export function reportMissing(problems: ProblemCollector, elements: readonly number[]): void {
  if (elements.length === 0) return;
  const { document } = problems;
  const { tree } = document;
  const missing = new Map(elements.map((element) => [element, missingFeatures(document, element)]));
  const lacking = new Map<EStructuralFeature, number[]>();
  for (const [element, features] of missing) for (const feature of features) addTo(lacking, feature, element);
  const counts = countByClass(document);

  for (const [feature, all] of lacking) {
    const habitual = habitualOf(document, counts, feature, all);
    if (habitual.length === 0) continue;
    const [first, ...others] = habitual;
    const lacks = `${describeObject(document.objectAt(first))} lacks the required feature ${quote(writtenName(feature))}`;
    const message = `${lacks}, as do ${others.length} more, which is all or nearly all of their kind. Their tool may supply it; if not, set it.`;
    const related = others.map((each) => ({ document, span: tree.nameSpan(each), message: 'Also here.' }));
    problems.add('missing-feature', tree.nameSpan(first), message, { related, mostRelated: MOST_LISTED });
    for (const element of habitual)
      missing.set(element, missing.get(element)?.filter((each) => each !== feature) ?? []);
  }
  for (const [element, features] of missing) {
    if (features.length === 0) continue;
    const names = features.map((feature) => quote(writtenName(feature)));
    const lacks = names.length > 1 ? `features ${listOf(names)}. Set them.` : `feature ${names[0]}. Set it.`;
    const message = `${describeObject(document.objectAt(element))} lacks the required ${lacks}`;
    problems.add('missing-feature', tree.nameSpan(element), message);
  }
}

/** Those of the objects that lack the feature by a habit: of all classes that have it, or else of their own class. */
function habitualOf(
  document: LoadedDocument,
  counts: ReadonlyMap<EClass | undefined, number>,
  feature: EStructuralFeature,
  lacking: readonly number[],
): readonly number[] {
  // We know what EMF's own code supplies.
  if ([ECORE_NS, GEN_MODEL_NS].includes(feature.eContainingClass.ePackage.nsURI)) return [];
  const isHabit = ({ length }: readonly number[], total = 0): boolean =>
    length >= LEAST_FOR_HABIT && length >= total * SHARE_FOR_HABIT;
  let total = 0;
  for (const [eClass, count] of counts) if (eClass && feature.eContainingClass.isSuperTypeOf(eClass)) total += count;
  if (isHabit(lacking, total)) return lacking;
  return [...groupBy(lacking, (element) => document.shapeOf(element).eClass)]
    .flatMap(([eClass, group]) => (isHabit(group, counts.get(eClass)) ? group : []))
    .sort((a, b) => a - b);
}

function countByClass({ binding: { shapes, shapeIndex } }: LoadedDocument): Map<EClass | undefined, number> {
  const counts = new Map<EClass | undefined, number>();
  for (const index of shapeIndex) {
    const { role, eClass } = shapes[index];
    if (role === Role.Object) counts.set(eClass, (counts.get(eClass) ?? 0) + 1);
  }
  return counts;
}
