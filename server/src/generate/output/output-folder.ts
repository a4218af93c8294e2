import { join, relative, resolve, sep } from 'node:path';
import { RequestError } from '../../base/errors.js';
import { IOError, messageOf } from '../../io/io-error.js';
import { digestOf } from '../../io/disk/private-folders.js';
import { localPathOf } from '../../io/uri-spelling.js';
import { WorkspaceFiles, type FileChange } from '../../io/changes/workspace-files.js';
import type { URI } from '../../uri/uri.js';
import { memoize } from '../../base/groups.js';
import { hasScheme, isWithin, statOf } from '../../io/disk/paths.js';
import type { Workspace } from '../../workspace/workspace.js';
import type { GeneratorDiagnostic } from '../adapter.js';
import type { GeneratedFile, GenerateOptions } from '../request.js';
import type { Content, OutputFiles, Update } from './output-files.js';
import { parseRecord, printRecord, RECORD_FILE, type RecordEntry } from './record.js';
import { StoredFile } from './stored-file.js';

const FORCE = '--force replaces it and keeps it in the local history.';

/** Brings a folder in step with one run's output, and changes only the files that are that run's to change. */
export class OutputFolder {
  /** How the record names this run. */
  readonly #source: string;
  readonly #files: GeneratedFile[] = [];
  readonly #diagnostics: GeneratorDiagnostic[] = [];
  readonly #changes: FileChange[] = [];
  #record = new Map<string, RecordEntry>();

  constructor(
    private readonly workspace: Workspace,
    private readonly folder: string,
    private readonly model: URI,
    private readonly options: GenerateOptions,
  ) {
    if (statOf(folder)?.isDirectory() === false) throw new RequestError(`${folder} is a file, not a folder.`);
    const path = localPathOf(model);
    const name = path === undefined ? workspace.displayName(model) : relative(folder, path).replaceAll(sep, '/');
    this.#source = `${options.target} ${name}`;
  }

  update({ emitted, merged }: OutputFiles): { files: GeneratedFile[]; diagnostics: GeneratorDiagnostic[] } {
    try {
      const storedRecord = this.#read(RECORD_FILE);
      if (storedRecord && !this.#loadRecord(storedRecord)) return { files: [], diagnostics: this.#diagnostics };
      // Deletions go first: a name that changed only in case is one file on some systems.
      for (const [path, entry] of this.#record) {
        if (merged.has(path)) this.#record.delete(path);
        else if (!emitted.has(path)) this.#retire(path, entry);
      }
      for (const [path, content] of emitted) this.#emit(path, content);
      for (const [path, updates] of merged) this.#merge(path, updates);
      this.#saveRecord(storedRecord);
      if (!this.options.check) this.#apply();
      return { files: this.#files, diagnostics: this.#diagnostics };
    } catch (error) {
      if (!(error instanceof IOError)) throw error;
      return { files: [], diagnostics: [{ severity: 'error', code: error.code, message: error.message }] };
    }
  }

  #loadRecord(stored: StoredFile): boolean {
    const parsed = parseRecord(stored.text);
    if (typeof parsed !== 'string') this.#record = parsed;
    else if (!this.options.force)
      this.#report(RECORD_FILE, 'bad-record', `Cannot read this record: ${parsed}. ${FORCE}`);
    return this.#diagnostics.length === 0;
  }

  #saveRecord(stored: StoredFile | undefined): void {
    const text = printRecord(this.#record);
    if (this.#record.size === 0) {
      if (stored) this.#delete(RECORD_FILE, stored);
    } else if (!stored?.hasDigest(digestOf(text))) this.#write(RECORD_FILE, stored?.restyle(text) ?? text, stored);
  }

  /** A run also answers for the files of a model that is gone, so that a model can be moved or renamed. */
  readonly #isThisRun = memoize((source: string): boolean => {
    const prefix = `${this.options.target} `;
    if (source === this.#source) return true;
    const model = source.slice(prefix.length);
    const isLocal = !hasScheme(model) && !/!|^[\\/]/.test(model);
    return source.startsWith(prefix) && isLocal && !statOf(resolve(this.folder, model));
  });

