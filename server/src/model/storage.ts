// All that a model asks of the place where it is stored. The classes in resource/ supply it.
import type { URI } from '../uri/uri.js';
import type { Notification } from './change/notification.js';
import type { EObject, Value } from './e-object.js';
import type { EClass, EStructuralFeature } from './metamodel.js';

/** The document that an object was read from. It answers as the text has it, whatever was changed since. */
export interface ObjectSource {
  readonly resource: ModelResource;
  readonly edits: SourceEdits;
  /** Whether objects or values may be missing, because the text is broken. */
  readonly isDamaged: boolean;
  /** References are proxies. */
  valuesOf(element: number, feature: EStructuralFeature): readonly Value[];
  /** Whether the text has an empty attribute for a list, or else an `xsi:nil` element. */
  isWrittenEmpty(element: number, feature: EStructuralFeature): boolean;
  contentsOf(element: number): readonly EObject[];
  containerOf(element: number): EObject | undefined;
  containingFeatureOf(element: number): EStructuralFeature | undefined;
  /** Differs from the containing feature where that is a feature map. */
  listingFeatureOf(element: number): EStructuralFeature | undefined;
  xmiIdOf(element: number): string | undefined;
  /** By name, the features that the document uses and the class does not declare. */
  inferredFeaturesOf(eClass: EClass): ReadonlyMap<string, EStructuralFeature> | undefined;
  proxyURI(proxy: EObject): URI | undefined;
  /** What a reference leads to, or the successor of an object that was unloaded. */
  resolveProxy(proxy: EObject): EObject | undefined;
}

/** What has happened to a document's objects since they were read. */
export interface SourceEdits {
  /** By element, the objects that were changed or moved, if any were. */
  changed: Map<number, EObject> | undefined;
  /** Unloading turns the objects into proxies. */
  isUnloaded: boolean;
}

/** What has happened in one resource set. A cache compares these counts to see that it is out of date. */
export interface ChangeCounts {
  changes: number;
  unloads: number;
}

/** The holder of root objects. `Resource` is the only one, and adds its public members to this interface. */
export interface ModelResource {
  /** @internal */
  readonly roots: readonly EObject[];
  /** @internal */
  readonly counts: ChangeCounts;
  /** @internal */
  editableRoots(): EObject[];
  /** @internal */
  noteChange(notification: Notification): void;
  /** @internal Gives IDs to the new objects among one that has just come in and its contents. */
  identify(object: EObject): void;
}
