import { dirname, join, relative, resolve, sep } from 'node:path';
import { inStoredFolder, storedPath } from '../io/disk/file-identity.js';
import { IOError } from '../io/io-error.js';
import { URIConverter } from '../io/uri-converter.js';
import { localPathOf } from '../io/uri-spelling.js';
import type { Diagnostic } from '../resource/diagnostic.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { ResourceSet } from '../resource/resource-set.js';
import { URI } from '../uri/uri.js';
import { DIAGNOSTIC_CODES } from '../validation/codes.js';
import { LineIndex } from '../xml/line-index.js';
import { diagnoseDocument } from './diagnose.js';
import { ReferenceIndex } from './index/reference-index.js';
import {
  CONFIGURATION_FILE,
  readConfiguration,
  type Configuration,
  type ConfigurationProblem,
} from './layout/configuration.js';
import { readConfigurationFile } from './layout/configuration-file.js';
import { isEcoreFile } from './layout/declared-namespaces.js';
import { discoverLayout, type Layout } from './layout/layout.js';
import { isLink, isWithin, pathBelow, statOf } from './layout/paths.js';
import { kindOfFile, mayBeModel, type FileKind } from './model-files.js';
import { hasLookedFor, isCluttered, release, suppliesClasses, trimCache } from './resource-cache.js';

export interface WorkspaceOptions {
  /** The keys of `emf.config.json`. They win over the file's. */
  readonly settings?: unknown;
  /** The hosts that `http:` and `https:` URIs may be read from. */
  readonly allowedHosts?: readonly string[];
  /** @internal The root is only the folder of a lone file. */
  readonly shallow?: boolean;
}

/**
 * @internal How far a change reaches.
 * - `content`: the documents themselves, and those that refer to them.
 * - `metamodel`: also every document that takes classes from the workspace.
 * - `files`: a file came or went, so any href may lead elsewhere now.
 * - `layout`: anything.
 */
export type ChangeScope = 'content' | 'metamodel' | 'files' | 'layout';

/** @internal */
export interface WorkspaceChange {
  readonly uris: readonly URI[];
  readonly scopes: ReadonlySet<ChangeScope>;
}

const LONG_TEXT = 2 ** 20;

interface Discovery {
  readonly time: number;
  readonly configuration: Configuration;
  readonly configurationText: string;
  readonly problems: readonly ConfigurationProblem[];
  readonly layout: Layout;
  /** Each scanned file that may be a model, and what it is once we have looked. */
  readonly files: Map<string, FileKind | undefined>;
}

/** A folder as Eclipse would see it, with one `ResourceSet` for its documents. Nothing is read until it is needed. */
export class Workspace {
  readonly root: string;
  readonly uriConverter: URIConverter;
  /** @internal */
  readonly configurationURI: URI;
  readonly #listeners = new Set<(change: WorkspaceChange) => void>();
  /** The buffers since whose opening all that was read from their files has been dropped. */
  readonly #edited = new Set<string>();
  #options: WorkspaceOptions;
  #index: ReferenceIndex | undefined;
  #discovery: Discovery | undefined;
  #resourceSet: ResourceSet | undefined;

  constructor(root: string, options: WorkspaceOptions = {}) {
    this.root = storedPath(root);
    this.#options = options;
    this.uriConverter = new URIConverter({ allowedHosts: options.allowedHosts });
    this.configurationURI = URI.createFileURI(join(this.root, CONFIGURATION_FILE));
    this.uriConverter.allowShareOf(this.configurationURI);
  }

