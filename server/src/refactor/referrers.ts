// Finds the documents that a change to another one may affect.
import { isBuiltin } from '../resource/builtin-documents.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { URI } from '../uri/uri.js';
import type { Link } from '../workspace/index/links.js';
import { requireWellFormed, type RefactoringContext } from './context.js';
import { searchableText, type Searchable } from './searchable-text.js';

export function distinctURIs(uris: Iterable<URI>): URI[] {
  return [...new Map([...uris].map((uri) => [uri.toString(), uri])).values()];
}

/** Whether a text may hold the word, also with its special characters escaped. */
export function mayMention(text: Searchable, word: string): boolean {
  return word.split(/[^\w.-]+/).every((run) => text.includes(run));
}

function mentionsAny(text: Searchable, names: readonly string[]): boolean {
  return names.some((name) => text.includes(name) || (/[^\w.:/-]/.test(name) && mayMention(text, name)));
}

/** The words by which other documents can name this one: its file's name, and the namespaces that it declares. */
export function namesOf(document: LoadedDocument): string[] {
  const namespaces = document.isMetamodel ? document.packageObjects.flatMap((each) => each.text('nsURI') || []) : [];
  return [URI.decode(document.uri.lastSegment ?? ''), ...namespaces];
}

/** The documents with a reference into one of these, or with a path that passes through another document into one. */
export function referrersOf({ records, workspace }: RefactoringContext, uris: readonly URI[]): URI[] {
  const { store } = workspace.index.indexer;
  const targets = new Set(uris.flatMap((uri) => [uri, ...store.gatewaysTo(uri)]).map(String));
  return records.filter(({ links }) => links.some(({ target }) => targets.has(target))).map(({ uri }) => uri);
}

/** The documents with a path by features that may lead into one of these. Such a path depends on their metamodel. */
export function referrersByPath({ records }: RefactoringContext, uris: readonly URI[]): URI[] {
  const targets = new Set(uris.map(String));
  const isPathInto = ({ target, hasFeatureSteps }: Link): boolean => hasFeatureSteps && targets.has(target);
  return records.filter(({ links }) => links.some(isPathInto)).map(({ uri }) => uri);
}

/** The documents that have an `xmi:Extension` and mention one of the names. The index does not know its hrefs. */
export function referrersByExtension(context: RefactoringContext, names: readonly string[]): URI[] {
  const uris = context.records.filter(({ hasExtensions }) => hasExtensions).map(({ uri }) => uri);
  return uris.filter((uri) => mentionsAny(context.textOf(uri), names));
}

/** Those of the documents whose text may hold the word. */
export async function mentioning(context: RefactoringContext, uris: readonly URI[], word: string): Promise<URI[]> {
  const found: URI[] = [];
  for (const uri of distinctURIs(uris)) {
    await context.pace();
    if (mayMention(context.plainBytesOf(uri) ?? context.textOf(uri), word)) found.push(uri);
  }
  return found;
}

/** The documents outside the index, as in jars, that ours refer to and that mention one of the names in return. */
export function unindexedReferrers(context: RefactoringContext, names: readonly string[]): URI[] {
  const { records, workspace } = context;
  const targets = new Set(records.flatMap(({ links }) => links.flatMap((link) => (link.isFound ? link.target : []))));
  for (const { uri } of records) targets.delete(uri.toString());
  return [...targets]
    .map((target) => URI.createURI(target))
    .filter((uri) => !isBuiltin(uri) && workspace.isModel(uri) && mentionsAny(context.textOf(uri), names));
}

/** Refuses if a malformed document mentions one of the names, and `word` too: what it refers to cannot be known. */
export function requireNoMalformedReferrer(context: RefactoringContext, names: readonly string[], word = ''): void {
  const { records, workspace } = context;
  for (const { uri } of records.filter(({ isDamaged }) => isDamaged)) {
    const text = searchableText(workspace, uri);
    if (mentionsAny(text, names) && mayMention(text, word))
      requireWellFormed(workspace, workspace.document(uri), 'may refer to it');
  }
}
