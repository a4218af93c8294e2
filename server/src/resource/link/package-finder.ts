import { memoizeWeakly } from '../../base/groups.js';
import { BUILTIN_NAMESPACES } from '../../model/builtin/index.js';
import { isEcore } from '../../model/ecore-objects.js';
import type { EPackage } from '../../model/metamodel.js';
import { PackageReader } from '../../model/package-reader.js';
import { URI } from '../../uri/uri.js';
import { documentOf } from '../document-objects.js';
import type { FoundPackage } from '../load/type-finder.js';
import type { LoadedDocument } from '../loaded-document.js';
import type { ResourceSet } from '../resource-set.js';
import type { DocumentLocation } from './document-locator.js';

/** Knows which documents declare which namespaces, without loading them. A workspace supplies one. */
export interface NamespaceCatalog {
  find(nsURI: string, near?: URI): { uri: URI; legacy: boolean; currentNsURI?: string } | undefined;
  /** The documents that declare the namespace besides the one that `find` gives, the likeliest first. */
  rivals(nsURI: string, near: URI): URI[];
  isRegistered(nsURI: string): boolean;
  /** Whether a plugin.xml registers a resource factory, other than EMF's own, for files with this extension. */
  hasParserFor(extension: string): boolean;
  /** Whether the source of that factory shows that it keeps features which the metamodel lacks. */
  keepsUnknownFeatures?(extension: string): boolean;
  namespaces(): readonly string[];
}

/** A document loads its metamodel, which may name one of its own. Real chains have two or three links. */
const MOST_NESTED_LOADS = 32;

/** Of two packages with one namespace, the first. */
const packagesByNamespace = memoizeWeakly(
  ({ packageObjects }: LoadedDocument) =>
    new Map(packageObjects.map((each) => [each.text('nsURI'), each] as const).reverse()),
);

function isCurrent(document: LoadedDocument): boolean {
  const { resource } = document;
  return resource.document === document && resource.normalizedURI.equals(document.uri);
}

/** Finds the package behind a namespace, loading its document if need be. */
export class PackageFinder {
  catalog: NamespaceCatalog | undefined;
  readonly reader = new PackageReader((nsURI, asker) => this.find(nsURI, asker.eResource?.uri)?.ePackage);
  /** The documents that packages were looked for in, whether or not they held one. */
  readonly consulted = new Set<string>();
  /** By what the catalog answered, the package that was found there. Every document asks for each of its own. */
  readonly #declared = new WeakMap<object, { document: LoadedDocument; found: FoundPackage }>();
  /** By the asking document, since the nearest of two copies wins. A workspace replaces its set when a metamodel changes. */
  readonly #all = new Map<string, readonly EPackage[]>();
  #nestedLoads = 0;

  constructor(private readonly set: ResourceSet) {}

  /** Every namespace that we have a package for. */
  namespaces(): string[] {
    return [
      ...new Set([...BUILTIN_NAMESPACES, ...this.set.packageRegistry.keys(), ...(this.catalog?.namespaces() ?? [])]),
    ];
  }

  /** Every package of the workspace and its bundles, but for old versions. This loads them. */
  all(near: URI): readonly EPackage[] {
    let packages = this.#all.get(near.toString());
    if (!packages) {
      const isOld = (nsURI: string): boolean =>
        !this.set.packageRegistry.get(nsURI) && !!this.catalog?.find(nsURI, near)?.legacy;
      const current = this.namespaces().filter((nsURI) => !isOld(nsURI));
      packages = [...new Set(current.flatMap((namespace) => this.find(namespace, near)?.ePackage ?? []))];
      this.#all.set(near.toString(), packages);
    }
    return packages;
  }

  /** The document that a namespace stands for in an href. */
  documentOf(nsURI: string, near?: URI): { uri: URI; legacy?: boolean } | undefined {
    const registered = this.set.packageRegistry.get(nsURI);
    if (registered) {
      const uri = registered.definition
        ? registered.definition.eResource?.normalizedURI
        : URI.createURI(registered.nsURI);
      return uri && { uri };
    }
    return nsURI.includes(':') || !nsURI.includes('.') ? this.declaringDocument(nsURI, near) : undefined;
  }

