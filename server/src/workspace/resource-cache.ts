import type { DocumentLocation } from '../resource/link/document-locator.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import type { ResourceSet } from '../resource/resource-set.js';
import type { Resource } from '../resource/resource.js';
import type { URI } from '../uri/uri.js';
import { insideAny, SoughtPlaces } from './places.js';

/** How much text of closed documents stays loaded. Neighbours refer to each other, so a little goes far. */
const CACHED_CHARACTERS = 12 * 2 ** 20;
/** A trim leaves room, so that the next is not due at once. */
const TRIMMED_SHARE = 0.75;

/** Whether other documents may hold classes that were read from it. */
export function suppliesClasses(set: ResourceSet, resource: Resource): boolean {
  return resource.document?.isMetamodel || set.packages.consulted.has(resource.normalizedURI.toString());
}

/** How much text stays loaded for work that will come back to it. */
const RESERVED_CHARACTERS = 64 * 2 ** 20;

/** The documents of one set that stay loaded until their next visit. */
export class Reservations {
  readonly #sizes = new Map<Resource, number>();
  #characters = 0;

  /** Does nothing once there is no room. */
  add({ resource, tree }: LoadedDocument): void {
    const { length } = tree.narrowText;
    if (this.has(resource) || this.#characters + length > RESERVED_CHARACTERS) return;
    this.#sizes.set(resource, length);
    this.#characters += length;
  }

  has(resource: Resource): boolean {
    return this.#sizes.has(resource);
  }

  /** Whether it was reserved. */
  end(resource: Resource): boolean {
    this.#characters -= this.#sizes.get(resource) ?? 0;
    return this.#sizes.delete(resource);
  }

  /** Unloads the documents that no visit came for. */
  cancel(): void {
    for (const resource of this.#sizes.keys()) {
      this.end(resource);
      release(resource.resourceSet, resource.normalizedURI);
    }
  }
}

export function isReserved(resource: Resource): boolean {
  return resource.resourceSet.cacheOf(Reservations).has(resource);
}

function isDisposable(set: ResourceSet, resource: Resource): boolean {
  if (isReserved(resource) || suppliesClasses(set, resource) || resource.hasChanges) return false;
  return !set.uriConverter.buffers.has(resource.normalizedURI.toString());
}

/** These are needed again at every keystroke, however large they are. */
function ledToByOpenDocuments(set: ResourceSet): Set<string> {
  const open = [...set.loadedResources].filter(({ normalizedURI }) =>
    set.uriConverter.buffers.has(normalizedURI.toString()),
  );
  return new Set(
    open.flatMap(({ document }) => [...(document?.links.locations.values() ?? [])].map(({ uri }) => uri.toString())),
  );
}

/** Unloads the closed documents that were used longest ago, so that memory does not grow with the workspace. */
export function trimCache(set: ResourceSet): void {
  const idle: Resource[] = [];
  let total = 0;
  for (const resource of set.loadedResources) {
    if (!isDisposable(set, resource)) continue;
    idle.push(resource);
    total += resource.document?.tree.narrowText.length ?? 0;
  }
  if (total <= CACHED_CHARACTERS) return;
  const needed = ledToByOpenDocuments(set);
  const spare = idle.filter(({ normalizedURI }) => !needed.has(normalizedURI.toString()));
  let characters = 0;
  for (const [rank, resource] of spare.sort((a, b) => b.lastUse - a.lastUse).entries()) {
    characters += resource.document?.tree.narrowText.length ?? 0;
    // The last one stays whatever its size: the next document probably leads there too.
    if (rank > 0 && characters > CACHED_CHARACTERS * TRIMMED_SHARE) resource.unload();
  }
}

/** Unloads a document that was loaded only to be passed over. Dropped at once, it costs the collector nearly nothing. */
export function release(set: ResourceSet, uri: URI): void {
  const resource = set.resourceAt(uri);
  if (resource && isDisposable(set, resource)) resource.unload();
}

export interface VisitOptions {
  /** The document is not needed again. */
  readonly once?: boolean;
  /** The caller holds no object at all, so a workspace may drop its set to be rid of unused metamodels. */
  readonly mayReplaceSet?: boolean;
}

/** Runs work that loads a document, and then unloads what the set need not keep. */
export function visiting<T>(set: ResourceSet, uri: URI, work: () => T, { once = false }: VisitOptions = {}): T {
  const resource = set.resourceAt(uri);
  const wasLoaded = resource?.isLoaded && !set.cacheOf(Reservations).end(resource);
  const loadedBefore = set.loadedResources.size;
  try {
    return work();
  } finally {
    if (once && !wasLoaded) release(set, uri);
    if (!once || set.loadedResources.size > loadedBefore) trimCache(set);
  }
}

/** Whether what is loaded may be wrong now that these files, folders or archives came or went. */
export function hasLookedFor(
  set: ResourceSet,
  uris: readonly URI[],
  isSettled?: (location: DocumentLocation) => boolean,
): boolean {
  const isInside = insideAny(uris);
  const isTouched = SoughtPlaces.touchedBy(uris);
  return [...set.loadedResources].some(
    ({ document }) =>
      document && (isInside(document.uri.toString()) || isTouched(new SoughtPlaces(document, [], isSettled))),
  );
}

/** How much text of metamodels that nobody uses any more is worth loading the others again for. */
const IDLE_METAMODEL_CHARACTERS = 4 * 2 ** 20;
/** A metamodel is idle when documents have been asked for this often since it was. */
const IDLE_AFTER_USES = 5000;

/** Classes hold on to each other, so metamodels can only be unloaded all at once, with their set. */
export function isCluttered(set: ResourceSet): boolean {
  const suppliers = [...set.loadedResources].filter((resource) => suppliesClasses(set, resource));
  const now = suppliers.reduce((latest, { lastUse }) => Math.max(latest, lastUse), 0);
  const idle = suppliers.filter(({ lastUse }) => now - lastUse > IDLE_AFTER_USES);
  return (
    idle.reduce((sum, { document }) => sum + (document?.tree.narrowText.length ?? 0), 0) > IDLE_METAMODEL_CHARACTERS
  );
}
