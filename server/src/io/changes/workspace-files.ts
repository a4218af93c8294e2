import { resolve } from 'node:path';
import { URI } from '../../uri/uri.js';
import { changedOnDisk, fileError, lstatIfPresent } from './atomic-write.js';
import { asBuffer } from '../bytes.js';
import { Boundary } from './boundary.js';
import { DEFAULT_HISTORY_BOUNDS, entryOf, History, type HistoryBounds, type HistoryEntry } from './history.js';
import { Planner } from './planner.js';
import { restoreAll, restoreOne, trailOf } from './restore.js';
import { readFile, renamed, type Step } from './file-steps.js';
import { type Operation, type PlannedStep, preflight, transact } from './transaction.js';
import { orElse } from '../io-error.js';
import { DEFAULT_LIMITS } from '../limits.js';
import { digestOf } from '../disk/private-folders.js';
import { recover } from './recover.js';
import { unpackText } from '../encodings/stored-text.js';

/** A string is stored as UTF-8. */
export type FileContent = Uint8Array | string;

/**
 * Paths are absolute, or relative to the root. `expected` is what the file held when it was read: its bytes, or the
 * text that `URIConverter.readText` gave.
 */
export type FileChange =
  | { readonly kind: 'create'; readonly path: string; readonly content: FileContent }
  | {
      readonly kind: 'write' | 'append';
      readonly path: string;
      readonly content: FileContent;
      readonly expected?: FileContent;
    }
  | { readonly kind: 'delete'; readonly path: string; readonly expected?: FileContent }
  | { readonly kind: 'move'; readonly path: string; readonly to: string };

export interface ChangeOptions {
  /** Change a file even if it has changed on disk, and create one over another. Read-only files stay refused. */
  readonly force?: boolean;
  /** Default: true. */
  readonly keepHistory?: boolean;
  /** What the history calls the change. */
  readonly label?: string;
}

export interface RestoreOptions {
  /** Restore this file alone. */
  readonly path?: string;
  /** Restore a whole change even over files that have been changed again. */
  readonly force?: boolean;
}

/** Changes the files under one root, each time all or nothing, and keeps what they held. Refusals are `IOError`s. */
export class WorkspaceFiles {
  private readonly boundary: Boundary;
  private readonly planner: Planner;
  private readonly past: History;
  /** The digest of each file as this object last read or wrote it. */
  private seen = new Map<string, string>();

  constructor(root: string, options: { readonly history?: Partial<HistoryBounds> } = {}) {
    this.boundary = new Boundary(resolve(root));
    this.planner = new Planner(this.boundary);
    this.past = new History(this.boundary.root, { ...DEFAULT_HISTORY_BOUNDS, ...options.history });
  }

  /** Whether a write to `path` would land in the workspace, once links are followed. */
  isInside(path: string): boolean {
    return orElse(false, () => Boolean(this.boundary.target(path)));
  }

  /** From now on, changes to the file are refused if somebody else has changed it. */
  read(path: string): Uint8Array {
    const target = this.boundary.target(path);
    const bytes = readFile(this.boundary.absolute(target));
    this.seen.set(target, digestOf(bytes));
    return bytes;
  }

  create(path: string, content: FileContent, options?: ChangeOptions): HistoryEntry | undefined {
    return this.apply([{ kind: 'create', path, content }], options);
  }

  /** Creates the file if there is none. */
  setContents(path: string, content: FileContent, options?: ChangeOptions): HistoryEntry | undefined {
    return this.apply([{ kind: 'write', path, content }], options);
  }

  append(path: string, content: FileContent, options?: ChangeOptions): HistoryEntry | undefined {
    return this.apply([{ kind: 'append', path, content }], options);
  }

  /** Moves a file or a folder, never over another. */
  move(path: string, to: string, options?: ChangeOptions): HistoryEntry | undefined {
    return this.apply([{ kind: 'move', path, to }], options);
  }

  /** Deletes a file, or a folder with all that it holds. */
  delete(path: string, options?: ChangeOptions): HistoryEntry | undefined {
    return this.apply([{ kind: 'delete', path }], options);
  }

  /** Makes the changes in order, all or none. Undefined if they changed nothing, or no history was kept. */
  apply(changes: readonly FileChange[], options: ChangeOptions = {}): HistoryEntry | undefined {
    const { force = false, keepHistory = true, label = labelOf(changes) } = options;
    return this.run(
      changes.map((change) => this.operationFor(change, force)),
      label,
      keepHistory,
    );
  }

