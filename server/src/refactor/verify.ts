// Reads a plan's texts back and compares them with today's, so that a problem in a refactoring is a refusal.
import { compareText } from '../base/order.js';
import { quote } from '../base/wording.js';
import type { EObject } from '../model/e-object.js';
import { describeObject } from '../model/label.js';
import type { WrittenReference } from '../resource/load/written-reference.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import type { Resource } from '../resource/resource.js';
import type { URI } from '../uri/uri.js';
import { trimCache } from '../workspace/resource-cache.js';
import type { Workspace } from '../workspace/workspace.js';
import { PlanRefusal } from './edit-plan.js';
import type { Rehearsal } from './rehearsal.js';

/** An element of a document, in a form that outlives the loaded document. */
type Address = string;

/** Where an element will be. Undefined for one that is deleted. */
export type Relocation = (document: LoadedDocument, element: number) => Address | undefined;

function addressOf({ uri }: LoadedDocument, element: number): Address {
  return `${uri.toString()} ${element}`;
}

function documentOf(address: Address): string {
  return address.slice(0, address.lastIndexOf(' '));
}

/** For a change that adds, removes and moves no element. */
export const IN_PLACE: Relocation = addressOf;

function byFeature(objects: readonly EObject[]): EObject[] {
  const nameOf = (object: EObject): string => object.eContainingFeature?.name ?? '';
  return objects.toSorted((a, b) => compareText(nameOf(a), nameOf(b)));
}

/** Pairs the objects of changed resources with those that their new texts hold. */
export function relocationOf(changed: readonly Resource[], rehearsal: Rehearsal): Relocation {
  const addresses = new Map<Address, Address>();
  for (const { contents, normalizedURI } of changed) {
    const after = rehearsal.document(normalizedURI);
    const pending = [{ meant: contents, read: after.roots }];
    for (const { meant, read } of pending) {
      const strayed = meant.find((object, index) => object.eClass.name !== read.at(index)?.eClass.name);
      if (strayed || meant.length !== read.length) {
        const object = describeObject(strayed ?? read[meant.length]);
        throw new PlanRefusal(`${after.displayName} would not be read as it is meant, starting at ${object}.`);
      }
      meant.forEach((object, index) => {
        if (object.document)
          addresses.set(addressOf(object.document, object.element), addressOf(after, read[index].element));
        pending.push({ meant: byFeature(object.eContents), read: byFeature(read[index].eContents) });
      });
    }
  }
  const rewritten = new Set(changed.map(({ normalizedURI }) => normalizedURI.toString()));
  return (document, element) => {
    const address = addressOf(document, element);
    return rewritten.has(document.uri.toString()) ? addresses.get(address) : address;
  };
}

function placeOf({ displayName, tree }: LoadedDocument, offset: number): string {
  return `${displayName}:${tree.lines.positionAt(offset).line + 1}`;
}

/** A reference in a message, described only if it comes to that. */
interface Mention {
  readonly uri: URI;
  readonly ordinal: number;
}

/** The references that must survive, less those that the new texts have. */
class Ledger {
  readonly #owed = new Map<string, Mention[]>();
  /** By owner and target: those that the new texts have and nobody has asked for yet. */
  readonly #spare = new Map<string, Mention[]>();
  readonly #dangling: Mention[] = [];
  #danglingBefore = 0;