  /** Like `documentOf` for the workspace's packages, also when the namespace looks like a file's name. */
  declaringDocument(nsURI: string, near?: URI): { uri: URI; legacy: boolean } | undefined {
    const declared = this.catalog?.find(nsURI, near);
    return declared && { uri: declared.uri.trimFragment(), legacy: declared.legacy };
  }

  /** `locate` reads a document part as the asking document would. */
  find(
    nsURI: string,
    near?: URI,
    schemaLocation?: string,
    locate?: (documentPart: string) => DocumentLocation,
  ): FoundPackage | undefined {
    const registered = this.set.packageRegistry.get(nsURI);
    if (registered) return { ePackage: registered, legacy: false };
    const declared = (): FoundPackage | undefined => this.#findDeclared(nsURI, near);
    const located = (href: string | undefined): FoundPackage | undefined =>
      href && locate ? this.#findLocated(nsURI, href, locate) : undefined;
    // Eclipse takes an installed package first, and knows any other only by the document's own hint.
    const found =
      schemaLocation === undefined || this.catalog?.isRegistered(nsURI)
        ? (declared() ?? located(schemaLocation))
        : (located(schemaLocation) ?? declared());
    return found ?? located(nsURI);
  }

  /** The packages with these namespaces that a document holds. */
  heldBy(document: LoadedDocument, namespaces: ReadonlySet<string>): Map<string, FoundPackage> {
    const held = new Map<string, FoundPackage>();
    for (const definition of document.packageObjects) {
      const ePackage = namespaces.has(definition.text('nsURI') ?? '') && this.reader.packageOf(definition);
      if (ePackage) held.set(ePackage.nsURI, { ePackage, legacy: false });
    }
    return held;
  }

  #findLocated(
    nsURI: string,
    href: string,
    locate: (documentPart: string) => DocumentLocation,
  ): FoundPackage | undefined {
    const [documentPart, fragment] = href.split('#');
    const location = documentPart === '' ? undefined : locate(documentPart);
    if (location?.kind !== 'found') return undefined;
    const within = (namespace: string): EPackage | undefined => this.#packageIn(location.uri, fragment, namespace);
    // A hint holds even if the package there calls itself by another namespace.
    const ePackage = within(nsURI) ?? within(documentPart) ?? this.#packageIn(location.uri, fragment ?? '/', nsURI);
    return ePackage && { ePackage, legacy: location.legacy ?? false };
  }

  #findDeclared(nsURI: string, near: URI | undefined): FoundPackage | undefined {
    const entry = this.catalog?.find(nsURI, near);
    if (!entry) return undefined;
    const known = this.#declared.get(entry);
    if (known?.found.ePackage.nsURI === nsURI && isCurrent(known.document)) {
      this.set.noteUse(known.document.resource);
      return known.found;
    }
    const uri = entry.uri.trimFragment();
    const within = (namespace: string): EPackage | undefined => this.#packageIn(uri, entry.uri.fragment, namespace);
    const ePackage = within(nsURI) ?? within(entry.currentNsURI ?? nsURI);
    const found = ePackage && { ePackage, legacy: entry.legacy };
    const document = documentOf(ePackage?.definition);
    if (found && document?.uri.equals(uri) && ePackage.nsURI === nsURI) this.#declared.set(entry, { document, found });
    return found;
  }

  #load(uri: URI): LoadedDocument | undefined {
    if (this.#nestedLoads === MOST_NESTED_LOADS) return undefined;
    this.#nestedLoads++;
    try {
      return this.set.documentAt(uri);
    } finally {
      this.#nestedLoads--;
    }
  }

  #packageIn(uri: URI, fragment: string | undefined, nsURI: string): EPackage | undefined {
    if (uri.fileExtension?.toLowerCase() === 'xsd') return undefined;
    this.consulted.add(uri.toString());
    const document = this.#load(uri);
    if (!document) return undefined;
    const named = fragment === undefined ? undefined : document.navigator.resolve(fragment);
    if (named && isEcore(named, 'EPackage')) return this.reader.packageOf(named);
    const definition = packagesByNamespace(document).get(nsURI);
    return definition && this.reader.packageOf(definition);
  }
}
