// How one document names another: the part of an href before `#`.
import { isArchiveScheme } from '../../uri/parts.js';
import { IOError } from '../../io/io-error.js';
import { URIConverter } from '../../io/uri-converter.js';
import { URI } from '../../uri/uri.js';
import { isBuiltin } from '../builtin-documents.js';
import type { LoadedDocument } from '../loaded-document.js';
import type { ResourceSet } from '../resource-set.js';

/** Where a file or folder will be, by normalized URIs. What stays maps to itself. Folders end with a slash. */
export type Move = (uri: URI) => URI;

const STAY: Move = (uri) => uri;

/** Spells document parts for one document. With a `move`, they are right once the files have moved. */
export class DocumentPartSpeller {
  readonly #set: ResourceSet;
  readonly #converter: URIConverter;
  readonly #move: Move;
  readonly #physical: URI;
  readonly #logical: URI | undefined;
  /** Decides between namesakes. The platform still has each project at its old place. */
  readonly #near: URI;

  /** All URIs are normalized, and given as they are before the move. */
  constructor(set: ResourceSet, from: URI, move = STAY) {
    this.#set = set;
    this.#converter = set.uriConverter;
    this.#move = move;
    this.#physical = move(from);
    this.#logical = this.#logicalOf(from);
    this.#near = this.#movesWithProject(from) ? from : this.#physical;
  }

  /** A spelling that leads to the target: `like` itself if it does, else one in its style, else a portable one. */
  spell(target: URI, like?: string): string {
    if (like !== undefined && this.leadsTo(like, target)) return like;
    for (const candidate of this.#candidates(target, like)) {
      const text = candidate?.toString();
      if (text && this.leadsTo(text, target)) return text;
    }
    return this.#move(target).toString();
  }

  leadsTo(part: string, target: URI): boolean {
    const byNamespace = this.#set.packages.documentOf(part, this.#near);
    if (byNamespace) return byNamespace.uri.equals(target);
    const wanted = this.#move(target);
    try {
      for (const reading of this.#readingsOf(URI.createURI(part))) {
        const place = this.#placeOf(reading);
        if (place.equals(wanted)) return true;
        if (this.#move(place).equals(place) && this.#converter.exists(place)) return false;
      }
    } catch (error) {
      if (!(error instanceof URIError || error instanceof IOError)) throw error;
    }
    return false;
  }

  *#candidates(target: URI, like = ''): Iterable<URI | undefined> {
    if (isBuiltin(target)) return yield target;
    const physical = this.#move(target);
    const logical = this.#logicalOf(target);
    const inProject = logical?.toString().replace(/^platform:\/\w+/, '');
    const mapped = this.#mappedNamesOf(physical);
    const [style = ''] = /^platform:\/\w+(?=\/)|^[a-z][\w+.-]+:|^\//i.exec(like) ?? [];
    if (style !== '') yield* mapped.filter(({ scheme }) => style === `${scheme}:`);
    if (inProject && /^platform:|^\/$/.test(style)) yield URI.createURI(style.replace(/^\/$/, '') + inProject);
    if (style === 'file:' || isArchiveScheme(style.slice(0, -1))) yield physical;

    const isInBundle = logical?.segments[0] === 'plugin';
    const isNear = logical ? logical.segments[1] === this.#logical?.segments[1] : !physical.isArchive;
    if (!isNear && (like === '' || style !== '' || isInBundle))
      yield* mapped.filter(({ scheme }) => scheme === 'pathmap');
    if (isInBundle && !isNear) yield logical;
    if (logical && this.#logical) yield relative(logical, this.#logical);
    yield relative(physical, this.#physical);
    yield* mapped;
    yield logical;
  }

  #mappedNamesOf(physical: URI): URI[] {
    return [...this.#converter.uriMap, ...URIConverter.globalURIMap].flatMap(([from]) => {
      try {
        const place = this.#placeOf(from);
        if (!from.isPrefix) return place.equals(physical) ? from : [];
        const folder = place.isPrefix ? place : place.appendSegment('');
        return physical.replacePrefix(folder, from) ?? [];
      } catch (error) {
        if (error instanceof URIError || error instanceof IOError) return [];
        throw error;
      }
    });
  }

  #readingsOf(uri: URI): URI[] {
    if (!uri.isRelative || !isBase(this.#physical)) return [uri];
    if (uri.hasAbsolutePath && !uri.hasAuthority) return [uri, uri.resolve(this.#physical)];
    return [this.#logical ?? [], this.#physical].flat().map((base) => uri.resolve(base));
  }

  /** A project that moves as a whole keeps its name, so what is reached through it moves along. */
  #placeOf(uri: URI): URI {
    const place = this.#converter.normalize(uri, this.#near);
    if (this.#move === STAY) return place;
    const steps = [uri, ...this.#converter.trace(uri, this.#near).map((step) => step.uri)];
    const named = steps.findLast(({ isPlatform }) => isPlatform);
    const project = named?.trimSegments(Math.max(named.segments.length - 2, 0));
    const root = project && this.#converter.platform.locate(project, this.#near);
    const folder = root && (root.isPrefix ? root : root.appendSegment(''));
    return folder && !this.#move(folder).equals(folder) ? this.#move(place) : place;
  }

  #logicalOf(uri: URI): URI | undefined {
    return this.#converter.platform.logicalURI(this.#movesWithProject(uri) ? uri : this.#move(uri));
  }

  #movesWithProject(uri: URI): boolean {
    const root = this.#move === STAY ? undefined : this.#converter.platform.rootOf(uri);
    return root !== undefined && !this.#move(root).equals(root);
  }
}

function isBase(uri: URI): boolean {
  return uri.isHierarchical && !uri.isRelative;
}

/** Never an absolute path, which EMF would read as a project's. */
function relative(target: URI, base: URI): URI | undefined {
  if (target.equals(base)) return URI.createURI(target.lastSegment ?? '');
  const uri = target.deresolve(base, { preserveRootParents: true, anyRelPath: true, shorterRelPath: false });
  return uri.isRelative && !uri.hasAbsolutePath ? uri : undefined;
}

/** What a document part must become when files move, the document itself perhaps among them. Its style stays. */
export function respellDocumentPart(document: LoadedDocument, part: string, move: Move): string {
  const { kind, uri, via } = document.links.locate(part);
  if (part === '' || via === 'namespace' || kind === 'malformed' || isBuiltin(uri)) return part;
  if (move(uri).equals(uri) && move(document.uri).equals(document.uri)) return part;
  return new DocumentPartSpeller(document.resourceSet, document.uri, move).spell(uri, part);
}
