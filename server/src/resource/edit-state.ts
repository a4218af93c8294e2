import type { EObject } from '../model/e-object.js';
import type { SourceEdits } from '../model/storage.js';
import type { LoadedDocument } from './loaded-document.js';

/** What has happened since a document was loaded. Its text stays as it is, and the writer works out the difference. */
export class EditState implements SourceEdits {
  changed: Map<number, EObject> | undefined;
  isUnloaded = false;
  /** By document part: the version of a document that this text speaks of, once that was saved or got a new URI. */
  pinned: Map<string, LoadedDocument> | undefined;
}
