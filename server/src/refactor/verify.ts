// Reads a plan's texts back and compares them with today's, so that a bug in a refactoring ends in a refusal.
import { quote } from '../base/wording.js';
import { documentOf } from '../resource/document-objects.js';
import type { WrittenReference } from '../resource/load/written-reference.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import type { URI } from '../uri/uri.js';
import { trimCache } from '../workspace/resource-cache.js';
import type { RefactoringContext } from './context.js';
import { PlanRefusal } from './edit-plan.js';
import type { Rehearsal } from './rehearsal.js';
import { addressOf, uriOfAddress, type Relocation } from './relocation.js';

function placeOf({ displayName, tree }: LoadedDocument, offset: number): string {
  return `${displayName}:${tree.lines.positionAt(offset).line + 1}`;
}

/** Names a reference without keeping its document loaded. */
interface ReferenceId {
  readonly uri: URI;
  readonly ordinal: number;
}

/** Pairs today's references with those of the new texts, by owner and target, and keeps the ones without a partner. */
class ReferenceComparison {
  readonly #missing = new Map<string, ReferenceId[]>();
  readonly #extra = new Map<string, ReferenceId[]>();
  readonly #dangling: ReferenceId[] = [];
  #danglingBefore = 0;

  addBefore(document: LoadedDocument, relocate: Relocation): void {
    document.references.forEach((reference, ordinal) => {
      if (!leadsSomewhere(document, reference)) return void this.#danglingBefore++;
      const target = isLink(reference) ? document.links.resolve(reference) : undefined;
      const from = target && relocate(document, reference.owner);
      const home = documentOf(target);
      const to = target && home && relocate(home, target.element);
      if (!from || !to) return;
      const id = { uri: document.uri, ordinal };
      const [wasTogether, isTogether] = [home === document, uriOfAddress(from) === uriOfAddress(to)];
      if (!wasTogether && isTogether && reference.feature?.containment) return;
      if (wasTogether && !isTogether && reference.feature?.resolveProxies === false) {
        const feature = quote(reference.feature.name);
        throw new PlanRefusal(
          `${placeOf(document, reference.start)}: ${feature} cannot lead into another file, as its resolveProxies is false.`,
        );
      }
      pairOrKeep(`${from} ${to}`, id, this.#missing, this.#extra);
    });
  }

  addAfter(document: LoadedDocument): void {
    document.references.forEach((reference, ordinal) => {
      const id = { uri: document.uri, ordinal };
      if (!leadsSomewhere(document, reference)) return void this.#dangling.push(id);
      const target = isLink(reference) ? document.links.resolve(reference) : undefined;
      const home = documentOf(target);
      if (!target || !home) return;
      const key = `${addressOf(document, reference.owner)} ${addressOf(home, target.element)}`;
      pairOrKeep(key, id, this.#extra, this.#missing);
    });
  }

  get lost(): ReferenceId | undefined {
    return [...this.#missing.values()].at(0)?.[0];
  }

  /** A reference that dangles today may go on so, or find its target. Each new document is held by one href. */
  unexpected(newDocuments: number): ReferenceId | undefined {
    const extra = [...this.#extra.values()].flat();
    const mended = this.#danglingBefore - this.#dangling.length;
    return mended < 0 ? this.#dangling.at(-1) : extra.length > mended + newDocuments ? extra.at(-1) : undefined;
  }
}

function pairOrKeep(
  key: string,
  id: ReferenceId,
  side: Map<string, ReferenceId[]>,
  otherSide: Map<string, ReferenceId[]>,
): void {
  const [waiting, same] = [otherSide.get(key), side.get(key)];
  if (waiting?.length === 1) otherSide.delete(key);
  else if (waiting) waiting.pop();
  else if (same) same.push(id);
  else side.set(key, [id]);
}

/** Schema locations come and go as objects are extracted and inlined. */
function isLink({ form }: WrittenReference): boolean {
  return form !== 'schema-location';
}

function leadsSomewhere(document: LoadedDocument, reference: WrittenReference): boolean {
  if (document.fragmentOf(reference) !== undefined) return document.links.resolve(reference) !== undefined;
  return document.links.locate(document.documentPartOf(reference)).kind === 'found';
}

/** What is wrong with a document apart from its references, by kind. */
function problemsOf(document: LoadedDocument): { kind: string; start: number; message: string }[] {
  const { damage, binding } = document;
  const unknown = [...binding.types.packages].filter(([, found]) => !found);
  return [
    ...[...damage, ...binding.problems].map(({ code, start, message }) => ({ kind: code, start, message })),
    ...unknown.map(([nsURI]) => ({
      kind: `package ${nsURI}`,
      start: 0,
      message: `Nothing would declare ${quote(nsURI)}.`,
    })),
  ];
}

export interface Verification {
  readonly rehearsal: Rehearsal;
  /** Those that change, and those that lead into them. */
  readonly documents: readonly URI[];
  readonly created: readonly URI[];
  readonly deleted: readonly URI[];
  readonly relocate: Relocation;
}

/** Refuses unless every reference keeps its target, less what is deleted, and no document gains a problem. */
export async function verifyReferences(
  context: RefactoringContext,
  { rehearsal, documents, created, deleted, relocate }: Verification,
): Promise<void> {
  const { workspace } = context;
  const comparison = new ReferenceComparison();
  const movesProblems = created.length + deleted.length > 0;
  const allowed = new Map<string, number>();
  for (const uri of [
    ...deleted,
    ...documents.filter((each) => !deleted.some((gone) => gone.equals(each))),
    ...created,
  ]) {
    await context.pace();
    if (!movesProblems) allowed.clear();
    if (!created.includes(uri)) {
      workspace.visit(uri, (before) => {
        for (const { kind } of problemsOf(before))
          allowed.set(kind, kind.startsWith('package') ? Infinity : (allowed.get(kind) ?? 0) + 1);
        comparison.addBefore(before, relocate);
      });
    }
    if (deleted.includes(uri)) continue;
    const after = rehearsal.document(uri);
    for (const { kind, start, message } of problemsOf(after)) {
      const left = allowed.get(kind) ?? 0;
      if (left === 0) throw new PlanRefusal(`${placeOf(after, start)} would no longer load: ${message}`);
      allowed.set(kind, left - 1);
    }
    comparison.addAfter(after);
    trimCache(rehearsal);
  }
  const [lost, unexpected] = [comparison.lost, comparison.unexpected(created.length)];
  if (lost) throw refusalAt(workspace.document(lost.uri), lost, 'would lose its target');
  if (unexpected)
    throw refusalAt(rehearsal.document(unexpected.uri), unexpected, 'would lead nowhere, or to the wrong element');
}

function refusalAt(document: LoadedDocument, { ordinal }: ReferenceId, fate: string): PlanRefusal {
  const { start, end } = document.references[ordinal];
  return new PlanRefusal(
    `The reference ${quote(document.tree.decode(start, end))} at ${placeOf(document, start)} ${fate}.`,
  );
}
