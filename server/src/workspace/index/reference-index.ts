import { memoize, memoizeWeakly } from '../../base/groups.js';
import { compareText } from '../../base/order.js';
import type { EObject } from '../../model/e-object.js';
import { documentOf } from '../../resource/document-objects.js';
import { pathFromRoot } from '../../resource/link/subpackage-root.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { URI } from '../../uri/uri.js';
import { NONE } from '../../xml/xml-tree.js';
import { Pacer } from '../../base/pacer.js';
import type { Workspace } from '../workspace.js';
import type { DocumentRecord } from './document-record.js';
import { Indexer, type RecordDepth } from './indexer.js';
import type { IndexedReference, Link } from './links.js';
import { indexedReference, referencesWithin } from './own-references.js';
import type { RecordStore } from './record-store.js';
import type { Use } from './use-table.js';

function byURI(a: { uri: URI }, b: { uri: URI }): number {
  return compareText(a.uri.toString(), b.uri.toString());
}

function byDocumentAndPlace(a: IndexedReference, b: IndexedReference): number {
  return byURI(a, b) || a.ordinal - b.ordinal;
}

function sortedOnce(uris: readonly URI[]): URI[] {
  const byKey = new Map(uris.map((uri) => [uri.toString(), uri]));
  return [...byKey].sort(([a], [b]) => compareText(a, b)).map(([, uri]) => uri);
}

function elementsNamedBy(link: Link, document: LoadedDocument): Int32Array {
  const resolve = (path: string | undefined): EObject | undefined =>
    path ? document.navigator.resolve(path) : undefined;
  return new Int32Array(link.fragments.length).map((_, number) => {
    const fragment = link.fragments.at(number);
    const object =
      resolve(fragment) ?? link.namespaces.map((each) => resolve(pathFromRoot(document, each, fragment))).find(Boolean);
    return object?.source === document.objects ? object.element : NONE;
  });
}

/**
 * Who refers to what, among a workspace's scanned and open documents. Every question first finishes the index, so no
 * answer is partial; a server awaits `complete` before it asks. URIs are normalized, and answers are sorted by them.
 */
export class ReferenceIndex {
  readonly indexer: Indexer;
  /** For a version of a document and a link into it, the element that each fragment names. */
  readonly #resolved = memoizeWeakly((document: LoadedDocument) =>
    memoizeWeakly((link: Link) => elementsNamedBy(link, document)),
  );
  /** All who wait share one, or a thousand lenses would run a thousand slices before a cancellation is seen. */
  #slice: Promise<void> | undefined;

  constructor(private readonly workspace: Workspace) {
    this.indexer = new Indexer(workspace);
  }

  /** Finishes the index in slices. The workspace may change meanwhile, so take objects from it only afterwards. */
  async complete(signal?: AbortSignal, depth?: RecordDepth): Promise<void> {
    while (!this.indexer.isComplete) {
      signal?.throwIfAborted();
      await (this.#slice ??= this.#runSlice(depth).finally(() => (this.#slice = undefined)));
    }
  }

  /** Finishes the index at once, with outlines of the documents that have no record yet. */
  outline(): void {
    while (!this.indexer.isComplete) this.indexer.step('outline');
  }

  get records(): DocumentRecord[] {
    return [...this.#store.records.values()].sort(byURI);
  }

  has(uri: URI): boolean {
    return this.#store.records.has(uri.toString());
  }

  /** The other documents that refer to this one or take classes from it, whether or not it exists. */
  dependentsOf(uri: URI): URI[] {
    const store = this.#store;
    const passing = store.gatewaysTo(uri).flatMap((gateway) => this.#pathLinksInto(gateway));
    const referring = [...store.linksInto(uri), ...passing].map(({ source }) => source);
    const all = [...referring, ...store.classUsersOf(uri).map((record) => record.uri)];
    return sortedOnce(all.filter((other) => !other.equals(uri)));
  }

  /** The given documents, and all whose diagnostics may differ after a change to them. */
  affectedBy(uris: readonly URI[]): URI[] {
    const changed = this.#store.reaching(uris, ({ isStructural }) => isStructural);
    return sortedOnce([...changed, ...changed.flatMap((uri) => this.dependentsOf(uri))]);
  }

  /** The documents in which an object has this ID. It loads them. */
  holdersOfId(id: string): URI[] {
    const likely = [...this.#store.records.values()].filter(({ symbols }) => symbols().mayHoldId(id));
    return sortedOnce(likely.map(({ uri }) => uri)).filter((uri) =>
      this.workspace.document(uri).navigator.view.objectById(id),
    );
  }

  /** The documents that make this use of a class, feature, enum or literal. */
  recordsUsing(use: Use, identity: string): DocumentRecord[] {
    return [...this.#store.records.values()].filter(({ uses }) => uses().has(use, identity)).sort(byURI);
  }

  /** The documents that make this use of a class, feature or enum. Outlines are enough to tell. */
  documentsUsing(use: Use, identity: string): URI[] {
    const records = [...this.#store.records.values()].filter(({ vocabulary }) => vocabulary.has(use, identity));
    return records.sort(byURI).map(({ uri }) => uri);
  }

  /** The references in other documents that name this one, whether or not they lead anywhere. */
  referencesInto(uri: URI): IndexedReference[] {
    return this.#store
      .linksInto(uri)
      .flatMap((link) => link.references(() => true))
      .sort(byDocumentAndPlace);
  }

  /** The references that end at a loaded object, those in its own document included. `mayHold` rules links out. */
  referencesTo(target: EObject, mayHold: (link: Link) => boolean = () => true): IndexedReference[] {
    const document = documentOf(target);
    const { element } = target;
    if (!document || target.reference) return [];
    const store = this.#store;
    const direct = store
      .linksInto(document.uri)
      .filter(mayHold)
      .flatMap((link) => {
        const elements = this.#resolved(document)(link);
        return elements.includes(element) ? link.references((fragment) => elements[fragment] === element) : [];
      });
    const passing = store.gatewaysTo(document.uri).flatMap((gateway) => this.#pathsThrough(gateway, target));
    return [...referencesWithin(document, element), ...direct, ...passing].sort(byDocumentAndPlace);
  }

  async #runSlice(depth?: RecordDepth): Promise<void> {
    const pacer = new Pacer();
    while (!this.indexer.isComplete && !pacer.isDue) this.indexer.stepAndTrim(depth);
    if (!this.indexer.isComplete) await pacer.pace();
  }

  get #store(): RecordStore {
    while (!this.indexer.isComplete) this.indexer.step();
    return this.indexer.store;
  }

  #pathLinksInto(uri: URI): Link[] {
    return this.#store.linksInto(uri).filter(({ hasFeatureSteps }) => hasFeatureSteps);
  }

  #pathsThrough(uri: URI, target: EObject): IndexedReference[] {
    const gateway = this.workspace.document(uri);
    const arrives = memoize(
      (fragment: string = ''): boolean => fragment.includes('/@') && gateway.navigator.resolve(fragment) === target,
    );
    const own = gateway.references.flatMap((reference, ordinal) =>
      arrives(gateway.fragmentOf(reference)) && gateway.links.targetDocumentOf(reference) === gateway
        ? indexedReference(gateway, ordinal)
        : [],
    );
    // Only a path that leaves the gateway can arrive, and those that stay are known.
    const others = this.#pathLinksInto(uri).flatMap((link) => {
      const elements = this.#resolved(gateway)(link);
      if (!elements.includes(NONE)) return [];
      return link.references((number) => elements[number] === NONE && arrives(link.fragments.at(number)));
    });
    return [...own, ...others];
  }
}
