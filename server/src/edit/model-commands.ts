import { record, tryOut, type Undo } from '../model/change/undo-log.js';
import { describeValue } from '../model/change/value-check.js';
import { EObject, type Setting, type Value } from '../model/e-object.js';
import type { EStructuralFeature } from '../model/metamodel.js';
import { Resource } from '../resource/resource.js';
import { Command, CommandError } from './command.js';
import { deleteObjects } from './deletion.js';

/** A change of a model. Undoing it also takes back what followed from it, such as changes of opposites. */
export abstract class ModelCommand extends Command {
  readonly #change: () => void;
  readonly #subjects: readonly unknown[];
  readonly #owners: readonly unknown[];
  #undo: Undo | undefined;

  /** `subjects` are affected by the change, `owners` by undoing it. */
  protected constructor(label: string, change: () => void, subjects: readonly unknown[], owners = subjects) {
    super(label);
    this.#change = change;
    this.#subjects = subjects;
    this.#owners = owners;
  }

  protected override prepare(): string | undefined {
    return tryOut(this.#change);
  }

  override execute(): void {
    const { refusal } = this;
    if (refusal !== undefined) throw new CommandError(refusal);
    this.#undo = record(this.#change);
  }

  override undo(): void {
    if (!this.#undo) throw new CommandError(`'${this.label}' cannot be undone, since it was not executed.`);
    this.#undo();
    this.#undo = undefined;
  }

  override get result(): readonly unknown[] {
    return this.#subjects;
  }

  override get affectedObjects(): readonly unknown[] {
    return this.#undo ? this.#subjects : this.#owners;
  }
}

type Feature = EStructuralFeature | string;

/** `undefined` unsets the feature. */
export class SetCommand extends ModelCommand {
  constructor(owner: EObject, feature: Feature, value: Setting) {
    super('Set', () => owner.eSet(feature, value), [owner]);
  }
}

export class SetIdCommand extends ModelCommand {
  constructor(object: EObject, xmiId: string | undefined) {
    super('Set ID', () => void (object.xmiId = xmiId), [object]);
  }
}

/** The owner is an object, or a resource with the feature `'contents'`. */
export class AddCommand extends ModelCommand {
  constructor(owner: EObject | Resource, feature: Feature, value: Value, index?: number) {
    const add = (): void => {
      if (owner instanceof Resource) return owner.add(asRoot(feature, value), index);
      if (!owner.eAdd(feature, value, index)) throw new RangeError(`The list already holds ${describeValue(value)}.`);
    };
    super('Add', add, [value], [owner]);
  }
}

/** Other references to a removed object stay, but are not saved. `DeleteCommand` removes them too. */
export class RemoveCommand extends ModelCommand {
  readonly #value: Value;

  constructor(owner: EObject | Resource, feature: Feature, value: Value) {
    const remove = (): void => {
      const isRemoved =
        owner instanceof Resource ? owner.remove(asRoot(feature, value)) : owner.eRemove(feature, value);
      if (!isRemoved) throw new RangeError(`The list does not hold ${describeValue(value)}.`);
    };
    super('Remove', remove, [owner], [value]);
    this.#value = value;
  }

  override get result(): readonly unknown[] {
    return [this.#value];
  }
}

export class MoveCommand extends ModelCommand {
  constructor(owner: EObject | Resource, feature: Feature, from: number, to: number) {
    const move = (): void => {
      if (!(owner instanceof Resource)) return owner.eMove(feature, from, to);
      requireContents(feature);
      owner.move(from, to);
    };
    super('Move', move, [owner]);
  }
}

/** Removes objects with all that they contain, and every reference to these from the loaded resources of their set. */
export class DeleteCommand extends ModelCommand {
  readonly #objects: readonly EObject[];

  constructor(objects: EObject | readonly EObject[]) {
    const list = objects instanceof EObject ? [objects] : [...objects];
    const owners = new Set(list.flatMap((object) => object.eContainer ?? object.eResource ?? []));
    super('Delete', () => deleteObjects(list), [...owners], list);
    this.#objects = list;
  }

  /** Trying it out would search the whole set twice. */
  protected override prepare(): string | undefined {
    const proxy = this.#objects.find(({ eIsProxy }) => eIsProxy);
    if (proxy) return `${proxy.eProxyURI} is a proxy, which cannot be deleted. Get the object from its resource.`;
    return this.#objects.length === 0 ? 'There is nothing to delete.' : undefined;
  }

  override get result(): readonly unknown[] {
    return this.#objects;
  }
}

function requireContents(feature: Feature): void {
  if (feature !== 'contents') throw new TypeError(`The only list of a resource is 'contents'.`);
}

function asRoot(feature: Feature, value: Value): EObject {
  requireContents(feature);
  if (value instanceof EObject) return value;
  throw new TypeError(`A resource holds objects, not ${describeValue(value)}.`);
}
