import { quote } from '../base/wording.js';
import { documentOf } from '../resource/document-objects.js';
import type { WrittenReference } from '../resource/load/written-reference.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import type { URI } from '../uri/uri.js';
import type { Workspace } from '../workspace/workspace.js';
import { SLASH } from '../xml/char-codes.js';
import { NONE } from '../xml/xml-tree.js';
import { PlanRefusal } from './edit-plan.js';
import type { Rehearsal } from './rehearsal.js';
import { addressOf, uriOfAddress, type Relocation } from './relocation.js';

/** Names a reference without keeping its document loaded. */
interface ReferenceId {
  readonly uri: URI;
  readonly ordinal: number;
}

/** Pairs today's references with those of the new texts, by owner and target, and keeps the ones without a partner. */
export class ReferenceComparison {
  readonly #missing = new Map<string, ReferenceId[]>();
  readonly #extra = new Map<string, ReferenceId[]>();
  readonly #dangling: ReferenceId[] = [];
  #danglingBefore = 0;

  /** For a plan that moves no element. Its references pair up by position, and most need no entry. */
  addInPlace(before: LoadedDocument, after: LoadedDocument, keepsIds: boolean): void {
    const differing = differingOrdinals(before, after, keepsIds);
    this.addBefore(before, addressOf, differing);
    this.addAfter(after, differing);
  }

  addBefore(document: LoadedDocument, relocate: Relocation, ordinals = ordinalsOf(document)): void {
    ordinals.forEach((ordinal) => {
      const reference = document.referenceList.at(ordinal);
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

  addAfter(document: LoadedDocument, ordinals = ordinalsOf(document)): void {
    ordinals.forEach((ordinal) => {
      const reference = document.referenceList.at(ordinal);
      const id = { uri: document.uri, ordinal };
      if (!leadsSomewhere(document, reference)) return void this.#dangling.push(id);
      const target = isLink(reference) ? document.links.resolve(reference) : undefined;
      const home = documentOf(target);
      if (!target || !home) return;
      const key = `${addressOf(document, reference.owner)} ${addressOf(home, target.element)}`;
      pairOrKeep(key, id, this.#extra, this.#missing);
    });
  }

  /** Call it when all documents are added. Each new document is held by one href. */
  requireSame(workspace: Workspace, rehearsal: Rehearsal, newDocuments: number): void {
    const lost = [...this.#missing.values()].at(0)?.[0];
    if (lost) throw refusalAt(workspace.document(lost.uri), lost, 'would lose its target');
    // A reference that dangles today may go on so, or find its target.
    const extra = [...this.#extra.values()].flat();
    const mended = this.#danglingBefore - this.#dangling.length;
    const wrong = mended < 0 ? this.#dangling.at(-1) : extra.length > mended + newDocuments ? extra.at(-1) : undefined;
    if (wrong) throw refusalAt(rehearsal.document(wrong.uri), wrong, 'would lead nowhere, or to the wrong element');
  }
}

function ordinalsOf({ referenceList }: LoadedDocument): number[] {
  return Array.from({ length: referenceList.count }, (_, ordinal) => ordinal);
}

/** Undefined if the references do not pair up. */
function differingOrdinals(before: LoadedDocument, after: LoadedDocument, keepsIds: boolean): number[] | undefined {
  const [was, is] = [before.referenceList, after.referenceList];
  if (was.count !== is.count) return undefined;
  const differing: number[] = [];
  for (let ordinal = 0; ordinal < was.count; ordinal++) {
    const isSame =
      was.owner(ordinal) === is.owner(ordinal) &&
      ((keepsIds && isSameId(before, after, ordinal)) || hasSameTarget(before, after, ordinal));
    if (!isSame) differing.push(ordinal);
  }
  return differing;
}

/** Whether a reference names the same ID in both texts. To see that, its target need not be loaded. */
function isSameId(before: LoadedDocument, after: LoadedDocument, ordinal: number): boolean {
  const { referenceList: was } = before;
  const { referenceList: is } = after;
  const { bytes } = before.tree.narrowSource;
  const newBytes = after.tree.narrowSource.bytes;
  const start = was.start(ordinal);
  const end = was.end(ordinal);
  const shift = is.start(ordinal) - start;
  const fragment = was.fragmentStart(ordinal);
  if (fragment === NONE || bytes[fragment] === SLASH || is.end(ordinal) !== end + shift) return false;
  for (let at = start; at < end; at++) if (bytes[at] !== newBytes[at + shift] || bytes[at] > 0x7e) return false;
  return true;
}

function hasSameTarget(before: LoadedDocument, after: LoadedDocument, ordinal: number): boolean {
  const was = before.links.resolve(before.referenceList.at(ordinal));
  const is = after.links.resolve(after.referenceList.at(ordinal));
  const home = documentOf(was);
  const newHome = documentOf(is);
  return home !== undefined && newHome !== undefined && was?.element === is?.element && home.uri.equals(newHome.uri);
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

export function placeOf({ displayName, tree }: LoadedDocument, offset: number): string {
  return `${displayName}:${tree.lines.positionAt(offset).line + 1}`;
}

function refusalAt(document: LoadedDocument, { ordinal }: ReferenceId, fate: string): PlanRefusal {
  const { start, end } = document.references[ordinal];
  return new PlanRefusal(
    `The reference ${quote(document.tree.decode(start, end))} at ${placeOf(document, start)} ${fate}.`,
  );
}
