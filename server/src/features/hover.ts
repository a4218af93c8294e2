import type { EObject } from '../model/e-object.js';
import { documentOf } from '../resource/document-objects.js';
import { explainFragment } from '../resource/fragment/explain.js';
import { locationProblem } from '../resource/link/location-problems.js';
import { mappingSteps } from '../resource/link/mapping-steps.js';
import type { WrittenReference } from '../resource/load/written-reference.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import type { Span } from '../xml/xml-tree.js';
import { sideAt } from '../query/conflict-sides.js';
import { Labels } from '../query/labels.js';
import { rootNamedBy } from './definition.js';
import { longValueAt, type LongValue } from './long-values.js';
import type { Block } from './markdown.js';
import { summarize } from './object-summary.js';
import { subjectAt, type Subject } from '../query/subject.js';

const NOT_RESOLVED = { strong: 'Not resolved.' };
const GUESSED: Block = { paragraph: [{ strong: 'Not checked.' }, ' It probably leads to:'] };
const LONGEST_VALUE = 50_000;

export interface Hover {
  readonly span: Span;
  readonly blocks: readonly Block[];
}

/** The editor shows the diagnostics at the cursor beside it, so what `isReported` there is not explained again. */
export function findHover(asked: LoadedDocument, offset: number, isReported = (): boolean => false): Hover | undefined {
  const document = sideAt(asked, offset);
  const subject = subjectAt(document, offset);
  const value = subject?.reference ? undefined : longValueAt(document, offset);
  if (value?.isMultiLine) return { span: value.span, blocks: showValue(value) };
  const blocks = subject ? describe(document, subject, isReported) : [];
  return subject && blocks.length > 0 ? { span: subject.span, blocks } : undefined;
}

function showValue({ name, text }: LongValue): Block[] {
  const cut =
    text.length > LONGEST_VALUE ? [{ paragraph: [`and ${text.length - LONGEST_VALUE} more characters`] }] : [];
  return [{ paragraph: [{ strong: name }] }, { codeBlock: text.slice(0, LONGEST_VALUE).toWellFormed() }, ...cut];
}

function describe(document: LoadedDocument, subject: Subject, isReported: () => boolean): Block[] {
  const { kind, reference, location, guess } = subject;
  if (guess) return [GUESSED, ...summarize(guess, new Labels()), ...homeOf(document, guess)];
  const target = kind === 'document' ? rootNamedBy(document, subject) : subject.target;
  const summary = target ? [...summarize(target, new Labels()), ...homeOf(document, target)] : [];
  if (!reference && !target && location?.kind === 'found')
    return [{ paragraph: [{ code: document.resourceSet.displayName(location.uri) }] }];
  if (!reference) return target ? summary : withoutMetamodel(document, subject);
  const isBroken = !target && (kind !== 'document' || location?.kind !== 'found');
  const why = (): Block[] => (isReported() ? [{ paragraph: [NOT_RESOLVED] }] : whyUnresolved(document, reference));
  return [...(isBroken ? why() : summary), ...mapping(document, reference, !target)];
}

function homeOf(asking: LoadedDocument, object: EObject): Block[] {
  const document = documentOf(object);
  if (!document) return [];
  const line = document.tree.lines.positionAt(document.tree.start[object.element]).line + 1;
  return [{ paragraph: document === asking ? [`Line ${line}`] : [{ code: document.displayName }, `, line ${line}`] }];
}

function whyUnresolved(document: LoadedDocument, reference: WrittenReference): Block[] {
  const target = document.links.targetDocumentOf(reference);
  const written = document.documentPartOf(reference);
  const place = written === '' ? document.links.search?.placeOf(reference) : undefined;
  const reason = target
    ? explainFragment(target.navigator, document.fragmentOf(reference) ?? '', place ?? target.displayName)
    : locationProblem(document.resourceSet, written, document.links.locate(written)).message;
  return [{ paragraph: [NOT_RESOLVED, ` ${reason}`] }];
}

/** Each step from the written URI to the file. A plain relative path needs none, once the file has been named. */
function mapping(document: LoadedDocument, reference: WrittenReference, evenIfPlain: boolean): Block[] {
  const written = document.documentPartOf(reference);
  if (written === '' || document.links.search?.covers(reference)) return [];
  const { resourceSet, uri } = document;
  const location = document.links.locate(written);
  const isPlain = !written.includes('/') && location.via !== 'namespace' && location.uri.lastSegment === written;
  const steps = mappingSteps(resourceSet, written, uri, location);
  if (steps.every((step) => step.uri.toString() === written) || (isPlain && !evenIfPlain && steps.length <= 2))
    return [];
  return [
    { paragraph: [{ code: written }, ' leads to'] },
    { list: steps.map((step) => [{ code: resourceSet.displayName(step.uri) }, ` (${step.reason})`]) },
  ];
}

/** All that is known of a class or namespace whose metamodel is out of sight. */
function withoutMetamodel(document: LoadedDocument, { kind, span }: Subject): Block[] {
  if (kind !== 'type') return [];
  const { scope } = document.shapeOf(document.tree.elementAt(span.start));
  const { namespace, localName } = scope.qualify(document.tree.decode(span.start, span.end));
  if (!namespace || document.binding.types.optionalPackageFor(namespace)) return [];
  return [
    { codeBlock: `class ${localName}` },
    { paragraph: ['No metamodel in this workspace or its bundles declares ', { code: namespace }, '.'] },
  ];
}
