import { PieceText } from '../base/piece-text.js';
import { containerOf } from '../uri/archive-uris.js';
import { URIMap } from '../uri/uri-map.js';
import type { URI } from '../uri/uri.js';
import { ArchiveHandler } from './archives/archive-handler.js';
import { changedOnDisk } from './changes/atomic-write.js';
import { asBuffer } from './bytes.js';
import { type ContentDescription, type ContentHandler, xmlContentHandler } from './content-handler.js';
import { FileHandler } from './disk/file-handler.js';
import { findSpelling, type Spelling } from './disk/find-spelling.js';
import { HttpHandler } from './http/http-handler.js';
import { checkSize, IOError, orElse } from './io-error.js';
import { boundLimits, DEFAULT_LIMITS, type Limits } from './limits.js';
import { MODEL_HEAD_BYTES } from './model-content.js';
import { NormalForms } from './mapping/normal-forms.js';
import { type NormalizationStep, normalizationSteps } from './mapping/normalize.js';
import { Platform } from './mapping/platform.js';
import { packText, type ReadTextOptions, unpackText, type WriteTextOptions } from './encodings/stored-text.js';
import { type DecodedText, encodeText, lfsPointerProblem, type TextFormat } from './encodings/text-codec.js';
import { DECLARATION_REACH, declaredEncoding } from './encodings/text-decoding.js';
import { requireAbility, type SettableAttributes, type URIAttributes, type URIHandler } from './uri-handler.js';
import { shareOf } from './uri-spelling.js';

export interface URIConverterOptions {
  readonly limits?: Partial<Limits>;
  /** The hosts that `http:` and `https:` URIs are read from, as `name` or `name:port`. None by default. */
  readonly allowedHosts?: readonly string[];
  /** The milliseconds that one such read may take. Default: 10,000. */
  readonly httpTimeout?: number;
}

/** @internal What a buffer does not show of its file. */
export interface StoredFacts {
  readonly stamp: string;
  readonly format: TextFormat | undefined;
  /** Its text, if some bytes do not fit its encoding. */
  readonly misread: DecodedText | undefined;
}

/** Turns logical URIs into physical ones, and does all reading and writing. Failures are `IOError`s. */
export class URIConverter {
  /** Mappings for every converter. */
  static readonly globalURIMap = new URIMap();

  /** This converter's own mappings, which win over the global ones. */
  readonly uriMap = new URIMap(URIConverter.globalURIMap);
  readonly platform = new Platform();
  /** The first that can handle a URI gets it. */
  readonly uriHandlers: URIHandler[];
  /** The first that recognises a content describes it. */
  readonly contentHandlers: ContentHandler[] = [xmlContentHandler];
  /** Unsaved text by normalized URI. It overrides what is stored. */
  readonly buffers = new Map<string, string>();

  /** For buffers that an editor keeps: the same text, of which a part can be read without joining it all. */
  private readonly editorTexts = new Map<string, PieceText>();
  /** For the same buffers, what their files were last seen to be like. */
  private readonly storedFacts = new Map<string, StoredFacts>();
  private boundedLimits: Limits = DEFAULT_LIMITS;
  private readonly allowedShares = new Set<string | undefined>();
  private readonly normalForms = new NormalForms(this.uriMap, this.platform);
  private readonly archives: ArchiveHandler;

  constructor(options: URIConverterOptions = {}) {
    this.limits = { ...DEFAULT_LIMITS, ...options.limits };
    this.platform.holds = (file) => this.existsAt(file);
    const limits = (): Limits => this.limits;
    this.archives = new ArchiveHandler(limits, (uri) => this.getURIHandler(uri));
    this.uriHandlers = [
      new FileHandler(limits, (share) => this.allowedShares.has(share) || this.platform.liesOnShare(share)),
      this.archives,
      new HttpHandler(options.allowedHosts ?? [], options.httpTimeout ?? 10_000, limits),
    ];
  }

  /** A value above the highest that a limit can have counts as that. */
  get limits(): Limits {
    return this.boundedLimits;
  }

  set limits(limits: Limits) {
    this.boundedLimits = boundLimits(limits);
  }

  /** Opens up the network share, if any, that a file or folder lies on. Only for places that the user chose. */
  allowShareOf(uri: URI): void {
    this.allowedShares.add(shareOf(uri));
  }

  /**
   * Follows mappings, then projects and bundles, to the one spelling that a file or archive entry has.
   * `near` decides between projects of one name. An unknown project stays `platform:`; a cycle throws.
   */
  normalize(uri: URI, near?: URI): URI {
    return this.normalForms.of(uri, near);
  }

