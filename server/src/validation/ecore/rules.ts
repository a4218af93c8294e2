import { ECORE_NS, type EClass } from '../../model/metamodel.js';
import { Role } from '../../resource/load/shape.js';
import type { ProblemCollector } from '../problem-collector.js';
import { memoizeWeakly } from '../../base/groups.js';
import * as classes from './class-rules.js';
import { Context, type Rule } from './context.js';
import * as features from './feature-rules.js';
import * as generics from './generic-rules.js';
import * as names from './name-rules.js';
import * as packages from './package-rules.js';
import * as references from './reference-rules.js';
import * as signatures from './signature-rules.js';

/** The rules of each Ecore class. They also hold for its subclasses. */
const RULES: Readonly<Record<string, readonly Rule[] | undefined>> = {
  EAnnotation: [packages.wellFormedSourceURI],
  ENamedElement: [names.wellFormedName],
  EPackage: [
    packages.wellFormedNsURI,
    packages.wellFormedNsPrefix,
    packages.uniqueNsURIs,
    names.uniqueSubpackageNames,
    names.uniqueClassifierNames,
  ],
  EClassifier: [names.wellFormedInstanceTypeName, names.uniqueTypeParameterNames],
  EEnum: [names.uniqueEnumeratorNames, names.uniqueEnumeratorLiterals],
  EClass: [
    classes.interfaceIsAbstract,
    classes.atMostOneId,
    classes.noCircularSuperTypes,
    classes.wellFormedMapEntryClass,
    classes.consistentSuperTypes,
    names.uniqueFeatureNames,
    signatures.uniqueOperationSignatures,
    signatures.disjointFeatureAndOperationSignatures,
    generics.consistentPlainTypes('eGenericSuperTypes'),
  ],
  ETypedElement: [features.validType, features.validBounds, generics.consistentPlainTypes('eGenericType')],
  EOperation: [
    features.noRepeatingVoid,
    names.uniqueParameterNames,
    names.uniqueTypeParameterNames,
    generics.consistentPlainTypes('eGenericExceptions'),
  ],
  EStructuralFeature: [features.validDefaultValueLiteral],
  EAttribute: [features.consistentTransient],
  EReference: [
    references.consistentOpposite,
    references.singleContainer,
    references.consistentUnique,
    references.consistentContainer,
    references.consistentKeys,
  ],
  EGenericType: [generics.consistentGenericType, generics.consistentWildcardBounds],
};

/** EMF finds the validator for another package's class by following first supertypes only. */
const rulesOf = memoizeWeakly((eClass: EClass): readonly Rule[] => {
  const line = new Set([eClass]);
  for (const each of line) if (each.eSuperTypes.length > 0) line.add(each.eSuperTypes[0]);
  return [...line].flatMap(({ ePackage, name }) => (ePackage.nsURI === ECORE_NS ? (RULES[name] ?? []) : []));
});

/** Holds every Ecore object to its rules, wherever it lies: EMF also validates what annotations and profiles contain. */
export function checkEcoreObjects(problems: ProblemCollector): void {
  const { document } = problems;
  // An unknown tool may use Ecore's classes for types of its own, such as `Set(T)`, that never become Java.
  if (document.roots.at(0)?.eClass.inferred) return;
  const { shapes, shapeIndex } = document.binding;
  const rules = shapes.map(({ role, eClass }) =>
    role === Role.Object && eClass && !eClass.incomplete ? rulesOf(eClass) : [],
  );
  if (rules.every(({ length }) => length === 0)) return;
  const context = new Context(problems);
  for (let element = 0; element < shapeIndex.length; element++) {
    if (problems.hasUnknownFeature(element)) continue;
    for (const rule of rules[shapeIndex[element]]) rule(document.objectAt(element), context);
  }
}
