// Reads a draft as a model: its references are spelt anew, and what it would break becomes a conflict.
import { memoizeWeakly } from '../../base/groups.js';
import { quote } from '../../base/wording.js';
import type { EObject } from '../../model/e-object.js';
import { documentOf } from '../../resource/document-objects.js';
import { parseStep, segmentsOf } from '../../resource/fragment/syntax.js';
import { Role } from '../../resource/load/shape.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import { respellFragment } from '../../resource/write/fragment-respelling.js';
import { applyChanges, type TextChange } from '../../resource/write/text-change.js';
import { escapeAttribute } from '../../xml/escape.js';
import { DOCUMENT, NONE } from '../../xml/xml-tree.js';
import type { Version } from '../version.js';
import { writeDraft, type CopiedReference, type Draft } from './draft.js';
import type { Fork } from './fork.js';
import type { Settlement } from './settlement.js';
import { Side } from './side.js';
import { settleSupertypeCycles } from './supertype-cycles.js';

/** Each round settles all that the draft before it has shown, so few are needed. */
const MOST_ROUNDS = 12;
/** An ID so long stands in no text by chance. */
const LONG_ID = /[\w-]{16,}/g;

/** The merged document. Undefined if no sound one comes of the settlement. */
export function completeMerge(settlement: Settlement, load: (text: string) => Version): Version | undefined {
  for (let round = 0; round < MOST_ROUNDS; round++) {
    settlement.makeTree();
    const draft = writeDraft(settlement);
    if (settleLostTargets(settlement, draft)) continue;
    const version = load(draft.text);
    if (version.document.damage.length > 0 || version.tree.elementCount !== draft.nodes.length) return undefined;
    const result = new Side('base', version, Int32Array.from(draft.nodes), settlement.fork.nodeCount);
    if (settleMentions(settlement, result, draft) || settleNewProblems(settlement, result)) continue;

    const astray = draft.references.filter((reference) => !leadsToTarget(reference, result));
    if (astray.length === 0) {
      if (settleSupertypeCycles(settlement, result)) continue;
      return version;
    }
    const changes = astray.map((reference) => respelling(settlement.fork, reference, result));
    const final = load(applyChanges(draft.text, changes));
    let growth = 0;
    const lost = astray.filter((reference, at) => {
      const { start, end, text } = changes[at];
      const found = final.elementNamedIn(start + growth, start + growth + text.length);
      growth += text.length - (end - start);
      return found !== targetIn(result, reference);
    });
    if (lost.length === 0) {
      if (final.document.damage.length > 0) return undefined;
      if (!settleSupertypeCycles(settlement, new Side('base', final, result.nodes, settlement.fork.nodeCount)))
        return final;
    }
    for (const { side, ordinal } of lost) {
      const [owner, target] = [side.nodes[side.version.references.element(ordinal)], side.targetOf(ordinal)];
      settlement.report(owner, 'target', `its reference would no longer lead to ${settlement.fork.describe(target)}`);
      for (const node of [owner, target]) settlement.take(node);
    }
  }
  return undefined;
}

/** Settles the references to what is left out. Says whether there were any. */
function settleLostTargets(settlement: Settlement, { references }: Draft): boolean {
  const { fork, favoured } = settlement;
  const lost = references.filter(
    (reference) =>
      !settlement.keeps(reference.side.targetOf(reference.ordinal)) && !wasLeftDangling(settlement, reference),
  );
  for (const { side, ordinal } of lost) {
    const [owner, target] = [side.nodes[side.version.references.element(ordinal)], side.targetOf(ordinal)];
    if (fork.base.has(target) && fork.otherThan(side).has(owner) === fork.base.has(owner))
      settlement.reportDeletion(
        target,
        `made ${fork.describe(side.nodes[side.version.references.owner(ordinal)])} refer to`,
      );
    if (favoured.has(target)) settlement.restore(target);
    else if (fork.shapeOf(owner, side).role === Role.Object) settlement.unlinked.add(owner);
    else settlement.take(owner);
  }
  return lost.length > 0;
}

