import { memoize } from '../../base/groups.js';
import type { IdSearch, Surroundings } from '../../dialects/dialect.js';
import { URI } from '../../uri/uri.js';
import type { WrittenReference } from '../load/written-reference.js';
import type { LoadedDocument } from '../loaded-document.js';

function escapePath(path: string): string {
  return path.replace(/[^/]+/g, (name) => URI.encodeSegment(name, false).replaceAll(':', '%3A'));
}

/** Finds the file that holds the target of a reference which names only an ID. */
export class TargetSearch {
  /** A file that comes or goes below one of these may change an answer, */
  readonly folders = new Set<string>();
  /** and so may an edit of one of these. */
  readonly documents = new Set<string>();
  readonly #document: LoadedDocument;
  readonly #rule: IdSearch;
  /** By written document part, the relative URIs of the files to look into. */
  readonly #candidates: (written: string) => string[];
  readonly #found = new Set<string>();
  /** The folder that the rule searches, if it is one, and whether also those below it. */
  #scope: { folder: URI; isDeep: boolean } | undefined;

  constructor(document: LoadedDocument, rule: IdSearch) {
    this.#document = document;
    this.#rule = rule;
    const around = this.#surroundings();
    const hasFolder = document.uri.isHierarchical && !document.uri.isRelative;
    this.#candidates = memoize((written) => (hasFolder ? rule.files(written, around).map(escapePath) : []));
  }

  get place(): string {
    return this.#rule.place;
  }

  /** Where the target was looked for, if that was more than one place. */
  placeOf(reference: WrittenReference): string | undefined {
    const written = this.#document.writtenPartOf(reference);
    const isWide = this.covers(reference) && (written !== '' || this.#candidates(written).length > 0);
    return isWide ? this.#rule.place : undefined;
  }

  covers(reference: WrittenReference): boolean {
    return this.#rule.covers(this.#document.writtenPartOf(reference), reference.feature);
  }

  /** Empty if the target is in the document itself, or nowhere. Undefined for a reference of another kind. */
  documentPartOf(reference: WrittenReference): string | undefined {
    const document = this.#document;
    const id = document.fragmentOf(reference);
    if (id === undefined || !this.covers(reference)) return undefined;
    if (document.navigator.resolve(id)) return '';
    const part = this.#find(document.writtenPartOf(reference), id);
    this.#found.add(part);
    return part;
  }

  #find(written: string, id: string): string {
    const document = this.#document;
    const candidates = this.#candidates(written);
    let damaged = '';
    for (const part of candidates) {
      const { kind, uri } = document.links.locate(part);
      if (kind !== 'found' || uri.equals(document.uri)) continue;
      if (candidates.length === 1 && written !== '') return part;
      this.documents.add(uri.toString());
      const home = document.edits.pinned?.get(part) ?? document.resourceSet.documentAt(uri);
      if (home?.navigator.resolve(id)) return part;
      // The target may be in what cannot be read.
      if (home?.isDamaged) damaged ||= part;
    }
    return damaged;
  }

  /** Whether it has found a target in that file, and would not after a move. */
  wouldLose(part: string, move: (uri: URI) => URI): boolean {
    if (!this.#scope || !this.#found.has(part)) return false;
    const target = this.#document.links.locate(part).uri;
    const [from, to] = [move(this.#document.uri), move(target)];
    const top = move(this.#scope.folder).toString();
    if (this.#scope.isDeep) return [from, to].some((uri) => !uri.toString().startsWith(top));
    return !from.trimSegments(1).equals(to.trimSegments(1)) || to.fileExtension !== target.fileExtension;
  }

  #surroundings(): Surroundings {
    const { tree, uri, resourceSet } = this.#document;
    const { uriConverter } = resourceSet;
    const at = (path: string): URI => URI.createURI(escapePath(path) || './').resolve(uri);
    return {
      tree,
      exists: memoize((path) => uriConverter.exists(at(path))),
      list: (folder) => {
        this.#scope = { folder: at(folder), isDeep: false };
        this.folders.add(at(folder).toString());
        return uriConverter.list(at(folder));
      },
      findBelow: (folder, keyOf, key) => {
        this.#scope = { folder: at(folder), isDeep: true };
        const found = resourceSet.folders.find(at(folder), keyOf, key);
        if (found.length === 0) this.folders.add(at(folder).toString());
        return found.map((path) => folder + path);
      },
    };
  }
}
