// Finds objects by IDs that their tool computes from names.
import { groupBy } from '../../base/groups.js';
import type { ComputedIds, NamedObject } from '../../dialects/dialect.js';
import type { EObject } from '../../model/e-object.js';
import type { ModelView } from './navigator.js';

/** An ID is made of a few names, however deep its object lies. */
const MOST_CONTAINERS = 16;

/** Serves one state of a model. */
export class ComputedIdIndex {
  #byName: Map<string, EObject[]> | undefined;

  constructor(
    private readonly rule: ComputedIds,
    private readonly view: ModelView,
  ) {}

  /** Of several objects that fit equally well, the first. */
  find(id: string): EObject | undefined {
    const name = this.rule.nameIn(id);
    if (name === undefined) return undefined;
    this.#byName ??= groupBy(this.#objects(), (object) => this.#nameOf(object) ?? '');
    let best: EObject | undefined;
    let bestFit = 0;
    for (const object of this.#byName.get(name) ?? []) {
      const fit = this.rule.fit(id, this.#lineageOf(object));
      if (fit > bestFit) [best, bestFit] = [object, fit];
    }
    return best;
  }

  /** The ID that the object has in this state, in the form of one that it had. */
  idLike(old: string, object: EObject): string | undefined {
    return this.rule.nameIn(old) === undefined ? undefined : this.rule.spell(old, this.#lineageOf(object));
  }

  #objects(): EObject[] {
    const objects = [...this.view.roots];
    for (const object of objects) for (const child of this.view.contents(object)) objects.push(child);
    return objects;
  }

  #lineageOf(object: EObject): NamedObject[] {
    const lineage: NamedObject[] = [];
    for (let at: EObject | undefined = object; at && lineage.length <= MOST_CONTAINERS; at = this.view.container(at))
      lineage.push({ name: this.#nameOf(at), eClass: at.eClass });
    return lineage;
  }

  #nameOf(object: EObject): string | undefined {
    const feature = object.feature('name');
    const name = feature && this.view.values(object, feature).at(-1);
    return typeof name === 'string' ? name : undefined;
  }
}
