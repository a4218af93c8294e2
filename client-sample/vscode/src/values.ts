// A long value of a model as a file of its own. Saving it writes it back into the model's text.
import {
  Disposable,
  EventEmitter,
  FileSystemError,
  FileType,
  Uri,
  ViewColumn,
  window,
  workspace,
  type FileChangeEvent,
  type FileStat,
  type FileSystemProvider,
} from 'vscode';
import type { Position } from 'vscode-languageclient/node';

type Ask = <T>(command: string, model: Uri, options: object) => Promise<T>;

/** The server adds what it needs to find the value again. */
interface Value {
  readonly name: string;
  readonly text: string;
}

interface ValueFile {
  readonly model: Uri;
  value: Value;
  mtime: number;
}

function refuse(uri: Uri): never {
  throw FileSystemError.NoPermissions(uri);
}

export class ValueFiles implements FileSystemProvider {
  static readonly scheme = 'emf-value';
  readonly onDidChangeFile = new EventEmitter<FileChangeEvent[]>().event;
  readonly createDirectory = refuse;
  readonly delete = refuse;
  readonly rename = refuse;
  readonly #files = new Map<string, ValueFile>();

  constructor(private readonly ask: Ask) {}

  async open(model: Uri, position: Position): Promise<void> {
    const value = await this.ask<Value>('emf.readValue', model, { position });
    // By the time, so that a tab which the editor restores from an earlier run never means another value.
    const path = `/${Date.now()}/${value.name.replace(/\W/g, '-')}.txt`;
    this.#files.set(path, { model, value, mtime: Date.now() });
    const document = await workspace.openTextDocument(Uri.from({ scheme: ValueFiles.scheme, path }));
    await window.showTextDocument(document, { viewColumn: ViewColumn.Beside, preview: false });
  }

  stat(uri: Uri): FileStat {
    if (!uri.path.endsWith('.txt')) return { type: FileType.Directory, ctime: 0, mtime: 0, size: 0 };
    const { value, mtime } = this.#fileAt(uri);
    return { type: FileType.File, ctime: 0, mtime, size: Buffer.byteLength(value.text) };
  }

  readFile(uri: Uri): Uint8Array {
    return Buffer.from(this.#fileAt(uri).value.text);
  }

  async writeFile(uri: Uri, content: Uint8Array): Promise<void> {
    const file = this.#fileAt(uri);
    const text = new TextDecoder('utf-8', { fatal: true }).decode(content);
    await this.ask('emf.writeValue', file.model, { value: file.value, text });
    file.value = { ...file.value, text };
    file.mtime = Date.now();
  }

  readDirectory(): [] {
    return [];
  }

  watch(): Disposable {
    return Disposable.from();
  }

  #fileAt(uri: Uri): ValueFile {
    const file = this.#files.get(uri.path);
    if (!file) throw FileSystemError.FileNotFound(uri);
    return file;
  }
}
