import { INSPECT } from '../base/inspect.js';
import { counted } from '../base/wording.js';
import { isPlainXmlNamespace } from '../dialects/dialects.js';
import { orElse } from '../io/io-error.js';
import { storedURI } from '../io/disk/file-identity.js';
import { looksLikeModel, MODEL_HEAD_BYTES } from '../io/model-content.js';
import { URIConverter } from '../io/uri-converter.js';
import type { EObject } from '../model/e-object.js';
import type { EPackage } from '../model/metamodel.js';
import { PackageRegistry } from '../model/package-registry.js';
import type { ChangeCounts } from '../model/storage.js';
import { namesFile } from '../uri/archive-uris.js';
import { URI } from '../uri/uri.js';
import { isBuiltin } from './builtin-documents.js';
import { FolderIndex } from './link/folder-index.js';
import { PackageFinder } from './link/package-finder.js';
import type { LoadedDocument } from './loaded-document.js';
import type { Revisions } from './revise/revisions.js';
import { ResourceFactoryRegistry } from './resource-factory-registry.js';
import type { LoadOptions, Resource } from './resource.js';

/** Most files show what they are within this many bytes. */
const SHORT_HEAD_BYTES = 1024;

function toURI(uri: URI | string): URI {
  return typeof uri === 'string' ? URI.createURI(uri) : uri;
}

/** Documents that may refer to each other. Two URIs that normalize alike are one resource. */
export class ResourceSet {
  readonly uriConverter: URIConverter;
  readonly packageRegistry = new PackageRegistry();
  readonly resourceFactoryRegistry = new ResourceFactoryRegistry();
  /** For documents that are loaded on demand. */
  loadOptions: Omit<LoadOptions, 'content'> = {};
  /** @internal */
  readonly packages = new PackageFinder(this);
  /** @internal */
  readonly folders: FolderIndex;
  /** @internal What the documents of its workspace prove about attributes without a metamodel. */
  provenAttributes: ReadonlySet<string> | undefined;
  /** @internal Only in the set that a workspace answers an editor from. */
  revisions: Revisions | undefined;
  /** @internal How messages name a document. */
  displayName = (uri: URI): string => uri.toFileString() ?? uri.toString();
  /** @internal */
  readonly loadedResources = new Set<Resource>();
  /** @internal */
  readonly counts: ChangeCounts = { changes: 0, unloads: 0 };
  readonly #resources = new Map<string, Resource>();
  readonly #caches = new Map<unknown, unknown>();
  #uses = 0;

  constructor({ uriConverter = new URIConverter() }: { uriConverter?: URIConverter } = {}) {
    this.uriConverter = uriConverter;
    this.folders = new FolderIndex(uriConverter);
  }

