import type { URI } from '../../uri/uri.js';
import { type ByteSource, memorySource } from '../bytes.js';
import { FileHandler } from '../disk/file-handler.js';
import { IOError, type SizeLimit } from '../io-error.js';
import type { Limits } from '../limits.js';
import { stampOf, withRegularFile } from '../disk/regular-file.js';
import { zippedDocumentLimit } from '../encodings/stored-text.js';
import { requireAbility, type SettableAttributes, type URIAttributes, type URIHandler } from '../uri-handler.js';
import { archiveURI, type ArchiveLocation, joinArchiveURI, splitArchiveURI } from '../../uri/archive-uris.js';
import { ZipDirectory, type ZipEntry } from './zip-directory.js';
import { readZipEntry, timeStampOf } from './zip-entry.js';
import { createZip, type NewZipEntry, updateZip } from './zip-writer.js';

interface OpenArchive {
  readonly directory: ZipDirectory;
  readonly source: ByteSource;
}

interface CachedArchive {
  /** Of the outermost archive's file. */
  readonly stamp: string;
  readonly directory: ZipDirectory;
  /** The inflated bytes of an archive that lies in another. */
  readonly content: ByteSource | undefined;
}

const CACHE_BYTES = 48 * 2 ** 20;

/** Serves the entries of zip archives, which may lie in each other and wherever another handler reaches. */
export class ArchiveHandler implements URIHandler {
  /** The least recently used first. */
  private readonly cache = new Map<string, CachedArchive>();
  private cachedBytes = 0;

  constructor(
    private readonly limits: () => Limits,
    private readonly handlerFor: (uri: URI) => URIHandler | undefined,
  ) {}

  canHandle(uri: URI): boolean {
    if (!uri.isArchive) return false;
    const { container, paths } = splitArchiveURI(uri);
    return paths.length > 0 && this.handlerFor(container) !== undefined;
  }

  /** Fails for a damaged archive, since nobody can tell what is in it. */
  getAttributes(uri: URI): URIAttributes | undefined {
    try {
      return this.open(uri, ({ directory }, path) => {
        const entry = findFile(directory, path);
        if (entry) return { timeStamp: timeStampOf(entry), length: entry.size, directory: false };
        return path === '' || directory.hasFolder(asFolder(path)) ? { directory: true } : undefined;
      });
    } catch (error) {
      if (error instanceof IOError && error.code === 'missing-document') return undefined;
      throw error;
    }
  }

  read(uri: URI, headBytes?: number): Uint8Array {
    return this.readEntry(uri, zippedDocumentLimit(this.limits()), headBytes);
  }

  list(folder: URI): string[] {
    const names = this.entries(folder).map((path) => path.split('/', 1)[0]);
    return [...new Set(names)].filter((name) => name !== '');
  }

  /** The paths of all entries below a folder, relative to it. Those of folders end in a slash. */
  entries(folder: URI): string[] {
    return this.open(folder, ({ directory }, path) => {
      const prefix = asFolder(path);
      const below = directory.names().filter((name) => name.startsWith(prefix) && name !== prefix);
      return below.map((name) => name.slice(prefix.length));
    });
  }

  /** Makes the archives on the way if there are none. */
  write(uri: URI, content: Uint8Array): void {
    this.update(uri, { content, timeStamp: Date.now() });
  }

  delete(uri: URI): void {
    this.open(uri, ({ directory }, path) => requireFile(uri, directory, path));
    this.update(uri, undefined);
  }

  /** An entry has a time stamp of its own. The other attributes are those of the outermost archive. */
  setAttributes(uri: URI, { timeStamp, ...others }: SettableAttributes): void {
    const { container, handler } = this.locate(uri);
    const content = this.readEntry(uri, this.inflationLimit);
    if (timeStamp !== undefined) this.update(uri, { content, timeStamp });
    if (Object.keys(others).length > 0)
      requireAbility(handler, 'setAttributes', container).setAttributes(container, others);
  }

  forget(uri?: URI): void {
    const file = uri && uri.isArchive ? splitArchiveURI(uri).container : uri;
    for (const key of this.cache.keys()) if (!file || key.includes(file.toString())) this.evict(key);
  }

  private get inflationLimit(): SizeLimit {
    return { bytes: this.limits().inflatedBytes, setting: 'inflatedBytes' };
  }

