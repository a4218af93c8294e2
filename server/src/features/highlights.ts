import type { EObject } from '../model/e-object.js';
import { documentOf } from '../resource/document-objects.js';
import { segmentsOf } from '../resource/fragment/syntax.js';
import { documentSpanOf, fragmentSpanOf } from '../resource/load/written-reference.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { usesIn } from '../workspace/index/metamodel-uses.js';
import { NONE, type Span } from '../xml/xml-tree.js';
import { identityOfSubject } from '../query/usages-in-instances.js';
import { referredSubjectAt } from '../query/usages.js';
import { segmentSpans, type Subject } from '../query/subject.js';

/** The nearest to the cursor are kept, which are the ones in sight. */
const MOST_HIGHLIGHTS = 2000;

export interface Highlight extends Span {
  readonly isDeclaration: boolean;
}

function declarationOf(document: LoadedDocument, { element }: EObject): Span {
  const { tree } = document;
  const attribute = [document.idAttributeOf(element), tree.attribute(element, 'name')].find((each) => each !== NONE);
  return attribute === undefined ? tree.nameSpan(element) : tree.valueSpan(attribute);
}

/** The IDs and the steps of paths that name the object. It loads no document but the object's own. */
function mentionsOf(document: LoadedDocument, target: EObject): Span[] {
  const home = documentOf(target);
  const steps = new Map<string, number>();
  return document.references.flatMap((reference) => {
    const part = document.documentPartOf(reference);
    const span = fragmentSpanOf(reference);
    if (!span || !home || !(part === '' ? document : document.links.locate(part)).uri.equals(home.uri)) return [];
    const fragment = document.tree.decode(span.start, span.end);
    const segments = segmentsOf(fragment);
    if (!segments) return home.navigator.resolve(fragment) === target ? span : [];
    const step = steps.get(fragment) ?? home.navigator.walk(segments).indexOf(target);
    steps.set(fragment, step);
    return step < 0 ? [] : (segmentSpans(document, span).at(step) ?? []);
  });
}

/** For a document part, and for a reference that leads nowhere: the others that say the same. */
function namesakesOf(document: LoadedDocument, { kind, reference }: Subject): Span[] {
  if (!reference) return [];
  const part = document.documentPartOf(reference);
  const samePart = document.references.filter((other) => document.documentPartOf(other) === part);
  if (kind === 'document') return samePart.map(documentSpanOf);
  const fragment = document.fragmentOf(reference);
  return samePart.flatMap((other) => (document.fragmentOf(other) === fragment && fragmentSpanOf(other)) || []);
}

export function findHighlights(document: LoadedDocument, offset: number): Highlight[] {
  const subject = referredSubjectAt(document, offset);
  if (!subject) return [];
  const { target } = subject;
  const identity = identityOfSubject(document, subject);
  const uses = [
    ...(target ? mentionsOf(document, target) : namesakesOf(document, subject)),
    ...(identity === undefined ? [] : usesIn(document, identity)),
  ];
  const declarations = target?.source === document.objects ? [declarationOf(document, target)] : [];
  return [
    ...declarations.map(({ start, end }) => ({ start, end, isDeclaration: true })),
    ...uses.map(({ start, end }) => ({ start, end, isDeclaration: false })),
  ]
    .sort((a, b) => Math.abs(a.start - offset) - Math.abs(b.start - offset))
    .slice(0, MOST_HIGHLIGHTS)
    .sort((a, b) => a.start - b.start);
}
