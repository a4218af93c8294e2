// Where documents spell a class, a feature or an enum literal.
import type { EObject } from '../model/e-object.js';
import { isEcore, literalText } from '../model/ecore-objects.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { identityOf, identityOfDefinition, identityOfLiteral } from '../workspace/index/identities.js';
import { usesIn } from '../workspace/index/metamodel-uses.js';
import type { Span } from '../xml/xml-tree.js';
import type { Subject } from './subject.js';

/** A part of a metamodel, in a form that outlives its document. */
export interface Declared {
  readonly kind: 'class' | 'feature' | 'literal';
  /** For a literal, its enum's. */
  readonly identity: string;
  /** What a document writes for a literal. */
  readonly literal?: string;
}

/** The identity of the class, feature or literal that a subject is. Without a metamodel, a class goes by its name. */
export function identityOfSubject(document: LoadedDocument, { kind, target, span }: Subject): string | undefined {
  if (!target) {
    const { eClass } = document.shapeOf(document.tree.elementAt(span.start));
    const isNamed = kind === 'type' && document.tree.decode(span.start, span.end).split(':').at(-1) === eClass?.name;
    return eClass && isNamed ? identityOf(document.resourceSet, eClass) : undefined;
  }
  return identityOfDeclared(target);
}

/** Undefined for an object that is no class, feature or literal. */
export function identityOfDeclared(target: EObject): string | undefined {
  if (isEcore(target, 'EClass') || isEcore(target, 'EStructuralFeature')) return identityOfDefinition(target);
  const eEnum = isEcore(target, 'EEnumLiteral') ? target.eContainer : undefined;
  return eEnum && identityOfLiteral(identityOfDefinition(eEnum), literalText(target) ?? '');
}

/** In the order of the text. */
export function occurrencesOf(document: LoadedDocument, { kind, identity, literal = '' }: Declared): Span[] {
  return usesIn(document, kind === 'literal' ? identityOfLiteral(identity, literal) : identity);
}
