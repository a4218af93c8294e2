import { dirname } from 'node:path';
import { PieceText, type TextEdit } from '../base/piece-text.js';
import { isZip, ZIP } from '../io/archives/zip-directory.js';
import { storedPath } from '../io/disk/file-identity.js';
import { ownStatOf } from '../io/disk/paths.js';
import type { URIConverter } from '../io/uri-converter.js';
import { localPathOf } from '../io/uri-spelling.js';
import { SniffedFiles, type DocumentLocation } from '../resource/link/document-locator.js';
import type { ResourceSet } from '../resource/resource-set.js';
import { URI } from '../uri/uri.js';
import type { Discovery } from './discovery.js';
import type { Survey } from './evidence/survey.js';
import type { ReferenceIndex } from './index/reference-index.js';
import { isEcoreFile } from './layout/declared-namespaces.js';
import { attempt } from './layout/reading.js';
import { hasLookedFor, suppliesClasses } from './resource-cache.js';

/**
 * What a change may affect.
 * - `content`: the documents themselves, and those that refer to them.
 * - `metamodel`: also every document that takes classes from the workspace.
 * - `files`: a file came or went, so any href may lead elsewhere now.
 * - `layout`: anything.
 */
export type ChangeScope = 'content' | 'metamodel' | 'files' | 'layout';

export interface WorkspaceChange {
  readonly uris: readonly URI[];
  readonly scopes: ReadonlySet<ChangeScope>;
  /** Only files such as logs have changed: no models before or after, and no document leads to them. */
  readonly isIncidental?: boolean;
}

/** What a workspace has worked out so far. Each is made when it is first needed. */
export interface Caches {
  discovery?: Discovery;
  resourceSet?: ResourceSet;
  index?: ReferenceIndex;
  survey?: Survey;
}

interface ChangeDetails {
  /** A document whose next version is made from its last. */
  readonly revised?: URI;
  /** The scanned files that were there before and still are. They have been unloaded. */
  readonly rewritten?: ReadonlySet<URI>;
  readonly isIncidental?: boolean;
}

/** Drops from the caches what a change to a buffer or a file makes untrue, and tells the listeners. */
export class Invalidator {
  readonly listeners = new Set<(change: WorkspaceChange) => void>();
  /** The open documents of which nothing is cached from disk any more, so that changes to their files do not matter. */
  readonly #edited = new Set<string>();

  constructor(
    private readonly caches: Caches,
    private readonly converter: URIConverter,
  ) {}

