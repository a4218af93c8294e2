import type { Cipher } from '../io/cipher.js';
import { decodeText } from '../io/text-codec.js';
import { walkObjects, type EObject } from '../model/e-object.js';
import type { URI } from '../uri/uri.js';
import type { Diagnostic } from './diagnostic.js';
import { loadDiagnostics } from './document-diagnostics.js';
import { givenText, readDocumentText } from './document-text.js';
import { LoadedDocument } from './loaded-document.js';
import type { ResourceSet } from './resource-set.js';

export interface LoadOptions {
  /** What to load instead of what the URI holds. */
  readonly content?: string | Uint8Array;
  readonly cipher?: Cipher;
}

/** A document of a model. Make one through a `ResourceSet`. */
export class Resource {
  readonly resourceSet: ResourceSet;
  readonly uri: URI;
  /** @internal */
  readonly normalizedURI: URI;
  /** @internal */
  document: LoadedDocument | undefined;
  /** @internal Documents may name each other as the place of their metamodels. */
  isLoading = false;
  /** @internal When it was last asked for, by its set's clock. */
  lastUse = 0;

  constructor(uri: URI, resourceSet: ResourceSet) {
    this.uri = uri;
    this.resourceSet = resourceSet;
    this.normalizedURI = resourceSet.normalize(uri);
  }

  get isLoaded(): boolean {
    return this.document !== undefined;
  }

  /** The root objects. */
  get contents(): readonly EObject[] {
    return this.document?.roots ?? [];
  }

  /** Faults that Eclipse would fail on. Reading this follows every reference, and so loads their documents. */
  get errors(): Diagnostic[] {
    return this.#diagnostics.filter(({ severity }) => severity === 'error');
  }

  get warnings(): Diagnostic[] {
    return this.#diagnostics.filter(({ severity }) => severity !== 'error');
  }

  /** Every object, parents first. */
  getAllContents(): IterableIterator<EObject> {
    return walkObjects(this.contents);
  }

  getEObject(fragment: string): EObject | undefined {
    return this.document?.navigator.resolve(fragment);
  }

  /** The fragment for which `getEObject` gives this object. */
  getURIFragment(object: EObject): string {
    if (!this.document || object.eResource !== this)
      throw new RangeError(`The object is not in ${this.uri.toString()}.`);
    return this.document.navigator.fragmentOf(object);
  }

  /** Reads as much as it can and leaves the rest in `errors`. It does nothing if the resource is loaded. */
  load({ content, cipher = this.resourceSet.loadOptions.cipher }: LoadOptions = {}): void {
    if (this.document || this.isLoading) return;
    this.isLoading = true;
    try {
      const text =
        content === undefined
          ? readDocumentText(this.resourceSet.uriConverter, this.normalizedURI, cipher)
          : typeof content === 'string'
            ? givenText(content)
            : decodeText(content);
      this.document = new LoadedDocument(this, this.resourceSet, text);
      this.resourceSet.loadedResources.add(this);
    } finally {
      this.isLoading = false;
    }
  }

  /** Empties it and turns its objects into proxies. It stays in its set and can be loaded again. */
  unload(): void {
    if (this.document) this.document.isDiscarded = true;
    this.document = undefined;
    this.resourceSet.loadedResources.delete(this);
  }

  get #diagnostics(): Diagnostic[] {
    return this.document ? loadDiagnostics(this.document) : [];
  }
}
