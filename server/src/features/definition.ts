import type { EObject } from '../model/e-object.js';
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
function documentPlace(document: LoadedDocument, subject: Subject): Place | undefined {
  const { location } = subject;
  return location?.kind === 'found' ? (placeOf(rootNamedBy(document, subject)) ?? topOf(location.uri)) : undefined;
}

/** The first root of the model that a document part leads to. */
export function rootNamedBy({ resourceSet }: LoadedDocument, { location }: Subject): EObject | undefined {
  const isModel = location?.kind === 'found' && resourceSet.isModelDocument(location.uri);
  return isModel ? resourceSet.documentAt(location.uri)?.roots.at(0) : undefined;
}
