// Settles conflict markers by keeping all that either side has.
import { lastAtMost } from '../../base/search.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import { withSides } from '../../xml/conflicts.js';
import { NONE, type MergeConflict, type XmlTree } from '../../xml/xml-tree.js';
import { Version } from '../version.js';
import { Fork } from './fork.js';
import { completeMerge } from './read-back.js';
import { settleStructure } from './structure.js';

/**
 * The text with both sides of the chosen conflicts, and our side of the others. Each reference keeps the target that
 * it has on its own side. Undefined if the sides contradict each other, or a reference outside the markers has two.
 */
export function keepBothSides(
  { text, conflicts }: XmlTree,
  chosen: readonly MergeConflict[],
  load: (text: string) => LoadedDocument,
): string | undefined {
  const read = (each: string): Version => new Version(load(each));
  const isChosen = new Set(chosen);
  const keeping = (side: 'ours' | 'theirs' | 'both'): Version =>
    read(withSides(text, conflicts, (conflict) => (isChosen.has(conflict) ? side : 'ours')));
  const [ours, theirs] = [keeping('ours'), keeping('theirs')];
  if (ours.document.isDamaged || theirs.document.isDamaged) return undefined;

  // The stretches between the chosen conflicts, by their offsets in our text.
  const shared = [{ start: 0, end: Infinity, shift: 0 }];
  let dropped = 0;
  for (const conflict of conflicts) {
    const [ourLength, theirLength] = [conflict.ours, conflict.theirs].map(({ start, end }) => end - start);
    const [last, start] = [shared[shared.length - 1], conflict.start - dropped];
    dropped += conflict.end - conflict.start - ourLength;
    if (!isChosen.has(conflict)) continue;
    last.end = start;
    shared.push({ start: start + ourLength, end: Infinity, shift: last.shift + theirLength - ourLength });
  }
  const withSameTag = (our: number): number => {
    const start = ours.tree.start[our];
    const { end, shift } = shared[lastAtMost(shared.length, (at) => shared[at].start, start)];
    const their = theirs.tree.elementAt(start + shift);
    return ours.tree.startTagEnd[our] <= end && theirs.tree.start[their] === start + shift ? their : NONE;
  };
  const settlement = settleStructure(new Fork(read(''), ours, theirs, withSameTag), 'ours');
  const merged = completeMerge(settlement, read);
  if (merged && settlement.conflicts.size === 0) return merged.tree.text;

  // Lines of a text or a comment can simply follow each other.
  const { tree, document } = keeping('both');
  const hasSameMarkup = (side: Version): boolean =>
    side.tree.elementCount === tree.elementCount &&
    side.tree.attributeCount === tree.attributeCount &&
    side.references.count === document.referenceList.count;
  return !document.isDamaged && hasSameMarkup(ours) && hasSameMarkup(theirs) ? tree.text : undefined;
}
