import { IOError } from '../../io/io-error.js';
import { builtinDocument } from '../../model/builtin/index.js';
import { URI } from '../../uri/uri.js';
import type { FoundPackage } from '../load/type-finder.js';
import type { ResourceSet } from '../resource-set.js';

/** Why a path works on some machines only. */
export type Portability = 'absolute' | 'backslash' | 'case' | 'unicode';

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
  if (byNamespace) return { kind: 'found', via: 'namespace', ...byNamespace };
  const location = locatePath(set, written, from);
  if (location.kind === 'found') return location;
  const hinted = used?.get(written)?.ePackage.definition?.document;
  const declared = hinted ? { uri: hinted.uri } : set.packages.declaringDocument(written, from);
  return declared ? { kind: 'found', via: 'namespace', ...declared } : location;
}

/** Whether a location is a model, or a lost file of the same kind as `from`. */
export function leadsToModel(set: ResourceSet, { kind, uri }: DocumentLocation, from: URI): boolean {
  const isSameKind = uri.fileExtension === from.fileExtension;
  return kind === 'found' ? isSameKind || set.isModelDocument(uri) : kind === 'missing' && isSameKind;
}

function locatePath(set: ResourceSet, written: string, from: URI): DocumentLocation {
  try {
    const slashed = written.replace(/\\|%5c/gi, '/');
    const uri = URI.createURI(DRIVE_PATH.test(slashed) ? `file:/${slashed}` : slashed);
    const location = locateURI(set, uri, from);
    const portability = location.portability ?? (isMachineBound(uri, location) ? 'absolute' : undefined);
    return { ...location, portability: portability ?? (slashed === written ? undefined : 'backslash') };
  } catch (error) {
    if (!(error instanceof URIError || error instanceof IOError)) throw error;
    return { kind: 'malformed', uri: from, via: from, cause: error.message };
  }
}

function isMachineBound(written: URI, { uri }: DocumentLocation): boolean {
  if (written.isRelative) return written.hasAbsolutePath && uri.scheme === 'file' && uri.path === written.path;
  return /^((archive|jar|zip):)*file:\//i.test(written.toString());
}

/** The absolute URIs that an href may mean, the one that Eclipse would take first. */
function readingsOf(set: ResourceSet, uri: URI, from: URI): URI[] {
  if (!uri.isRelative || from.isRelative || !from.isHierarchical) return [uri];
  const logical = set.uriConverter.platform.logicalURI(from);
  const readings = logical ? [uri.resolve(logical), uri.resolve(from)] : [uri.resolve(from)];
  // EMF leaves a path that starts with a slash alone, and reads it as a project and a path inside that.
  return uri.hasAbsolutePath && !uri.hasAuthority ? [uri, uri.resolve(from)] : readings;
}

function locateURI(set: ResourceSet, written: URI, from: URI): DocumentLocation {
  const converter = set.uriConverter;
  const readings = readingsOf(set, written, from).map((via) => ({ via, uri: converter.normalize(via, from) }));
  for (const { via, uri } of readings) {
    if (set.holdsUnsaved(uri) || converter.exists(uri)) return { kind: 'found', uri, via };
  }
  for (const { via, uri } of readings) {
    const byNamespace = set.packages.documentOf(builtinDocument(via)?.key ?? uri.toString(), from);
    if (byNamespace) return { kind: 'found', via, ...byNamespace };
    const builtin = builtinDocument(via);
    if (builtin) return { kind: 'found', uri: URI.createURI(builtin.key), via };
  }
  for (const { via, uri } of readings) {
    const spelling = converter.canRead(uri) ? converter.findSpelling(uri) : undefined;
    if (spelling) return { kind: 'found', uri: spelling.uri, via, portability: spelling.difference };
  }
  // A project that we do not know may still be a folder next to ours.
  const last = readings[readings.length - 1];
  const isFolderThere = readings.length > 1 && converter.exists(last.uri.trimSegments(1));
  const { via, uri } = !converter.canRead(readings[0].uri) && isFolderThere ? last : readings[0];
  if (!converter.canRead(uri)) return { kind: 'unmapped', uri, via };
  // A name that is mapped as a whole is spelt rightly: what is absent belongs to whoever supplies the name.
  if (written.isRelative || !converter.uriMap.get(via)) return { kind: 'missing', uri, via };
  return { kind: 'unmapped', uri: via, via, cause: `it is mapped to ${set.displayName(uri)}, where there is no file` };
}
