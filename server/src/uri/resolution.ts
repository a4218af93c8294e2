// From relative references to absolute URIs and back, after RFC 2396 section 5.2. Bases are absolute and hierarchical.
import { areEqual, sharedLength } from '../base/order.js';
import { hasRelativePath, NO_PARTS, type Parts } from './parts.js';

export interface ResolveOptions {
  /** Keep `..` segments that climb above the root. Default: true. */
  readonly preserveRootParents?: boolean;
}

export interface DeresolveOptions extends ResolveOptions {
  /** Give a relative path whenever there is one. Default: false. */
  readonly anyRelPath?: boolean;
  /** Give a relative path if it has fewer segments than the absolute one. Default: true. */
  readonly shorterRelPath?: boolean;
}

export function resolveParts(reference: Parts, base: Parts, { preserveRootParents = true }: ResolveOptions): Parts {
  if (!hasRelativePath(reference)) {
    if (reference.authority !== undefined) return { ...reference, scheme: base.scheme };
    return { ...reference, scheme: base.scheme, authority: base.authority, device: reference.device ?? base.device };
  }
  const { segments, query } = reference;
  if (segments.length === 0 && query === undefined) return base;
  const merged = collapse([...base.segments.slice(0, -1), ...segments], preserveRootParents);
  if (merged.length > 0 && namesFolder(segments.at(-1) ?? '')) merged.push('');
  return { ...base, absolutePath: base.absolutePath || segments.length > 0, segments: merged, query };
}

/** Leaves out the leading parts that resolving against `base`, which has the same scheme, would put back. */
export function deresolveParts(target: Parts, base: Parts, options: DeresolveOptions): Parts {
  const { preserveRootParents = true, anyRelPath = false, shorterRelPath = true } = options;
  if (target.authority !== base.authority || (endsAtAuthority(target) && !endsAtAuthority(base))) {
    return { ...target, scheme: undefined };
  }
  if (target.device !== base.device || (!target.absolutePath && base.absolutePath)) {
    return { ...target, scheme: undefined, authority: undefined };
  }

  const { absolutePath, segments, query } = target;
  const fromRoot = { ...NO_PARTS, absolutePath, segments, query };
  // With no path to give, only the authority can tell the base's query from none.
  if (!absolutePath && query === undefined && base.query !== undefined) return { ...target, scheme: undefined };
  if (!anyRelPath && !shorterRelPath) return fromRoot;
  if (absolutePath === base.absolutePath && query === base.query && areEqual(segments, base.segments)) return NO_PARTS;
  if (!absolutePath || !survivesResolving(segments, preserveRootParents)) return fromRoot;

  const route = findRoute(folderOf(base.segments, preserveRootParents), segments);
  if (!route) return fromRoot;
  // Without the dot, an empty route would mean the base itself, and a colon the end of a scheme.
  if (route.length === 0 ? query === undefined || !base.absolutePath : route[0].includes(':')) route.unshift('.');
  return anyRelPath || route.length < segments.length ? { ...NO_PARTS, segments: route, query } : fromRoot;
}

/** The segments of `parts` that follow a prefix, or undefined if it is not their prefix. */
export function segmentsAfter(parts: Parts, prefix: Parts): readonly string[] | undefined {
  const sameRoot =
    parts.scheme === prefix.scheme &&
    parts.authority === prefix.authority &&
    parts.device === prefix.device &&
    parts.absolutePath === prefix.absolutePath;
  if (!sameRoot) return undefined;
  if (prefix.segments.length === 0) return parts.segments;
  const folder = prefix.segments.slice(0, -1);
  const inside = parts.segments.length > folder.length && sharedLength(folder, parts.segments) === folder.length;
  return inside ? parts.segments.slice(folder.length) : undefined;
}

function endsAtAuthority(parts: Parts): boolean {
  return parts.device === undefined && !parts.absolutePath;
}

function namesFolder(segment: string): boolean {
  return segment === '' || segment === '.' || segment === '..';
}

/** Interprets and removes empty, `.` and `..` segments. */
function collapse(segments: readonly string[], preserveRootParents: boolean): string[] {
  const path: string[] = [];
  for (const segment of segments) {
    if (!namesFolder(segment)) path.push(segment);
    else if (segment !== '..') continue;
    else if (path.length > 0 && path.at(-1) !== '..') path.pop();
    else if (preserveRootParents) path.push(segment);
  }
  return path;
}

/** Whether a relative path can lead to this very path: resolving collapses it, and adds a slash after `..`. */
function survivesResolving(segments: readonly string[], preserveRootParents: boolean): boolean {
  if (segments.at(-1) === '..') return false;
  const names = segments.at(-1) === '' ? segments.slice(0, -1) : segments;
  return collapse(names, preserveRootParents).length === names.length;
}

function folderOf(segments: readonly string[], preserveRootParents: boolean): string[] {
  return collapse(segments.slice(0, -1), preserveRootParents);
}

/** Undefined if the way leads out of a `..` above the root, which no further `..` can undo. */
function findRoute(folder: readonly string[], target: readonly string[]): string[] | undefined {
  const shared = sharedLength(folder, folder.length < target.length ? target : target.slice(0, -1));
  if (folder[shared] === '..') return undefined;
  const up = folder.slice(shared).fill('..');
  const down = target.slice(shared);
  return down.length === 1 && down[0] === '' ? up : up.concat(down);
}