  /** Throws as `apply` would, but for changes that depend on earlier ones, and writes nothing. */
  check(changes: readonly FileChange[], { force = false }: ChangeOptions = {}): void {
    preflight(
      this.boundary.root,
      changes.map((change) => this.operationFor(change, force)),
    );
  }

  /** The changes to the workspace, or to one file or folder, the newest first. */
  history(path?: string): HistoryEntry[] {
    const records = this.past.records();
    if (path === undefined) return records.map(entryOf);
    const names = [this.boundary.entry(path), ...(this.isInside(path) ? [this.boundary.target(path)] : [])];
    return records
      .filter(({ steps }) =>
        names.some((name) => trailOf(steps, name) ?? steps.some((step) => step.path.startsWith(`${name}/`))),
      )
      .map(entryOf);
  }

  /** Brings back what a change replaced. This is a change too, and can be restored in turn. */
  restore(id: string, { path, force = false }: RestoreOptions = {}): HistoryEntry | undefined {
    const { root } = this.boundary;
    const record = this.past.records().find(({ header }) => header.id === id);
    if (!record) throw fileError('missing-document', root, `The history of ${root} has no change "${id}".`);
    const { label } = record.header;
    if (path === undefined) return this.run(restoreAll(this.planner, record, force), `Restore before: ${label}`, true);
    const entry = this.boundary.entry(path);
    const name = trailOf(record.steps, entry) ? entry : this.boundary.target(path);
    return this.run([restoreOne(this.planner, record, name)], `Restore ${name} before: ${label}`, true);
  }

  private run(operations: readonly Operation[], label: string, keepHistory: boolean): HistoryEntry | undefined {
    recover(this.boundary.root);
    const seenBefore = new Map(this.seen);
    try {
      const history = keepHistory ? this.past : undefined;
      return transact(this.boundary, operations, { label, history, onStep: (step) => this.note(step) });
    } catch (error) {
      this.seen = seenBefore;
      throw error;
    }
  }

  private note(step: Step): void {
    if (step.kind === 'move') {
      this.seen = new Map([...this.seen].map(([path, digest]) => [renamed(path, step.path, step.to), digest]));
    } else if (step.after.type === 'file') this.seen.set(step.path, step.after.digest);
    else this.seen.delete(step.path);
  }

  private operationFor(change: FileChange, force: boolean): Operation {
    const paths = (): string[] => {
      if (change.kind === 'move') return [this.boundary.entry(change.path), this.boundary.entry(change.to)];
      return [change.kind === 'delete' ? this.boundary.entry(change.path) : this.boundary.target(change.path)];
    };
    return { paths, ignoresContent: change.kind === 'move', plan: () => this.plan(change, paths(), force) };
  }

  private plan(change: FileChange, [path, to]: string[], force: boolean): PlannedStep[] {
    const { planner } = this;
    const place = this.boundary.absolute(path);
    if (!force && change.kind !== 'create')
      this.requireUnchanged(path, 'expected' in change ? change.expected : undefined);
    switch (change.kind) {
      case 'create':
        if (force || !lstatIfPresent(place)) return planner.write(path, Buffer.from(change.content));
        throw fileError('already-exists', place, `${place} already exists. Force the change to replace it.`);
      case 'write':
        return planner.write(path, typeof change.content === 'string' ? Buffer.from(change.content) : change.content);
      case 'append':
        return planner.write(path, Buffer.concat([readFile(place), Buffer.from(change.content)]));
      case 'delete':
        return planner.delete(path);
      case 'move':
        return [...planner.move(path, to), ...planner.retarget(path, to)];
    }
  }

  private requireUnchanged(path: string, expected: FileContent | undefined): void {
    const place = this.boundary.absolute(path);
    if (expected === undefined && !this.seen.has(path)) return;
    if (!lstatIfPresent(place)) throw changedOnDisk(place);
    const bytes = readFile(place);
    const matches = (content: FileContent): boolean =>
      typeof content === 'string'
        ? unpackText(URI.createFileURI(place), bytes, DEFAULT_LIMITS, {}).text === content
        : asBuffer(content).equals(bytes);
    if (!(expected === undefined ? digestOf(bytes) === this.seen.get(path) : matches(expected)))
      throw changedOnDisk(place);
  }
}

function labelOf(changes: readonly FileChange[]): string {
  return changes.length === 1 ? `${changes[0].kind} ${changes[0].path}` : `${changes.length} changes`;
}
