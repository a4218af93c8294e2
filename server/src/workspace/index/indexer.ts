import type { LoadedDocument } from '../../resource/loaded-document.js';
import { URI } from '../../uri/uri.js';
import type { WorkspaceChange } from '../invalidation.js';
import { SoughtPlaces } from '../places.js';
import { isReserved, release } from '../resource-cache.js';
import type { Workspace } from '../workspace.js';
import { recordDocument, type DocumentRecord, type PlaceReader } from './document-record.js';
import { RecordStore } from './record-store.js';

/** Gets the documents whose records were dropped, or undefined for all. */
export type InvalidationListener = (uris: readonly URI[] | undefined) => void;

/**
 * An outline leaves out where things stand in the text, which costs as much to record as the document does to load.
 * Whoever asks for that all the same has the document loaded again.
 */
export type RecordDepth = 'full' | 'outline';

/** Sees a document while it is loaded to be recorded. */
export type RecordListener = (document: LoadedDocument, record: DocumentRecord) => void;

/** Keeps the records true: a change drops those that it outdates, and each step makes one that is missing. */
export class Indexer {
  store = new RecordStore();
  readonly listeners = new Set<InvalidationListener>();
  readonly onlookers = new Set<RecordListener>();
  /** The files that may need a record. Undefined until the workspace has been listed. */
  #pending: Map<string, URI> | undefined;

  constructor(private readonly workspace: Workspace) {}

  get isComplete(): boolean {
    return this.#pending?.size === 0;
  }

  get pendingCount(): number {
    return this.#listed.size;
  }

  /** Records the next document. It unloads none that anybody else has asked for. */
  step(depth: RecordDepth = 'full'): void {
    this.#recordNext(depth, (uri, read) => read(this.workspace.document(uri)));
  }

  /** A step for a caller who holds no objects: it also frees what is no longer needed. */
  stepAndTrim(depth: RecordDepth = 'full'): void {
    this.#recordNext(depth, (uri, read) => this.workspace.visit(uri, read, { once: true, mayReplaceSet: true }));
    this.weighEvidence();
  }

  /** Once all records are there, they may prove references. That outdates documents, and their objects. */
  weighEvidence(): void {
    if (this.isComplete) this.workspace.evidence.followIndex(this.store.tallies);
  }

  invalidate({ uris, scopes }: WorkspaceChange): void {
    if (scopes.has('layout')) {
      this.store = new RecordStore();
      this.#pending = undefined;
    }
    const outdated = this.#pending && this.#outdatedBy(uris, scopes.has('files'));
    for (const uri of outdated ?? []) {
      this.store.delete(uri.toString());
      this.#pending?.set(uri.toString(), uri);
    }
    for (const listener of this.listeners) listener(outdated);
  }

  /** The records that looked for one of these files, folders or archives. */
  seekersOf(uris: readonly URI[]): DocumentRecord[] {
    const isTouched = SoughtPlaces.touchedBy(uris);
    return [...this.store.records.values()].filter(({ sought }) => isTouched(sought));
  }

  #outdatedBy(uris: readonly URI[], cameOrWent: boolean): URI[] {
    const users = new Set(uris.flatMap((uri) => this.store.classUsersOf(uri)));
    for (const record of cameOrWent ? this.seekersOf(uris) : []) users.add(record);
    return [...uris, ...[...users].map(({ uri }) => uri)];
  }

  get #listed(): Map<string, URI> {
    if (this.#pending) return this.#pending;
    const { candidatePaths, uriConverter } = this.workspace;
    const open = [...uriConverter.buffers.keys()].map((key) => URI.createURI(key));
    const uris = [...open, ...candidatePaths.map((path) => URI.createFileURI(path))];
    return (this.#pending = new Map(uris.map((uri) => [uri.toString(), uri])));
  }

  #recordNext(depth: RecordDepth, open: (uri: URI, read: (document: LoadedDocument) => void) => void): void {
    const { workspace } = this;
    const pending = this.#listed;
    const [uri] = pending.values();
    if (!uri) return;
    const key = uri.toString();
    try {
      if (!workspace.isIndexed(uri)) return;
      const isBuffer = workspace.uriConverter.buffers.has(key);
      const mayUnload = !isBuffer && !workspace.resourceSet.resourceAt(uri)?.isLoaded;
      open(uri, (document) => {
        const { resource } = document;
        const { lastUse } = resource;
        // The text of a buffer may be another by the time that somebody asks.
        const places = depth === 'outline' && !isBuffer ? readLater(workspace, uri) : readNow(document);
        const record = recordDocument(document, uri, places);
        this.store.add(record);
        for (const onlooker of this.onlookers) onlooker(document, record);
        // A visit would keep a metamodel, though no other document has taken classes from it.
        if (mayUnload && resource.lastUse === lastUse && !isReserved(resource)) resource.unload();
      });
    } finally {
      // A document that throws is passed over, or it would stop all that come after it.
      pending.delete(key);
    }
  }
}

function readNow(document: LoadedDocument): PlaceReader {
  return (read) => constant(read(document));
}

/** A function of its own, or the closure would keep the document alive. */
function constant<T>(value: T): () => T {
  return () => value;
}

function readLater(workspace: Workspace, uri: URI): PlaceReader {
  return <T>(read: (document: LoadedDocument) => T) => {
    let value: T | undefined;
    return () => {
      if (value !== undefined) return value;
      const wasLoaded = workspace.resourceSet.resourceAt(uri)?.isLoaded;
      value = read(workspace.document(uri));
      if (!wasLoaded) release(workspace.resourceSet, uri);
      return value;
    };
  };
}