  /** The steps of `normalize`; none for a URI that is normal. */
  trace(uri: URI, near?: URI): NormalizationStep[] {
    return normalizationSteps(uri, this.uriMap, this.platform, near);
  }

  /** The handler of a normalized URI. */
  getURIHandler(uri: URI): URIHandler | undefined {
    return this.uriHandlers.find((handler) => handler.canHandle(uri));
  }

  /** Whether the place is visible to us, whether or not anything is there. */
  canRead(uri: URI): boolean {
    return orElse(false, () => {
      const target = this.target(uri);
      return this.buffers.has(target.toString()) || this.getURIHandler(target) !== undefined;
    });
  }

  /** True also where something is in the way, such as a damaged archive, so that reading tells the cause. */
  exists(uri: URI): boolean {
    const target = orElse(undefined, () => this.target(uri));
    return target !== undefined && this.existsAt(target);
  }

  private existsAt(target: URI): boolean {
    if (this.buffers.has(target.toString())) return true;
    const handler = orElse(undefined, () => this.getURIHandler(target));
    if (handler instanceof FileHandler) return handler.exists(target);
    return handler !== undefined && orElse(true, () => handler.getAttributes(target) !== undefined);
  }

  read(uri: URI): Uint8Array {
    const target = this.target(uri);
    const buffer = this.buffers.get(target.toString());
    if (buffer === undefined) return this.readStored(target);
    try {
      return encodeText(buffer, this.formatOf(target, buffer, {}));
    } catch {
      return Buffer.from(buffer);
    }
  }

  /** @internal Sets or removes the buffer at a normalized URI. */
  setBuffer(uri: URI, text: string | PieceText | undefined): void {
    const key = uri.toString();
    if (text === undefined) this.buffers.delete(key);
    else this.buffers.set(key, text.toString());
    if (text instanceof PieceText) this.editorTexts.set(key, text);
    else for (const known of [this.editorTexts, this.storedFacts]) known.delete(key);
  }

  /** @internal The buffer at a normalized URI, if an editor keeps it. */
  editorText(uri: URI): PieceText | undefined {
    const text = this.editorTexts.get(uri.toString());
    return text?.toString() === this.buffers.get(uri.toString()) ? text : undefined;
  }

  /** At most the first `bytes` bytes, whatever the size of the whole. Those of unsaved text are in UTF-8. */
  readHead(uri: URI, bytes: number): Uint8Array {
    const target = this.target(uri);
    const buffer = this.editorText(target) ?? this.buffers.get(target.toString());
    const head =
      buffer === undefined ? this.handlerOf(target).read(target, bytes) : Buffer.from(buffer.slice(0, bytes));
    return head.subarray(0, bytes);
  }

  /** Decrypts, unzips and decodes a document. */
  readText(uri: URI, options: ReadTextOptions = {}): DecodedText {
    const target = this.target(uri);
    const text = this.buffers.get(target.toString());
    if (text === undefined) {
      const handler = this.handlerOf(target);
      const bytes = handler instanceof FileHandler ? handler.borrow(target) : this.readStored(target);
      return unpackText(target, bytes, this.limits, options);
    }
    this.checkDocumentSize(target, text.length);
    // A buffer is read at every keystroke, and only a save asks for its format.
    let format: TextFormat | undefined;
    const findFormat = (): TextFormat => (format ??= this.formatOf(target, text, options));
    const problem = lfsPointerProblem(this.editorText(target)?.slice(0, DECLARATION_REACH) ?? text);
    return {
      text,
      ...(problem && { problem }),
      get format() {
        return findFormat();
      },
    };
  }

  /** @internal The bytes of a file on disk, which last only until the next read. Undefined for any other URI. */
  borrow(uri: URI): Buffer | undefined {
    const target = this.target(uri);
    const handler = this.buffers.has(target.toString()) ? undefined : this.getURIHandler(target);
    return handler instanceof FileHandler ? asBuffer(handler.borrow(target)) : undefined;
  }

  /** Replaces a file or an archive's entry atomically, making folders and archives on the way. */
  write(uri: URI, bytes: Uint8Array): void {
    const target = this.target(uri);
    requireAbility(this.handlerOf(target), 'write', target).write(target, bytes);
  }

  /** Encodes, zips, encrypts and writes a document. */
  writeText(uri: URI, text: string, format: TextFormat, options: WriteTextOptions = {}): void {
    const target = this.target(uri);
    const { expected } = options;
    if (expected !== undefined && this.storedText(target, options)?.text !== expected) throw changedOnDisk(target);
    this.write(target, packText(text, format, options));
  }

  delete(uri: URI): void {
    const target = this.target(uri);
    requireAbility(this.handlerOf(target), 'delete', target).delete(target);
  }

