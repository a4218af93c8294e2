// The three-way merge of one document. It reads and writes no file.
import type { LoadedDocument } from '../../resource/loaded-document.js';
import { DOCUMENT } from '../../xml/xml-tree.js';
import { Contents } from '../likeness.js';
import { Matching } from '../matching.js';
import { Version } from '../version.js';
import { Fork } from './fork.js';
import { withMarkers } from './markers.js';
import { withCommonPrefixes } from './prefixes.js';
import { completeMerge } from './read-back.js';
import { winnerOf, type SideName } from './side.js';
import { settleStructure } from './structure.js';

export interface MergeTexts {
  /** Empty if both sides have added the document. */
  readonly base: string;
  readonly ours: string;
  readonly theirs: string;
}

export interface MergeOptions {
  /** Reads a text as if it stood in the document's place. */
  readonly load: (text: string) => LoadedDocument;
  readonly markerSize?: number;
  /** What a clean merge by lines gave. It is the result if it is the right model. */
  readonly byLines?: string;
}

export interface MergeResult {
  /** With markers if there are conflicts. */
  readonly text: string;
  /** Each in the model's words. */
  readonly conflicts: readonly string[];
}

/** One of the texts cannot be read as a model. */
export class MergeRefusal extends Error {}

export const MARKER_SIZE = 7;

export function mergeTexts(texts: MergeTexts, { load, markerSize = MARKER_SIZE, byLines }: MergeOptions): MergeResult {
  const read = (text: string): Version => new Version(load(text));
  const versions = withOneLineEnd([texts.base, texts.ours, texts.theirs]).map((text, at) => {
    const version = read(text);
    const problem = at === 0 && text.trim() === '' ? undefined : version.document.damage.at(0);
    if (!problem) return version;
    const { line } = version.tree.lines.positionAt(problem.start);
    throw new MergeRefusal(`line ${line + 1} of ${['the base', 'ours', 'theirs'][at]}: ${problem.message}`);
  });
  const respelt = withCommonPrefixes(versions);
  const [base, ours, theirs] = versions.map((version, at) => (respelt[at] ? read(respelt[at]) : version));
  const fork = new Fork(base, ours, theirs);
  const conflicts = new Map<string, string>();
  const inFavourOf = (side: SideName): Version | undefined => {
    const settlement = settleStructure(fork, side);
    const merged = completeMerge(settlement, read);
    for (const [key, message] of settlement.conflicts) if (!conflicts.has(key)) conflicts.set(key, message);
    return merged;
  };

  const forUs = inFavourOf('ours');
  if (forUs && conflicts.size === 0) {
    const { text } = forUs.tree;
    return { text: byLines && byLines !== text && isSameModel(forUs, read(byLines)) ? byLines : text, conflicts: [] };
  }
  const forThem = forUs && inFavourOf('theirs');
  if (forUs && forThem && forUs.tree.text !== forThem.tree.text)
    return { text: withMarkers(forUs.tree.text, forThem.tree.text, markerSize), conflicts: [...conflicts.values()] };
  const lastResort = 'No sound model comes of the two sides, so each difference between them is marked.';
  return {
    text: withMarkers(ours.tree.text, theirs.tree.text, markerSize),
    conflicts: [...conflicts.values(), lastResort],
  };
}

/** If a side has converted the line ends, so does the merge. */
function withOneLineEnd(texts: string[]): string[] {
  const [old, our, their] = texts.map((text) =>
    !text.includes('\r') ? '\n' : /[^\r]\n/.test(text) ? 'mixed' : '\r\n',
  );
  const lineEnd = winnerOf(old, our, their) === 'theirs' ? their : our;
  if (lineEnd === 'mixed' || (old === our && our === their)) return texts;
  return texts.map((text) => text.replace(/\r?\n/g, lineEnd));
}

function isSameModel(a: Version, b: Version): boolean {
  const problemsIn = ({ document }: Version): number => document.damage.length + document.binding.problems.length;
  if (a.tree.elementCount !== b.tree.elementCount || problemsIn(a) !== problemsIn(b)) return false;
  const matching = new Matching(a, b);
  for (let element = DOCUMENT; element < a.tree.elementCount; element++) matching.pair(element, element);
  const contents = new Contents(matching);
  const namespacesIn = ({ tree }: Version): string =>
    [...tree.attributeNameId.keys()]
      .flatMap((at) =>
        tree.attributeName(at).startsWith('xmlns') ? `${tree.attributeName(at)} ${tree.value(at)}` : [],
      )
      .sort()
      .join();
  return contents.signatureOf(a, DOCUMENT) === contents.signatureOf(b, DOCUMENT) && namespacesIn(a) === namespacesIn(b);
}
