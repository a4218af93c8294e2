// Fuzzy libraries want a string object for each name. For millions of names that is more memory than the whole index,
// so one regular expression runs over each document's joined names instead.
import { GENERATED_ID } from '../model/identifiers.js';
import { nameOf } from '../model/label.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import type { URI } from '../uri/uri.js';
import type { StringList } from '../workspace/index/compact.js';
import { ID_PREFIX_LENGTH, type IndexedSymbol } from '../workspace/index/symbols.js';
import { Pacer } from '../base/pacer.js';
import type { Workspace } from '../workspace/workspace.js';
import { placeOfElement } from '../query/place.js';
import type { Found } from '../query/usages.js';

export const MOST_SYMBOLS = 500;
/** No name in the index is longer. */
const LONGEST_QUERY = 200;

export interface WorkspaceSymbol extends IndexedSymbol {
  readonly workspace: Workspace;
  readonly uri: URI;
  /** Lower is better. */
  readonly rank: number;
}

/** Matches the characters in their order within one line, and never backtracks into another choice. */
function subsequencePattern(query: string): RegExp {
  const literals = [...query.replace(/\s/g, '')].map((character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
  const steps = literals.map((literal, index) => (index === 0 ? literal : `[^\\n${literal}]*${literal}`));
  return new RegExp(`${steps.join('')}[^\\n]*\\n`, 'giu');
}

/** The whole name, then a start, a part, and scattered letters; among equals the shorter name. */
function rankOf(name: string, query: string): number {
  const at = name.toLowerCase().indexOf(query);
  return (at === 0 ? 0 : at > 0 ? 1 : 2) * (LONGEST_QUERY + 1) + name.length;
}

/** The rank of each name that matches and ranks better than `worst`, by its number. */
function rankNames(names: StringList, pattern: RegExp, query: string, worst: number): Map<number, number> {
  const ranks = new Map<number, number>();
  for (const { index } of names.joined.matchAll(pattern)) {
    const number = names.indexAt(index);
    const rank = rankOf(names.at(number), query);
    if (rank < worst) ranks.set(number, rank);
  }
  return ranks;
}

/** The ID stays in the symbol's name, or the editor would filter it out. */
function symbolsByGeneratedId(document: LoadedDocument, prefix: string): IndexedSymbol[] {
  const { xmiIds, attributeIds } = document.binding;
  return [xmiIds, attributeIds].flatMap((table) =>
    [...table.ids()]
      .filter((id) => id.startsWith(prefix) && GENERATED_ID.test(id))
      .map((id) => {
        const object = document.objectAt(table.find(id));
        const name = nameOf(object);
        return {
          name: name === undefined ? id : `${id} (${name})`,
          className: object.eClass.name,
          containerName: object.eContainer && nameOf(object.eContainer),
          range: placeOfElement(document, object.element).selectionRange,
        };
      }),
  );
}

/** The objects whose name or ID matches, the best first. A generated ID matches by its start. */
export async function findWorkspaceSymbols(
  workspaces: readonly Workspace[],
  written: string,
  signal?: AbortSignal,
): Promise<Found<WorkspaceSymbol>> {
  const pacer = new Pacer(signal);
  const query = written.trim().slice(0, LONGEST_QUERY);
  const lowerCase = query.toLowerCase();
  const pattern = subsequencePattern(query);
  const records = workspaces.flatMap((workspace) => workspace.index.records.map((record) => ({ workspace, record })));
  const seen = new Set<string>();
  let best: WorkspaceSymbol[] = [];
  let worst = Infinity;
  // One more than we send shows that there are more.
  const prune = (): void => {
    best = best.sort((a, b) => a.rank - b.rank).slice(0, MOST_SYMBOLS + 1);
    worst = best.at(MOST_SYMBOLS)?.rank ?? Infinity;
  };
  for (const { workspace, record } of records) {
    const { uri } = record;
    const symbols = record.symbols();
    if (seen.has(uri.toString())) continue;
    seen.add(uri.toString());
    const ranks = rankNames(symbols.names, pattern, lowerCase, worst);
    for (const symbol of ranks.size > 0 ? symbols.named(ranks) : [])
      best.push({ ...symbol, workspace, uri, rank: rankOf(symbol.name, lowerCase) });
    if (query.length >= ID_PREFIX_LENGTH && symbols.mayHoldId(query)) {
      for (const symbol of workspace.visit(uri, (document) => symbolsByGeneratedId(document, query)))
        best.push({ ...symbol, workspace, uri, rank: 0 });
    }
    if (best.length > 2 * MOST_SYMBOLS) prune();
    if (pacer.isDue) await pacer.pace();
  }
  prune();
  return { items: best.slice(0, MOST_SYMBOLS), isCapped: best.length > MOST_SYMBOLS };
}
