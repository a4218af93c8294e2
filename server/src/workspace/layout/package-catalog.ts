import { join } from 'node:path';
import { isBuildCopy } from '../../io/mapping/nearest.js';
import type { URIConverter } from '../../io/uri-converter.js';
import { BUILTIN_NAMESPACES } from '../../model/builtin/index.js';
import { URI } from '../../uri/uri.js';
import { BoundedCache } from '../../base/bounded-cache.js';
import { detach } from '../../base/detached-strings.js';
import { addTo, memoize } from '../../base/groups.js';
import type { Bundle } from './bundle.js';
import { declaredNamespaces, isEcoreFile, namespaceTagsIn } from './declared-namespaces.js';
import {
  choosePackage,
  compareStanding,
  contenders,
  eligibleFor,
  Registration,
  type Candidate,
} from './package-choice.js';
import type { ReaderSources } from './reader-sources.js';
import { attempt } from './reading.js';
import { inBundle } from './uri-mappings.js';

export interface PackageLocation {
  /** The normalized document, with a fragment only if a `dynamic_package` or a mapping gives one. */
  readonly uri: URI;
  /** Whether Eclipse reads the namespace with the package of a later one, migrating as it loads. */
  readonly legacy: boolean;
  /** That later namespace. `uri` declares the old one if any document does, else this one. */
  readonly currentNsURI?: string;
}

/** What the catalog needs to know of the workspace. */
export interface CatalogSources {
  readonly bundles: readonly Bundle[];
  /** The scanned .ecore files. */
  readonly ecoreFiles: readonly string[];
  /** The keys of the configuration's `uriMap`: the user's way to say which metamodel a namespace means. */
  readonly mappedURIs: ReadonlySet<string>;
  readonly readers: ReaderSources;
  isScanned(path: string): boolean;
  isCopy(path: string): boolean;
}

/** Any href's document part may be asked for, and each keystroke can make a new one. */
const MOST_REMEMBERED = 10_000;
/** A document that has problems is read once more with each. */
const MOST_RIVALS = 20;

/** One `generated_package` or `dynamic_package` entry of a bundle. */
interface Entry {
  readonly bundle: Bundle;
  readonly nsURI: string;
  readonly className?: string;
  readonly genModel?: string;
  readonly location?: string;
}

/** The documents that a namespace may mean, and what `find` answers for each. */
interface Offer {
  readonly ranked: readonly Candidate[];
  readonly locations: readonly PackageLocation[];
}

/** Which document declares each namespace. Documents outside the scanned workspace are read only when needed. */
export class PackageCatalog {
  private readonly scanned = new Map<string, URI[]>();
  private readonly namespacesByDocument = new Map<string, string[]>();
  private readonly entriesByNamespace = new Map<string, Entry[]>();
  private readonly entriesByClass = new Map<string, Entry[]>();
  /** Every document asks for each of its namespaces, so what does not depend on the asker is worked out once. */
  private readonly candidatesByNamespace = new BoundedCache<Candidate[]>(MOST_REMEMBERED);
  private readonly offersByNamespace = new BoundedCache<Offer>(MOST_REMEMBERED);
  private allNamespaces: string[] | undefined;
  /** Whether each document that a registration names was there. */
  private readonly located = new Map<string, boolean>();

  constructor(
    private readonly sources: CatalogSources,
    private readonly converter: URIConverter,
  ) {
    for (const bundle of sources.bundles) {
      for (const declared of [...bundle.extensions.generatedPackages, ...bundle.extensions.dynamicPackages]) {
        const entry: Entry = { ...declared, bundle };
        addTo(this.entriesByNamespace, entry.nsURI, entry);
        if (entry.className) addTo(this.entriesByClass, entry.className, entry);
      }
    }
    for (const file of sources.ecoreFiles) this.readScanned(URI.createFileURI(file));
  }

  /** Where the package is that a document at `near` means. Undefined for built-in packages. */
  find(nsURI: string, near?: URI): PackageLocation | undefined {
    if (BUILTIN_NAMESPACES.includes(nsURI)) return undefined;
    const mapped = this.findMapped(nsURI, near);
    if (mapped) return mapped;

    const { ranked, locations } = this.offerFor(nsURI);
    return locations[ranked.length > 1 ? ranked.indexOf(this.likeliest(ranked, near, 1)[0]) : 0];
  }

  /** The documents that declare the namespace besides the one that `find` gives, the likeliest first. */
  rivals(nsURI: string, near: URI): URI[] {
    if (BUILTIN_NAMESPACES.includes(nsURI) || this.sources.mappedURIs.has(nsURI)) return [];
    const [, ...others] = this.likeliest(this.offerFor(nsURI).ranked, near, 1 + MOST_RIVALS);
    return others.map(({ uri }) => uri.trimFragment());
  }

