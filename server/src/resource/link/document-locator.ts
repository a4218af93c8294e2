import { withoutArchiveSchemes } from '../../uri/archive-uris.js';
import { foldName, storedURI } from '../../io/disk/file-identity.js';
import { IOError } from '../../io/io-error.js';
import { isBuffer, NO_FOLDER } from '../../uri/buffer-uris.js';
import { URI } from '../../uri/uri.js';
import { BoundedCache } from '../../base/bounded-cache.js';
import { builtinDocument } from '../builtin-documents.js';
import { documentOf } from '../document-objects.js';
import type { FoundPackage } from '../load/type-finder.js';
import type { ResourceSet } from '../resource-set.js';

/** Why a path works on some machines only. */
export type Portability = 'absolute' | 'backslash' | 'case' | 'unicode' | 'alias';

/**
 * Where the document part of an href leads.
 * - `found`: `uri` is the document, normalized.
 * - `missing`: we can see the place, `uri`, and nothing is there.
 * - `unmapped`: we cannot see the place; `uri` is as far as we got.
 * - `malformed`: it is no URI, or the maps lead in a circle.
 */
export interface DocumentLocation {
  readonly kind: 'found' | 'missing' | 'unmapped' | 'malformed';
  readonly uri: URI;
  /** How it was read: as a package's namespace, or as this absolute URI before any mapping. */
  readonly via: 'namespace' | URI;
  /** The namespace is an old one, so its fragments may name things that have since been renamed. */
  readonly legacy?: boolean;
  readonly portability?: Portability;
  readonly cause?: string;
}

const DRIVE_PATH = /^[a-z]:[\\/]/i;

/** Locates the document parts of one document, each once. */
export class DocumentLocator {
  readonly locations = new Map<string, DocumentLocation>();

  constructor(
    private readonly set: ResourceSet,
    private readonly from: URI,
  ) {}

  locate(written: string, used?: ReadonlyMap<string, FoundPackage | undefined>): DocumentLocation {
    let location = this.locations.get(written);
    if (!location) this.locations.set(written, (location = locateDocument(this.set, written, this.from, used)));
    return location;
  }
}

/**
 * Finds the document that the part of an href before `#` names, as Eclipse would from the document `from`.
 * `used` has the packages of that document, which it may know from a schema location alone.
 */
export function locateDocument(
  set: ResourceSet,
  written: string,
  from: URI,
  used?: ReadonlyMap<string, FoundPackage | undefined>,
): DocumentLocation {
  const byNamespace = set.packages.documentOf(written, from);
  if (byNamespace) return packageLocation('namespace', byNamespace);
  const location = locatePath(set, written, from);
  if (location.kind === 'found') return location;
  const hinted = documentOf(used?.get(written)?.ePackage.definition);
  const declared = hinted ? { uri: hinted.uri } : set.packages.declaringDocument(written, from);
  return declared ? packageLocation('namespace', declared) : location;
}

function packageLocation(
  via: DocumentLocation['via'],
  { uri, legacy }: { uri: URI; legacy?: boolean },
): DocumentLocation {
  return { kind: 'found', uri, via, legacy };
}

/** The files whose first bytes decided how some document of a set was loaded. */
export class SniffedFiles {
  readonly uris = new Set<string>();
}

/** Whether a location is a model, or a lost file of the same kind as `from`. */
export function leadsToModel(set: ResourceSet, { kind, uri }: DocumentLocation, from: URI): boolean {
  const isSameKind = uri.fileExtension === from.fileExtension;
  if (kind !== 'found' || isSameKind) return isSameKind && (kind === 'found' || kind === 'missing');
  set.cacheOf(SniffedFiles).uris.add(uri.toString());
  return set.isModelDocument(uri);
}

const MOST_PARSED = 2000;
const LONGEST_PARSED = 1024;
/** The documents of a workspace name the same few libraries. */
const parsed = new BoundedCache<{ uri: URI; hasBackslashes: boolean }>(MOST_PARSED, LONGEST_PARSED);

function parsePart(written: string): { uri: URI; hasBackslashes: boolean } {
  const known = parsed.get(written);
  if (known) return known;
  const slashed = written.replace(/\\|%5c/gi, '/');
  const uri = URI.createURI(DRIVE_PATH.test(slashed) ? `file:/${slashed}` : slashed);
  return parsed.keep(written, { uri, hasBackslashes: slashed !== written });
}

