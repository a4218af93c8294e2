import { documentSpanOf } from '../resource/load/written-reference.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import type { URI } from '../uri/uri.js';
import type { Span } from '../xml/xml-tree.js';

export interface DocumentLink {
  readonly span: Span;
  /** Normalized. */
  readonly target: URI;
}

/** The document part of each reference that leads to a document. Its fragment is left to go-to-definition. */
export function findDocumentLinks(document: LoadedDocument): DocumentLink[] {
  return document.references.flatMap((reference) => {
    const part = document.writtenPartOf(reference) && document.documentPartOf(reference);
    const location = part === '' ? undefined : document.links.locate(part);
    return location?.kind === 'found' ? { span: documentSpanOf(reference), target: location.uri } : [];
  });
}
