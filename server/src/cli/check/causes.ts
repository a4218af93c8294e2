// Which problems one remedy would mend, so that a report for people can say each once.
import { supplierOf } from '../../dialects/dialects.js';
import type { Diagnostic } from '../../resource/diagnostic.js';
import { segmentsOf, withoutLabel } from '../../resource/fragment/syntax.js';
import { dialectExcuse } from '../../resource/link/dialect-excuse.js';
import { causeOf as causeOfLocation, unmappedPrefix } from '../../resource/link/location-problems.js';
import type { WrittenReference } from '../../resource/load/written-reference.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { Cause } from './report.js';

/** Equal messages of these codes speak of one class or feature of a metamodel. */
const SAME_BY_MESSAGE = new Set(['unknown-class', 'unknown-feature', 'illegal-value', 'wrong-type', 'missing-feature']);

/** A tool's installation supplies all its packages and libraries at once. */
function absent(uri: string): Cause {
  const tool = supplierOf(uri)?.name;
  return tool === undefined ? { key: uri } : { key: tool, supply: { tool, uri } };
}

/** Paths that break at the same step have lost the same object. */
function lostObject(document: LoadedDocument, reference: WrittenReference): Cause {
  const excuse = dialectExcuse(document, reference, 'object');
  if (typeof excuse === 'string') return { key: excuse };
  const home = document.links.targetDocumentOf(reference);
  const fragment = withoutLabel(document.fragmentOf(reference) ?? '');
  const segments = segmentsOf(fragment);
  const lost = segments && home ? segments.slice(0, home.navigator.walk(segments).length + 1).join('/') : fragment;
  const isSearched =
    home === document &&
    document.links.search?.placeOf(reference) !== undefined &&
    document.writtenPartOf(reference) !== '';
  return { key: `${isSearched ? document.uri.trimSegments(1).toString() : home?.displayName}#${lost}` };
}

export function causeOf(document: LoadedDocument, { code, span, message }: Diagnostic): Cause | undefined {
  if (SAME_BY_MESSAGE.has(code)) return { key: message };
  if (code === 'duplicate-id') return { key: `${document.displayName} ${message}` };
  if (code === 'unknown-package') {
    const namespace = document.tree.decode(span.start, span.end);
    return absent(document.binding.types.packages.has(namespace) ? namespace : '');
  }
  const reference = document.referenceAt(span.start);
  if (!reference) return undefined;
  if (code === 'unresolved-fragment') return lostObject(document, reference);
  if (code !== 'unmapped-uri' && code !== 'missing-document') return undefined;
  const location = document.links.locate(document.documentPartOf(reference));
  return location.kind === 'unmapped' ? absent(unmappedPrefix(location.uri)) : { key: causeOfLocation(location) };
}
