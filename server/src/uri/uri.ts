import {
  decode,
  encodeFreeText,
  encodeOpaquePart,
  encodePath,
  encodePathMinimally,
  encodeSegment,
  encodeURIText,
} from './escapes.js';
import { pathToURIText, type PathOptions } from './file-paths.js';
import {
  isArchiveScheme,
  NO_PARTS,
  NO_SEGMENTS,
  parseParts,
  printParts,
  startPath,
  withoutLeadingSlashes,
  type Parts,
} from './parts.js';
import {
  deresolveParts,
  resolveParts,
  segmentsAfter,
  type DeresolveOptions,
  type ResolveOptions,
} from './resolution.js';
import { URIComponents } from './uri-components.js';
import * as validity from './validity.js';

export type { DeresolveOptions, PathOptions, ResolveOptions };

export interface EncodeOptions {
  /** Leave `%XX` as it is, rather than escape its `%`. */
  readonly ignoreEscaped: boolean;
  /** Which `#` starts the fragment; the others are escaped. Default: the last. */
  readonly fragmentSeparator?: 'first' | 'last' | 'none';
}

export interface HierarchicalComponents {
  readonly scheme?: string;
  readonly authority?: string;
  readonly device?: string;
  /** Leave out for a URI without a path. */
  readonly segments?: readonly string[];
  /** Default: whether there are `segments` and a scheme, authority or device comes before them. */
  readonly absolutePath?: boolean;
  readonly query?: string;
  readonly fragment?: string;
}

/**
 * An immutable URI that behaves as EMF's. It differs from a WHATWG URL in that it may be relative, knows devices and
 * archives, and is never escaped or normalized unasked. Bad input throws `URIError`.
 */
export class URI extends URIComponents {
  #text: string | undefined;

  private constructor(parts: Parts, fragment: string | undefined) {
    super(parts, fragment);
  }

  /** Parses `text`. With `encode`, the characters that a URI may not hold are escaped first. */
  static createURI(text: string, encode?: EncodeOptions): URI {
    if (encode) {
      const { ignoreEscaped, fragmentSeparator = 'last' } = encode;
      const start = { first: text.indexOf('#'), last: text.lastIndexOf('#'), none: -1 }[fragmentSeparator];
      return URI.createURI(encodeURIText(text, ignoreEscaped, start));
    }
    const hash = text.indexOf('#');
    const parts = hash === 0 ? NO_PARTS : parseParts(hash < 0 ? text : text.slice(0, hash));
    const uri = new URI(parts, hash < 0 ? undefined : text.slice(hash + 1));
    // The case of the scheme is all that parsing can change.
    if (text.startsWith(parts.scheme ?? '')) uri.#text = text;
    return uri;
  }

  /** A `file:` URI for an absolute path, a relative URI for a relative one. */
  static createFileURI(path: string, options: PathOptions = {}): URI {
    const uri = URI.createURI(pathToURIText(path, options));
    // Slashes doubled after a host or a drive mean nothing.
    return uri.segments[0] === '' ? uri.change({ segments: withoutLeadingSlashes(uri.segments) }) : uri;
  }

  /** `platform:/resource/PROJECT/…` for `/PROJECT/…`. Without `encode`, only `?`, `#` and `\` are escaped. */
  static createPlatformResourceURI(path: string, encode = true): URI {
    return URI.createPlatformURI('resource', path, encode);
  }

  /** `platform:/plugin/ID/…` for `/ID/…`. */
  static createPlatformPluginURI(path: string, encode = true): URI {
    return URI.createPlatformURI('plugin', path, encode);
  }

  private static createPlatformURI(kind: string, path: string, encode: boolean): URI {
    const text = encode ? encodePath(path, false) : encodePathMinimally(path);
    return URI.createURI(`platform:/${kind}${text.startsWith('/') ? '' : '/'}${text}`);
  }

  /** A URI that is not hierarchical, such as `urn:a:b`. */
  static createGenericURI(scheme: string, opaquePart: string, fragment?: string): URI {
    return new URI(validity.checkParts({ ...NO_PARTS, scheme: scheme.toLowerCase(), opaquePart }), fragment);
  }

  /** Puts a URI together from components that are already escaped. */
  static createHierarchicalURI(components: HierarchicalComponents): URI {
    const { authority, device, query, fragment } = components;
    const scheme = components.scheme?.toLowerCase();
    const rooted = (scheme ?? authority ?? device) !== undefined;
    const { absolutePath = rooted && components.segments !== undefined } = components;
    const segments = [...(components.segments ?? NO_SEGMENTS)];
    const needsRoot = isArchiveScheme(scheme) || segments.length > 0 || (authority ?? device) === undefined;
    if (rooted && needsRoot && !absolutePath) {
      throw new URIError(
        'A URI with these components needs an absolute path. Give it segments, or an empty list for the root.',
      );
    }
    if (isArchiveScheme(scheme) && device !== undefined) {
      throw new URIError(`An archive URI cannot have the device '${device}'. Put it in the authority.`);
    }
    const parts = { scheme, opaquePart: undefined, authority, device, absolutePath, segments, query };
    return new URI(validity.checkParts(parts), fragment);
  }

  /** Reads `%XX` escapes as UTF-8. Never throws. */
  static decode(value: string): string {
    return decode(value);
  }

