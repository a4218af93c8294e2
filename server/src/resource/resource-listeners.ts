import type { Notification, ResourceProperty } from '../model/change/notification.js';
import type { ModelResource } from '../model/storage.js';

type Listener = (notification: Notification) => void;

/** Those who follow the changes of one resource. */
export class ResourceListeners {
  /** Never changed in place, as a listener may come or go while all are called. */
  #all: readonly Listener[] = [];

  constructor(private readonly resource: ModelResource) {}

  add(listener: Listener): () => void {
    this.#all = [...this.#all, listener];
    return () => void (this.#all = this.#all.filter((each) => each !== listener));
  }

  notify(notification: Notification): void {
    for (const listener of this.#all) listener(notification);
  }

  notifySet(feature: ResourceProperty, oldValue: unknown, newValue: unknown): void {
    if (oldValue !== newValue) this.notify({ resource: this.resource, feature, kind: 'set', oldValue, newValue });
  }

  /** Runs what replaces the resource's text, and reports the new errors and warnings if anybody listens. */
  aroundNewText(replace: () => void): void {
    const read = (feature: 'errors' | 'warnings'): unknown[] => (this.#all.length > 0 ? this.resource[feature] : []);
    const before = { errors: read('errors'), warnings: read('warnings') };
    replace();
    for (const feature of ['errors', 'warnings'] as const) {
      const now = read(feature);
      if (before[feature].length + now.length > 0) this.notifySet(feature, before[feature], now);
    }
  }
}
