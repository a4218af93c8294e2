// The documents that a document takes its classes from.
import { memoizeWeakly } from '../../base/groups.js';
import { ECORE_NS } from '../../model/metamodel.js';
import { isBuiltin } from '../../resource/builtin-documents.js';
import { documentOf } from '../../resource/document-objects.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { URI } from '../../uri/uri.js';
import { shared } from './compact.js';

/** The documents that declare the packages which this one names. Built-in packages have none. */
function packageDocumentsOf({ binding }: LoadedDocument): URI[] {
  return [
    ...new Set(
      [...binding.types.packages.values()].flatMap((found) => documentOf(found?.ePackage.definition)?.uri ?? []),
    ),
  ];
}

/** Where the choice between metamodels depends on how well they fit, a change to any of them may alter it. */
export function contendersOf({ resourceSet: set, uri, binding }: LoadedDocument): URI[] {
  if (binding.problems.length === 0) return [];
  return [...binding.types.packages.keys()].flatMap((namespace) => {
    const rivals = set.packages.catalog?.rivals(namespace, uri) ?? [];
    return rivals.length === 0 ? [] : [set.packages.declaringDocument(namespace, uri)?.uri ?? [], rivals].flat();
  });
}

/** Every document whose text can change what this one's elements mean, or where a search for an ID ends. */
export function classSourcesOf(document: LoadedDocument): string[] {
  const set = document.resourceSet;
  const declaring = [...document.binding.types.packages].map(([nsURI, found]) =>
    found ? undefined : set.packages.documentOf(nsURI, document.uri)?.uri,
  );
  const { referenceList } = document;
  const hinted: string[] = [];
  for (let ordinal = 0; ordinal < referenceList.count; ordinal++)
    if (referenceList.form(ordinal) === 'schema-location')
      hinted.push(document.documentPartOf(referenceList.at(ordinal)));
  const sought = [...hinted, ...document.binding.types.packages.keys()].map(
    (part) => document.links.locations.get(part)?.uri,
  );
  const sources = new Set([...declaring, ...sought].flatMap((uri) => uri?.toString() ?? []));

  const pending = new Map(
    [...packageDocumentsOf(document), ...contendersOf(document)].map((uri) => [uri.toString(), uri]),
  );
  for (const [key, uri] of pending) {
    sources.add(key);
    const source = isBuiltin(uri) ? undefined : set.documentAt(uri);
    for (const link of source ? linksOfPackages(source) : []) {
      sources.add(link.uri.toString());
      if (link.isFound) pending.set(link.uri.toString(), link.uri);
    }
  }
  for (const searched of document.links.search?.documents ?? []) sources.add(searched);
  sources.delete(document.uri.toString());
  return [...sources].map(shared);
}

/** Where the supertypes, types and opposites in a metamodel lead. */
const linksOfPackages = memoizeWeakly((document: LoadedDocument): readonly { uri: URI; isFound: boolean }[] => {
  const parts = document.references
    .filter(({ feature }) => feature?.eContainingClass.ePackage.nsURI === ECORE_NS && feature.name !== 'references')
    .map((reference) => document.documentPartOf(reference));
  return [...new Set(parts)]
    .filter((part) => part !== '')
    .map((part) => document.links.locate(part))
    .map(({ uri, kind }) => ({ uri, isFound: kind === 'found' }));
});
