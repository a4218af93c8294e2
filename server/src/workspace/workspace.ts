import { dirname, join, relative, resolve, sep } from 'node:path';
import { inStoredFolder, storedPath } from '../io/disk/file-identity.js';
import { URIConverter } from '../io/uri-converter.js';
import { localPathOf } from '../io/uri-spelling.js';
import type { Diagnostic } from '../resource/diagnostic.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import type { PieceText, TextEdit } from '../base/piece-text.js';
import { Revisions } from '../resource/revise/revisions.js';
import { ResourceSet } from '../resource/resource-set.js';
import { namesFile, splitArchiveURI } from '../uri/archive-uris.js';
import { URI } from '../uri/uri.js';
import { isSnapshot } from '../uri/buffer-uris.js';
import { diagnoseDocument } from './diagnose.js';
import { Discovery } from './discovery.js';
import { WorkspaceEvidence } from './evidence/workspace-evidence.js';
import { ReferenceIndex } from './index/reference-index.js';
import { Invalidator, type Caches, type WorkspaceChange } from './invalidation.js';
import { CONFIGURATION_FILE, type Configuration } from './layout/configuration.js';
import type { Layout } from './layout/layout.js';
import { isWithin, pathBelow } from '../io/disk/paths.js';
import { isCluttered, visiting, type VisitOptions } from './resource-cache.js';

export interface WorkspaceOptions {
  /** The keys of `emf.config.json`. They win over the file's. */
  readonly settings?: unknown;
  /** The hosts that `http:` and `https:` URIs may be read from. */
  readonly allowedHosts?: readonly string[];
  /** @internal The root is only the folder of a lone file. */
  readonly shallow?: boolean;
  /** @internal By absolute path: whether a file is there, whatever the disk says. A handler must serve these. */
  readonly overlay?: ReadonlyMap<string, boolean>;
}

/** A folder as Eclipse would see it, with one `ResourceSet` for its documents. Nothing is read until it is needed. */
export class Workspace {
  readonly root: string;
  readonly uriConverter: URIConverter;
  /** @internal */
  readonly configurationURI: URI;
  /** @internal */
  readonly evidence: WorkspaceEvidence;
  readonly #caches: Caches = {};
  readonly #invalidator: Invalidator;
  #options: WorkspaceOptions;

