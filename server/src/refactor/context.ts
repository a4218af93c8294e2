import { Pacer, type ProgressListener } from '../base/pacer.js';
import { encodeAsPlainUtf8 } from '../io/encodings/text-codec.js';
import { localPathOf } from '../io/uri-spelling.js';
import { isBuiltin } from '../resource/builtin-documents.js';
import { readDocumentText } from '../resource/document-text.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { sortChanges } from '../resource/write/text-change.js';
import type { URI } from '../uri/uri.js';
import { plainBytesOf } from '../workspace/byte-search.js';
import type { DocumentRecord } from '../workspace/index/document-record.js';
import { isWithin } from '../io/disk/paths.js';
import type { RecordListener } from '../workspace/index/indexer.js';
import { Reservations } from '../workspace/resource-cache.js';
import type { Workspace } from '../workspace/workspace.js';
import { NarrowText } from '../xml/narrow-text.js';
import { OutdatedPlan, PlanRefusal, type DocumentEdit, type EditedText } from './edit-plan.js';

export interface RefactoringOptions {
  /** The editor's other folders. Their documents are never edited, but must not be broken. */
  readonly neighbours?: readonly Workspace[];
  readonly signal?: AbortSignal;
  readonly onProgress?: ProgressListener;
}

/** What the steps of one refactoring share: one state of the workspace, and the rules for what may be edited. */
export class RefactoringContext {
  readonly workspace: Workspace;
  readonly onProgress: ProgressListener | undefined;
  readonly #workspaces: readonly Workspace[];
  readonly #pacer: Pacer;
  #records: readonly DocumentRecord[] | undefined;
  #isOutdated = false;
  readonly #cleanUps: (() => void)[] = [];

  private constructor(workspace: Workspace, { neighbours = [], signal, onProgress }: RefactoringOptions) {
    this.onProgress = onProgress;
    this.workspace = workspace;
    this.#workspaces = [...neighbours, workspace];
    this.#pacer = new Pacer(signal);
  }

