// What a document takes from metamodels.
import type { EObject } from '../../model/e-object.js';
import {
  ECORE_NS,
  EClass,
  EEnum,
  type EClassifier,
  type ENamedElement,
  type EStructuralFeature,
} from '../../model/metamodel.js';
import { isBuiltin } from '../../resource/builtin-documents.js';
import { definitionOf } from '../../resource/definitions.js';
import { Role } from '../../resource/load/shape.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { ResourceSet } from '../../resource/resource-set.js';
import type { URI } from '../../uri/uri.js';
import { HashedSet, hashOf, shared } from './compact.js';

/** `named`: the class, feature or enum occurs in the document. `instantiated`: the class or a subclass has objects. */
export type Use = 'named' | 'instantiated';

const identities = new WeakMap<ENamedElement, string | undefined>();
const packageLinks = new WeakMap<LoadedDocument, readonly { uri: URI; isFound: boolean }[]>();

/** Names a declaration across loads, for as long as its document's text stays the same. */
export function identityOfDefinition({ document, element }: EObject): string {
  return `${document?.uri.toString()} ${element}`;
}

/** A class that no metamodel declares goes by its namespace and name. Such a feature has no identity. */
export function identityOf(set: ResourceSet, element: ENamedElement): string | undefined {
  if (!identities.has(element)) {
    const definition = definitionOf(set, element);
    const byName = element instanceof EClass ? `${element.ePackage.nsURI}#${element.name}` : undefined;
    identities.set(element, definition ? identityOfDefinition(definition) : byName);
  }
  return identities.get(element);
}

export function hashOfUse(use: Use, identity: string): number {
  return hashOf(`${use} ${identity}`);
}

/** The classifier that a qualified name at an element stands for. */
export function classifierNamed(document: LoadedDocument, element: number, name: string): EClassifier | undefined {
  const { namespace, localName } = document.shapeOf(element).scope.qualify(name);
  const ePackage = namespace === undefined ? undefined : document.binding.types.packages.get(namespace)?.ePackage;
  return ePackage?.classifierByXmlName(localName);
}

export function collectUses(document: LoadedDocument): HashedSet {
  const uses = { named: new Set<ENamedElement | undefined>(), instantiated: new Set<ENamedElement | undefined>() };
  const features = new Set<EStructuralFeature | undefined>();
  for (const { role, eClass, feature, content } of document.binding.shapes) {
    uses.named.add(eClass);
    features.add(feature);
    content.attributes.forEach((slot) => features.add(slot?.feature));
    if (role === Role.Object && eClass)
      for (const type of [eClass, ...eClass.eAllSuperTypes]) uses.instantiated.add(type);
  }
  for (const feature of features)
    uses.named.add(feature).add(feature?.eType instanceof EEnum ? feature.eType : undefined);
  for (const { element, qualifier } of document.references) {
    if (qualifier)
      uses.named.add(classifierNamed(document, element, document.tree.decode(qualifier.start, qualifier.end)));
  }
  const hashes = (use: Use): number[] =>
    [...uses[use]].flatMap((element) => {
      const identity = element && identityOf(document.resourceSet, element);
      return identity === undefined ? [] : hashOfUse(use, identity);
    });
  return new HashedSet([...hashes('named'), ...hashes('instantiated')]);
}

/** The documents that declare the packages which this one names. Built-in packages have none. */
export function packageDocumentsOf({ binding }: LoadedDocument): URI[] {
  return [
    ...new Set(
      [...binding.types.packages.values()].flatMap((found) => found?.ePackage.definition?.document?.uri ?? []),
    ),
  ];
}

/** Every document whose text can change what this one's elements mean, also those that lack the package sought. */
export function classSourcesOf(document: LoadedDocument): string[] {
  const set = document.resourceSet;
  const declaring = [...document.binding.types.packages].map(([nsURI, found]) =>
    found ? undefined : set.packages.documentOf(nsURI, document.uri)?.uri,
  );
  const hinted = document.references
    .filter(({ form }) => form === 'schema-location')
    .map((reference) => document.documentPartOf(reference));
  const sought = [...hinted, ...document.binding.types.packages.keys()].map(
    (part) => document.locations.get(part)?.uri,
  );
  const sources = new Set([...declaring, ...sought].flatMap((uri) => uri?.toString() ?? []));

  const pending = new Map(packageDocumentsOf(document).map((uri) => [uri.toString(), uri]));
  for (const [key, uri] of pending) {
    sources.add(key);
    const source = isBuiltin(uri) ? undefined : set.documentAt(uri);
    for (const link of source ? linksOfPackages(source) : []) {
      sources.add(link.uri.toString());
      if (link.isFound) pending.set(link.uri.toString(), link.uri);
    }
  }
  sources.delete(document.uri.toString());
  return [...sources].map(shared);
}

/** Where the supertypes, types and opposites in a metamodel lead. */
function linksOfPackages(document: LoadedDocument): readonly { uri: URI; isFound: boolean }[] {
  let links = packageLinks.get(document);
  if (links) return links;
  const parts = document.references
    .filter(({ feature }) => feature?.eContainingClass.ePackage.nsURI === ECORE_NS && feature.name !== 'references')
    .map((reference) => document.documentPartOf(reference));
  links = [...new Set(parts)]
    .filter((part) => part !== '')
    .map((part) => document.locate(part))
    .map(({ uri, kind }) => ({ uri, isFound: kind === 'found' }));
  packageLinks.set(document, links);
  return links;
}