/** Whether the side that deleted the target has this very reference still. The merge then adds no harm. */
function wasLeftDangling({ fork }: Settlement, { side, ordinal }: CopiedReference): boolean {
  const { references } = side.version;
  const [other, node] = [fork.otherThan(side), side.nodes[references.element(ordinal)]];
  if (!other.has(node) || other.has(side.targetOf(ordinal))) return false;
  const { tree, elements } = other;
  const end = other.hasChildren(node) ? tree.startTagEnd[elements[node]] : tree.end[elements[node]];
  const word = side.tree.text.slice(references.start(ordinal), references.end(ordinal));
  const isStillThere = tree.text
    .slice(tree.start[elements[node]], end)
    .split(/[\s"'<>]/)
    .includes(word);
  return isStillThere && !other.version.document.navigator.resolve(side.version.fragmentOf(ordinal));
}

const longIdsIn = memoizeWeakly((side: Side) => new Set(side.tree.text.match(LONG_ID)));

/** Tools also keep IDs in text, such as the links in a description. One that a side has deleted must not come back there. */
function settleMentions(settlement: Settlement, result: Side, { merged }: Draft): boolean {
  const { fork, favoured } = settlement;
  const { base, ours, theirs } = fork;
  const deleted = new Map<string | undefined, number>();
  for (let node = DOCUMENT + 1; node < base.nodes.length; node++) {
    if (!settlement.keeps(node) && ours.has(node) !== theirs.has(node)) deleted.set(base.version.idOf(node), node);
  }
  deleted.delete(undefined);
  let isFound = false;
  for (const element of deleted.size > 0 ? merged : []) {
    const { text, start, startTagEnd, end } = result.tree;
    const owner = result.nodes[element];
    const own = text.slice(start[element], (result.hasChildren(owner) ? startTagEnd : end)[element]);
    for (const id of own.match(LONG_ID) ?? []) {
      const target = deleted.get(id);
      if (target === undefined || longIdsIn(ours.has(target) ? theirs : ours).has(id)) continue;
      settlement.reportDeletion(target, `made ${fork.describe(owner)} mention`);
      if (favoured.has(target)) settlement.restore(target);
      else settlement.take(owner);
      isFound = true;
    }
  }
  return isFound;
}

/** What neither side has by itself: an ID that stands twice, or an element that would not load. */
function settleNewProblems(settlement: Settlement, result: Side): boolean {
  const problemsOf = ({ version }: Side): { message: string; starts: number[] }[] => {
    const { problems, xmiIds, attributeIds } = version.document.binding;
    return [
      ...problems.map(({ message, start }) => ({ message, starts: [start] })),
      ...[...xmiIds.duplicates, ...attributeIds.duplicates].map(({ id, span, earlier }) => ({
        message: `Two elements have the ID ${quote(id)}.`,
        starts: [span.start, earlier.start],
      })),
    ];
  };
  const { ours, theirs } = settlement.fork;
  const known = new Set([ours, theirs].flatMap(problemsOf).map(({ message }) => message));
  const problems = problemsOf(result).filter(({ message }) => !known.has(message));
  for (const { message, starts } of problems) {
    const nodes = starts.map((start) => result.nodes[result.tree.elementAt(start)]);
    settlement.report(nodes[0], 'problem', `the two sides do not fit together. ${message.replace(/\.(?: .*)?$/s, '')}`);
    for (const node of nodes) settlement.take(node);
  }
  return problems.length > 0;
}

function targetIn(result: Side, { side, ordinal }: CopiedReference): number {
  return result.elements[side.targetOf(ordinal)];
}

function leadsToTarget(reference: CopiedReference, result: Side): boolean {
  const { side, ordinal, shift } = reference;
  const { references } = side.version;
  const target = targetIn(result, reference);
  return (
    target === NONE ||
    result.version.elementNamedIn(references.fragmentStart(ordinal) + shift, references.end(ordinal) + shift) === target
  );
}

function respelling(fork: Fork, reference: CopiedReference, result: Side): TextChange {
  const { side, ordinal, shift } = reference;
  const [{ document, references }, merged] = [side.version, result.version.document];
  const counterpartOf = (object: EObject): EObject | undefined => {
    const element = documentOf(object) === document ? result.elements[side.nodes[object.element]] : NONE;
    return element === NONE || merged.shapeOf(element).role !== Role.Object ? undefined : merged.objectAt(element);
  };
  const element = targetIn(result, reference);
  const target = merged.shapeOf(element).role === Role.Object ? merged.objectAt(element) : undefined;
  const old = side.version.fragmentOf(ordinal);
  const respelt = target ? respellFragment(old, target, document.navigator, merged.navigator, counterpartOf) : old;
  // A tool that wrote an ID may not read a path.
  const isPathForId = respelt.startsWith('/') && !old.startsWith('/');
  const fragment = (isPathForId ? undefined : withKnownSteps(fork, respelt, old, merged)) ?? old;
  const start = references.fragmentStart(ordinal) + shift;
  const { tree } = result;
  const attribute = tree.attributeAt(tree.elementAt(start), start);
  const text = escapeAttribute(fragment, attribute === NONE ? undefined : tree.text[tree.valueEnd[attribute]]);
  return { start, end: references.end(ordinal) + shift, text };
}

/** Undefined if the path has a new step of which nobody knows whether it takes an index. */
function withKnownSteps(fork: Fork, fragment: string, old: string, { navigator }: LoadedDocument): string | undefined {
  const segments = segmentsOf(fragment);
  if (!segments?.some((segment) => segment.endsWith('.0'))) return fragment;
  const reached = navigator.walk(segments);
  const known = segments.map((segment, at) => {
    const [step, feature] = [parseStep(segment), reached.at(at)?.eContainingFeature];
    if (step.kind !== 'feature' || step.index !== 0 || !feature?.inferred || old.includes(`/@${step.feature}.`))
      return segment;
    const takesIndex = fork.takesIndex(step.feature);
    return takesIndex ? segment : takesIndex === false ? `@${step.feature}` : undefined;
  });
  return known.includes(undefined) ? undefined : `/${known.join('/')}${fragment.slice(segments.join('/').length + 1)}`;
}
