import { INSPECT } from '../base/inspect.js';
import type { Cipher } from '../io/encodings/cipher.js';
import { packText } from '../io/encodings/stored-text.js';
import { record } from '../model/change/undo-log.js';
import { addRoot, detach, moveValue } from '../model/change/mutations.js';
import { NOWHERE } from '../model/change/object-state.js';
import { walkObjects, type EObject } from '../model/e-object.js';
import type { ChangeCounts } from '../model/storage.js';
import { URI } from '../uri/uri.js';
import type { NarrowText } from '../xml/narrow-text.js';
import { ChangedView } from './changed-view.js';
import type { Diagnostic } from './diagnostic.js';
import { loadDiagnostics } from './document-diagnostics.js';
import { textToLoad, type DocumentText } from './document-text.js';
import { FragmentNavigator } from './fragment/navigator.js';
import { loadDocument } from './load/load-document.js';
import type { LoadedDocument } from './loaded-document.js';
import type { Notification } from '../model/change/notification.js';
import { giveIds } from './new-ids.js';
import { ResourceListeners } from './resource-listeners.js';
import type { ResourceSet } from './resource-set.js';
import { isAsLoaded, requireUnchangedOnDisk, textToSave } from './write/saving.js';
import { StaleHrefs } from './write/stale-hrefs.js';
import { adoptSaved, pinReferencesTo } from './write/versions.js';

// `eResource` gives the whole of a `Resource`, although model/ itself asks little of it.
declare module '../model/storage.js' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface ModelResource extends Resource {}
}

export interface LoadOptions {
  /** What to load instead of what the URI holds. */
  readonly content?: string | Uint8Array;
  /** @internal Content that need not become a string. */
  readonly narrowText?: NarrowText;
  readonly cipher?: Cipher;
}

/** What is left out stays as it was when the resource was loaded or last saved. */
export interface SaveOptions {
  readonly zip?: boolean;
  /** Null stores plain text. */
  readonly cipher?: Cipher | null;
  readonly encoding?: string;
  /** Overwrite a file that has changed since it was read. */
  readonly force?: boolean;
}

/** A document of a model. Make one through a `ResourceSet`. */
export class Resource {
  readonly resourceSet: ResourceSet;
  /** @internal */
  normalizedURI: URI;
  /** @internal The text that was last loaded or saved. */
  document: LoadedDocument | undefined;
  /** @internal The text that its objects were read from. Changes are written against this. */
  origin: LoadedDocument | undefined;
  /** @internal Documents may name each other as the place of their metamodels. */
  isLoading = false;
  /** @internal How often its set had been asked for a document when this was last asked for. */
  lastUse = 0;
  readonly #listeners: ResourceListeners = new ResourceListeners(this);
  #uri: URI;
  #changedRoots: EObject[] | undefined;
  #navigator: { readonly changes: number; readonly navigator: FragmentNavigator } | undefined;
  readonly #staleHrefs = new StaleHrefs(this);
  #isModified = false;
  #isTrackingModification = false;
  /** Whether `document` is what the URI held. */
  #mirrorsURI = false;
  #cipher: Cipher | undefined;

  constructor(uri: URI, resourceSet: ResourceSet) {
    this.#uri = uri;
    this.resourceSet = resourceSet;
    this.normalizedURI = resourceSet.normalize(uri);
  }

  get uri(): URI {
    return this.#uri;
  }

  /** The next `save` goes there, and references to it and from it follow when their resources are saved. */
  setURI(uri: URI | string): void {
    const old = this.#uri;
    const given = (typeof uri === 'string' ? URI.createURI(uri) : uri).trimFragment();
    const normalized = this.resourceSet.normalize(given);
    if (!normalized.equals(this.normalizedURI)) {
      pinReferencesTo(this);
      this.resourceSet.rekey(this, normalized);
      this.#mirrorsURI = false;
      this.counts.changes++;
    }
    this.#uri = given;
    this.normalizedURI = normalized;
    if (!given.equals(old)) this.#listeners.notifySet('uri', old, given);
  }

