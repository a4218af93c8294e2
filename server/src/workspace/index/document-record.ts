import type { AttributeTally } from '../../resource/load/attribute-tally.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { URI } from '../../uri/uri.js';
import { SoughtPlaces } from '../places.js';
import { classSourcesOf, contendersOf } from './class-sources.js';
import { collectLinks, placeLinks, type Links } from './links.js';
import { collectUses } from './metamodel-uses.js';
import { collectSymbols, type SymbolTable } from './symbols.js';
import { UseTable } from './use-table.js';
import { Vocabulary } from './vocabulary.js';

/**
 * What the index keeps of a document. It holds nothing of the text or the tree, and nothing that was read from the
 * targets of its references, so it stays true when those are edited.
 */
export interface DocumentRecord extends Links {
  readonly uri: URI;
  /** Whether its text cannot be read as it stands, so that it may hold references which were not seen. */
  readonly isDamaged: boolean;
  /** Whether it has an `xmi:Extension`, whose hrefs are not among its links. */
  readonly hasExtensions: boolean;
  /** Whether the choice between metamodels of one namespace depends on how well each fits its text. */
  readonly hasRivalMetamodels: boolean;
  /** Whether its tool makes IDs of the values of features. */
  readonly hasComputedIds: boolean;
  readonly vocabulary: Vocabulary;
  readonly symbols: () => SymbolTable;
  readonly uses: () => UseTable;
  readonly tallies: readonly AttributeTally[];
  /** The record is out of date once one of these documents changes, */
  readonly classSources: readonly string[];
  /** or one of these comes or goes. */
  readonly sought: SoughtPlaces;
}

/** Gives a part of a record that says where things stand in the text. It may read the document now, or on first use. */
export type PlaceReader = <T>(read: (document: LoadedDocument) => T) => () => T;

/** `uri` is the document's own, but shares no memory with any text. */
export function recordDocument(document: LoadedDocument, uri: URI, places: PlaceReader): DocumentRecord {
  const links = collectLinks(document, uri, places(placeLinks));
  const classSources = classSourcesOf(document);
  return {
    ...links,
    uri,
    isDamaged: document.damage.length > 0,
    hasExtensions: document.tree.names.some((name) => name.endsWith(':Extension')),
    hasRivalMetamodels: contendersOf(document).length > 0,
    hasComputedIds: Boolean(document.dialect?.computedIds),
    vocabulary: new Vocabulary(document),
    symbols: places(collectSymbols),
    uses: places(packUses),
    tallies: document.tallies,
    classSources,
    sought: new SoughtPlaces(document, classSources),
  };
}

function packUses(document: LoadedDocument): UseTable {
  return UseTable.pack(collectUses(document), document.tree.lines);
}
