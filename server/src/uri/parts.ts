// What a URI consists of, its fragment apart, and the conversion to and from text.

export interface Parts {
  readonly scheme: string | undefined;
  /** When present, the scheme is the only other part. */
  readonly opaquePart: string | undefined;
  /** In an archive URI, the URI of the archive followed by `!`. */
  readonly authority: string | undefined;
  readonly device: string | undefined;
  readonly absolutePath: boolean;
  readonly segments: readonly string[];
  readonly query: string | undefined;
}

export const NO_SEGMENTS: readonly string[] = Object.freeze([]);

export const NO_PARTS: Parts = {
  scheme: undefined,
  opaquePart: undefined,
  authority: undefined,
  device: undefined,
  absolutePath: false,
  segments: NO_SEGMENTS,
  query: undefined,
};

const MAJOR_SEPARATOR = /[:/?#]/;

export function isArchiveScheme(scheme: string | undefined): boolean {
  const name = scheme?.toLowerCase();
  return name === 'archive' || name === 'jar' || name === 'zip';
}

/** Parses a URI whose fragment has been cut off. */
export function parseParts(text: string): Parts {
  const separator = text.search(MAJOR_SEPARATOR);
  const scheme = text[separator] === ':' ? text.slice(0, separator).toLowerCase() : undefined;
  let position = scheme === undefined ? 0 : separator + 1;
  let authority: string | undefined;

  const isArchive = isArchiveScheme(scheme);
  if (isArchive) {
    const end = text.lastIndexOf('!/') + 1;
    if (end === 0) throw new URIError(`The archive URI '${text}' needs '!/' between the archive and its entry.`);
    authority = text.slice(position, end);
    position = end;
  } else if (text.startsWith('//', position)) {
    const end = endOfSegment(text, position + 2);
    authority = text.slice(position + 2, end);
    position = end;
  } else if (scheme !== undefined && text[position] !== '/') {
    return { ...NO_PARTS, scheme, opaquePart: text.slice(position) };
  }

  let device: string | undefined;
  if (text[position] === '/' && !isArchive) {
    const end = endOfSegment(text, position + 1);
    if (text[end - 1] === ':') {
      device = text.slice(position + 1, end);
      position = end;
    }
  }

  const absolutePath = text[position] === '/';
  if (absolutePath) position++;
  const queryStart = text.indexOf('?', position);
  const path = queryStart < 0 ? text.slice(position) : text.slice(position, queryStart);
  const query = queryStart < 0 ? undefined : text.slice(queryStart + 1);
  const segments = path === '' ? NO_SEGMENTS : path.split('/');
  return { scheme, opaquePart: undefined, authority, device, absolutePath, segments, query };
}

function endOfSegment(text: string, start: number): number {
  let end = start;
  while (end < text.length && text[end] !== '/' && text[end] !== '?') end++;
  return end;
}

export function printParts(parts: Parts): string {
  let text = parts.scheme === undefined ? '' : parts.scheme + ':';
  if (parts.opaquePart !== undefined) return text + parts.opaquePart;
  text += printAuthority(parts);
  if (parts.device !== undefined) text += '/' + parts.device;
  text += printPath(parts);
  return parts.query === undefined ? text : `${text}?${parts.query}`;
}

export function printAuthority({ scheme, authority }: Parts): string {
  if (authority === undefined) return '';
  return isArchiveScheme(scheme) ? authority : '//' + authority;
}

export function printPath({ absolutePath, segments }: Parts): string {
  return (absolutePath ? '/' : '') + segments.join('/');
}

/** A relative path can stand only where nothing else comes before it. */
export function hasRelativePath(parts: Parts): boolean {
  return (
    !parts.absolutePath && parts.scheme === undefined && parts.authority === undefined && parts.device === undefined
  );
}

export function hasPath(parts: Parts): boolean {
  return parts.absolutePath || hasRelativePath(parts);
}

/** Starts the path of parts that have no segments yet. A device or slashes at its beginning are taken for that. */
export function startPath(parts: Parts, segments: readonly string[]): Parts {
  if (segments.length === 0) return parts;
  if (segments[0].endsWith(':') && parts.device === undefined && !isArchiveScheme(parts.scheme)) {
    return startPath({ ...parts, device: segments[0], absolutePath: false }, segments.slice(1));
  }
  if (segments[0] !== '') return { ...parts, absolutePath: !hasRelativePath(parts), segments };
  // With nothing before it, a second slash would be read as the start of an authority.
  const keepsSlashes = (parts.authority ?? parts.device) !== undefined && segments.length > 1;
  return { ...parts, absolutePath: true, segments: keepsSlashes ? segments : withoutLeadingSlashes(segments) };
}

export function withoutLeadingSlashes(segments: readonly string[]): readonly string[] {
  const first = segments.findIndex((segment) => segment !== '');
  return first < 0 ? NO_SEGMENTS : segments.slice(first);
}

/** Splits `user@host:port`. */
export function splitAuthority(authority: string | undefined): { userInfo?: string; host?: string; port?: string } {
  if (authority === undefined) return {};
  const at = authority.indexOf('@');
  const userInfo = at < 0 ? undefined : authority.slice(0, at);
  const server = authority.slice(at + 1);
  const colon = server.indexOf(':', server.startsWith('[') ? server.indexOf(']') : 0);
  return colon < 0
    ? { userInfo, host: server }
    : { userInfo, host: server.slice(0, colon), port: server.slice(colon + 1) };
}
