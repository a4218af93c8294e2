import { documentSpanOf, fragmentSpanOf } from '../resource/load/written-reference.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { DOCUMENT, NONE, type Span } from '../xml/xml-tree.js';
import { DEEPEST_NESTING } from './shallowest.js';
import { segmentSpans } from '../query/subject.js';

/** Ever larger pieces of text around an offset, up to the whole document. Each holds the one before. */
export function findSelections(document: LoadedDocument, offset: number): Span[] {
  const selections: Span[] = [];
  for (const span of piecesAround(document, offset)) {
    const inner = selections.at(-1) ?? { start: offset, end: offset };
    const grows = span.end - span.start > inner.end - inner.start;
    if (grows && span.start <= inner.start && inner.end <= span.end) selections.push(span);
    if (selections.length === DEEPEST_NESTING) break;
  }
  const { length } = document.tree.text;
  const last = selections.at(-1);
  return last?.start === 0 && last.end === length ? selections : [...selections, { start: 0, end: length }];
}

function* piecesAround(document: LoadedDocument, offset: number): Generator<Span> {
  const { tree } = document;
  const reference = document.referenceAt(offset);
  if (reference) {
    const fragment = fragmentSpanOf(reference);
    if (fragment) yield* segmentSpans(document, fragment).map(({ start, end }) => ({ start: start + 1, end }));
    yield fragment && offset >= fragment.start ? fragment : documentSpanOf(reference);
    yield { start: reference.start, end: reference.end };
    yield { start: (reference.qualifier ?? reference).start, end: reference.end };
  }
  let element = tree.elementAt(offset);
  const attribute = tree.attributeAt(element, offset);
  if (attribute !== NONE) {
    const value = tree.valueSpan(attribute);
    const quote = tree.source[value.start - 1];
    const isQuoted = (quote === '"' || quote === "'") && tree.source[value.end] === quote;
    yield tree.attributeNameSpan(attribute);
    yield value;
    yield { start: tree.attributeStart[attribute], end: value.end + Number(isQuoted) };
  }
  yield tree.nameSpan(element);
  yield { start: tree.start[element], end: tree.startTagEnd[element] };
  for (; element !== DOCUMENT; element = tree.parent[element]) {
    yield tree.textSpan(element);
    yield { start: tree.start[element], end: tree.end[element] };
  }
}
