import type { EObject } from '../model/e-object.js';
import type { EStructuralFeature } from '../model/metamodel.js';
import type { Resource } from './resource.js';

export type ResourceProperty =
  'resourceSet' | 'uri' | 'contents' | 'isModified' | 'isLoaded' | 'isTrackingModification' | 'errors' | 'warnings';

/** One change of a resource, or of an object in it. */
export interface Notification {
  readonly resource: Resource;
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
