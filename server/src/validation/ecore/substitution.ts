// Compares generic types. Where an answer needs Java's classes or a type that was not found, it is "they fit".
import type { EObject } from '../../model/e-object.js';
import { instanceClassName, instanceTypeName, type Type } from '../../model/ecore-objects.js';
import { isSound } from './sound-targets.js';
import { genericTypesIn, typeUsesIn } from './generic-types.js';

/** Types that nest deeper than this are taken to fit, which also ends bounds that name each other. */
const MAX_DEPTH = 8;

const BOXED_NUMBERS = ['Byte', 'Double', 'Float', 'Integer', 'Long', 'Short'].map((name) => `java.lang.${name}`);
const NUMBERS = new Set([...BOXED_NUMBERS, 'java.math.BigDecimal', 'java.math.BigInteger', 'java.lang.Number']);
/** The Java classes whose relations we know: only the numbers have a supertype among them, besides Object. */
const KNOWN_CLASSES = new Set([
  ...NUMBERS,
  ...['Boolean', 'Character', 'String', 'Object'].map((name) => `java.lang.${name}`),
  'java.util.Date',
]);

export type Substitution = ReadonlyMap<EObject | undefined, Type>;

/** What a type passes for the parameters of its classifier. Empty for a raw type. */
export function substitutionOf({ head, typeArguments }: Type): Substitution {
  const parameters = head?.objects('eTypeParameters') ?? [];
  return new Map(parameters.length === typeArguments.length ? parameters.map((p, at) => [p, typeArguments[at]]) : []);
}

export function substitute(type: Type, substitution: Substitution, depth = MAX_DEPTH): Type {
  if (depth === 0 || substitution.size === 0) return type;
  const inner = (part: Type): Type => substitute(part, substitution, depth - 1);
  const { head, upperBound, lowerBound } = type;
  return (
    substitution.get(head) ?? {
      head,
      typeArguments: type.typeArguments.map(inner),
      upperBound: upperBound && inner(upperBound),
      lowerBound: lowerBound && inner(lowerBound),
    }
  );
}

/** A type and its supertypes, each with the arguments that it first gets, by classifier. */
export function inheritedTypes(type: Type): Map<EObject | undefined, Type> {
  const types = new Map([[type.head, type]]);
  for (const each of types.values()) {
    if (!isSound(each.head, 'EClass')) continue;
    const substitution = substitutionOf(each);
    for (const superType of typeUsesIn(each.head, 'eGenericSuperTypes')) {
      if (!types.has(superType.head)) types.set(superType.head, substitute(superType, substitution));
    }
  }
  return types;
}

function isUnknown({ head }: Type): boolean {
  return head !== undefined && !isSound(head, 'EClassifier') && !isSound(head, 'ETypeParameter');
}

function haveSameHead({ head: one }: Type, { head: other }: Type): boolean {
  if (one === other) return true;
  const javaType = one && instanceTypeName(one);
  return javaType !== undefined && other !== undefined && javaType === instanceTypeName(other);
}

export function surelyDiffer(one: Type | undefined, other: Type | undefined, depth = MAX_DEPTH): boolean {
  if (one === other || depth === 0) return false;
  if (!one || !other) return true;
  if (isUnknown(one) || isUnknown(other)) return false;
  const [ours, theirs] = [one.typeArguments, other.typeArguments];
  return (
    !haveSameHead(one, other) ||
    ours.length !== theirs.length ||
    ours.some((argument, at) => surelyDiffer(argument, theirs[at], depth - 1)) ||
    surelyDiffer(one.upperBound, other.upperBound, depth - 1) ||
    surelyDiffer(one.lowerBound, other.lowerBound, depth - 1)
  );
}

function mayExtendInJava(classifier: EObject, bound: EObject): boolean {
  const [name = '', boundName = ''] = [classifier, bound].map(instanceClassName);
  if (!KNOWN_CLASSES.has(name) || !KNOWN_CLASSES.has(boundName)) return true;
  return (
    name === boundName || boundName === 'java.lang.Object' || (boundName === 'java.lang.Number' && NUMBERS.has(name))
  );
}

function argumentsFit(type: Type, bound: Type, depth: number): boolean {
  const [given, wanted] = [type.typeArguments, bound.typeArguments];
  if (given.length !== wanted.length) return given.length > 0;
  return wanted.every((argument, at) => {
    if (argument.head) return !given[at].head || !surelyDiffer(given[at], argument);
    if (argument.lowerBound) return !given[at].head || mayFit(argument.lowerBound, given[at], depth - 1);
    return !argument.upperBound || mayFit(given[at], argument.upperBound, depth - 1);
  });
}

/** Whether the type may stand where a subtype of the bound is needed. */
export function mayFit(type: Type, bound: Type, depth = MAX_DEPTH): boolean {
  const { head, upperBound } = type;
  if (depth === 0 || isUnknown(type) || isUnknown(bound)) return true;
  // Nothing says that one wildcard lies within another.
  if (!bound.head) return head !== undefined || !upperBound;
  if (!head) return !upperBound || mayFit(upperBound, bound, depth - 1);
  if (head === bound.head) return argumentsFit(type, bound, depth);
  if (isSound(head, 'ETypeParameter')) {
    return genericTypesIn(head, 'eBounds').some((own) => mayFit(own, bound, depth - 1));
  }
  if (isSound(bound.head, 'ETypeParameter')) return false;
  if (!isSound(head, 'EClass') || !isSound(bound.head, 'EClass')) return mayExtendInJava(head, bound.head);
  const inherited = inheritedTypes(type);
  const match = inherited.get(bound.head);
  return match ? argumentsFit(match, bound, depth) : [...inherited.values()].some(isUnknown);
}
