// Finds the files that a lost document part may have meant.
import { basename, extname } from 'node:path';
import { sharedPrefixLength } from '../../io/mapping/nearest.js';
import { GENERATED_ID } from '../../model/identifiers.js';
import { withoutLabel } from '../../resource/fragment/syntax.js';
import type { WrittenReference } from '../../resource/load/written-reference.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import { URI } from '../../uri/uri.js';
import { groupBy } from '../../base/groups.js';
import type { Workspace } from '../../workspace/workspace.js';
import type { FixContext } from './fix.js';
import { suits } from './reference-helpers.js';
import { Vocabulary } from './spelling.js';

/** Each candidate must be loaded to be judged. */
const MOST_CANDIDATES = 40;
const MOST_IDS_TRIED = 3;
/** A short ID that more files hold, such as `_0`, is no clue. */
const MOST_HOLDERS = 3;

/** A file has the name or a slip of it, holds a generated or another ID, or has a similar name. The strongest first. */
const CLUES = ['name', 'slip', 'generated-id', 'id', 'similar'] as const;

export interface Candidate {
  readonly uri: URI;
  readonly clue: (typeof CLUES)[number];
  /** How many of the references name an object that it has. */
  readonly hits: number;
  /** How many of the written path's last segments it ends in. */
  readonly tail: number;
}

export interface FileSearch {
  /** The best first. */
  readonly candidates: readonly Candidate[];
  /** How many of the references name an object at all. */
  readonly wanted: number;
  /** False if there were too many files to judge them all. */
  readonly isExhaustive: boolean;
}

function filesByName({ layout, candidatePaths }: Workspace): Map<string, string[]> {
  // The layout also has files that are no models, and the workspace those that came since.
  return groupBy(new Set([...layout.files, ...candidatePaths]), (path) => basename(path).normalize());
}

function listingsOf(): Map<string, Vocabulary> {
  return new Map();
}

export function stepsOf(path: string): string[] {
  const steps = URI.decode(path).normalize().split(/[\\/]/);
  return steps.filter((step) => !/^\.{0,2}$/.test(step));
}

export function sharedTail(a: readonly string[], b: readonly string[]): number {
  let length = 0;
  while (length < a.length && a.at(-length - 1) === b.at(-length - 1)) length++;
  return length;
}

function cluesFor(
  context: FixContext,
  document: LoadedDocument,
  part: string,
  fragments: readonly string[],
): Map<string, Candidate['clue']> {
  const { workspace } = context;
  const { kind, uri } = document.links.locate(part);
  const name = stepsOf(part).at(-1) ?? '';
  const clues = new Map<string, Candidate['clue']>();
  const add = (found: URI, clue: Candidate['clue']): void => {
    const known = clues.get(found.toString());
    if (known ? CLUES.indexOf(clue) < CLUES.indexOf(known) : workspace.uriConverter.exists(found))
      clues.set(found.toString(), clue);
  };
  for (const path of context.cached(filesByName, workspace).get(name) ?? []) add(URI.createFileURI(path), 'name');

  const ids = fragments.filter((fragment) => !fragment.startsWith('/')).slice(0, MOST_IDS_TRIED);
  for (const id of ids.map(withoutLabel)) {
    const holders = workspace.index.holdersOfId(id);
    if (GENERATED_ID.test(id)) for (const holder of holders) add(holder, 'generated-id');
    else if (holders.length <= MOST_HOLDERS) for (const holder of holders) add(holder, 'id');
  }
  if (kind === 'missing') {
    const folder = uri.trimSegments(1);
    const listings = context.cached(listingsOf, workspace);
    const siblings = listings.get(folder.toString()) ?? new Vocabulary(workspace.uriConverter.list(folder));
    listings.set(folder.toString(), siblings);
    for (const { name: other, isSafe } of siblings.correct(context, name)) {
      const sibling = workspace.resourceSet.normalize(folder.appendSegment(URI.encodeSegment(other, false)));
      add(sibling, isSafe && extname(other) === extname(name) ? 'slip' : 'similar');
    }
  }
  return clues;
}

/** `references` are those of the document that use the part, or lead to the same place. */
export function searchFiles(
  context: FixContext,
  document: LoadedDocument,
  part: string,
  references: readonly WrittenReference[],
): FileSearch {
  const { workspace } = context;
  const named = references.flatMap((reference) => {
    const fragment = document.fragmentOf(reference);
    return fragment ? { reference, fragment } : [];
  });
  const steps = stepsOf(part);
  const nearness = ({ uri }: { uri: URI }): number => sharedPrefixLength(uri, document.uri);
  const found = [
    ...cluesFor(
      context,
      document,
      part,
      named.map(({ fragment }) => fragment),
    ),
  ]
    .map(([key, clue]) => {
      const uri = URI.createURI(key);
      const spellings = [key, workspace.uriConverter.platform.logicalURI(uri)?.toString() ?? key];
      return { uri, clue, tail: Math.max(...spellings.map((each) => sharedTail(steps, stepsOf(each)))) };
    })
    .sort((a, b) => b.tail - a.tail || nearness(b) - nearness(a));

  const candidates = found.slice(0, MOST_CANDIDATES).flatMap((candidate): Candidate[] => {
    const home = named.length > 0 && workspace.isModel(candidate.uri) ? workspace.document(candidate.uri) : undefined;
    const hits = named.filter(({ reference, fragment }) => suits(reference, home?.navigator.resolve(fragment))).length;
    return hits > 0 || named.length === 0 || candidate.clue === 'name' ? [{ ...candidate, hits }] : [];
  });
  const best = Math.max(0, ...candidates.map(({ hits }) => hits));
  return {
    candidates: candidates.filter(({ hits }) => hits > 0 || best === 0).sort((a, b) => b.hits - a.hits),
    wanted: named.length,
    isExhaustive: found.length <= MOST_CANDIDATES,
  };
}
