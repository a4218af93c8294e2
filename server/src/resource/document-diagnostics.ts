import { compareText } from '../base/order.js';
import { counted } from '../base/wording.js';
import type { Span } from '../xml/xml-tree.js';
import { LOAD_CODES, MOST_PROBLEMS, type Diagnostic, type RelatedPlace, type Severity } from './diagnostic.js';
import { linkProblems } from './link/link-problems.js';
import { documentProblems } from './load/document-problems.js';
import type { LoadedDocument } from './loaded-document.js';

export function relatedPlace(document: LoadedDocument, span: Span, message: string): RelatedPlace {
  return { uri: document.uri, range: document.tree.lines.rangeOf(span), message };
}

export function diagnosticAt(
  document: LoadedDocument,
  { start, end }: Span,
  code: string,
  severity: Severity,
  message: string,
  related: readonly RelatedPlace[] = [],
): Diagnostic {
  const span = { start, end };
  const range = document.tree.lines.rangeOf(span);
  return related.length > 0
    ? { code, severity, message, range, span, relatedInformation: related }
    : { code, severity, message, range, span };
}

export function byPlace(a: Diagnostic, b: Diagnostic): number {
  return a.span.start - b.span.start || compareText(a.code, b.code);
}

/** In the order of the text. If there are too many, the last one says so. */
export function firstByPlace(diagnostics: Diagnostic[]): Diagnostic[] {
  const next = diagnostics.sort(byPlace).at(MOST_PROBLEMS);
  if (!next) return diagnostics;
  const message = `This document has more than ${counted(MOST_PROBLEMS, 'problem')}. Mend these to see the rest.`;
  const { range, span } = next;
  return [...diagnostics.slice(0, MOST_PROBLEMS), { code: 'limit-exceeded', severity: 'error', message, range, span }];
}

/** What loading the document and following each of its references brings to light. */
export function loadDiagnostics(document: LoadedDocument): Diagnostic[] {
  const diagnostics = [...documentProblems(document), ...linkProblems(document)].map(
    ({ code, severity = LOAD_CODES[code], message, related = [], start, end }) => {
      const places = related.map((place) => relatedPlace(document, place, place.message));
      return diagnosticAt(document, { start, end }, code, severity, message, places);
    },
  );
  return firstByPlace(diagnostics);
}