function locatePath(set: ResourceSet, written: string, from: URI): DocumentLocation {
  try {
    const { uri, hasBackslashes } = parsePart(written);
    const location = locateURI(set, uri, from);
    const portability = isMachineBound(uri, location) ? 'absolute' : hasBackslashes ? 'backslash' : undefined;
    return portability && !location.portability ? { ...location, portability } : location;
  } catch (error) {
    if (!(error instanceof URIError || error instanceof IOError)) throw error;
    return { kind: 'malformed', uri: from, via: from, cause: error.message };
  }
}

function isMachineBound(written: URI, { uri }: DocumentLocation): boolean {
  if (written.isRelative) return written.hasAbsolutePath && uri.scheme === 'file' && uri.path === written.path;
  return /^file:\//i.test(withoutArchiveSchemes(written.toString()));
}

/** The absolute URIs that an href may mean, the one that Eclipse would take first. */
function* readingsOf(set: ResourceSet, uri: URI, from: URI): Iterable<URI> {
  // Left as it is, a relative path would be read from the current folder.
  if (isBuffer(from) && uri.isRelative && !uri.hasAbsolutePath) return yield uri.resolve(NO_FOLDER);
  if (!uri.isRelative || from.isRelative || !from.isHierarchical) return yield uri;
  const logical = set.uriConverter.platform.logicalURI(from);
  // EMF leaves a path that starts with a slash alone, and reads it as a project and a path inside that.
  if (uri.hasAbsolutePath && !uri.hasAuthority) yield uri;
  else if (logical) yield uri.resolve(logical);
  yield uri.resolve(from);
}

/** Windows and macOS find a file under other spellings than its own. */
function storedLocation(asked: URI, via: URI, from: URI): DocumentLocation {
  const uri = storedURI(asked, from);
  if (uri.equals(asked)) return { kind: 'found', uri, via };
  const [written, stored] = [asked, uri].map((each) => URI.decode(each.toString()));
  // macOS may take accents apart on disk, but git records them composed, as the href has them.
  if (written === stored.normalize()) return { kind: 'found', uri, via };
  const difference = written.normalize() === stored.normalize() ? 'unicode' : 'case';
  return { kind: 'found', uri, via, portability: foldName(written) === foldName(stored) ? difference : 'alias' };
}

/** Whether a relative path has left Eclipse's workspace, above which no project or plug-in can supply it. */
function climbsOut({ scheme, segments }: URI): boolean {
  return scheme === 'platform' && !['resource', 'plugin', 'fragment', 'base', 'meta', 'config'].includes(segments[0]);
}

function locateURI(set: ResourceSet, written: URI, from: URI): DocumentLocation {
  const converter = set.uriConverter;
  const readings: { via: URI; uri: URI }[] = [];
  for (const via of readingsOf(set, written, from)) {
    const uri = converter.normalize(via, from);
    if (set.supplies(uri) || converter.buffers.has(uri.toString())) return { kind: 'found', uri, via };
    if (converter.exists(uri)) return storedLocation(uri, via, from);
    readings.push({ via, uri });
  }
  for (const { via, uri } of readings) {
    const byNamespace = set.packages.documentOf(builtinDocument(via)?.key ?? uri.toString(), from);
    if (byNamespace) return packageLocation(via, byNamespace);
    const builtin = builtinDocument(via);
    if (builtin) return { kind: 'found', uri: URI.createURI(builtin.key), via };
  }
  for (const { via, uri } of readings) {
    const spelling = converter.canRead(uri) ? converter.findSpelling(uri) : undefined;
    if (spelling) return { kind: 'found', uri: spelling.uri, via, portability: spelling.difference };
  }
  // A project that we do not know may still be a folder next to ours.
  const last = readings[readings.length - 1];
  const isOnDisk = readings.length > 1 && (climbsOut(readings[0].via) || converter.exists(last.uri.trimSegments(1)));
  const { via, uri } = !converter.canRead(readings[0].uri) && isOnDisk ? last : readings[0];
  if (!converter.canRead(uri)) return { kind: 'unmapped', uri, via };
  // A name that is mapped as a whole is spelt rightly: what is absent belongs to whoever supplies the name.
  if (written.isRelative || !converter.uriMap.get(via)) return { kind: 'missing', uri, via };
  return { kind: 'unmapped', uri: via, via, cause: `it is mapped to ${set.displayName(uri)}, where there is no file` };
}
