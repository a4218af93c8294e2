// Plain properties for an EObject's features, as the modules of the `typescript` target describe them.
import { memoizeWeakly } from '../../base/groups.js';
import { EObject, type Value } from '../../model/e-object.js';
import { describeObject } from '../../model/label.js';
import type { EClass, EStructuralFeature } from '../../model/metamodel.js';

/** The constant that a generated module exports beside each interface. */
export interface ViewClass<T> {
  readonly nsURI: string;
  readonly name: string;
  /** Carries the type. It is never set. */
  readonly view?: T;
}

const views = new WeakMap<EObject, object>();
const objects = new WeakMap<object, EObject>();

/** The object with a property for each feature, always the same view. With a class, another object is a `TypeError`. */
export function viewOf<T extends object = object>(object: EObject, viewClass?: ViewClass<T>): T {
  if (viewClass && !isInstance(object, viewClass))
    throw new TypeError(`${describeObject(object)} is not an instance of ${viewClass.nsURI}#//${viewClass.name}.`);
  const view = views.get(object) ?? (Object.create(prototypeOf(object.eClass)) as object);
  views.set(object, view);
  objects.set(view, object);
  return view as T;
}

/** Whether a value is the view of an instance of the class or of a subclass. */
export function isView<T>(value: unknown, viewClass: ViewClass<T>): value is T {
  const object = objects.get(value as object);
  return object !== undefined && isInstance(object, viewClass);
}

/** The object behind a view. */
export function objectOf(view: object): EObject {
  const object = objects.get(view);
  if (!object) throw new TypeError('This is not a view of a model object. Get one from viewOf.');
  return object;
}

function isInstance({ eClass }: EObject, { nsURI, name }: ViewClass<unknown>): boolean {
  return eClass.conformsTo(`${nsURI}#${name}`);
}

const prototypeOf = memoizeWeakly((eClass: EClass): object => {
  const accessors = eClass.eAllStructuralFeatures.map((feature) => [feature.name, accessorOf(feature)]);
  return Object.defineProperties({}, Object.fromEntries(accessors));
});

function accessorOf(feature: EStructuralFeature): PropertyDescriptor {
  return {
    enumerable: true,
    get(this: object): unknown {
      const value = objectOf(this).eGet(feature);
      if (!Array.isArray(value)) return shown(value as Value | undefined);
      return Object.freeze(value.filter((item) => item !== null).map(shown));
    },
    set(this: object, value: unknown): void {
      objectOf(this).eSet(feature, Array.isArray(value) ? value.map(stored) : stored(value));
    },
  };
}

function shown(value: Value | undefined): unknown {
  if (value instanceof EObject) return viewOf(value.resolved);
  if (typeof value !== 'object') return value;
  return value === null ? undefined : { feature: value.feature?.name, value: shown(value.value) };
}

/** `eSet` checks that it fits the feature. */
function stored(value: unknown): Value {
  return objects.get(value as object) ?? (value as Value);
}
