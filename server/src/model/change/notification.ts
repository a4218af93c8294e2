import type { EObject } from '../e-object.js';
import type { EStructuralFeature } from '../metamodel.js';
import type { ModelResource } from '../storage.js';

export type ResourceProperty =
  'resourceSet' | 'uri' | 'contents' | 'isModified' | 'isLoaded' | 'isTrackingModification' | 'errors' | 'warnings';

/** One change of a resource, or of an object in it. */
export interface Notification {
  readonly resource: ModelResource;
  /** Undefined when the resource itself changed. */
  readonly object?: EObject;
  readonly feature: EStructuralFeature | 'xmiId' | ResourceProperty;
  readonly kind: 'set' | 'add' | 'remove' | 'move';
  /** For a move, the old position. */
  readonly oldValue?: unknown;
  readonly newValue?: unknown;
  /** In the list that changed. */
  readonly position?: number;
}
