// Finds the documents that a change to another one may affect.
import { isBuiltin } from '../resource/builtin-documents.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { URI } from '../uri/uri.js';
import { requireWellFormed, type RefactoringContext } from './context.js';

export function distinctURIs(uris: Iterable<URI>): URI[] {
  return [...new Map([...uris].map((uri) => [uri.toString(), uri])).values()];
}

/** Whether a text may hold the word, also with its special characters escaped. */
export function mayMention(text: string, word: string): boolean {
  return word.split(/[^\w.-]+/).every((run) => text.includes(run));
}

function mentionsAny(text: string, names: readonly string[]): boolean {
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
    const text = context.textOf(uri);
    if (mentionsAny(text, names) && mayMention(text, word))
      requireWellFormed(workspace, workspace.document(uri), 'may refer to it');
  }
}
