// The references that lead out of a document. Those that stay inside need no record: whoever asks about an object
// has its document loaded.
import { memoize } from '../../base/groups.js';
import { writtenName } from '../../dialects/dialects.js';
import { ECORE_NS, GEN_MODEL_NS, type EStructuralFeature } from '../../model/metamodel.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { URI } from '../../uri/uri.js';
import { AMPERSAND, SLASH } from '../../xml/char-codes.js';
import type { Range } from '../../xml/line-index.js';
import { NONE } from '../../xml/xml-tree.js';
import { shared, StringList, StringNumbers } from './compact.js';

/** A reference in a document that need not be loaded. */
export interface IndexedReference {
  readonly uri: URI;
  /** Covers the document part and the fragment. */
  readonly range: Range;
  /** Its index in the document's `references`. */
  readonly ordinal: number;
}

/** The fragment's number, the ordinal, and the range. */
const ROW_LENGTH = 6;
const FEATURE_STEP = /\/@([^/[]+?)(?:\.\d+)?(?=[/[?]|$)/g;

function isStructural({ containment, eContainingClass }: EStructuralFeature): boolean {
  return containment || [ECORE_NS, GEN_MODEL_NS].includes(eContainingClass.ePackage.nsURI);
}

class LinkBuilder {
  isFound = false;
  readonly paths = new Set<string>();
  readonly features = new Set<EStructuralFeature>();
  readonly namespaces = new Set<string>();
}

/** By the target of each link, its references one by one. */
type LinkPlaces = ReadonlyMap<string, { readonly fragments: StringList; readonly rows: Int32Array }>;

const NO_STRINGS = new StringList([]);

/** All references from one document into one other. */
export class Link {
  readonly source: URI;
  /** The normalized URI where the other document is, or would be. */
  readonly target: string;
  readonly isFound: boolean;
  /** The distinct fragments that are paths. */
  readonly paths: StringList;
  /** Those by which the other document is named. */
  readonly namespaces: readonly string[];
  /** The names by which a path could step along these references. */
  readonly featureNames: readonly string[];
  /** Whether checking the source reads on beyond the target, as it does along containment and within metamodels. */
  readonly isStructural: boolean;
  readonly #places: () => LinkPlaces;

  constructor(source: URI, target: string, builder: LinkBuilder, places: () => LinkPlaces) {
    const { isFound, paths, features, namespaces } = builder;
    this.source = source;
    this.target = shared(target);
    this.isFound = isFound;
    this.paths = paths.size > 0 ? new StringList([...paths]) : NO_STRINGS;
    this.namespaces = [...namespaces].map(shared);
    this.featureNames = [...new Set([...features].flatMap((each) => [each.name, writtenName(each)]))].map(shared);
    this.isStructural = [...features].some(isStructural);
    this.#places = places;
  }

  /** Whether one of its paths steps along a feature. */
  get hasFeatureSteps(): boolean {
    return this.paths.joined.includes('/@');
  }

  /** Distinct. The empty one stands for the document as a whole. */
  get fragments(): StringList {
    return this.#places().get(this.target)?.fragments ?? NO_STRINGS;
  }

  /** The references whose fragment, given by its number, passes the test. */
  references(matches: (fragment: number) => boolean): IndexedReference[] {
    const rows = this.#places().get(this.target)?.rows ?? [];
    const found: IndexedReference[] = [];
    for (let row = 0; row < rows.length; row += ROW_LENGTH) {
      if (!matches(rows[row])) continue;
      const start = { line: rows[row + 2], character: rows[row + 3] };
      const end = { line: rows[row + 4], character: rows[row + 5] };
      found.push({ uri: this.source, ordinal: rows[row + 1], range: { start, end } });
    }
    return found;
  }
}

export interface Links {
  readonly links: readonly Link[];
  /** The features that the document's paths step along, also those that start in itself. */
  readonly steppedFeatures: readonly string[];
  /** Whether it has a path that belongs to none of its links. */
  readonly hasOwnPaths: boolean;
}

export function collectLinks(document: LoadedDocument, source: URI, places: () => LinkPlaces): Links {
  const { referenceList } = document;
  const builders = new Map<string, LinkBuilder>();
  const builderOf = memoize((documentPart: string) => {
    const target = targetOf(document, documentPart);
    if (target === undefined) return undefined;
    const { kind, via } = document.links.locate(documentPart);
    const builder = builders.get(target) ?? new LinkBuilder();
    builders.set(target, builder);
    builder.isFound ||= kind === 'found';
    if (via === 'namespace') builder.namespaces.add(documentPart);
    return builder;
  });
  const ownPaths = new Set<string>();
  for (let ordinal = 0; ordinal < referenceList.count; ordinal++) {
    const documentPart = documentPartAt(document, ordinal);
    const builder = documentPart === '' ? undefined : builderOf(documentPart);
    const path = pathAt(document, ordinal);
    if (path !== undefined) (builder?.paths ?? ownPaths).add(path);
    const feature = builder && referenceList.features[referenceList.featureNumber(ordinal)];
    if (feature) builder.features.add(feature);
  }
  const stepped = new Set<string>();
  for (const paths of [ownPaths, ...[...builders.values()].map((builder) => builder.paths)])
    for (const path of paths) for (const [, name] of path.matchAll(FEATURE_STEP)) stepped.add(name);
  return {
    links: [...builders].map(([target, builder]) => new Link(source, target, builder, places)),
    steppedFeatures: [...stepped].map(shared),
    hasOwnPaths: ownPaths.size > 0,
  };
}

export function placeLinks(document: LoadedDocument): LinkPlaces {
  const { referenceList, tree } = document;
  const placesOf = new Map<string, { fragments: StringNumbers; rows: number[] }>();
  for (let ordinal = 0; ordinal < referenceList.count; ordinal++) {
    const documentPart = documentPartAt(document, ordinal);
    const target = documentPart === '' ? undefined : targetOf(document, documentPart);
    if (target === undefined) continue;
    let places = placesOf.get(target);
    if (!places) placesOf.set(target, (places = { fragments: new StringNumbers(), rows: [] }));
    const reference = referenceList.at(ordinal);
    const { start, end } = tree.lines.rangeOf(reference);
    const fragment = places.fragments.numberOf(document.fragmentOf(reference) ?? '');
    places.rows.push(fragment, ordinal, start.line, start.character, end.line, end.character);
  }
  return new Map(
    [...placesOf].map(([target, { fragments, rows }]) => [
      shared(target),
      { fragments: fragments.toList(), rows: Int32Array.from(rows) },
    ]),
  );
}

/** Undefined unless the document part leads to another document. */
function targetOf(document: LoadedDocument, documentPart: string): string | undefined {
  const { kind, uri } = document.links.locate(documentPart);
  return kind === 'malformed' || uri.equals(document.uri) ? undefined : uri.toString();
}

/** `documentPartOf`, without making an object of each reference. */
function documentPartAt(document: LoadedDocument, ordinal: number): string {
  const { referenceList, links, tree } = document;
  const hash = referenceList.hash(ordinal);
  if (hash !== NONE && !links.search) return tree.decodeRecurring(referenceList.start(ordinal), hash);
  const isBare = referenceList.fragmentStart(ordinal) !== NONE && !links.search;
  return isBare ? '' : document.documentPartOf(referenceList.at(ordinal));
}

/** The fragment of a reference, if it is a path. */
export function pathAt({ referenceList, tree }: LoadedDocument, ordinal: number): string | undefined {
  const start = referenceList.fragmentStart(ordinal);
  const first = start === NONE ? undefined : tree.narrowSource.bytes[start];
  if (first !== SLASH && first !== AMPERSAND) return undefined;
  const fragment = tree.decodeRecurring(start, referenceList.end(ordinal));
  return fragment.startsWith('/') ? fragment : undefined;
}
