import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { URI } from '../../uri/uri.js';
import { SoughtPlaces } from '../places.js';
import { classSourcesOf } from './class-sources.js';
import { collectLinks, type Links } from './links.js';
import { UseCollector } from './metamodel-uses.js';
import { collectSymbols, type SymbolTable } from './symbols.js';
import { UseTable } from './use-table.js';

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
  readonly symbols: SymbolTable;
  readonly uses: UseTable;
  /** The record is out of date once one of these documents changes, */
  readonly classSources: readonly string[];
  /** or one of these comes or goes. */
  readonly sought: SoughtPlaces;
}

/** Yields wherever the work may pause. `uri` is the document's own, but shares no memory with any text. */
export function* recordDocument(document: LoadedDocument, uri: URI): Generator<void, DocumentRecord> {
  const links = yield* collectLinks(document, uri);
  const symbols = yield* collectSymbols(document);
  const uses = yield* UseTable.pack(yield* new UseCollector(document).collect(), document.tree.lines);
  yield;
  const classSources = classSourcesOf(document);
  return {
    ...links,
    uri,
    isDamaged: document.damage.length > 0,
    hasExtensions: document.tree.names.some((name) => name.endsWith(':Extension')),
    symbols,
    uses,
    classSources,
    sought: new SoughtPlaces(document, classSources),
  };
}