  private readEntry(uri: URI, limit: SizeLimit, headBytes?: number): Uint8Array {
    return this.open(uri, ({ directory, source }, path) =>
      readZipEntry(uri, source, requireFile(uri, directory, path), limit, headBytes),
    );
  }

  /** Rewrites the archive that holds the entry, and so each one around it. */
  private update(uri: URI, entry: NewZipEntry | undefined): void {
    const { container, paths, handler } = this.locate(uri);
    const writer = requireAbility(handler, 'write', container);
    const name = paths[paths.length - 1];
    if (name === asFolder(name)) throw new IOError('unwritable', uri, `${uri} names a folder, not an entry.`);
    const holder = joinArchiveURI({ container, paths: paths.slice(0, -1) });
    const isNested = paths.length > 1;
    let archive: Uint8Array;
    if (entry && !(isNested ? this : handler).getAttributes(holder)) archive = createZip(name, entry);
    else {
      const old = isNested ? this.readEntry(holder, this.inflationLimit) : handler.read(holder);
      archive = updateZip(holder, old, name, entry);
    }
    (isNested ? this : writer).write(holder, archive);
    this.forget(container);
  }

  private locate(uri: URI): ArchiveLocation & { handler: URIHandler } {
    const { container, paths } = splitArchiveURI(uri);
    const { archiveDepth } = this.limits();
    if (paths.length > archiveDepth) {
      const message = `${uri} nests ${paths.length} archives; the limit is ${archiveDepth}. If you trust it, raise limits.archiveDepth.`;
      throw new IOError('limit-exceeded', uri, message);
    }
    const handler = this.handlerFor(container);
    if (!handler) throw new IOError('unmapped-uri', uri, `No handler serves ${container}. Map it in uriMap.`);
    return { container, paths, handler };
  }

  /** Lends out the innermost archive, and the path in it. */
  private open<T>(uri: URI, use: (archive: OpenArchive, path: string) => T): T {
    const { container, paths, handler } = this.locate(uri);
    const descend = (outermost: ByteSource, stamp: string | undefined): T => {
      let place = container;
      let archive = this.archiveAt(place, stamp, () => outermost, outermost);
      for (const path of paths.slice(0, -1)) {
        const { directory, source } = archive;
        const inner = (place = archiveURI(place, path));
        archive = this.archiveAt(inner, stamp, () =>
          memorySource(readZipEntry(inner, source, requireFile(inner, directory, path), this.inflationLimit)),
        );
      }
      return use(archive, paths[paths.length - 1]);
    };
    return handler instanceof FileHandler
      ? withRegularFile(container, (source, stats) => descend(source, stampOf(stats)))
      : descend(memorySource(handler.read(container)), undefined);
  }

  /** `borrowed` is a source that must not outlive the call. Nothing is cached without a stamp. */
  private archiveAt(uri: URI, stamp: string | undefined, load: () => ByteSource, borrowed?: ByteSource): OpenArchive {
    const key = uri.toString();
    const cached = this.cache.get(key);
    const fresh = cached?.stamp === stamp ? cached : undefined;
    this.evict(key);
    const source = fresh?.content ?? load();
    const directory = fresh?.directory ?? new ZipDirectory(uri, source, this.inflationLimit);
    if (stamp !== undefined) this.remember(key, { stamp, directory, content: borrowed ? undefined : source });
    return { directory, source };
  }

  private remember(key: string, archive: CachedArchive): void {
    for (const oldest of this.cache.keys()) {
      if (this.cachedBytes <= CACHE_BYTES) break;
      this.evict(oldest);
    }
    this.cache.set(key, archive);
    this.cachedBytes += weightOf(archive);
  }

  private evict(key: string): void {
    const archive = this.cache.get(key);
    if (archive) this.cachedBytes -= weightOf(archive);
    this.cache.delete(key);
  }
}

function weightOf({ directory, content }: CachedArchive): number {
  return content?.size ?? directory.memoryBytes;
}

function asFolder(path: string): string {
  return path === '' || path.endsWith('/') ? path : `${path}/`;
}

function findFile(directory: ZipDirectory, path: string): ZipEntry | undefined {
  return path === asFolder(path) ? undefined : directory.find(path);
}

function requireFile(uri: URI, directory: ZipDirectory, path: string): ZipEntry {
  const entry = findFile(directory, path);
  if (entry) return entry;
  throw new IOError('missing-document', uri, `The archive ${splitArchiveURI(uri).container} holds no file "${path}".`);
}
