// References that a merge has turned away from their targets: one parent wrote them, and another changed the target's file.
import { groupBy, memoizeWeakly } from '../base/groups.js';
import { matchVersions } from '../compare/matcher.js';
import { Version } from '../compare/version.js';
import type { WrittenReference } from '../resource/load/written-reference.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { indexedReference } from '../workspace/index/own-references.js';
import type { Past } from '../workspace/revisions/past.js';
import { visitVersions } from '../workspace/revisions/revision-workspace.js';
import { NONE } from '../xml/xml-tree.js';
import { driftBetween, type Drift, type Shift } from './shifts.js';

/** What one parent had in the same feature of the same object. */
interface EarlierList {
  readonly parent: Past;
  readonly document: LoadedDocument;
  readonly references: readonly WrittenReference[];
}

function listKey(owner: number, { feature }: WrittenReference): string {
  return `${owner} ${feature?.name}`;
}

function textOf({ tree }: LoadedDocument, { start, end }: WrittenReference): string {
  return tree.decode(start, end);
}

export class MergeShifts {
  readonly #drifts = memoizeWeakly((before: LoadedDocument) =>
    memoizeWeakly((now: LoadedDocument) => driftBetween(before, now)),
  );

  constructor(private readonly parents: readonly Past[]) {}

  /** In the order of the text. */
  in(document: LoadedDocument): Shift[] {
    const atRisk = new Set(document.references.filter((reference) => this.#isAtRisk(document, reference)));
    if (atRisk.size === 0 || document.damage.length > 0) return [];
    const origins = this.parents.map((parent) => [parent.workspace, parent.originOf(document.uri)] as const);
    return visitVersions(origins, (versions) => this.#since(versions, document, atRisk));
  }

  #since(versions: (LoadedDocument | undefined)[], document: LoadedDocument, atRisk: Set<WrittenReference>): Shift[] {
    const earlierLists = this.parents.map((parent, at) => listsIn(parent, versions[at], document));
    const lists = groupBy(document.references, (reference) => listKey(reference.owner, reference));
    const shifts = [...lists.values()].flatMap((list) => {
      const suspects = list.filter((reference) => atRisk.has(reference));
      const earlier = suspects.length > 0 ? earlierLists.flatMap((listAt) => listAt(list[0]) ?? []) : [];
      return this.#inList(document, list, suspects, earlier);
    });
    return shifts.sort((a, b) => a.ordinal - b.ordinal);
  }

  /** An ID cannot come to mean another object. */
  #isAtRisk(document: LoadedDocument, reference: WrittenReference): boolean {
    if (!reference.feature || !document.fragmentOf(reference)?.startsWith('/')) return false;
    const part = document.documentPartOf(reference);
    const uri = part === '' ? document.uri : document.links.locate(part).uri;
    return this.parents.some((parent) => parent.hasChanged(uri));
  }

  #inList(
    document: LoadedDocument,
    list: readonly WrittenReference[],
    suspects: readonly WrittenReference[],
    earlier: readonly EarlierList[],
  ): Shift[] {
    const written = earlier.map((each) => groupBy(each.references, (old) => textOf(each.document, old)));
    const shifts = suspects.flatMap((reference) => {
      const [fragment = '', home] = [document.fragmentOf(reference), document.links.targetDocumentOf(reference)];
      if (!home || home.damage.length > 0) return [];
      const drifts = earlier.flatMap(({ parent, document: old }, at) => {
        const twin = written[at].get(textOf(document, reference))?.at(0);
        const oldHome = twin && old.links.targetDocumentOf(twin);
        if (!oldHome || oldHome.damage.length > 0) return [];
        return [parent.hasChanged(home.uri) ? this.#drifts(oldHome)(home)(fragment) : undefined];
      });
      const drift = agreed(drifts);
      if (!drift) return [];
      const ordinal = document.referenceList.firstFrom(reference.start);
      const meant = drift.repaired === undefined ? undefined : home.navigator.resolve(drift.repaired);
      return { shift: { ...drift, ...indexedReference(document, ordinal), fragment }, meant };
    });
    if (shifts.length === 0) return [];

    // In a list that was mended, one item may be spelt as another was before. It has all that was meant.
    const spelling = (owner: LoadedDocument, all: readonly WrittenReference[]): string =>
      all.map((reference) => textOf(owner, reference)).join(' ');
    const isAsWritten = earlier.some((each) => spelling(each.document, each.references) === spelling(document, list));
    const targets = new Set(list.map((reference) => document.links.resolve(reference)));
    const isMended = !isAsWritten && shifts.every(({ meant }) => meant && targets.has(meant));
    return isMended ? [] : shifts.map(({ shift }) => shift);
  }
}

/** Undefined if the reference is as some parent meant it. Where the parents meant different things, nothing repairs it. */
function agreed(drifts: readonly (Drift | undefined)[]): Drift | undefined {
  const [first] = drifts;
  if (!first || drifts.includes(undefined)) return undefined;
  return drifts.every((drift) => drift?.repaired === first.repaired) ? first : { ...first, repaired: undefined };
}

/** Finds, for a reference of the merged document, its list in the parent. */
function listsIn(
  parent: Past,
  document: LoadedDocument | undefined,
  merged: LoadedDocument,
): (like: WrittenReference) => EarlierList | undefined {
  if (!document || document.damage.length > 0) return () => undefined;
  const { backward } = matchVersions(new Version(document), new Version(merged));
  const lists = groupBy(document.references, (reference) => listKey(reference.owner, reference));
  return (like) => {
    const references = backward[like.owner] === NONE ? undefined : lists.get(listKey(backward[like.owner], like));
    return references && { parent, document, references };
  };
}
