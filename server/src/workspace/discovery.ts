import { localPathOf } from '../io/uri-spelling.js';
import type { Diagnostic } from '../resource/diagnostic.js';
import { URI } from '../uri/uri.js';
import { DIAGNOSTIC_CODES } from '../validation/codes.js';
import { LineIndex } from '../xml/line-index.js';
import { readConfigurationFile } from './layout/configuration-file.js';
import { readConfiguration, type Configuration } from './layout/configuration.js';
import { Layout } from './layout/layout.js';
import { FileKinds, mayBeModel, type FileKind } from './model-files.js';
import type { Workspace, WorkspaceOptions } from './workspace.js';

type Folder = Pick<Workspace, 'root' | 'configurationURI' | 'uriConverter' | 'resourceSet'>;

/** What one scan of a workspace found: its configuration, its layout, and which of its files are models. */
export class Discovery {
  readonly configuration: Configuration;
  readonly layout: Layout;
  readonly diagnostics: readonly Diagnostic[];
  /** Each scanned file that may be a model, and what it is once we have looked. */
  readonly files: Map<string, FileKind | undefined>;
  readonly #folder: Folder;
  #kinds: FileKinds | undefined;

  constructor(folder: Folder, { settings, shallow, overlay }: WorkspaceOptions) {
    this.#folder = folder;
    const { root, uriConverter, configurationURI } = folder;
    const { text, readProblems } = readConfigurationFile(uriConverter, configurationURI);
    const { configuration, problems } = readConfiguration(text, settings, Object.keys(DIAGNOSTIC_CODES));
    this.configuration = configuration;
    uriConverter.limits = configuration.limits;
    this.layout = new Layout(root, configuration, uriConverter, shallow, overlay);
    this.files = new Map(this.layout.files.filter(mayBeModel).map((path) => [path, undefined]));
    for (const key of uriConverter.buffers.keys()) this.#addIfUnsaved(URI.createURI(key));

    const lines = new LineIndex(text);
    const all = [...readProblems, ...problems, ...this.layout.problems];
    this.diagnostics = all.map(({ message, severity, start, end, source }) => ({
      code: 'bad-configuration',
      severity,
      message: source === 'settings' ? `In the editor's settings: ${message}` : message,
      range: lines.rangeOf({ start, end }),
      span: { start, end },
    }));
  }

  lists(uri: URI): boolean {
    const path = localPathOf(uri);
    return path !== undefined && this.files.has(path);
  }

  /** Whether the file is among `files`, or would be if it existed. */
  isCandidate(path: string): boolean {
    return this.files.has(path) || (mayBeModel(path) && this.layout.isScanned(path));
  }

  /** Looks at any document's content. */
  kindOf(uri: URI): FileKind {
    const set = this.#folder.resourceSet;
    if (this.#kinds?.set !== set) this.#kinds = new FileKinds(set, () => this.files.keys());
    return this.#kinds.of(uri);
  }

  /** Undefined for a file that is not scanned. The answer is kept until the file changes. */
  kindOfScanned(path: string): FileKind | undefined {
    const { files } = this;
    if (files.has(path) && !files.get(path)) files.set(path, this.kindOf(URI.createFileURI(path)));
    return files.get(path);
  }

  /** A buffer that was never saved is a file like any other. */
  #addIfUnsaved(uri: URI): void {
    const path = localPathOf(uri);
    if (path === undefined || this.files.has(path) || !this.isCandidate(path)) return;
    this.files.set(path, undefined);
    this.layout.packages.update(uri);
  }
}