  expect(document: LoadedDocument, relocate: Relocation): void {
    document.references.forEach((reference, ordinal) => {
      if (!leadsSomewhere(document, reference)) return void this.#danglingBefore++;
      const target = isLink(reference) ? document.resolve(reference) : undefined;
      const from = target && relocate(document, reference.owner);
      const to = target?.document && relocate(target.document, target.element);
      if (!from || !to) return;
      const mention = { uri: document.uri, ordinal };
      const [wasTogether, isTogether] = [target.document === document, documentOf(from) === documentOf(to)];
      if (!wasTogether && isTogether && reference.feature?.containment) return;
      if (wasTogether && !isTogether && reference.feature?.resolveProxies === false) {
        const feature = quote(reference.feature.name);
        throw new PlanRefusal(
          `${placeOf(document, reference.start)}: ${feature} cannot lead into another file, as its resolveProxies is false.`,
        );
      }
      enter(`${from} ${to}`, mention, this.#owed, this.#spare);
    });
  }

  observe(document: LoadedDocument): void {
    document.references.forEach((reference, ordinal) => {
      const mention = { uri: document.uri, ordinal };
      if (!leadsSomewhere(document, reference)) return void this.#dangling.push(mention);
      const target = isLink(reference) ? document.resolve(reference) : undefined;
      if (!target?.document) return;
      const key = `${addressOf(document, reference.owner)} ${addressOf(target.document, target.element)}`;
      enter(key, mention, this.#spare, this.#owed);
    });
  }

  get lost(): Mention | undefined {
    return [...this.#owed.values()].at(0)?.[0];
  }

  /** A reference that dangles today may go on so, or find its target. Each new document is held by one href. */
  stray(newDocuments: number): Mention | undefined {
    const spare = [...this.#spare.values()].flat();
    const healed = this.#danglingBefore - this.#dangling.length;
    return healed < 0 ? this.#dangling.at(-1) : spare.length > healed + newDocuments ? spare.at(-1) : undefined;
  }
}

function enter(key: string, mention: Mention, side: Map<string, Mention[]>, otherSide: Map<string, Mention[]>): void {
  const [waiting, same] = [otherSide.get(key), side.get(key)];
  if (waiting?.length === 1) otherSide.delete(key);
  else if (waiting) waiting.pop();
  else if (same) same.push(mention);
  else side.set(key, [mention]);
}

/** Schema locations come and go as objects are extracted and inlined. */
function isLink({ form }: WrittenReference): boolean {
  return form !== 'schema-location';
}

function leadsSomewhere(document: LoadedDocument, reference: WrittenReference): boolean {
  if (document.fragmentOf(reference) !== undefined) return document.resolve(reference) !== undefined;
  return document.locate(document.documentPartOf(reference)).kind === 'found';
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

export interface Comparison {
  readonly rehearsal: Rehearsal;
  /** Those that change, and those that lead into them. */
  readonly documents: readonly URI[];
  readonly created: readonly URI[];
  readonly deleted: readonly URI[];
  readonly relocate: Relocation;
}

/** Refuses unless every reference keeps its target, less what is deleted, and no document gains a problem. */
export function verifyReferences(
  workspace: Workspace,
  { rehearsal, documents, created, deleted, relocate }: Comparison,
): void {
  const ledger = new Ledger();
  const movesProblems = created.length + deleted.length > 0;
  const allowed = new Map<string, number>();
  for (const uri of [
    ...deleted,
    ...documents.filter((each) => !deleted.some((gone) => gone.equals(each))),
    ...created,
  ]) {
    if (!movesProblems) allowed.clear();
    if (!created.includes(uri)) {
      workspace.visit(uri, (before) => {
        for (const { kind } of problemsOf(before))
          allowed.set(kind, kind.startsWith('package') ? Infinity : (allowed.get(kind) ?? 0) + 1);
        ledger.expect(before, relocate);
      });
    }
    if (deleted.includes(uri)) continue;
    const after = rehearsal.document(uri);
    for (const { kind, start, message } of problemsOf(after)) {
      const left = allowed.get(kind) ?? 0;
      if (left === 0) throw new PlanRefusal(`${placeOf(after, start)} would no longer load: ${message}`);
      allowed.set(kind, left - 1);
    }
    ledger.observe(after);
    trimCache(rehearsal);
  }
  const [lost, stray] = [ledger.lost, ledger.stray(created.length)];
  if (lost) throw refusalAt(workspace.document(lost.uri), lost, 'would lose its target');
  if (stray) throw refusalAt(rehearsal.document(stray.uri), stray, 'would lead nowhere, or to the wrong element');
}

function refusalAt(document: LoadedDocument, { ordinal }: Mention, fate: string): PlanRefusal {
  const { start, end } = document.references[ordinal];
  return new PlanRefusal(
    `The reference ${quote(document.tree.decode(start, end))} at ${placeOf(document, start)} ${fate}.`,
  );
}
