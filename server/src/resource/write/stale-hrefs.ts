import { unlessThrown } from '../../base/errors.js';
import type { Resource } from '../resource.js';
import { WriteError } from './write-error.js';

/** Whether changes elsewhere in its set mean that a resource must be saved. Only writing its text tells. */
export class StaleHrefs {
  /** How many changes the set had seen when the resource was last declared unmodified. */
  #changesWhenClean = 0;
  #known: { readonly changes: number; readonly unloads: number; readonly exist: boolean } | undefined;

  constructor(private readonly resource: Resource) {}

  markClean(): void {
    this.#changesWhenClean = this.resource.counts.changes;
  }

  /** The answer is kept until something in the set is changed or unloaded. */
  get exist(): boolean {
    const { origin, counts, hasChanges, isTrackingModification } = this.resource;
    if (!origin || counts.changes === this.#changesWhenClean) return false;
    if (hasChanges && !isTrackingModification) return false;
    if (this.#known?.changes !== counts.changes || this.#known.unloads !== counts.unloads) {
      // What cannot be written counts as stale too.
      const text = unlessThrown(() => this.resource.toText(), WriteError);
      this.#known = { exist: text !== this.resource.document?.tree.text, ...counts };
    }
    return this.#known.exist;
  }
}