  /** The documents that declare the namespace. None if the configuration says which one it means. */
  declarersOf(nsURI: string): URI[] {
    if (BUILTIN_NAMESPACES.includes(nsURI) || this.findMapped(nsURI, undefined)) return [];
    return this.offerFor(nsURI).ranked.map(({ uri }) => uri.trimFragment());
  }

  /** Of the `declarersOf` a namespace, those that the document at a normalized URI may equally well mean. */
  contendersFor(nsURI: string, near: URI): URI[] {
    const { platform } = this.converter;
    return contenders(eligibleFor(this.offerFor(nsURI).ranked, near, platform), near, platform).map(({ uri }) =>
      uri.trimFragment(),
    );
  }

  /** The declarer that would come first for a document after a move. Both are named by their places of today. */
  choiceAfterMove(nsURI: string, near: URI, move: (uri: URI) => URI, back: (uri: URI) => URI): URI {
    const { platform } = this.converter;
    const rootOf = (uri: URI): URI | undefined => {
      const root = platform.rootOf(back(uri));
      return root && !move(root).equals(root) ? move(root) : platform.rootOf(uri);
    };
    const moved = this.offerFor(nsURI).ranked.map((each) => ({ ...each, uri: move(each.uri.trimFragment()) }));
    const eligible = eligibleFor(moved.toSorted(compareStanding), move(near), { rootOf });
    return back(choosePackage(eligible, move(near), { rootOf }).uri);
  }

  /** Those that a scanned .ecore file declares. */
  namespacesOf(uri: URI): readonly string[] {
    return this.namespacesByDocument.get(uri.toString()) ?? [];
  }

  /** The namespaces that a scanned file declares or a plugin.xml registers, sorted, without the built-in ones. */
  namespaces(): readonly string[] {
    return (this.allNamespaces ??= [...new Set([...this.scanned.keys(), ...this.entriesByNamespace.keys()])]
      .filter((nsURI) => !BUILTIN_NAMESPACES.includes(nsURI))
      .sort());
  }

  hasParserFor(extension: string): boolean {
    return this.sources.bundles.some(({ extensions }) => extensions.parsers.some(({ type }) => type === extension));
  }

  keepsUnknownFeatures(extension: string): boolean {
    return this.sources.readers.keepsUnknownFeatures(extension);
  }

  isRegistered(nsURI: string): boolean {
    return this.entriesByNamespace.has(nsURI);
  }

  /** Reads a created, changed or deleted .ecore file again, and tells whether its namespaces changed. */
  update(uri: URI): boolean {
    const document = attempt(() => this.converter.normalize(uri.trimFragment()));
    const wasThere = this.located.get(String(document));
    if (document && wasThere !== undefined && wasThere !== this.converter.exists(document))
      return this.forgetCandidates();
    const path = document?.isFile ? document.toFileString() : undefined;
    if (!document || !path || !isEcoreFile(path) || !this.sources.isScanned(path)) return false;
    const before = this.namespacesByDocument.get(document.toString()) ?? [];
    for (const nsURI of before) {
      const others = this.scanned.get(nsURI)!.filter((other) => !other.equals(document));
      if (others.length > 0) this.scanned.set(nsURI, others);
      else this.scanned.delete(nsURI);
    }
    const after = new Set(this.readScanned(document));
    return (before.length !== after.size || before.some((nsURI) => !after.has(nsURI))) && this.forgetCandidates();
  }

  private forgetCandidates(): true {
    for (const cache of [this.candidatesByNamespace, this.offersByNamespace, this.located]) cache.clear();
    this.allNamespaces = undefined;
    return true;
  }

  private likeliest(ranked: readonly Candidate[], near: URI | undefined, most: number): Candidate[] {
    const { platform } = this.converter;
    const asker = near && attempt(() => this.converter.normalize(near.trimFragment()));
    const left = [...eligibleFor(ranked, asker, platform)];
    return Array.from(
      { length: Math.min(most, left.length) },
      () => left.splice(asker ? left.indexOf(choosePackage(left, asker, platform)) : 0, 1)[0],
    );
  }

  private offerFor(nsURI: string): Offer {
    const known = this.offersByNamespace.get(nsURI);
    if (known) return known;
    const own = this.candidates(nsURI);
    const currentNsURI = this.successorOf(nsURI, own.length > 0);
    const others = (): Candidate[] =>
      currentNsURI === undefined ? this.unregistered(nsURI) : this.candidates(currentNsURI);
    const ranked = (own.length > 0 ? own : others()).toSorted(compareStanding);
    const age = currentNsURI === undefined ? { legacy: false } : { legacy: true, currentNsURI };
    return this.offersByNamespace.keep(detach(nsURI), {
      ranked,
      locations: ranked.map(({ uri }) => ({ uri, ...age })),
    });
  }

  /** Where the configuration sends a namespace: to a document, or to another namespace. */
  private findMapped(nsURI: string, near: URI | undefined): PackageLocation | undefined {
    if (!this.sources.mappedURIs.has(nsURI)) return undefined;
    const target = attempt(() => this.converter.normalize(URI.createURI(nsURI)));
    if (!target || target.toString() === nsURI) return undefined;
    return this.converter.exists(target) ? { uri: target, legacy: false } : this.find(target.toString(), near);
  }

