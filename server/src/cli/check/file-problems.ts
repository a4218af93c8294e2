// Turns diagnostics into problems, which outlive their documents.
import { nameOf } from '../../model/label.js';
import type { Diagnostic } from '../../resource/diagnostic.js';
import { readDocumentText } from '../../resource/document-text.js';
import { unmappedPrefix } from '../../resource/link/location-problems.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { Workspace } from '../../workspace/workspace.js';
import { LineIndex } from '../../xml/line-index.js';
import type { NarrowText } from '../../xml/narrow-text.js';
import type { Span } from '../../xml/xml-tree.js';
import { causeOf } from './causes.js';
import { INTERNAL_ERROR, type Anchor, type Excerpt, type FileProblem } from './report.js';

const LONGEST_PART = 200;
/** An object without a name goes by a container's, but not by a distant one's. */
const MOST_CONTAINERS = 8;

/** These are reported once for all that they affect, so the object where they show is an accident. */
const WHOLE_DOCUMENT_CODES = new Set([
  'missing-document',
  'unmapped-uri',
  'non-portable-uri',
  'unknown-package',
  'own-reader',
  'unchecked-reference',
  'unreadable',
]);

function excerptOf(text: string | NarrowText, lines: LineIndex, { span, range }: Diagnostic): Excerpt | undefined {
  if (span.end === 0) return undefined;
  const line = lines.lineSpan(range.start.line);
  const start = Math.min(span.start, line.end);
  const end = Math.min(span.end, line.end, start + LONGEST_PART);
  return {
    before: text.slice(Math.max(line.start, start - LONGEST_PART), start),
    marked: text.slice(start, end),
    after: text.slice(end, Math.min(line.end, end + LONGEST_PART)),
  };
}

/** The same whatever the line ends and the indentation. */
function anchorText(text: string | NarrowText, { start, end }: Span = { start: 0, end: text.length }): string {
  const words = text.slice(start, Math.min(end, start + 20 * LONGEST_PART)).replace(/\s+/g, ' ');
  return words.trim().slice(0, LONGEST_PART);
}

function objectLabelAt(document: LoadedDocument, offset: number): string {
  let object = document.objectAround(document.tree.elementAt(offset));
  for (
    let level = 0;
    object && level < MOST_CONTAINERS;
    level++, object = document.objects.containerOf(object.element)
  ) {
    const label = document.navigator.view.idOf(object) ?? nameOf(object);
    if (label) return anchorText(label);
  }
  return '';
}

function anchorOf(document: LoadedDocument, { code, span }: Diagnostic): Anchor {
  // The references to several documents under one prefix share a diagnostic.
  const reference = code === 'unmapped-uri' ? document.referenceAt(span.start) : undefined;
  const unmapped = reference && document.links.locate(document.documentPartOf(reference)).uri;
  if (unmapped) return { object: '', text: anchorText(unmappedPrefix(unmapped)) };
  const hasObject = !WHOLE_DOCUMENT_CODES.has(code) && span.end > 0;
  return {
    object: hasObject ? objectLabelAt(document, span.start) : '',
    text: anchorText(document.tree.narrowText, span),
  };
}

export function fileProblemOf(document: LoadedDocument, diagnostic: Diagnostic): FileProblem {
  const { range, severity, code, message, relatedInformation } = diagnostic;
  return {
    file: document.displayName,
    range,
    severity,
    code,
    message,
    relatedInformation: relatedInformation?.map((place) => ({
      file: document.resourceSet.displayName(place.uri),
      range: place.range,
      message: place.message,
    })),
    excerpt: excerptOf(document.tree.narrowText, document.tree.lines, diagnostic),
    anchor: anchorOf(document, diagnostic),
    cause: causeOf(document, diagnostic),
  };
}

export function crashProblem(file: string, error: unknown): FileProblem {
  const start = { line: 0, character: 0 };
  const advice = 'Please report it. Until then, "exclude" in emf.config.json leaves the file out.';
  return {
    file,
    range: { start, end: start },
    severity: 'error',
    code: INTERNAL_ERROR,
    message: `This document was not checked, because of a fault in the checker: ${String(error)}. ${advice}`,
    anchor: { object: '', text: '' },
  };
}

/** The warnings of the configuration, and of the jars and descriptors that it leads to. */
export function configurationProblems(workspace: Workspace): FileProblem[] {
  const { configurationDiagnostics, configurationURI, configuration, layout } = workspace;
  if (configurationDiagnostics.length === 0) return [];
  const { text } = readDocumentText(workspace.uriConverter, configurationURI);
  const lines = new LineIndex(text);
  const filesByMessage = new Map(layout.problems.map(({ message, uri }) => [message, uri]));
  return configurationDiagnostics.flatMap((diagnostic) => {
    const { range, code, message, span } = diagnostic;
    const severity = configuration.severity[code] ?? diagnostic.severity;
    if (severity === 'off') return [];
    const file = workspace.displayName(filesByMessage.get(message) ?? configurationURI);
    const anchor = { object: '', text: anchorText(text, span) };
    return { file, range, severity, code, message, excerpt: excerptOf(text, lines, diagnostic), anchor };
  });
}
