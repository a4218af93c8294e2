import type { LoadedDocument } from '../resource/loaded-document.js';
import { looseMentionAt } from '../resource/link/loose-mention.js';
import type { Span } from '../xml/xml-tree.js';
import { placeOf, topOf, type Place } from '../query/place.js';
import { subjectAt, type Subject } from '../query/subject.js';

export interface Definition {
  /** The text that leads there. */
  readonly origin: Span;
  readonly place: Place;
}

export function findDefinition(document: LoadedDocument, offset: number): Definition | undefined {
  const subject = subjectAt(document, offset);
  const named = subject ?? looseMentionAt(document, offset);
  const place =
    subject?.kind === 'document' ? documentPlace(document, subject) : placeOf(named?.target ?? subject?.guess);
  return named && place && { origin: named.span, place };
}

/** A document's first root; the top of a file that is no model. */
function documentPlace({ resourceSet }: LoadedDocument, { location }: Subject): Place | undefined {
  if (location?.kind !== 'found') return undefined;
  const isModel = resourceSet.isModelDocument(location.uri);
  return (isModel && placeOf(resourceSet.documentAt(location.uri)?.roots.at(0))) || topOf(location.uri);
}
