import type { EObject } from '../model/e-object.js';
import {
  EClassifier,
  EPackage,
  EStructuralFeature,
  type EEnum,
  type EEnumLiteral,
  type ENamedElement,
} from '../model/metamodel.js';
import { URI } from '../uri/uri.js';
import { isBuiltin } from './builtin-documents.js';
import type { LoadedDocument } from './loaded-document.js';
import type { ResourceSet } from './resource-set.js';

function builtinObject(set: ResourceSet, { nsURI }: EPackage, fragment: string): EObject | undefined {
  const uri = URI.createURI(nsURI);
  return isBuiltin(uri) ? set.documentAt(uri)?.navigator.resolve(fragment) : undefined;
}

/** The Ecore object that declares a package, classifier or feature, built-in ones included. */
export function definitionOf(set: ResourceSet, element: ENamedElement): EObject | undefined {
  if (element.definition) return element.definition;
  if (element instanceof EStructuralFeature) {
    const eClass = element.eContainingClass;
    return element.inferred || eClass.inferred
      ? undefined
      : builtinObject(set, eClass.ePackage, `//${eClass.name}/${element.name}`);
  }
  if (element instanceof EClassifier) {
    const isInferred = 'inferred' in element && element.inferred;
    return isInferred ? undefined : builtinObject(set, element.ePackage, `//${element.name}`);
  }
  return element instanceof EPackage ? builtinObject(set, element, '/') : undefined;
}

export function literalDefinitionOf(set: ResourceSet, eEnum: EEnum, literal: EEnumLiteral): EObject | undefined {
  return literal.definition ?? builtinObject(set, eEnum.ePackage, `//${eEnum.name}/${literal.name}`);
}

/** Every package that the workspace knows, as this document sees it. It loads all metamodels. */
export function packagesKnownTo({ resourceSet, uri }: LoadedDocument): readonly EPackage[] {
  return resourceSet.packages.all(uri);
}