  private readScanned(document: URI): string[] {
    const namespaces = this.namespacesIn(document);
    this.namespacesByDocument.set(document.toString(), namespaces);
    for (const nsURI of namespaces) addTo(this.scanned, nsURI, document);
    return namespaces;
  }

  private namespacesIn(document: URI): string[] {
    const { converter } = this;
    const text = attempt(() => {
      const bytes = converter.borrow(document);
      return (bytes && namespaceTagsIn(bytes)) ?? converter.readText(document).text;
    });
    return declaredNamespaces(text ?? '', converter.limits);
  }

  /** The scanned documents that declare the namespace, and those that its registrations lead to. */
  private candidates(nsURI: string): Candidate[] {
    const known = this.candidatesByNamespace.get(nsURI);
    if (known) return known;
    const scanned = this.scanned.get(nsURI) ?? [];
    const entries = this.entriesByNamespace.get(nsURI) ?? [];
    const offers = [
      ...scanned.map((uri) => this.candidate(uri, Registration.None)),
      ...entries.flatMap((entry) => this.registeredBy(entry, scanned)),
    ];
    // Of several ways to one document, the plainest counts.
    offers.sort((a, b) => a.registration - b.registration);
    const byDocument = new Map(offers.map((offer) => [offer.uri.trimFragment().toString(), offer]));
    return this.candidatesByNamespace.keep(detach(nsURI), [...byDocument.values()]);
  }

  private registeredBy({ bundle, nsURI, genModel, location }: Entry, scanned: readonly URI[]): Candidate[] {
    if (location !== undefined) {
      const uri = this.existing(() => inBundle(bundle, location));
      return uri ? [this.candidate(uri, Registration.ByLocation, bundle)] : [];
    }
    const modelFolder = genModel ? attempt(() => inBundle(bundle, genModel).trimSegments(1)) : undefined;
    const inside = scanned.filter((uri) => uri.toString().startsWith(bundle.root.toString()));
    return [...inside, ...(this.declaredIn(bundle).get(nsURI) ?? [])].map((uri) => {
      const isBeside = modelFolder?.equals(uri.trimSegments(1));
      return this.candidate(uri, isBeside ? Registration.ByLocation : Registration.ByBundle, bundle);
    });
  }

  /** The last resort: the .ecore files of every bundle. Each is read once. */
  private unregistered(nsURI: string): Candidate[] {
    return this.sources.bundles.flatMap((bundle) =>
      (this.declaredIn(bundle).get(nsURI) ?? []).map((uri) => this.candidate(uri, Registration.None, bundle)),
    );
  }

  private candidate(uri: URI, registration: Registration, bundle?: Bundle): Candidate {
    const candidate = { uri, registration, external: bundle?.external ?? false };
    if (bundle && registration === Registration.ByLocation) {
      // What a registration points at is the original even under src/, unless the plugin.xml is itself a copy.
      return { ...candidate, isCopy: !bundle.external && this.sources.isCopy(join(bundle.path, 'plugin.xml')) };
    }
    const isCopy = bundle?.listEcoreFiles
      ? isBuildCopy(uri.toString().slice(bundle.root.toString().length))
      : this.sources.isCopy(uri.toFileString()!);
    return { ...candidate, isCopy };
  }

  private readonly declaredIn = memoize((bundle: Bundle): Map<string, URI[]> => {
    const declared = new Map<string, URI[]>();
    for (const document of bundle.listEcoreFiles?.() ?? []) {
      // A project around the root lists the scanned files too, and those may change.
      if (this.namespacesByDocument.has(document.toString())) continue;
      for (const namespace of this.namespacesIn(document)) addTo(declared, namespace, document);
    }
    return declared;
  });

  /** Today's namespace, if every registration of this one borrows the package class of another. */
  private successorOf(nsURI: string, isDeclared: boolean): string | undefined {
    const successors = (this.entriesByNamespace.get(nsURI) ?? []).map((entry) => {
      const others = (this.entriesByClass.get(entry.className ?? '') ?? []).filter((other) => other.nsURI !== nsURI);
      const generated = others.filter((other) => other.genModel);
      // Today's namespace is the one with a generator model or, failing that, with an .ecore file.
      const rivals = !isDeclared ? [...others, ...generated] : entry.genModel ? [] : generated;
      return rivals.findLast((other) => this.candidates(other.nsURI).length > 0)?.nsURI;
    });
    return successors.includes(undefined) ? undefined : successors[0];
  }

  /** The normalized URI, fragment kept, if its document exists. */
  private existing(locate: () => URI): URI | undefined {
    return attempt(() => {
      const uri = this.converter.normalize(locate());
      const exists = this.converter.exists(uri.trimFragment());
      this.located.set(uri.trimFragment().toString(), exists);
      return exists ? uri : undefined;
    });
  }
}
