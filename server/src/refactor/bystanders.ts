// Most diagrams only point into the models that a change edits. The index can vouch for these without loading them.
import { addTo } from '../base/groups.js';
import { documentOf } from '../resource/document-objects.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { URI } from '../uri/uri.js';
import type { DocumentRecord } from '../workspace/index/document-record.js';
import { declarerOf } from '../workspace/index/identities.js';
import type { Link } from '../workspace/index/links.js';
import type { RefactoringContext } from './context.js';

/**
 * A test for the documents that are read as before after a feature of this metamodel is renamed. None of their objects
 * has a class that builds on it, so only their paths into other documents can be affected.
 */
export function bystanderTest(context: RefactoringContext, metamodel: URI): (record: DocumentRecord) => boolean {
  const { indexer } = context.workspace.index;
  const changing = new Set(indexer.store.reaching([metamodel], ({ isStructural }) => isStructural).map(String));
  return ({ uri, isDamaged, hasRivalMetamodels, hasComputedIds, hasOwnPaths, vocabulary }) =>
    !(isDamaged || hasRivalMetamodels || hasComputedIds || hasOwnPaths) &&
    indexer.store.records.has(uri.toString()) &&
    !vocabulary.lineages.some((lineage) => lineage.some((identity) => changing.has(declarerOf(identity))));
}

/** The paths that some documents have, by the document that they lead into. */
export class IncomingPaths {
  readonly #links = new Map<string, Link[]>();

  /** With `word`, it has only the links in which a path holds that. */
  constructor(records: readonly DocumentRecord[], word = '/') {
    for (const link of records.flatMap(({ links }) => links))
      if (link.isFound && link.paths.joined.includes(word)) addTo(this.#links, link.target, link);
  }

  get targets(): URI[] {
    return [...this.#links.keys()].map((target) => URI.createURI(target));
  }

  /** The documents with a path into the target that passes the test. */
  sourcesOf(target: URI, test: (path: string, link: Link) => boolean): URI[] {
    const links = this.#links.get(target.toString()) ?? [];
    return links.filter((link) => [...link.paths].some((path) => test(path, link))).map(({ source }) => source);
  }

  /** The documents with a path that may not lead to the same element in both versions of its target. */
  sourcesOfStrays(before: LoadedDocument, after: LoadedDocument): URI[] {
    return this.sourcesOf(before.uri, (path, { namespaces }) => {
      const [was, is] = [before.navigator.resolve(path), after.navigator.resolve(path)];
      // A path behind a namespace has further readings.
      if (!was || !is) return was !== is || namespaces.length > 0;
      return was.element !== is.element || documentOf(was)?.uri.toString() !== documentOf(is)?.uri.toString();
    });
  }
}
