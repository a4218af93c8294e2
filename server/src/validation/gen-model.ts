// A generator model mirrors its metamodel: one Gen element for each named element, nested alike.
import { listOf } from '../base/wording.js';
import type { EObject } from '../model/e-object.js';
import { isEcore } from '../model/ecore-objects.js';
import { describeObject } from '../model/label.js';
import { EClass, ECORE_NS, GEN_MODEL_NS, type EStructuralFeature } from '../model/metamodel.js';
import { Role } from '../resource/load/shape.js';
import { remarkOn, siteOf, type ProblemCollector } from './problem-collector.js';
import { memoizeWeakly, repeats } from '../base/groups.js';

const ADVICE = 'Reload the generator model in Eclipse, or';

/** The reference to the Ecore element that objects of a Gen class stand for. A GenEnum inherits one that it leaves unset. */
export function wrappingFeature(eClass: EClass): EStructuralFeature | undefined {
  if (eClass.ePackage.nsURI !== GEN_MODEL_NS) return undefined;
  return eClass.eAllStructuralFeatures.findLast(({ name, isReference }) => isReference && name.startsWith('ecore'));
}

interface Wrapper {
  readonly gen: EObject;
  readonly featureName: string;
  /** Undefined if it is not set, not found or of the wrong class, all of which others report. */
  readonly element: EObject | undefined;
}

function wrapperOf(gen: EObject, feature: EStructuralFeature): Wrapper {
  const element = gen.objects(feature.name).at(-1);
  const isSound =
    element && !element.eIsProxy && !element.source?.isDamaged && isEcore(element, feature.eType?.name ?? '');
  return { gen, featureName: feature.name, element: isSound ? element : undefined };
}

function holdsNamedElements({ containment, eType }: EStructuralFeature): boolean {
  return containment && eType instanceof EClass && eType.conformsTo(`${ECORE_NS}#ENamedElement`);
}

const memberFeaturesOf = memoizeWeakly((eClass: EClass) => eClass.eAllStructuralFeatures.filter(holdsNamedElements));

/** The named elements that an Ecore element holds. Those stored in other files count too. */
export function membersOf(element: EObject): EObject[] {
  return memberFeaturesOf(element.eClass).flatMap(({ name }) => element.objects(name));
}

function checkMirror(
  problems: ProblemCollector,
  { gen, featureName, element }: Wrapper,
  children: readonly Wrapper[],
): void {
  if (!element) return;
  const members = new Set(membersOf(element));
  const report = (child: Wrapper, message: string): void =>
    problems.add('stale-genmodel', siteOf(child.gen, child.featureName).span, message);
  for (const child of children) {
    if (!child.element || members.has(child.element)) continue;
    report(
      child,
      `${describeObject(child.element)} is not in ${describeObject(element)}. ${ADVICE} move this element.`,
    );
  }
  for (const [child, { element: repeated }] of repeats(children, (child) => child.element)) {
    if (repeated)
      report(child, `${describeObject(repeated)} has a ${child.gen.eClass.name} already. ${ADVICE} remove this one.`);
  }
  // A child whose element is lost most likely stands for one that was renamed.
  if (children.some((child) => !child.element) || problems.hasUnknownFeature(gen.element)) return;
  const mirrored = new Set(children.map((child) => child.element));
  const missing = [...members].filter((member) => !member.eIsProxy && !mirrored.has(member));
  if (missing.length === 0) return;
  const lacks = `This ${gen.eClass.name} has no element for ${listOf(missing.map(describeObject))}`;
  const related = missing.slice(0, 10).map((member) => remarkOn(member, 'Not in the generator model.'));
  problems.add('stale-genmodel', siteOf(gen, featureName).span, `${lacks}. ${ADVICE} add what is missing.`, {
    related,
  });
}

export function checkGenModel(problems: ProblemCollector): void {
  const { document } = problems;
  const { shapes, shapeIndex } = document.binding;
  const features = shapes.map(({ role, eClass }) =>
    role === Role.Object && eClass ? wrappingFeature(eClass) : undefined,
  );
  if (!features.some(Boolean)) return;
  const wrappers = Array.from(shapeIndex, (shape, element) => {
    const feature = features[shape];
    return feature && wrapperOf(document.objectAt(element), feature);
  });
  wrappers.forEach((wrapper, element) => {
    if (wrapper)
      checkMirror(
        problems,
        wrapper,
        document.tree.children(element).flatMap((child) => wrappers[child] ?? []),
      );
  });
}
