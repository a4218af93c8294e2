// Ways to settle the conflict markers in a document.
import { basename, dirname } from 'node:path';
import { memoize, memoizeWeakly } from '../../base/groups.js';
import { counted } from '../../base/wording.js';
import { keepBothSides } from '../../compare/merge/both-sides.js';
import { diffLines, linesOf } from '../../compare/merge/lines.js';
import { MergeRefusal, mergeTexts } from '../../compare/merge/merge.js';
import { decodeText } from '../../io/encodings/text-codec.js';
import { localPathOf } from '../../io/uri-spelling.js';
import { theirSideOf } from '../../query/conflict-sides.js';
import { givenText } from '../../resource/document-text.js';
import { loadDocument } from '../../resource/load/load-document.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { TextChange } from '../../resource/write/text-change.js';
import { git } from '../../workspace/git.js';
import { resolveConflict, withSides } from '../../xml/conflicts.js';
import type { MergeConflict } from '../../xml/xml-tree.js';
import { isByIndex } from '../shifts.js';
import type { Fix, FixFinder } from './fix.js';

export const conflictFixes: FixFinder = (context, document, { span }) => {
  const { text, conflicts } = document.tree;
  const conflict = conflicts.find(({ start, end }) => start <= span.start && span.start < end);
  if (context.wantsOnlySafe || !conflict) return [];
  const keeping = (side: 'ours' | 'theirs', place: string): Fix =>
    fixOf(`Keep ${side} (the ${place} side)`, [{ ...conflict, text: resolveConflict(text, conflict, side) }]);
  const { byStructure, bothOf } = mergesOf(document);
  return [byStructure ?? [], keeping('ours', 'upper'), keeping('theirs', 'lower'), bothOf(conflict) ?? []].flat();
};

/** Editors ask whenever the cursor moves, and each of these takes a whole merge. */
const mergesOf = memoizeWeakly((document: LoadedDocument) => {
  const { tree } = document;
  const bothOfAll = memoize(() => {
    const text = keepBothSides(tree, tree.conflicts, loaderFor(document));
    const scope = tree.conflicts.length > 1 ? ` of all ${tree.conflicts.length} conflicts` : '';
    return text === undefined ? undefined : fixOf(`Keep both sides${scope}`, changesBetween(tree.text, text));
  });
  return {
    byStructure: mergeByStructure(document),
    bothOf: memoize((conflict: MergeConflict) => keepBothOfOne(document, conflict) ?? bothOfAll(undefined)),
  };
});

function loaderFor({ resource }: LoadedDocument): (text: string) => LoadedDocument {
  return (text) => loadDocument(resource, givenText(text));
}

function fixOf(title: string, changes: readonly TextChange[]): Fix {
  return { title, edit: (editor) => changes.forEach(({ start, end, text }) => editor.replace({ start, end }, text)) };
}

/** Merges the three versions that git's index holds during a merge. */
function mergeByStructure(document: LoadedDocument): Fix | undefined {
  const path = localPathOf(document.uri);
  if (path === undefined) return undefined;
  const [base, ours, theirs] = [1, 2, 3].map((stage) => {
    const { ok, output } = git(dirname(path), ['cat-file', 'blob'], { revisions: [`:${stage}:./${basename(path)}`] });
    return ok ? decodeText(output) : undefined;
  });
  if (!ours || !theirs || (base?.problem ?? ours.problem ?? theirs.problem)) return undefined;
  const { text: current, conflicts: marked } = document.tree;
  // Git may convert line ends on checkout.
  const lineEnd = current.slice(0, marked[0].ours.start).endsWith('\r\n') ? '\r\n' : '\n';
  const converted = (text: string): string => (text.includes('\r') ? text : text.replaceAll('\n', lineEnd));
  const texts = { base: converted(base?.text ?? ''), ours: converted(ours.text), theirs: converted(theirs.text) };
  try {
    const markerSize = current.slice(marked[0].start, marked[0].ours.start).search(/\s/);
    const { text, conflicts } = mergeTexts(texts, { load: loaderFor(document), markerSize });
    const rest = conflicts.length > 0 ? `, which leaves ${counted(conflicts.length, 'conflict')}` : '';
    return text === current ? undefined : fixOf(`Merge by structure${rest}`, changesBetween(current, text));
  } catch (error) {
    if (error instanceof MergeRefusal) return undefined;
    throw error;
  }
}

/** Undefined unless the other conflicts can stay as they are. An index in one conflict may count what another adds. */
function keepBothOfOne(document: LoadedDocument, conflict: MergeConflict): Fix | undefined {
  const { tree } = document;
  const others = tree.conflicts.filter((each) => each !== conflict);
  const hasIndexes = (side: LoadedDocument, other: MergeConflict): boolean =>
    side
      .referencesIn(other)
      .some((reference) => side.documentPartOf(reference) === '' && isByIndex(side.fragmentOf(reference) ?? ''));
  if (
    others.length === 0 ||
    tree.conflicts.some((each) => hasIndexes(document, each) || hasIndexes(theirSideOf(document), each))
  )
    return undefined;
  const text = keepBothSides(tree, [conflict], loaderFor(document));
  // All from the conflict before to the conflict after must be unchanged, to be put back with its markers.
  const at = tree.conflicts.indexOf(conflict);
  const [start, end] = [tree.conflicts[at - 1]?.end ?? 0, tree.conflicts[at + 1]?.start ?? tree.text.length];
  const head = withSides(tree.text.slice(0, start), others.slice(0, at), () => 'ours');
  const tail = withSides(tree.text, others.slice(at), () => 'ours').slice(end);
  if (!text?.startsWith(head) || !text.slice(head.length).endsWith(tail)) return undefined;
  const middle = text.slice(head.length, text.length - tail.length);
  return fixOf('Keep both sides', changesBetween(tree.text, tree.text.slice(0, start) + middle + tree.text.slice(end)));
}

function changesBetween(before: string, after: string): TextChange[] {
  const [olds, currents] = [linesOf(before), linesOf(after)];
  const starts = [0];
  for (const line of olds) starts.push(starts[starts.length - 1] + line.length);
  return diffLines(olds, currents).map(({ old, current }) => ({
    start: starts[old.start],
    end: starts[old.end],
    text: currents.slice(current.start, current.end).join(''),
  }));
}
