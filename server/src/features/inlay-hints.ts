import type { EObject } from '../model/e-object.js';
import { parseStep, segmentsOf } from '../resource/fragment/syntax.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import type { Span } from '../xml/xml-tree.js';
import { theirSideOf } from '../query/conflict-sides.js';
import { Labels, oneLine } from '../query/labels.js';

export interface InlayHint {
  readonly offset: number;
  readonly label: string;
}

/** Some editors ask for a whole document at once. */
const MOST_HINTS = 50_000;
const LONGEST_HINT = 60;

/** Names the target after each reference in the span that does not name it already. */
export function findInlayHints(document: LoadedDocument, span: Span, most = MOST_HINTS): InlayHint[] {
  const labels = new Labels();
  const hints: InlayHint[] = [];
  const start = Math.min(document.referenceAt(span.start)?.start ?? span.start, span.start);
  const references = document
    .referencesIn({ start, end: span.end })
    .map((reference) => ({ side: document, reference }));
  for (const { theirs } of document.tree.conflicts) {
    const shown = { start: Math.max(start, theirs.start), end: Math.min(span.end, theirs.end) };
    if (shown.start >= shown.end) continue;
    const side = theirSideOf(document);
    for (const reference of side.referencesIn(shown)) references.push({ side, reference });
  }
  for (const { side, reference } of references.sort((a, b) => a.reference.start - b.reference.start)) {
    const target = reference.end <= span.end ? side.links.resolve(reference) : undefined;
    if (!target || speaksForItself(side.fragmentOf(reference) ?? '', target, labels)) continue;
    if (hints.length === most) return [...hints, { offset: reference.end, label: '… no more hints from here on' }];
    const label = labels.seenFrom(side.objectAround(reference.owner), target);
    hints.push({ offset: reference.end, label: oneLine(label, LONGEST_HINT) });
  }
  return hints;
}

function speaksForItself(fragment: string, target: EObject, labels: Labels): boolean {
  const label = labels.of(target);
  const segments = segmentsOf(fragment);
  // UML's own models have IDs such as `Class-isAbstract`.
  if (!segments)
    return label !== undefined && (fragment === label || (label.length > 3 && fragment.endsWith(`-${label}`)));
  if (segments.length === 1) return false;
  const step = parseStep(segments[segments.length - 1]);
  if (step.kind === 'feature') return step.index === undefined && label === undefined;
  return step.kind !== 'keys' || label === undefined || JSON.stringify([...step.keys]).includes(JSON.stringify(label));
}