  setBuffer(uri: URI, given: string | PieceText | undefined): void {
    const text = given?.toString();
    const { discovery, resourceSet } = this.caches;
    const { buffers } = this.converter;
    const key = uri.toString();
    const path = localPathOf(uri);
    const before = discovery && (buffers.get(key) ?? this.#textOf(uri, given instanceof PieceText));
    // Whether the file was a model can only be seen now.
    if (path !== undefined && before !== text) discovery?.kindOfScanned(path);
    const opensOrCloses = buffers.has(key) === (text === undefined);
    this.converter.setBuffer(uri, given);
    if (opensOrCloses) this.#edited.delete(key);
    if (!discovery) return;

    const after = text ?? this.#textOf(uri);
    // The disk may have changed behind the loaded document before the editor read it.
    const loaded = resourceSet?.resourceAt(uri)?.document?.tree.text ?? before;
    if (before === undefined || before !== after || loaded !== after) {
      if (text !== undefined) this.#edited.add(key);
      this.announce([uri], this.#updateBuffer(discovery, uri, (before === undefined) === (after === undefined)));
    } else if (opensOrCloses && !(path !== undefined && discovery.files.has(path))) {
      this.caches.index?.indexer.invalidate({ uris: [uri], scopes: new Set() });
    }
  }

  /** Like `setBuffer` for one that is open, and compares no texts. */
  editBuffer(uri: URI, edit: TextEdit, isBeingRead: boolean): void {
    const { discovery, resourceSet } = this.caches;
    const before = this.converter.editorText(uri);
    if (!discovery || !before) return this.setBuffer(uri, edit.text);
    const { start, end, growth, text } = edit;
    if (growth === 0 && before.slice(start, end) === text.slice(start, end)) return;
    const path = localPathOf(uri);
    if (path !== undefined) discovery.kindOfScanned(path);
    this.converter.setBuffer(uri, text);
    this.#edited.add(uri.toString());
    const resource = resourceSet?.resourceAt(uri);
    const isFollowed = resource !== undefined && !isBeingRead;
    if (isFollowed) resourceSet?.revisions?.noteEdit(resource, edit);
    this.announce([uri], this.#updateBuffer(discovery, uri, true), { revised: isFollowed ? uri : undefined });
  }

  /** The paths are absolute. */
  filesChanged(paths: readonly string[]): void {
    const uris = paths.map((path) => URI.createFileURI(path));
    for (const uri of uris) this.converter.forget(uri);
    const { discovery } = this.caches;
    if (!discovery) return;
    if (paths.some((path) => needsRescan(discovery, path))) return this.announce(uris, ['layout']);
    const visible = uris.filter((uri) => !this.#edited.has(uri.toString()));
    const visiblePaths = visible.flatMap((uri) => localPathOf(uri) ?? []);
    // Most events in a repository are about other files, and must cost nothing.
    if (!visiblePaths.some((path) => discovery.isCandidate(path)) && !this.#isSought(visible)) return;
    const wereOthers = visiblePaths.every((path) => (discovery.files.get(path) ?? 'other') === 'other');
    const listed = visible.filter((uri) => discovery.lists(uri));
    const scopes = visible.flatMap((uri) => this.#update(discovery, uri));
    const rewritten = new Set(listed.filter((uri) => discovery.lists(uri)));
    const isIncidental =
      wereOthers &&
      scopes.every((scope) => scope === 'content' || scope === 'files') &&
      visiblePaths.every((path) => (discovery.kindOfScanned(path) ?? 'other') === 'other') &&
      !this.#isSought(visible);
    this.announce(visible, scopes, { rewritten, isIncidental });
  }

  announce(
    uris: readonly URI[],
    affected: readonly ChangeScope[],
    { revised, rewritten, isIncidental }: ChangeDetails = {},
  ): void {
    const caches = this.caches;
    const set = caches.resourceSet;
    const scopes = new Set(affected);
    caches.survey = undefined;
    set?.revisions?.forget(scopes.has('files') ? undefined : revised);
    if (scopes.has('layout')) caches.discovery = undefined;
    if (scopes.has('layout') || scopes.has('metamodel') || (scopes.has('files') && this.#mayRedirect(uris, rewritten)))
      caches.resourceSet = undefined;
    caches.index?.indexer.invalidate({ uris, scopes });
    for (const listener of this.listeners) listener({ uris, scopes, isIncidental });
  }

  /** Whether an href of a loaded document may lead elsewhere now, or be no href at all. */
  #mayRedirect(uris: readonly URI[], rewritten: ReadonlySet<URI> = new Set()): boolean {
    const { resourceSet: set, discovery } = this.caches;
    if (!set) return false;
    const cameOrWent = uris.filter((uri) => !rewritten.has(uri));
    if (cameOrWent.length > 0 && hasLookedFor(set, cameOrWent)) return true;
    // New content leaves an href that has found a scanned file as it is, unless it was judged by that content.
    const isSettled = ({ kind, uri }: DocumentLocation): boolean =>
      kind === 'found' && discovery?.lists(uri) === true && !set.cacheOf(SniffedFiles).uris.has(uri.toString());
    return rewritten.size > 0 && hasLookedFor(set, [...rewritten], isSettled);
  }

  #isSought(uris: readonly URI[]): boolean {
    const { resourceSet, index } = this.caches;
    if (resourceSet && hasLookedFor(resourceSet, uris)) return true;
    return index !== undefined && index.indexer.seekersOf(uris).length > 0;
  }

  #updateBuffer(discovery: Discovery, uri: URI, isOnlyEdited: boolean): ChangeScope[] {
    const path = localPathOf(uri);
    return path !== undefined && discovery.layout.affects(path)
      ? ['layout']
      : this.#update(discovery, uri, isOnlyEdited);
  }

  /** Updates the list of files and unloads the document. `isOnlyEdited` says that it neither came nor went. */
  #update(discovery: Discovery, uri: URI, isOnlyEdited = false): ChangeScope[] {
    const { layout, files } = discovery;
    const path = localPathOf(uri);
    if (layout.packages.update(uri)) return ['layout'];
    const scopes: ChangeScope[] = ['content'];
    let isSameKind = isOnlyEdited;
    if (path !== undefined) {
      const wasListed = files.has(path);
      const kind = files.get(path);
      if (discovery.isCandidate(path) && this.converter.exists(uri)) files.set(path, undefined);
      else files.delete(path);
      // Without a metamodel, whether a value is a reference can depend on whether it names a model.
      if (wasListed) isSameKind = kind !== undefined && kind === discovery.kindOfScanned(path);
      // An archive's entries come and go with its content.
      if (isSameKind && kind === 'other' && this.#isArchive(uri)) isSameKind = false;
    }
    if (!isSameKind) scopes.push('files');

    const resource = this.caches.resourceSet?.resourceAt(uri);
    if ((path && isEcoreFile(path)) || (resource && suppliesClasses(resource.resourceSet, resource)))
      scopes.push('metamodel');
    resource?.unload();
    return scopes;
  }

  #isArchive(uri: URI): boolean {
    return attempt(() => isZip(this.converter.readHead(uri, ZIP.localBytes))) ?? false;
  }

  /** Undefined if it is missing or cannot be decoded. */
  #textOf(uri: URI, isBeingOpened = false): string | undefined {
    const read = isBeingOpened ? this.converter.readBehindBuffer(uri) : attempt(() => this.converter.readText(uri));
    return read?.problem ? undefined : read?.text;
  }
}

function needsRescan({ layout }: Discovery, path: string): boolean {
  const stats = ownStatOf(path);
  const isLink = stats?.isSymbolicLink();
  if (layout.affects(path, isLink ? undefined : stats)) return true;
  // A folder or a link may have replaced another, with no event for the files behind it.
  if (isLink ? layout.folders.has(dirname(path)) : stats?.isDirectory() && layout.isScanned(path)) return true;
  // After a rename from `a` to `A`, the old name may seem to exist still.
  return storedPath(path, dirname(path)) !== path;
}