  setAttributes(uri: URI, attributes: SettableAttributes): void {
    const target = this.target(uri);
    requireAbility(this.handlerOf(target), 'setAttributes', target).setAttributes(target, attributes);
  }

  /** Those of what is stored; empty if nothing is. */
  getAttributes(uri: URI): URIAttributes {
    return orElse({}, () => {
      const target = this.target(uri);
      return this.handlerOf(target).getAttributes(target) ?? {};
    });
  }

  contentDescription(uri: URI): ContentDescription {
    const head = this.readHead(uri, MODEL_HEAD_BYTES);
    for (const handler of this.contentHandlers) {
      const description = handler.describe(uri, head);
      if (description) return description;
    }
    return {};
  }

  /** The sorted names in a folder, which may lie in an archive; none if it cannot be listed. */
  list(folder: URI): string[] {
    return orElse([], () => {
      const target = this.target(folder);
      return this.handlerOf(target).list?.(target).sort() ?? [];
    });
  }

  /** The paths of all entries of an archive. Those of folders end in a slash. Throws for a damaged archive. */
  entries(archiveRoot: URI): string[] {
    const target = this.target(archiveRoot);
    return this.handlerOf(target) === this.archives ? this.archives.entries(target) : [];
  }

  /** An existing file whose path differs from this one only in letter case or Unicode form. */
  findSpelling(uri: URI): Spelling | undefined {
    return this.canRead(uri) ? findSpelling(this.target(uri), (folder) => this.list(folder)) : undefined;
  }

  /** Frees what is cached about one archive, or all. A changed archive is noticed without this. */
  forget(uri?: URI): void {
    this.archives.forget(uri && this.target(uri));
    if (uri) this.storedFacts.delete(this.target(uri).toString());
    else this.storedFacts.clear();
  }

  private target(uri: URI): URI {
    return this.normalize(uri).trimFragment();
  }

  private handlerOf(target: URI): URIHandler {
    const handler = this.getURIHandler(target);
    if (handler) return handler;
    throw new IOError('unmapped-uri', target, `Cannot reach ${target}: ${whyUnreachable(target)}`);
  }

  private readStored(target: URI): Uint8Array {
    const bytes = this.handlerOf(target).read(target);
    this.checkDocumentSize(target, bytes.length);
    return bytes;
  }

  private checkDocumentSize(target: URI, size: number): void {
    checkSize(target, size, { bytes: this.limits.documentBytes, setting: 'documentBytes' });
  }

  private formatOf(target: URI, buffer: string, options: ReadTextOptions): TextFormat {
    const isOpen = this.editorText(target) && !options.cipher;
    const stored = isOpen ? this.factsOfStored(target) : this.storedText(target, options);
    return stored?.format ?? { encoding: declaredEncoding(buffer)?.name ?? 'UTF-8' };
  }

  /** @internal Like `storedText`, for a file that an editor opens. `factsOfStored` then need not read it again. */
  readBehindBuffer(target: URI): DecodedText | undefined {
    const stamp = this.stampOf(target);
    const stored = this.storedText(target);
    const misread = stored?.problem?.code === 'bad-encoding' ? stored : undefined;
    this.storedFacts.set(target.toString(), { stamp, format: stored?.format, misread });
    return stored;
  }

  /** @internal For the file behind an editor's buffer. It is the same object until the file changes. */
  factsOfStored(target: URI): StoredFacts | undefined {
    if (this.storedFacts.get(target.toString())?.stamp !== this.stampOf(target)) this.readBehindBuffer(target);
    return this.storedFacts.get(target.toString());
  }

  private stampOf(target: URI): string {
    const { timeStamp, length } = this.getAttributes(target);
    return `${timeStamp} ${length}`;
  }

  /** @internal What is stored at a normalized URI, whatever a buffer holds. Undefined if it cannot be read. */
  storedText(target: URI, { cipher }: ReadTextOptions = {}): DecodedText | undefined {
    return orElse(undefined, () => {
      const stored = this.readStored(target);
      // A save may be the first to encrypt the document.
      const plain = (): DecodedText => unpackText(target, stored, this.limits, {});
      return (cipher && orElse(undefined, () => unpackText(target, stored, this.limits, { cipher }))) ?? plain();
    });
  }
}

function whyUnreachable(target: URI): string {
  if (shareOf(target))
    return 'it lies on a network share that the workspace does not. Map it to a local copy in uriMap.';
  switch (containerOf(target).scheme?.toLowerCase()) {
    case 'platform':
      return 'no project or bundle has that name. Add its jar or folder to bundles.';
    case 'http':
    case 'https':
      return 'its host is not among the allowed hosts. Map it to a local copy in uriMap.';
    default:
      return 'no mapping or handler serves it. Map it to a file or folder in uriMap.';
  }
}
