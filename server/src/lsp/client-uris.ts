import { URI as EditorURI } from 'vscode-uri';
import { isZippedResource } from '../io/model-content.js';
import { ReadOnlyCopies } from '../io/disk/read-only-copies.js';
import { orElse } from '../io/io-error.js';
import { asSeenFrom, inStoredFolder } from '../io/disk/file-identity.js';
import { localPathOf } from '../io/uri-spelling.js';
import { isBuiltin } from '../resource/builtin-documents.js';
import { readDocumentText } from '../resource/document-text.js';
import { URI } from '../uri/uri.js';
import { bufferURI, isBuffer } from '../uri/buffer-uris.js';
import type { Workspace } from '../workspace/workspace.js';

/** Under this scheme, clients that ask for a document's content see archive entries and built-in packages. */
export const CONTENT_SCHEME = 'emf';

export interface ClientDocument {
  /** Normalized. */
  readonly uri: URI;
  /** The client holds our own rendering of it, which it cannot change. */
  readonly isStandIn: boolean;
}

/** The path of a client's `file:` URI, as the client spells it. */
export function writtenPathOf(clientURI: string): string | undefined {
  return /^file:/i.test(clientURI) ? EditorURI.parse(clientURI).fsPath : undefined;
}

/** The path of a client's `file:` URI. Its last name is as the client wrote it, since it may be a file's old or new one. */
export function pathOf(clientURI: string): string | undefined {
  const path = writtenPathOf(clientURI);
  return path === undefined ? undefined : inStoredFolder(path);
}

function fileNameOf(uri: URI): string {
  const name = URI.decode(uri.lastSegment ?? 'document');
  if (!isBuiltin(uri) || uri.isPlatform) return name;
  return `${name === 'namespace' ? 'XMLNamespace' : name}.ecore`;
}

/** Translates between the engine's URIs and the client's, which each client spells in its own way. */
export class ClientUris {
  readonly #copies = new ReadOnlyCopies();
  /** The spelling of each document that the client has named, by normalized URI. */
  readonly #spellings = new Map<string, string>();
  /** What `toClient` has answered since the workspace last changed. */
  readonly #answers = new Map<string, string>();
  /** By normalized URI, the workspace whose answer led the client to a stand-in. */
  readonly homes = new Map<string, Workspace>();
  /** Called when an answer of this thread gives a stand-in its home. */
  readonly homeListeners: ((uri: string, home: Workspace) => void)[] = [];

  constructor(
    private readonly servesContent: boolean,
    private readonly roots: () => string[],
  ) {}

  fromClient(clientURI: string): ClientDocument {
    const path = pathOf(clientURI);
    const isContent = clientURI.startsWith(`${CONTENT_SCHEME}:`);
    const original = path === undefined ? undefined : this.#copies.logicalURIOf(path);
    const logical = isContent ? Buffer.from(EditorURI.parse(clientURI).query, 'base64url').toString() : original;
    if (logical) return { uri: URI.createURI(logical), isStandIn: true };
    if (path !== undefined) return { uri: URI.createFileURI(asSeenFrom(this.roots(), path)), isStandIn: false };
    return { uri: bufferURI(clientURI), isStandIn: false };
  }

  /** Answers use this spelling from now on. */
  remember(clientURI: string, { uri, isStandIn }: ClientDocument): void {
    if (isStandIn) return;
    this.#spellings.set(uri.toString(), clientURI);
    this.#answers.delete(uri.toString());
  }

  get spellings(): string[] {
    return [...this.#spellings.values()];
  }

  setHome(uri: string, home: Workspace | undefined): void {
    if (home) this.homes.set(uri, home);
  }

  /** After a change, stand-ins may need to be written anew. */
  forgetStandIns(): void {
    this.#answers.clear();
  }

  /** A URI that the client can open, and that leads back to the same document. */
  toClient(workspace: Workspace, uri: URI): string {
    const key = uri.toString();
    let answer = this.#answers.get(key);
    if (answer) return answer;
    const path = localPathOf(uri);
    if (isBuffer(uri) || (path !== undefined && !isZipped(workspace, uri))) answer = this.toClientFile(uri);
    else {
      this.setHome(key, workspace);
      for (const listener of this.homeListeners) listener(key, workspace);
      answer = this.#standInFor(workspace, uri);
    }
    this.#answers.set(key, answer);
    return answer;
  }

  /** The client's name for a file or buffer itself, as edits need it. */
  toClientFile(uri: URI): string {
    return this.#spellings.get(uri.toString()) ?? EditorURI.file(uri.toFileString() ?? uri.toString()).toString();
  }

  #standInFor(workspace: Workspace, uri: URI): string {
    if (this.servesContent) {
      const query = Buffer.from(uri.toString()).toString('base64url');
      return EditorURI.from({ scheme: CONTENT_SCHEME, path: `/${fileNameOf(uri)}`, query }).toString();
    }
    const { text } = readDocumentText(workspace.uriConverter, uri);
    return EditorURI.file(this.#copies.pathFor(uri.toString(), fileNameOf(uri), text)).toString();
  }
}

function isZipped({ uriConverter }: Workspace, uri: URI): boolean {
  return orElse(false, () => isZippedResource(uriConverter.readHead(uri, 64)));
}