  /** Also true once a new resource was given contents, or cleared. */
  get isLoaded(): boolean {
    return this.document !== undefined || this.#changedRoots !== undefined;
  }

  /** The root objects. Change them with `add`, `remove`, `move` and `clear`. */
  get contents(): readonly EObject[] {
    return this.#changedRoots?.slice() ?? this.roots;
  }

  /** Problems of the stored text that Eclipse would fail on. Reading this loads every document that it refers to. */
  get errors(): Diagnostic[] {
    return this.#diagnostics.filter(({ severity }) => severity === 'error');
  }

  get warnings(): Diagnostic[] {
    return this.#diagnostics.filter(({ severity }) => severity !== 'error');
  }

  /**
   * False after loading and saving. Its own changes set it only while `isTrackingModification`. It is also true while
   * changes to other resources mean that its hrefs must be rewritten.
   */
  get isModified(): boolean {
    return this.#isModified || this.#staleHrefs.exist;
  }

  set isModified(value: boolean) {
    if (!value) this.#staleHrefs.markClean();
    this.#listeners.notifySet('isModified', this.#isModified, (this.#isModified = value));
  }

  get isTrackingModification(): boolean {
    return this.#isTrackingModification;
  }

  set isTrackingModification(value: boolean) {
    this.#listeners.notifySet(
      'isTrackingModification',
      this.#isTrackingModification,
      (this.#isTrackingModification = value),
    );
  }

  /** Calls the listener after each change of the resource or of an object in it, until the result is called. */
  onChange(listener: (notification: Notification) => void): () => void {
    return this.#listeners.add(listener);
  }

  /** Makes the object a root, by default the last. It leaves its old container or resource. */
  add(object: EObject, index?: number): void {
    record(() => addRoot(this, object, index));
  }

  /** False if the object is not one of the roots. */
  remove(object: EObject): boolean {
    if (object.eContainer || object.eResource !== this) return false;
    record(() => detach(object));
    return true;
  }

  move(from: number, to: number): void {
    record(() => moveValue({ resource: this }, from, to));
  }

  clear(): void {
    record(() => this.editableRoots().toReversed().forEach(detach));
  }

  /** Every object, parents first. */
  getAllContents(): IterableIterator<EObject> {
    return walkObjects(this.roots);
  }

  getEObject(fragment: string): EObject | undefined {
    return this.navigator.resolve(fragment);
  }

  /** The fragment for which `getEObject` gives this object. */
  getURIFragment(object: EObject): string {
    if (object.eResource !== this) throw new RangeError(`The object is not in ${this.uri.toString()}.`);
    return this.navigator.fragmentOf(object);
  }