  #emit(path: string, content: Content): void {
    const sha256 = digestOf(content);
    const entry = this.#record.get(path);
    const stored = this.#read(path);
    const isCurrent = stored?.hasDigest(sha256);
    if (stored && !isCurrent && !this.options.force) {
      if (!entry)
        return this.#keep(path, 'not-generated', `This file was not generated, so it was left alone. ${FORCE}`);
      if (!stored.hasDigest(entry.sha256))
        return this.#keep(
          path,
          'edited',
          `This file was edited since it was generated, so it was left alone. ${FORCE}`,
        );
      if (!entry.from.some(this.#isThisRun)) {
        const message = `This file comes from another run (${entry.from.join(', ')}), so it was left alone. ${FORCE}`;
        return this.#keep(path, 'not-generated', message);
      }
    }
    if (isCurrent) this.#files.push({ path, status: 'unchanged' });
    else if (!this.#put(path, stored, () => stored?.restyle(content) ?? content)) return;
    this.#record.set(path, { sha256, from: [...this.#othersOf(entry), this.#source] });
  }

  #merge(path: string, updates: readonly Update[]): void {
    const stored = this.#read(path);
    this.#put(path, stored, () => {
      const text = updates.reduce((before, update) => update(before), stored?.text ?? '');
      return text === stored?.text ? undefined : (stored?.encode(text) ?? text);
    });
  }

  /** Deals with a recorded file that this run did not produce. */
  #retire(path: string, entry: RecordEntry): void {
    const from = this.#othersOf(entry);
    if (from.length > 0) return void this.#record.set(path, { ...entry, from });
    const stored = this.#read(path);
    if (stored && !stored.hasDigest(entry.sha256) && !this.options.force)
      return this.#keep(path, 'edited', 'This file is no longer generated, but it was edited. Move or delete it.');
    this.#record.delete(path);
    if (!stored) return;
    this.#delete(path, stored);
    this.#files.push({ path, status: 'deleted' });
  }

  #othersOf(entry: RecordEntry | undefined): string[] {
    return entry?.from.filter((source) => !this.#isThisRun(source)) ?? [];
  }

  /** `produce` gives undefined if the file is right as it is. Returns false if it fails. */
  #put(path: string, stored: StoredFile | undefined, produce: () => Content | undefined): boolean {
    try {
      const content = produce();
      if (content !== undefined) this.#write(path, content, stored);
      this.#files.push({ path, status: content === undefined ? 'unchanged' : stored ? 'updated' : 'created' });
      return true;
    } catch (error) {
      this.#keep(path, 'generator', `This file was left alone. ${messageOf(error)}`);
      return false;
    }
  }

  #write(name: string, content: Content, stored: StoredFile | undefined): void {
    const path = join(this.folder, name);
    this.#changes.push(
      stored ? { kind: 'write', path, content, expected: stored.bytes } : { kind: 'create', path, content },
    );
  }

  #delete(name: string, stored: StoredFile): void {
    this.#changes.push({ kind: 'delete', path: join(this.folder, name), expected: stored.bytes });
  }

  #apply(): void {
    if (this.#changes.length === 0) return;
    const { root } = this.workspace;
    const label = `generate ${this.options.target} from ${this.workspace.displayName(this.model)}`;
    new WorkspaceFiles(isWithin(root, this.folder) ? root : this.folder).apply(this.#changes, { label });
  }

  #read(path: string): StoredFile | undefined {
    const { uriConverter } = this.workspace;
    const uri = this.#uriOf(path);
    return uriConverter.exists(uri) ? new StoredFile(uriConverter.read(uri)) : undefined;
  }

  #keep(path: string, code: string, message: string): void {
    this.#files.push({ path, status: 'kept' });
    this.#report(path, code, message);
  }

  #report(path: string, code: string, message: string): void {
    this.#diagnostics.push({ severity: 'error', code, message, file: this.workspace.displayName(this.#uriOf(path)) });
  }

  #uriOf(path: string): URI {
    return this.workspace.uriOf(join(this.folder, path));
  }
}