  /** It is replaced when a metamodel or the set of files changes, and closed documents are unloaded from it. */
  get resourceSet(): ResourceSet {
    return (this.#resourceSet ??= this.createResourceSet());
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
    return (this.#index ??= new ReferenceIndex(this));
  }

  /** @internal */
  get configuration(): Configuration {
    return this.#discovered.configuration;
  }

  /** @internal */
  get layout(): Layout {
    return this.#discovered.layout;
  }

  /** @internal When the folder was last listed. Nothing that we hold was read earlier. */
  get discoveryTime(): number {
    return this.#discovered.time;
  }

  /** Faults of `emf.config.json`, of the settings, and of the bundles that they name. */
  get configurationDiagnostics(): Diagnostic[] {
    const { problems, configurationText } = this.#discovered;
    const lines = new LineIndex(configurationText);
    return problems.map(({ message, severity, start, end, source }) => ({
      code: 'bad-configuration',
      severity,
      message: source === 'settings' ? `In the editor's settings: ${message}` : message,
      range: lines.rangeOf({ start, end }),
      span: { start, end },
    }));
  }

  /** A set of one's own that sees the workspace's projects, maps and metamodels. Use one to change models. */
  createResourceSet(): ResourceSet {
    const set = new ResourceSet({ uriConverter: this.uriConverter });
    set.packages.catalog = this.layout.packages;
    set.displayName = (uri) => this.displayName(uri);
    return set;
  }

  /** The errors and warnings of a document, given by its URI or by its path from the root. */
  diagnose(file: URI | string): Diagnostic[] {
    const uri = typeof file === 'string' ? this.uriOf(file) : this.resourceSet.normalize(file);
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
   * the workspace: keep no `EObject` of a closed document across a visit. `once` says that this one is not needed again.
   */
  visit<T>(uri: URI, read: (document: LoadedDocument) => T, { once = false } = {}): T {
    const set = this.resourceSet;
    const wasLoaded = set.resourceAt(uri)?.isLoaded;
    const loadedBefore = set.loadedResources.size;
    try {
      return read(this.document(uri));
    } finally {
      if (once && !wasLoaded) release(set, uri);
      if (!once || set.loadedResources.size > loadedBefore) this.trim();
    }
  }

  /** @internal Call it between pieces of work: it discards documents, and with them their objects. */
  trim(): void {
    if (this.#resourceSet) trimCache(this.#resourceSet);
  }

  /** @internal Like `trim`, and it may also replace the resource set. */
  trimMetamodels(): void {
    if (this.#resourceSet && isCluttered(this.#resourceSet)) this.#resourceSet = undefined;
    this.trim();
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
    const archive = /^(?:archive:)+(file:[^!]*)!(.*)$/.exec(uri.toString());
    return archive ? `${this.displayName(URI.createURI(archive[1]))}!${URI.decode(archive[2])}` : uri.toString();
  }

  /** @internal */
  isModel(uri: URI): boolean {
    return this.#lookAt(uri) !== 'other';
  }

  /** @internal Whether a scanned file is a model. The answer is kept until the file changes. */
  isModelPath(path: string): boolean {
    return (this.#kindOf(path) ?? 'other') !== 'other';
  }

  /** @internal Whether it is a scanned model, or an open one that lies under the root or nowhere on disk. */
  isIndexed(uri: URI): boolean {
    const path = localPathOf(uri);
    if (path !== undefined && this.#discovered.files.has(path)) return this.isModelPath(path);
    const isOurs = path === undefined || isWithin(this.root, path);
    return isOurs && this.uriConverter.buffers.has(uri.toString()) && this.isModel(uri);
  }

  /** @internal */
  onDidChange(listener: (change: WorkspaceChange) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** @internal */
  setSettings(settings: unknown): void {
    if (JSON.stringify(settings) === JSON.stringify(this.#options.settings)) return;
    this.#options = { ...this.#options, settings };
    this.#announce([], new Set(['layout']));
  }

  /** @internal An editor's text overrides the disk until it is set to undefined. */
  setBuffer(uri: URI, text: string | undefined): void {
    const { buffers } = this.uriConverter;
    const key = uri.toString();
    const path = localPathOf(uri);
    // With nothing loaded, taking a long text for changed costs less than comparing it with the file.
    if (this.#discovery && !this.#resourceSet && text !== undefined && text.length > LONG_TEXT) {
      buffers.set(key, text);
      this.#edited.add(key);
      return this.#announce([uri], new Set(this.#absorb(uri, undefined)));
    }
    const before = this.#discovery && (buffers.get(key) ?? this.#textOf(uri));
    // What the file was can only be seen now.
    if (this.#discovery && path !== undefined && before !== text) this.#kindOf(path);
    const opensOrCloses = buffers.has(key) === (text === undefined);
    if (text === undefined) buffers.delete(key);
    else buffers.set(key, text);
    if (opensOrCloses) this.#edited.delete(key);
    if (!this.#discovery) return;

    const after = text ?? this.#textOf(uri);
    // The disk may have changed behind the loaded document before the editor read it.
    const loaded = this.#resourceSet?.resourceAt(uri)?.document?.tree.text ?? before;
    if (before === undefined || before !== after || loaded !== after) {
      if (text !== undefined) this.#edited.add(key);
      this.#announce([uri], new Set(this.#absorb(uri, (before === undefined) !== (after === undefined))));
    } else if (opensOrCloses && !(path !== undefined && this.#discovery.files.has(path))) {
      this.#index?.indexer.invalidate({ uris: [uri], scopes: new Set() });
    }
  }

  /** Takes note of files and folders that were created, changed or deleted on disk. */
  filesChanged(paths: Iterable<string>): void {
    const changed = [...new Set(paths)].map((path) => inStoredFolder(resolve(this.root, path), this.root));
    for (const path of changed) this.uriConverter.forget(URI.createFileURI(path));
    const layout = this.#discovery?.layout;
    if (!layout) return;
    // A folder or a link may have taken the place of another, with no word of what is behind it.
    const leadsOn = (path: string): boolean =>
      isLink(path) ? layout.folders.has(dirname(path)) : !!statOf(path)?.isDirectory() && layout.isScanned(path);
    const uris = changed.map((path) => URI.createFileURI(path));
    // After a rename from `a` to `A`, the old name may seem to exist still.
    const isRespelt = (path: string): boolean => storedPath(path, dirname(path)) !== path;
    if (changed.some((path) => layout.affects(path) || leadsOn(path) || isRespelt(path)))
      return this.#announce(uris, new Set(['layout']));
    const visible = uris.filter((uri) => !this.#edited.has(uri.toString()));
    if (this.#caresAbout(visible))
      this.#announce(visible, new Set(visible.flatMap((uri) => this.#absorb(uri, undefined))));
  }

  /** Most events in a repository are about other files, and must cost nothing. */
  #caresAbout(uris: readonly URI[]): boolean {
    const { layout, files } = this.#discovered;
    const isCandidate = (path: string): boolean => files.has(path) || (mayBeModel(path) && layout.isScanned(path));
    if (uris.flatMap((uri) => localPathOf(uri) ?? []).some(isCandidate)) return true;
    if (this.#resourceSet && hasLookedFor(this.#resourceSet, uris)) return true;
    return this.#index !== undefined && this.#index.indexer.seekersOf(uris).length > 0;
  }

  #lookAt(uri: URI): FileKind {
    return kindOfFile(this.resourceSet, uri, () => this.#discovered.files.keys());
  }

  #kindOf(path: string): FileKind | undefined {
    const { files } = this.#discovered;
    if (files.has(path) && !files.get(path)) files.set(path, this.#lookAt(URI.createFileURI(path)));
    return files.get(path);
  }

  /** `cameOrWent` is undefined when the caller cannot tell. */
  #absorb(uri: URI, cameOrWent: boolean | undefined): ChangeScope[] {
    const { layout, files } = this.#discovered;
    const path = localPathOf(uri);
    if ((path !== undefined && layout.affects(path)) || layout.packages.update(uri)) return ['layout'];
    const scopes: ChangeScope[] = ['content'];
    let isSameKind = cameOrWent === false;
    if (path !== undefined) {
      const wasListed = files.has(path);
      const kind = files.get(path);
      if (mayBeModel(path) && this.uriConverter.exists(uri) && (wasListed || layout.isScanned(path)))
        files.set(path, undefined);
      else files.delete(path);
      // Without a metamodel, whether a value is a reference can hang on whether it names a model.
      if (wasListed) isSameKind = kind !== undefined && kind === this.#kindOf(path);
    }
    if (!isSameKind) scopes.push('files');

    const resource = this.#resourceSet?.resourceAt(uri);
    if ((path && isEcoreFile(path)) || (resource && suppliesClasses(resource.resourceSet, resource)))
      scopes.push('metamodel');
    resource?.unload();
    return scopes;
  }

  #announce(uris: readonly URI[], scopes: ReadonlySet<ChangeScope>): void {
    const set = this.#resourceSet;
    if (scopes.has('layout')) this.#discovery = undefined;
    if (scopes.has('layout') || scopes.has('metamodel') || (set && scopes.has('files') && hasLookedFor(set, uris)))
      this.#resourceSet = undefined;
    this.#index?.indexer.invalidate({ uris, scopes });
    for (const listener of this.#listeners) listener({ uris, scopes });
  }

  /** Undefined when there is none that can be read without problem. */
  #textOf(uri: URI): string | undefined {
    try {
      const { text, problem } = this.uriConverter.readText(uri);
      return problem ? undefined : text;
    } catch (error) {
      if (error instanceof IOError) return undefined;
      throw error;
    }
  }

  get #discovered(): Discovery {
    if (this.#discovery) return this.#discovery;
    const time = Date.now();
    const { text, readProblems } = readConfigurationFile(this.uriConverter, this.configurationURI);
    const { configuration, problems } = readConfiguration(text, this.#options.settings, Object.keys(DIAGNOSTIC_CODES));
    this.uriConverter.limits = configuration.limits;
    const layout = discoverLayout(this.root, configuration, this.uriConverter, { shallow: this.#options.shallow });
    const files = new Map(layout.files.filter(mayBeModel).map((path) => [path, undefined]));
    for (const uri of [...this.uriConverter.buffers.keys()].map((key) => URI.createURI(key))) {
      // A buffer that was never saved is a file like any other.
      const path = localPathOf(uri);
      if (path === undefined || files.has(path) || !mayBeModel(path) || !layout.isScanned(path)) continue;
      files.set(path, undefined);
      layout.packages.update(uri);
    }
    return (this.#discovery = {
      time,
      configuration,
      configurationText: text,
      problems: [...readProblems, ...problems, ...layout.problems],
      layout,
      files,
    });
  }
}
