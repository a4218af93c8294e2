// Classes and what they inherit.
import { listOf } from '../../base/wording.js';
import type { EObject } from '../../model/e-object.js';
import { annotationDetails, EXTENDED_META_DATA, isOn, MAP_ENTRY } from '../../model/ecore-objects.js';
import { documentOf } from '../../resource/document-objects.js';
import { remarkOn } from '../problem-collector.js';
import { repeats } from '../../base/groups.js';
import type { Rule } from './context.js';
import { isSound, named, qualified } from './sound-targets.js';
import { typeUsesIn } from './generic-types.js';
import { inheritedTypes, surelyDiffer } from './substitution.js';

const SUPER_TYPES = ['eSuperTypes', 'eGenericSuperTypes'];

export const interfaceIsAbstract: Rule = (eClass, context) => {
  if (!isOn(eClass, 'interface') || isOn(eClass, 'abstract')) return;
  const message = `${named(eClass)} is an interface, so it must be abstract. Add abstract="true".`;
  context.report('interface-is-abstract', eClass, ['abstract', 'interface'], message);
};

export const atMostOneId: Rule = (owner, context) => {
  const { hierarchy } = context;
  if (hierarchy.superTypes(owner).length < 2 && !hierarchy.ownFeatures(owner).some(context.isId)) return;
  const [first, ...others] = hierarchy.allFeatures(owner).filter(context.isId);
  // A document root gathers the global attributes of a whole schema.
  if (others.length === 0 || annotationDetails(owner, EXTENDED_META_DATA)?.name === '') return;
  const second = others.find((other) => !hierarchy.meetInSuperType(owner, [first, other]));
  if (!second) return;
  const both = `${qualified(first)} and ${qualified(second)}`;
  const message = `${named(owner)} has two ID attributes, ${both}. Remove iD="true" from one.`;
  context.reportClash('at-most-one-id', { owner, first, second, at: ['iD'] }, message);
};

/** Each document tells of a cycle once, at the first of its classes that lie on it. */
export const noCircularSuperTypes: Rule = (eClass, context) => {
  const { cycle } = context.hierarchy.ancestry(eClass);
  const isEarlier = (other: EObject): boolean =>
    documentOf(other) === documentOf(eClass) && other.element < eClass.element;
  if (cycle.length === 0 || cycle.some(isEarlier)) return;
  const others = cycle.slice(1);
  const way = others.length > 0 ? ` by way of ${listOf(others.map(named))}` : '';
  const related = others.map((other) => remarkOn(other, 'On the cycle.', ...SUPER_TYPES));
  const message = `${named(eClass)} inherits from itself${way}. Remove a supertype to break the cycle.`;
  context.report('no-circular-super-types', eClass, SUPER_TYPES, message, { related });
};

export const wellFormedMapEntryClass: Rule = (eClass, context) => {
  const { classes, isComplete } = context.hierarchy.ancestry(eClass);
  const at = ['instanceClassName', 'instanceTypeName'];
  if (context.javaClassOf(eClass) === MAP_ENTRY) {
    const names = context.hierarchy.allFeatures(eClass).map(context.nameOf);
    const missing = ['key', 'value'].filter((name) => !names.includes(name)).map((name) => `'${name}'`);
    if (missing.length === 0 || !isComplete) return;
    const message = `${named(eClass)} is a map entry, so it needs features 'key' and 'value'. Add ${listOf(missing)}.`;
    return context.report('well-formed-map-entry-class', eClass, at, message);
  }
  const entry = [...classes].find((superType) => context.javaClassOf(superType) === MAP_ENTRY);
  if (!entry) return;
  const message = `${named(eClass)} inherits from the map entry ${named(entry)}. Add instanceClassName="${MAP_ENTRY}".`;
  context.report('well-formed-map-entry-no-instance-class-name', eClass, [...at, ...SUPER_TYPES], message);
};

export const consistentSuperTypes: Rule = (eClass, context) => {
  if (context.hierarchy.superTypes(eClass).length < 2) return;
  const listed = typeUsesIn(eClass, 'eGenericSuperTypes');
  const repeated = repeats(listed, ({ head }) => (isSound(head, 'EClass') ? head : undefined));
  for (const [{ head, site }, first] of repeated) {
    const message = `${named(eClass)} lists the supertype ${named(head ?? eClass)} twice. Remove one.`;
    const related = [{ ...first.site, message: 'The first.' }, remarkOn(eClass, 'Both belong to this.')];
    context.problems.add('consistent-super-types-duplicate', site.span, message, { related });
  }

  const { classes, isComplete } = context.hierarchy.ancestry(eClass);
  if (repeated.length > 0 || !isComplete || ![...classes].some(context.cached(isGeneric))) return;
  // A raw type agrees with any arguments.
  const inherited = listed
    .flatMap((use) => [...inheritedTypes(use).values()])
    .filter(({ typeArguments }) => typeArguments.length > 0);
  const conflict = repeats(inherited, ({ head }) => head).find(([one, other]) => surelyDiffer(one, other));
  const generic = conflict?.[0].head;
  if (!generic) return;
  const message = `${named(eClass)} inherits ${named(generic)} twice, with different type arguments. Make them agree.`;
  const related = [remarkOn(eClass, 'The two meet in this class.'), remarkOn(generic, 'The generic class.')];
  context.report('consistent-super-types-conflict', eClass, SUPER_TYPES.toReversed(), message, { related });
};

function isGeneric(eClass: EObject): boolean {
  return eClass.objects('eTypeParameters').length > 0;
}