  /** Runs a refactoring. It is refused if the workspace changes while it lets other requests run. */
  static async run<T>(
    workspace: Workspace,
    options: RefactoringOptions,
    work: (context: RefactoringContext) => Promise<T>,
  ): Promise<T> {
    const context = new RefactoringContext(workspace, options);
    for (const each of context.#workspaces)
      context.#cleanUps.push(each.onDidChange(({ isIncidental }) => (context.#isOutdated ||= !isIncidental)));
    if (options.onProgress) {
      const { indexer } = workspace.index;
      let total = 0;
      context.onIndexed(() => {
        total = Math.max(total, indexer.pendingCount);
        options.onProgress?.(total - indexer.pendingCount, total, 'Indexing');
        return false;
      });
    }
    try {
      return await work(context);
    } finally {
      for (const cleanUp of context.#cleanUps) cleanUp();
    }
  }

  /** The index of every document in sight. Reading this finishes the indexes. */
  get records(): readonly DocumentRecord[] {
    if (this.#records) return this.#records;
    for (const { index } of this.#workspaces) index.outline();
    const all = this.#workspaces.flatMap(({ index }) => index.records);
    return (this.#records = [...new Map(all.map((record) => [record.uri.toString(), record])).values()]);
  }

  /**
   * Shows each document that the index has yet to load. Those for which `look` gives true stay loaded until their next
   * visit, as far as there is room.
   */
  onIndexed(look: (document: LoadedDocument, record: DocumentRecord) => boolean): void {
    const { onlookers } = this.workspace.index.indexer;
    const reservations = this.workspace.resourceSet.cacheOf(Reservations);
    const onlooker: RecordListener = (document, record) => look(document, record) && reservations.add(document);
    onlookers.add(onlooker);
    this.#cleanUps.push(
      () => onlookers.delete(onlooker),
      () => reservations.cancel(),
    );
  }

  /** Lets other requests run. Keep no object of the workspace's own documents across it. */
  async pace(): Promise<void> {
    await this.#pacer.pace();
    if (this.#isOutdated) throw new OutdatedPlan('The workspace changed while this was being worked out. Try again.');
  }

  /** Reads the documents in turn, and lets other requests run between them. */
  async visit<T>(uris: readonly URI[], read: (document: LoadedDocument) => T): Promise<T[]> {
    const results: T[] = [];
    for (const uri of uris) {
      await this.pace();
      results.push(this.workspace.visit(uri, read));
    }
    return results;
  }

  /** The bytes of a stored file in which ASCII words can be sought as they are. They last until the next read. */
  plainBytesOf(uri: URI): Buffer | undefined {
    return storedBytesOf(this.workspace, uri);
  }

  /** Empty if it cannot be read. */
  narrowTextOf(uri: URI): NarrowText {
    return narrowTextOf(this.workspace, uri);
  }

  /** Empty if it cannot be read. */
  textOf(uri: URI): string {
    return readDocumentText(this.workspace.uriConverter, uri).text;
  }
}

/** Joins edits into one for each document that changes. Refuses those that overlap or may not be made. */
export function joinEdits(workspace: Workspace, edits: readonly DocumentEdit[]): DocumentEdit[] {
  const joined = new Map<string, DocumentEdit>();
  for (const { document, changes } of edits) {
    if (changes.length === 0) continue;
    const key = document.uri.toString();
    const all = sortChanges([...(joined.get(key)?.changes ?? []), ...changes]);
    requireCurrent(workspace, document);
    if (all.some(({ start }, index) => index > 0 && start < all[index - 1].end)) {
      const name = workspace.displayName(document.uri);
      throw new PlanRefusal(`Two parts of this change would edit the same text in ${name}.`);
    }
    requireEditable(workspace, document);
    joined.set(key, { document, changes: all });
  }
  return [...joined.values()];
}

/** `why` says what the document has to do with the change. */
export function requireWellFormed(workspace: Workspace, document: EditedText, why: string): void {
  const { uri, tree, damage: [problem] = [] } = document;
  if (!problem) return;
  const place = `${workspace.displayName(uri)}:${tree.lines.positionAt(problem.start).line + 1}`;
  if (problem.code === 'limit-exceeded')
    throw new PlanRefusal(`${place} is past a limit and ${why}. ${problem.message}`);
  throw new PlanRefusal(`${place} is malformed and ${why}. Mend it first: ${problem.message}`);
}

export function requireEditable(workspace: Workspace, document: EditedText): void {
  const reason = whyReadOnly(workspace, document.uri);
  if (reason) throw new PlanRefusal(`${workspace.displayName(document.uri)} would have to change, but ${reason}.`);
  requireWellFormed(workspace, document, 'would have to change');
}

/** Refuses a text that has changed on disk unnoticed, and tells the workspace, so that a second try works. */
export function requireCurrent(workspace: Workspace, document: EditedText): void {
  const { uri, tree } = document;
  const stored = storedBytesOf(workspace, uri);
  const expected = stored && encodeAsPlainUtf8(tree.narrowText, document.format);
  if (expected && stored.equals(expected)) return;
  if (narrowTextOf(workspace, uri).equals(tree.narrowText)) return;
  const path = localPathOf(uri);
  if (path !== undefined) workspace.filesChanged([path]);
  throw new OutdatedPlan(`${workspace.displayName(uri)} has just changed on disk. Try again.`);
}

function storedBytesOf(workspace: Workspace, uri: URI): Buffer | undefined {
  return workspace.uriConverter.buffers.has(uri.toString()) ? undefined : plainBytesOf(workspace, uri);
}

function narrowTextOf({ uriConverter }: Workspace, uri: URI): NarrowText {
  const stored = readDocumentText(uriConverter, uri);
  return stored.narrowed ?? NarrowText.of(stored.text);
}

function whyReadOnly({ root, uriConverter }: Workspace, uri: URI): string | undefined {
  if (isBuiltin(uri)) return 'it is built into EMF';
  if (uri.isArchive) return 'it lies in an archive';
  const path = localPathOf(uri);
  const isOurs = path === undefined ? uriConverter.buffers.has(uri.toString()) : isWithin(root, path);
  if (!isOurs) return 'it lies outside the workspace';
  return uriConverter.getAttributes(uri).readOnly ? 'it is read-only' : undefined;
}