  /** Reads as much as it can and leaves the rest in `errors`. It does nothing if the resource is loaded. */
  load(options: LoadOptions = {}): void {
    if (this.isLoaded || this.isLoading) return;
    const { cipher = this.resourceSet.loadOptions.cipher } = options;
    const content = options.narrowText ?? options.content;
    const text = textToLoad(this.resourceSet.uriConverter, this.normalizedURI, content, cipher);
    const document = this.#documentOf(text, content === undefined);
    this.#listeners.aroundNewText(() => {
      this.document = document;
      this.origin = text.failure ? undefined : document;
      this.#mirrorsURI = content === undefined;
      this.#cipher = cipher;
      this.#noteLoaded(true);
    });
  }

  /** @internal Whether a user's class has its own version of the method. */
  overrides(method: 'getEObject'): boolean {
    return this[method] !== Resource.prototype[method];
  }

  /** Writes the model to the URI. Of a text that was loaded, only what must change does. */
  save(options: SaveOptions = {}): void {
    const saved = textToSave(this, options);
    const cipher = this.#cipherFor(options);
    if (this.#mirrorsURI && !options.force) requireUnchangedOnDisk(this, this.#cipher);
    const { zip = saved.format.zipEntry !== undefined } = options;
    this.resourceSet.uriConverter.writeText(this.normalizedURI, saved.text, saved.format, { zip, cipher });
    this.#listeners.aroundNewText(() => {
      const mayBeUnchanged = this.#mirrorsURI && !this.#changedRoots;
      if (!mayBeUnchanged || !isAsLoaded(this, saved, zip)) adoptSaved(this, saved, zip);
      this.#mirrorsURI = true;
      this.#cipher = cipher;
      this.isModified = false;
    });
  }

  /** The bytes that `save` would store. Nothing is written. */
  toBytes(options: SaveOptions = {}): Uint8Array {
    const { text, format } = textToSave(this, options);
    return packText(text, format, { zip: options.zip, cipher: this.#cipherFor(options) });
  }

  /** The text that `save` would store. Nothing is written. */
  toText(): string {
    return textToSave(this, {}).text;
  }

  /** Empties it and turns its objects into proxies. It stays in its set and can be loaded again. */
  unload(): void {
    if (!this.isLoaded) return;
    this.#listeners.aroundNewText(() => {
      for (const document of [this.origin, this.document]) if (document) document.edits.isUnloaded = true;
      for (const { state } of this.#changedRoots ?? []) if (state?.place) state.place = NOWHERE;
      this.document = this.origin = this.#changedRoots = undefined;
      this.#mirrorsURI = false;
      this.counts.unloads++;
      this.#noteLoaded(false);
    });
  }

  toString(): string {
    return `Resource ${this.uri.toString()}`;
  }

  /** @internal */
  [INSPECT](): string {
    return `<${this.toString()}>`;
  }

  /** @internal */
  identify(object: EObject): void {
    giveIds(this, object);
  }

  /** @internal Whether objects were ever changed since it was loaded, tracked or not. */
  get hasChanges(): boolean {
    return this.#isModified || this.#changedRoots !== undefined || this.origin?.edits.changed !== undefined;
  }

  /** @internal */
  get counts(): ChangeCounts {
    return this.resourceSet.counts;
  }

  /** @internal Like `contents`, without a copy. */
  get roots(): readonly EObject[] {
    return this.#changedRoots ?? this.origin?.roots ?? [];
  }

  /** @internal */
  editableRoots(): EObject[] {
    if (this.#changedRoots) return this.#changedRoots;
    this.#changedRoots = [...this.roots];
    if (!this.document) this.#noteLoaded(true);
    return this.#changedRoots;
  }

  /** @internal For the model as it is now. */
  get navigator(): FragmentNavigator {
    const { changes } = this.counts;
    if (changes === 0 && this.origin) return this.origin.navigator;
    if (this.#navigator?.changes !== changes) {
      this.#navigator = { changes, navigator: new FragmentNavigator(new ChangedView(this)) };
    }
    return this.#navigator.navigator;
  }

  /** @internal Tells of a change to the model. */
  noteChange(notification: Notification): void {
    const isStored = typeof notification.feature === 'string' || !notification.feature.transient;
    if (this.#isTrackingModification && isStored) this.isModified = true;
    this.#listeners.notify(notification);
  }

  /** @internal */
  noteRemoved(): void {
    this.#listeners.notifySet('resourceSet', this.resourceSet, undefined);
  }

  #documentOf(text: DocumentText, mirrorsURI: boolean): LoadedDocument {
    this.isLoading = true;
    try {
      return (mirrorsURI ? this.resourceSet.revisions?.load(this, text) : undefined) ?? loadDocument(this, text);
    } finally {
      this.isLoading = false;
    }
  }

  #noteLoaded(isLoaded: boolean): void {
    this.#navigator = undefined;
    if (isLoaded) this.resourceSet.loadedResources.add(this);
    else this.resourceSet.loadedResources.delete(this);
    this.isModified = false;
    this.#listeners.notifySet('isLoaded', !isLoaded, isLoaded);
  }

  #cipherFor({ cipher = this.#cipher }: SaveOptions): Cipher | undefined {
    return cipher ?? undefined;
  }

  get #diagnostics(): Diagnostic[] {
    return this.document ? loadDiagnostics(this.document) : [];
  }
}
