import { Role } from '../../resource/load/shape.js';
import { ElementCheck } from '../../resource/revise/passed-checks.js';
import type { ProblemCollector } from '../problem-collector.js';
import { checkFacets } from './facets.js';
import { checkKeys } from './keys.js';
import { reportMissing } from './missing-features.js';
import { checkMultiplicity } from './multiplicity.js';
import { planOf } from './plan.js';

/** One pass over the elements, which holds each object to the plan of its class. */
export function checkObjects(problems: ProblemCollector): void {
  const { shapes, shapeIndex } = problems.document.binding;
  const plans = shapes.map(({ role, eClass }) => (role === Role.Object && eClass ? planOf(eClass) : undefined));
  const incomplete: number[] = [];
  const passed = problems.document.passedChecks;
  const remarks = (): number => problems.diagnostics.length + incomplete.length + (passed?.farReads ?? 0);
  for (let element = 0; element < shapeIndex.length; element++) {
    const plan = plans[shapeIndex[element]];
    if (!plan || passed?.hasElement(element, ElementCheck.Values)) continue;
    const before = passed && remarks();
    if (plan.bounded.length > 0 && checkMultiplicity(problems, element, plan.bounded)) incomplete.push(element);
    if (plan.faceted.length > 0) checkFacets(problems, element, plan.faceted);
    if (plan.keyed.length > 0) checkKeys(problems, element, plan.keyed);
    if (passed && remarks() === before) passed.noteElement(element, ElementCheck.Values);
  }
  reportMissing(problems, incomplete);
}