  constructor(root: string, options: WorkspaceOptions = {}) {
    this.root = storedPath(root);
    this.#options = options;
    this.uriConverter = new URIConverter({ allowedHosts: options.allowedHosts });
    this.#invalidator = new Invalidator(this.#caches, this.uriConverter);
    this.evidence = new WorkspaceEvidence(this, this.#caches, this.#invalidator);
    this.configurationURI = URI.createFileURI(join(this.root, CONFIGURATION_FILE));
    this.uriConverter.allowShareOf(this.configurationURI);
  }

  /** It is replaced when a metamodel or the set of files changes, and closed documents are unloaded from it. */
  get resourceSet(): ResourceSet {
    return (this.#caches.resourceSet ??= Object.assign(this.createInformedSet(), { revisions: new Revisions() }));
  }

  /** The model documents in the folder, in a stable order. */
  get documentURIs(): URI[] {
    return this.candidatePaths.filter((path) => this.isModelPath(path)).map((path) => URI.createFileURI(path));
  }

  /** @internal The scanned files that may be models, sorted. */
  get candidatePaths(): string[] {
    return [...this.#discovered.files.keys()].sort();
  }

  /** @internal */
  get index(): ReferenceIndex {
    return (this.#caches.index ??= new ReferenceIndex(this));
  }

  /** @internal */
  get options(): WorkspaceOptions {
    return this.#options;
  }

  /** @internal */
  get configuration(): Configuration {
    return this.#discovered.configuration;
  }

  /** @internal */
  get layout(): Layout {
    return this.#discovered.layout;
  }

  /** The problems of `emf.config.json`, of the settings, and of the bundles that they name. */
  get configurationDiagnostics(): Diagnostic[] {
    return [...this.#discovered.diagnostics];
  }

  /** A set of one's own that sees the workspace's projects, maps and metamodels. Use one to change models. */
  createResourceSet(): ResourceSet {
    const set = new ResourceSet({ uriConverter: this.uriConverter });
    set.packages.catalog = this.layout.packages;
    set.displayName = (uri) => this.displayName(uri);
    return set;
  }

  /** @internal Such a set that also goes by what the documents have proved so far, as the workspace's own does. */
  createInformedSet(): ResourceSet {
    const set = this.createResourceSet();
    set.provenAttributes = this.evidence.proven;
    return set;
  }

  /** The errors and warnings of a document, given by its URI or by its path from the root. */
  diagnose(file: URI | string): Diagnostic[] {
    const uri =
      typeof file === 'string' ? this.uriOf(file) : this.resourceSet.normalize(this.resourceSet.asStored(file));
    this.evidence.settleDocument(uri);
    return this.diagnoseAtOnce(uri);
  }

  /** @internal For a normalized URI. It reads no other documents for evidence, which the index supplies in time. */
  diagnoseAtOnce(uri: URI): Diagnostic[] {
    return this.visit(uri, (document) => diagnoseDocument(document, this.configuration));
  }

  /** @internal The document at a normalized URI, loaded on demand. */
  document(uri: URI): LoadedDocument {
    const document = this.resourceSet.documentAt(uri);
    if (!document) throw new Error(`${this.displayName(uri)} was asked for while it was loading.`);
    return document;
  }

  /**
   * @internal Reads one document of many. Afterwards closed documents are unloaded, so that memory does not grow with
   * the workspace: keep no `EObject` of a closed document across a visit.
   */
  visit<T>(uri: URI, read: (document: LoadedDocument) => T, options?: VisitOptions): T {
    const set = this.resourceSet;
    const result = visiting(set, uri, () => read(this.document(uri)), options);
    if (options?.mayReplaceSet && isCluttered(set)) this.#caches.resourceSet = undefined;
    return result;
  }

  /** @internal */
  uriOf(path: string): URI {
    return URI.createFileURI(storedPath(resolve(this.root, path), this.root));
  }

  /** @internal A path from the root with `/`, for files and for archives' entries; any other URI as it is. */
  displayName(uri: URI): string {
    const path = localPathOf(uri);
    if (path !== undefined) {
      // `relative` takes longer than checking a small document does.
      const isPlain = isWithin(this.root, path) && !/[\\/](?:\.{0,2})(?:[\\/]|$)/.test(path);
      return (isPlain ? pathBelow(this.root, path) : relative(this.root, path).replaceAll(sep, '/')) || '.';
    }
    if (!uri.isArchive || !namesFile(uri.toString())) return uri.toString();
    const { container, paths } = splitArchiveURI(uri);
    return [this.displayName(container), ...paths].join('!/');
  }

  /** @internal */
  isModel(uri: URI): boolean {
    return this.#discovered.kindOf(uri) !== 'other';
  }

  /** @internal Whether a scanned file is a model. The answer is kept until the file changes. */
  isModelPath(path: string): boolean {
    return (this.#discovered.kindOfScanned(path) ?? 'other') !== 'other';
  }

  /** @internal Whether it is a scanned model, or an open one that lies under the root or is a new buffer. */
  isIndexed(uri: URI): boolean {
    const path = localPathOf(uri);
    if (path !== undefined && this.#discovered.files.has(path)) return this.isModelPath(path);
    const isOurs = path === undefined ? !isSnapshot(uri) : isWithin(this.root, path);
    return isOurs && this.uriConverter.buffers.has(uri.toString()) && this.isModel(uri);
  }

  /** @internal */
  onDidChange(listener: (change: WorkspaceChange) => void): () => void {
    this.#invalidator.listeners.add(listener);
    return () => this.#invalidator.listeners.delete(listener);
  }

  /** @internal */
  setSettings(settings: unknown): void {
    if (JSON.stringify(settings) === JSON.stringify(this.#options.settings)) return;
    this.#options = { ...this.#options, settings };
    this.#invalidator.announce([], ['layout']);
  }

  /** @internal An editor's text overrides the disk until it is set to undefined. */
  setBuffer(uri: URI, text: string | PieceText | undefined): void {
    this.#invalidator.setBuffer(uri, text);
  }

  /**
   * @internal For a buffer that was set as a `PieceText`. The edit spoils the loaded document, unless `isBeingRead`
   * says that some work under way may still hold it.
   */
  editBuffer(uri: URI, edit: TextEdit, isBeingRead = false): void {
    this.#invalidator.editBuffer(uri, edit, isBeingRead);
  }

  /** @internal Forgets all that was read from the disk. */
  rescan(): void {
    this.uriConverter.forget();
    this.#invalidator.announce([], ['layout']);
  }

  /** Takes note of files and folders that were created, changed or deleted on disk. */
  filesChanged(paths: Iterable<string>): void {
    const scanned = this.#caches.discovery?.layout.folders;
    const respell = (path: string): string => (scanned?.has(dirname(path)) ? path : inStoredFolder(path, this.root));
    this.#invalidator.filesChanged([...new Set(paths)].map((path) => respell(resolve(this.root, path))));
  }

  get #discovered(): Discovery {
    return (this.#caches.discovery ??= new Discovery(this, this.#options));
  }
}
