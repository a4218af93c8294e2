// The references that lead out of a document. Those that stay inside need no record: whoever asks about an object
// has its document loaded.
import { writtenName } from '../../dialects/dialects.js';
import { ECORE_NS, GEN_MODEL_NS, type EStructuralFeature } from '../../model/metamodel.js';
import { fragmentSpanOf } from '../../resource/load/written-reference.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { URI } from '../../uri/uri.js';
import { SLASH } from '../../xml/char-codes.js';
import type { Range } from '../../xml/line-index.js';
import { shared, StringNumbers, type StringList } from './compact.js';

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
const REFERENCES_PER_STEP = 2000;
const FEATURE_STEP = /\/@([^/[]+?)(?:\.\d+)?(?=[/[?]|$)/g;

function isStructural({ containment, eContainingClass }: EStructuralFeature): boolean {
  return containment || [ECORE_NS, GEN_MODEL_NS].includes(eContainingClass.ePackage.nsURI);
}

class LinkBuilder {
  isFound = false;
  readonly fragments = new StringNumbers();
  readonly features = new Set<EStructuralFeature>();
  readonly namespaces = new Set<string>();
  readonly rows: number[] = [];
}

/** All references from one document into one other. */
export class Link {
  readonly source: URI;
  /** The normalized URI where the other document is, or would be. */
  readonly target: string;
  readonly isFound: boolean;
  /** Distinct. The empty one stands for the document as a whole. */
  readonly fragments: StringList;
  /** Those by which the other document is named. */
  readonly namespaces: readonly string[];
  /** The names by which a path could step along these references. */
  readonly featureNames: readonly string[];
  /** Whether checking the source reads on beyond the target, as it does along containment and within metamodels. */
  readonly isStructural: boolean;
  readonly #rows: Int32Array;

  constructor(source: URI, target: string, { isFound, fragments, features, namespaces, rows }: LinkBuilder) {
    this.source = source;
    this.target = shared(target);
    this.isFound = isFound;
    this.fragments = fragments.toList();
    this.namespaces = [...namespaces].map(shared);
    this.featureNames = [...new Set([...features].flatMap((each) => [each.name, writtenName(each)]))].map(shared);
    this.isStructural = [...features].some(isStructural);
    this.#rows = Int32Array.from(rows);
  }

  /** The references whose fragment, given by its number, passes the test. */
  references(matches: (fragment: number) => boolean): IndexedReference[] {
    const rows = this.#rows;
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
}

export function* collectLinks(document: LoadedDocument, source: URI): Generator<void, Links> {
  const { tree, references } = document;
  const builders = new Map<string, LinkBuilder>();
  const paths = new Set<string>();
  for (let ordinal = 0; ordinal < references.length; ordinal++) {
    if (ordinal % REFERENCES_PER_STEP === 0) yield;
    const reference = references[ordinal];
    const span = fragmentSpanOf(reference);
    if (span && tree.narrowSource.bytes[span.start] === SLASH) paths.add(tree.decodeRecurring(span.start, span.end));
    const documentPart = document.documentPartOf(reference);
    if (documentPart === '') continue;
    const { kind, uri, via } = document.links.locate(documentPart);
    const target = uri.toString();
    if (kind === 'malformed' || target === source.toString()) continue;
    let builder = builders.get(target);
    if (!builder) builders.set(target, (builder = new LinkBuilder()));
    builder.isFound ||= kind === 'found';
    if (via === 'namespace') builder.namespaces.add(documentPart);
    if (reference.feature) builder.features.add(reference.feature);
    const { start, end } = tree.lines.rangeOf(reference);
    const fragment = builder.fragments.numberOf(document.fragmentOf(reference) ?? '');
    builder.rows.push(fragment, ordinal, start.line, start.character, end.line, end.character);
  }
  const stepped = new Set<string>();
  for (const path of paths) for (const [, name] of path.matchAll(FEATURE_STEP)) stepped.add(name);
  return {
    links: [...builders].map(([target, builder]) => new Link(source, target, builder)),
    steppedFeatures: [...stepped].map(shared),
  };
}
