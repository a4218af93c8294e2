// Names for classes, features and literals that outlive the documents which declare them.
import { memoizeWeakly } from '../../base/groups.js';
import type { EObject } from '../../model/e-object.js';
import { EClass, type ENamedElement } from '../../model/metamodel.js';
import { definitionOf } from '../../resource/definitions.js';
import { documentOf } from '../../resource/document-objects.js';
import type { ResourceSet } from '../../resource/resource-set.js';
import { shared } from './compact.js';

/** Names a declaration across loads, for as long as its document's text stays the same. */
export function identityOfDefinition(definition: EObject): string {
  return shared(`${documentOf(definition)?.uri.toString()} ${definition.element}`);
}

export function identityOfLiteral(enumIdentity: string, literal: string): string {
  return shared(`${enumIdentity} ${literal}`);
}

/** The identities of one set's classes and features. Every document asks for the same ones. */
class Identities {
  /** A class that no metamodel declares goes by its namespace and name. Such a feature has no identity. */
  readonly of = memoizeWeakly((element: ENamedElement): string | undefined => {
    const definition = definitionOf(this.set, element);
    if (definition) return identityOfDefinition(definition);
    return element instanceof EClass && element.ePackage.nsURI !== '' ? shared(element.key) : undefined;
  });
  readonly lineageOf = memoizeWeakly((eClass: EClass): readonly string[] =>
    [eClass, ...eClass.eAllSuperTypes].flatMap((type) => this.of(type) ?? []),
  );

  constructor(private readonly set: ResourceSet) {}
}

export function identityOf(set: ResourceSet, element: ENamedElement): string | undefined {
  return set.cacheOf(Identities).of(element);
}

/** The identities of a class and of its supertypes. */
export function lineageOf(set: ResourceSet, eClass: EClass): readonly string[] {
  return set.cacheOf(Identities).lineageOf(eClass);
}

/** The normalized URI of the document that declares a class or feature. Empty if none does. */
export function declarerOf(identity: string): string {
  return identity.slice(0, Math.max(identity.lastIndexOf(' '), 0));
}
