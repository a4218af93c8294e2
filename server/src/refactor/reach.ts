import { localPathOf } from '../io/uri-spelling.js';
import { isBuiltin } from '../resource/builtin-documents.js';
import { readDocumentText } from '../resource/document-text.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { URI } from '../uri/uri.js';
import type { DocumentRecord } from '../workspace/index/document-record.js';
import { isWithin } from '../workspace/layout/paths.js';
import type { Workspace } from '../workspace/workspace.js';
import { PlanRefusal, type EditedText } from './edit-plan.js';

export function distinctURIs(uris: Iterable<URI>): URI[] {
  return [...new Map([...uris].map((uri) => [uri.toString(), uri])).values()];
}

/** Whether a text may hold the word. One that escapes could disguise counts as present. */
export function mayMention(text: string, word: string): boolean {
  const plainRuns = word.split(/[^\w.-]+/);
  return plainRuns.every((run) => text.includes(run));
}

/** The words by which other documents can name this one: its file's name, and the namespaces that it declares. */
export function namesOf(document: LoadedDocument): string[] {
  const namespaces = document.isMetamodel ? document.packageObjects.flatMap((each) => each.text('nsURI') || []) : [];
  return [URI.decode(document.uri.lastSegment ?? ''), ...namespaces];
}

/** Which documents a change reaches, and which of them may be edited. */
export class Reach {
  readonly workspace: Workspace;
  readonly #neighbours: readonly Workspace[];
  #records: readonly DocumentRecord[] | undefined;

  /** We cannot edit the documents of the editor's other folders, but must not break them. */
  constructor(workspace: Workspace, neighbours: readonly Workspace[] = []) {
    this.workspace = workspace;
    this.#neighbours = neighbours;
  }

  /** Reading this finishes the indexes. */
  get records(): readonly DocumentRecord[] {
    if (this.#records) return this.#records;
    const all = [...this.#neighbours, this.workspace].flatMap(({ index }) => index.records);
    return (this.#records = [...new Map(all.map((record) => [record.uri.toString(), record])).values()]);
  }

  /** Empty if it cannot be read. */
  textOf(uri: URI): string {
    return readDocumentText(this.workspace.uriConverter, uri).text;
  }

  /** The documents with a reference into one of these, or with a path that passes through another document into one. */
  referrersOf(uris: readonly URI[]): URI[] {
    const { records } = this;
    const { store } = this.workspace.index.indexer;
    const targets = new Set(uris.flatMap((uri) => [uri, ...store.gatewaysTo(uri)]).map(String));
    return records.filter(({ links }) => links.some(({ target }) => targets.has(target))).map(({ uri }) => uri);
  }

  /** The documents in jars and outside the scan that ours lead to, and that mention one of the names in return. */
  outsidersMentioning(names: readonly string[]): URI[] {
    const targets = new Set(
      this.records.flatMap(({ links }) => links.flatMap((link) => (link.isFound ? link.target : []))),
    );
    for (const { uri } of this.records) targets.delete(uri.toString());
    return [...targets]
      .map((target) => URI.createURI(target))
      .filter((uri) => !isBuiltin(uri) && this.workspace.isModel(uri) && this.#mentions(uri, names));
  }

  /** What a malformed document refers to cannot be known, so a mention of one of the names is enough to refuse. */
  requireNoDamagedReferrer(names: readonly string[], alsoMentioning = ''): void {
    for (const { uri, isDamaged } of this.records) {
      if (!isDamaged || !this.#mentions(uri, names) || !mayMention(this.textOf(uri), alsoMentioning)) continue;
      this.requireWellFormed(this.workspace.document(uri), 'may refer to it');
    }
  }

  requireWellFormed({ uri, tree, damage: [problem] = [] }: EditedText, why = 'would have to change'): void {
    if (!problem) return;
    const place = `${this.workspace.displayName(uri)}:${tree.lines.positionAt(problem.start).line + 1}`;
    throw new PlanRefusal(`${place} is malformed and ${why}. Mend it first: ${problem.message}`);
  }

  requireEditable(document: EditedText): void {
    const obstacle = this.#obstacleAt(document.uri);
    if (obstacle)
      throw new PlanRefusal(`${this.workspace.displayName(document.uri)} would have to change, but ${obstacle}.`);
    this.requireWellFormed(document);
  }

  /** A change on disk may not have been reported yet. The workspace learns of it here, so that a second try works. */
  requireCurrent({ uri, tree }: EditedText): void {
    if (this.textOf(uri) === tree.text) return;
    const path = localPathOf(uri);
    if (path !== undefined) this.workspace.filesChanged([path]);
    throw new PlanRefusal(`${this.workspace.displayName(uri)} has just changed on disk. Try again.`);
  }

  #obstacleAt(uri: URI): string | undefined {
    const { root, uriConverter } = this.workspace;
    if (isBuiltin(uri)) return 'it is built into EMF';
    if (uri.isArchive) return 'it lies in an archive';
    const path = localPathOf(uri);
    const isOurs = path === undefined ? uriConverter.buffers.has(uri.toString()) : isWithin(root, path);
    if (!isOurs) return 'it lies outside the workspace';
    return uriConverter.getAttributes(uri).readOnly ? 'it is read-only' : undefined;
  }

  #mentions(uri: URI, names: readonly string[]): boolean {
    const text = this.textOf(uri);
    return names.some((name) => text.includes(name) || (/[^\w.:/-]/.test(name) && mayMention(text, name)));
  }
}
