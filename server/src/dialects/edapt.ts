import type { URI } from '../uri/uri.js';

/** Where Edapt records a metamodel's changes, by which it migrates the documents of earlier namespaces. */
export function migrationHistoryOf(metamodel: URI): URI {
  return metamodel.trimFileExtension().appendFileExtension('history');
}
