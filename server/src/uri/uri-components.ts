import { decode } from './escapes.js';
import { partsToPath, type PathOptions } from './file-paths.js';
import {
  hasPath,
  hasRelativePath,
  isArchiveScheme,
  printAuthority,
  printPath,
  splitAuthority,
  type Parts,
} from './parts.js';

/** The reading side of `URI`: its components, still escaped, and what kind of URI they make. */
export abstract class URIComponents {
  /** @internal */
  protected readonly parts: Parts;
  readonly fragment: string | undefined;

  /** @internal */
  protected constructor(parts: Parts, fragment: string | undefined) {
    this.parts = parts;
    this.fragment = fragment;
  }

  /** In lower case. */
  get scheme(): string | undefined {
    return this.parts.scheme;
  }

  /** All that follows the scheme in a URI that is not hierarchical, such as `urn:a:b`. */
  get opaquePart(): string | undefined {
    return this.parts.opaquePart;
  }

  /** For an archive URI, the URI of the archive followed by `!`. */
  get authority(): string | undefined {
    return this.parts.authority;
  }

  get userInfo(): string | undefined {
    return splitAuthority(this.authority).userInfo;
  }

  get host(): string | undefined {
    return splitAuthority(this.authority).host;
  }

  get port(): string | undefined {
    return splitAuthority(this.authority).port;
  }

  /** A drive, with its colon. It is not one of the segments. */
  get device(): string | undefined {
    return this.parts.device;
  }

  /** A trailing slash shows as an empty last segment. The root has none. */
  get segments(): readonly string[] {
    return this.parts.segments;
  }

  get segmentCount(): number {
    return this.segments.length;
  }

  /** Throws if there is no such segment. */
  segment(index: number): string {
    if (index in this.segments) return this.segments[index];
    throw new URIError(`The path '${this.path ?? ''}' has ${this.segmentCount} segments, and none at index ${index}.`);
  }

  get lastSegment(): string | undefined {
    return this.segments.at(-1);
  }

  /** What follows the last dot of the last segment. */
  get fileExtension(): string | undefined {
    const name = this.lastSegment ?? '';
    const dot = name.lastIndexOf('.');
    return dot < 0 ? undefined : name.slice(dot + 1);
  }

  get path(): string | undefined {
    return this.hasPath ? printPath(this.parts) : undefined;
  }

  /** The path with the authority and the device before it. */
  get devicePath(): string | undefined {
    if (!this.hasPath) return undefined;
    const separator = this.hasAuthority && this.hasDevice ? '/' : '';
    return printAuthority(this.parts) + separator + (this.device ?? '') + printPath(this.parts);
  }

  get query(): string | undefined {
    return this.parts.query;
  }

  get hasOpaquePart(): boolean {
    return this.opaquePart !== undefined;
  }

  get hasAuthority(): boolean {
    return this.authority !== undefined;
  }

  get hasDevice(): boolean {
    return this.device !== undefined;
  }

  get hasPath(): boolean {
    return hasPath(this.parts);
  }

  get hasAbsolutePath(): boolean {
    return this.parts.absolutePath;
  }

  get hasRelativePath(): boolean {
    return hasRelativePath(this.parts);
  }

  get hasEmptyPath(): boolean {
    return this.hasRelativePath && this.segmentCount === 0;
  }

  /** False for the root, whose only slash is the leading one. */
  get hasTrailingPathSeparator(): boolean {
    return this.lastSegment === '';
  }

  get hasQuery(): boolean {
    return this.query !== undefined;
  }

  get hasFragment(): boolean {
    return this.fragment !== undefined;
  }

  /** Whether it lacks a scheme. */
  get isRelative(): boolean {
    return this.scheme === undefined;
  }

  get isHierarchical(): boolean {
    return !this.hasOpaquePart;
  }

  /** Whether it has at most a fragment. */
  get isCurrentDocumentReference(): boolean {
    return this.hasEmptyPath && !this.hasQuery;
  }

  get isEmpty(): boolean {
    return this.isCurrentDocumentReference && !this.hasFragment;
  }

  /** Whether it can name a local file: a hierarchical `file:` URI, or a relative one without a query. */
  get isFile(): boolean {
    return this.isRelative ? !this.hasQuery : this.scheme === 'file' && this.isHierarchical;
  }

  /** Whether it has the form `platform:/KIND/NAME…`. */
  get isPlatform(): boolean {
    return this.scheme === 'platform' && !this.hasAuthority && this.segmentCount >= 2;
  }

  get isPlatformResource(): boolean {
    return this.isPlatform && this.segments[0] === 'resource';
  }

  get isPlatformPlugin(): boolean {
    return this.isPlatform && this.segments[0] === 'plugin';
  }

  /** Whether the scheme is `archive`, `jar` or `zip`. */
  get isArchive(): boolean {
    return isArchiveScheme(this.scheme);
  }

  /** Whether it ends with its path, and that with a slash. */
  get isPrefix(): boolean {
    const isRoot = this.hasAbsolutePath && this.segmentCount === 0;
    return (isRoot || this.hasTrailingPathSeparator) && !this.hasQuery && !this.hasFragment;
  }

  /** The decoded file system path, if `isFile`. */
  toFileString(options: PathOptions = {}): string | undefined {
    return this.isFile ? partsToPath(this.parts, options) : undefined;
  }

  /** `/NAME/…` for `platform:/KIND/NAME/…`, if `isPlatform`. */
  toPlatformString(decoded = true): string | undefined {
    if (!this.isPlatform) return undefined;
    const path = '/' + this.segments.slice(1).join('/');
    return decoded ? decode(path) : path;
  }
}