  static encodeSegment(value: string, ignoreEscaped = false): string {
    return encodeSegment(value, ignoreEscaped);
  }

  static encodeAuthority(value: string, ignoreEscaped = false): string {
    return encodeSegment(value, ignoreEscaped);
  }

  static encodeOpaquePart(value: string, ignoreEscaped = false): string {
    return encodeOpaquePart(value, ignoreEscaped);
  }

  static encodeQuery(value: string, ignoreEscaped = false): string {
    return encodeFreeText(value, ignoreEscaped);
  }

  static encodeFragment(value: string, ignoreEscaped = false): string {
    return encodeFreeText(value, ignoreEscaped);
  }

  static readonly isArchiveScheme = isArchiveScheme;
  static readonly validScheme = validity.validScheme;
  static readonly validOpaquePart = validity.validOpaquePart;
  static readonly validAuthority = validity.validAuthority;
  static readonly validArchiveAuthority = validity.validArchiveAuthority;
  static readonly validDevice = validity.validDevice;
  static readonly validSegment = validity.validSegment;
  static readonly validQuery = validity.validQuery;

  static validSegments(segments: readonly string[]): boolean {
    return segments.every(validity.validSegment);
  }

  /** Always true: nothing follows a fragment, so any text can be one. */
  static readonly validFragment: (value: string | undefined) => boolean = () => true;

  /** The absolute URI that this one means in a document at `base`, which must be absolute and hierarchical. */
  resolve(base: URI, options: ResolveOptions = {}): URI {
    if (!base.isBase) {
      throw new URIError(
        `Cannot resolve '${this.toString()}' against '${base.toString()}': a base needs a scheme followed by '/'.`,
      );
    }
    return this.isRelative ? new URI(resolveParts(this.parts, base.parts, options), this.fragment) : this;
  }

  /** A reference that resolves to this URI against `base`; this URI itself if they have nothing in common. */
  deresolve(base: URI, options: DeresolveOptions = {}): URI {
    if (!base.isBase || !this.isBase || this.scheme !== base.scheme) return this;
    return new URI(deresolveParts(this.parts, base.parts, options), this.fragment);
  }

  /** Moves this URI from one folder to another. Undefined if it is not under `oldPrefix`. Both must be `isPrefix`. */
  replacePrefix(oldPrefix: URI, newPrefix: URI): URI | undefined {
    const misfit = [oldPrefix, newPrefix].find((prefix) => !prefix.isPrefix);
    if (misfit)
      throw new URIError(
        `'${misfit.toString()}' is not a prefix: it must end with '/', and have no query or fragment.`,
      );
    const tail = segmentsAfter(this.parts, oldPrefix.parts);
    if (!tail) return undefined;
    const isPrefixItself = tail.length === 0 || (tail.length === 1 && tail[0] === '');
    const segments = isPrefixItself ? newPrefix.segments : newPrefix.segments.slice(0, -1).concat(tail);
    return new URI({ ...newPrefix.parts, segments, query: this.query }, this.fragment);
  }

  /** Adds an escaped segment. An empty one makes a trailing slash. */
  appendSegment(segment: string): URI {
    return this.appendSegments([segment]);
  }

  appendSegments(segments: readonly string[]): URI {
    segments.forEach(validity.checkSegment);
    return this.change(
      this.segmentCount === 0 ? startPath(this.parts, segments) : { segments: this.segments.concat(segments) },
    );
  }

  /** Removes the last `count` segments, or all if there are fewer. A trailing slash counts as one. */
  trimSegments(count: number): URI {
    return count < 1 ? this : this.change({ segments: this.segments.slice(0, -count) });
  }

  /** Adds a dot and `extension` to the last segment, unless that is absent or empty. */
  appendFileExtension(extension: string): URI {
    validity.checkSegment(extension);
    return this.lastSegment
      ? this.change({ segments: this.segments.with(-1, `${this.lastSegment}.${extension}`) })
      : this;
  }

  trimFileExtension(): URI {
    const name = this.lastSegment ?? '';
    const dot = name.lastIndexOf('.');
    return dot < 0 ? this : this.change({ segments: this.segments.with(-1, name.slice(0, dot)) });
  }

  /** Sets or replaces the query. */
  appendQuery(query: string | undefined): URI {
    validity.checkQuery(query);
    return this.change({ query });
  }

  trimQuery(): URI {
    return this.hasQuery ? this.change({ query: undefined }) : this;
  }

  /** Sets or replaces the fragment. */
  appendFragment(fragment: string | undefined): URI {
    return fragment === this.fragment ? this : new URI(this.parts, fragment);
  }

  trimFragment(): URI {
    return this.appendFragment(undefined);
  }

  /** Compares spellings: `file:/a` is not `file:///a`. `URIConverter.normalize` gives each file one spelling. */
  equals(other: URI | undefined): boolean {
    return this === other || this.toString() === other?.toString();
  }

  override toString(): string {
    return (this.#text ??= printParts(this.parts) + (this.fragment === undefined ? '' : '#' + this.fragment));
  }

  toJSON(): string {
    return this.toString();
  }

  private get isBase(): boolean {
    return !this.isRelative && this.isHierarchical;
  }

  /** An opaque URI has no path or query to change. */
  private change(changes: Partial<Parts>): URI {
    return this.isHierarchical ? new URI({ ...this.parts, ...changes }, this.fragment) : this;
  }
}