  get resources(): Resource[] {
    return [...this.#resources.values()];
  }

  /** A new resource, not loaded. It is an error if the set has one for that URI. */
  createResource(uri: URI | string): Resource {
    return this.addResource(this.asStored(toURI(uri).trimFragment()));
  }

  /** @internal `createResource` for a URI that has no fragment and needs no respelling. */
  addResource(given: URI): Resource {
    const contentType = (): string | undefined =>
      this.uriConverter.exists(given) ? this.uriConverter.contentDescription(given).contentType : undefined;
    const resource = this.resourceFactoryRegistry.getFactory(given, contentType)(given, this);
    const key = resource.normalizedURI.toString();
    if (this.#resources.has(key)) throw new Error(`The set already has a resource for ${key}. Use getResource.`);
    this.#resources.set(key, resource);
    return resource;
  }

  /** The resource for a URI or a package's namespace. With `loadOnDemand` it is made and loaded if need be. */
  getResource(uri: URI | string, loadOnDemand: true): Resource;
  getResource(uri: URI | string, loadOnDemand?: boolean): Resource | undefined;
  getResource(uri: URI | string, loadOnDemand = false): Resource | undefined {
    const written = toURI(uri).trimFragment();
    const asked = this.packages.documentOf(written.toString())?.uri ?? written;
    const given = this.#resources.has(this.normalize(asked).toString()) ? asked : this.asStored(asked);
    const known = this.#resources.get(this.normalize(given).toString());
    if (!loadOnDemand) return known;
    const resource = known ?? this.addResource(given);
    resource.load();
    return resource;
  }

  /** The object that a URI with a fragment names. */
  getEObject(uri: URI | string, loadOnDemand = false): EObject | undefined {
    const { fragment } = toURI(uri);
    return fragment === undefined ? undefined : this.getResource(uri, loadOnDemand)?.getEObject(fragment);
  }

  /** Loads an `.ecore` document, registers its packages by their namespaces, and returns the first. */
  loadPackage(uri: URI | string): EPackage {
    const resource = this.getResource(uri, true);
    const packages = resource.contents.flatMap((root) => this.packages.reader.packageOf(root) ?? []);
    if (packages.length === 0) {
      throw new Error(`${resource.uri.toString()} holds no EPackage. ${resource.errors.at(0)?.message ?? ''}`.trim());
    }
    for (const ePackage of packages) this.packageRegistry.add(ePackage);
    return packages[0];
  }

  /** Makes a package of an EPackage object that was built in code, and registers it. Later changes do not reach it. */
  registerPackage(definition: EObject): EPackage {
    const ePackage = this.packages.reader.packageOf(definition);
    if (!ePackage)
      throw new TypeError(`A package is made from an EPackage object, not from a ${definition.eClass.name}.`);
    this.packageRegistry.add(ePackage);
    return ePackage;
  }

  /** Unloads a resource and takes it out of the set. */
  remove(resource: Resource): void {
    resource.unload();
    const key = resource.normalizedURI.toString();
    if (this.#resources.get(key) !== resource) return;
    this.#resources.delete(key);
    resource.noteRemoved();
  }

  /** @internal */
  [INSPECT](): string {
    return `<ResourceSet of ${counted(this.#resources.size, 'resource')}>`;
  }

  /** @internal Files a resource under the normalized URI that it is about to get. */
  rekey(resource: Resource, uri: URI): void {
    const rival = this.#resources.get(uri.toString());
    if (rival && rival !== resource) {
      throw new Error(`The set already has a resource for ${uri.toString()}. Remove that one first.`);
    }
    this.#resources.delete(resource.normalizedURI.toString());
    this.#resources.set(uri.toString(), resource);
  }

  /** @internal No map applies to a built-in package's namespace. */
  normalize(uri: URI): URI {
    return isBuiltin(uri) ? uri : this.uriConverter.normalize(uri);
  }

  /** @internal A file's URI as the disk spells it, if that differs. A project's folder is taken as it was registered. */
  asStored(uri: URI): URI {
    if (!(uri.isRelative || namesFile(uri.toString())) || !this.uriConverter.canRead(uri)) return uri;
    const normal = this.normalize(uri);
    const stored = storedURI(normal, this.uriConverter.platform.rootOf(normal));
    return stored.equals(normal) ? uri : stored;
  }

  /** @internal The document at a normalized URI, loaded on demand. Undefined while it loads, and if code supplies its objects. */
  documentAt(uri: URI): LoadedDocument | undefined {
    const resource = this.#resources.get(uri.toString()) ?? this.addResource(uri);
    this.noteUse(resource);
    if (!resource.isLoaded) resource.load();
    return resource.document;
  }

  /** @internal The set's own instance of a cache that a higher layer defines. */
  cacheOf<T>(Cache: new (set: ResourceSet) => T): T {
    if (!this.#caches.has(Cache)) this.#caches.set(Cache, new Cache(this));
    return this.#caches.get(Cache) as T;
  }

  /** @internal */
  noteUse(resource: Resource): void {
    resource.lastUse = ++this.#uses;
  }

  /** @internal */
  resourceAt(uri: URI): Resource | undefined {
    return this.#resources.get(uri.toString());
  }

  /** @internal Whether a resource has content, or a factory can give it some, though no file may. */
  supplies(uri: URI): boolean {
    const resource = this.resourceAt(uri);
    if (resource?.isLoaded && !resource.document?.readFailure) return true;
    const { protocolToFactoryMap, extensionToFactoryMap } = this.resourceFactoryRegistry;
    if (protocolToFactoryMap.has(uri.scheme ?? '') && !this.uriConverter.canRead(uri)) return true;
    const mayNeedNoFile = extensionToFactoryMap.size > 0 && extensionToFactoryMap.has(uri.fileExtension ?? '');
    return mayNeedNoFile && !resource && !this.uriConverter.exists(uri) && this.#loadsWithoutFile(uri);
  }

  /** Only trying tells. A resource that fails does not stay in the set. */
  #loadsWithoutFile(uri: URI): boolean {
    const resource = this.addResource(uri);
    try {
      resource.load();
      if (resource.contents.length > 0) return true;
    } catch {
      // The caller reports the missing file, which is the likely cause.
    }
    this.remove(resource);
    return false;
  }

  /** @internal Judges by the first bytes. */
  isModelDocument(uri: URI): boolean {
    if (isBuiltin(uri)) return true;
    return orElse(false, () => {
      const isKnown = (nsURI: string): boolean =>
        isPlainXmlNamespace(nsURI) || this.packages.documentOf(nsURI, uri) !== undefined;
      const head = this.uriConverter.readHead(uri, SHORT_HEAD_BYTES);
      if (looksLikeModel(head, isKnown)) return true;
      const mayBeXml = head.length === SHORT_HEAD_BYTES && head.subarray(0, 256).includes('<'.charCodeAt(0));
      return mayBeXml && looksLikeModel(this.uriConverter.readHead(uri, MODEL_HEAD_BYTES), isKnown);
    });
  }
}
