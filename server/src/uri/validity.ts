// Which texts may stand as the parts of a URI. Like EMF, we refuse only what would be taken for a separator.
import { unlessThrown } from '../base/errors.js';
import { isArchiveScheme, parseParts, type Parts } from './parts.js';

const SEGMENT_END = /[/?#]/;

export function validScheme(value: string | undefined): boolean {
  return value === undefined || !/[:/?#]/.test(value);
}

export function validOpaquePart(value: string | undefined): boolean {
  return value !== undefined && /^[^/#][^#]*$/.test(value);
}

export function validAuthority(value: string | undefined): boolean {
  return value === undefined || validSegment(value);
}

/** A URI without a fragment, followed by `!`. */
export function validArchiveAuthority(value: string | undefined): boolean {
  if (!value?.endsWith('!') || value.includes('#')) return false;
  return unlessThrown(() => parseParts(value.slice(0, -1))) !== undefined;
}

export function validDevice(value: string | undefined): boolean {
  return value === undefined || (value.endsWith(':') && validSegment(value));
}

export function validSegment(value: string): boolean {
  return !SEGMENT_END.test(value);
}

export function validQuery(value: string | undefined): boolean {
  return !value?.includes('#');
}

function demand(valid: boolean, part: string, value: string | undefined, rule: string): void {
  if (!valid) throw new URIError(`'${value ?? ''}' cannot be the ${part} of a URI: ${rule}.`);
}

export function checkSegment(segment: string): void {
  demand(validSegment(segment), 'segment', segment, "escape '/', '?' and '#' with URI.encodeSegment");
}

export function checkQuery(query: string | undefined): void {
  demand(validQuery(query), 'query', query, "escape '#' with URI.encodeQuery");
}

/** Throws unless parts that a caller has put together make a URI. */
export function checkParts(parts: Parts): Parts {
  const { scheme, opaquePart, authority, device } = parts;
  demand(validScheme(scheme), 'scheme', scheme, "it may not hold ':', '/', '?' or '#'");
  if (opaquePart !== undefined) {
    demand(!isArchiveScheme(scheme), 'scheme', scheme, 'an archive URI has a path, and no opaque part');
    demand(validOpaquePart(opaquePart), 'opaque part', opaquePart, "it may not be empty, start with '/' or hold '#'");
  } else if (isArchiveScheme(scheme)) {
    demand(validArchiveAuthority(authority), 'authority', authority, "it must be the archive's URI followed by '!'");
  } else {
    demand(validAuthority(authority), 'authority', authority, "escape '/', '?' and '#' with URI.encodeAuthority");
  }
  demand(validDevice(device), 'device', device, "it must end with ':' and may not hold '/', '?' or '#'");
  parts.segments.forEach(checkSegment);
  checkQuery(parts.query);
  return parts;
}
