import { groupBy } from '../../base/groups.js';
import type { EObject, Value } from '../../model/e-object.js';
import { defaultValue, parseLiteral, printLiteral } from '../../model/literals/index.js';
import { EDataType, type EStructuralFeature } from '../../model/metamodel.js';
import type { ModelView } from './navigator.js';
import type { KeyValue } from './syntax.js';

type Keys = ReadonlyMap<string, KeyValue>;

/** Up to this many keys, every choice of them may be left out; beyond it, only one. */
const MOST_GUESSED_KEYS = 4;

function dataTypeOf(feature: EStructuralFeature | undefined): EDataType | undefined {
  return feature?.eType instanceof EDataType ? feature.eType : undefined;
}

/** Finds the objects of one list by the values of their key attributes. */
export class KeyIndex {
  /** By the names of the keys, then by their values. */
  readonly #tables = new Map<string, Map<string, EObject[]>>();

  constructor(
    private readonly objects: readonly EObject[],
    private readonly view: ModelView,
  ) {}

  keysOf(object: EObject, names: readonly string[]): Keys {
    return new Map(names.map((name) => [name, this.#valueOf(object, name)]));
  }

  find(keys: Keys): EObject | undefined {
    const names = [...keys.keys()];
    const table = this.#tableFor(names);
    const values = names.map((name) => this.#canonical(name, keys.get(name) ?? null));
    const exact = table.get(JSON.stringify(values));
    if (exact) return exact[0];
    // A key that is left out of the file has its default, which only a metamodel could tell us.
    for (let leftOut = names.map((_, at) => [at]); leftOut.length > 0;) {
      const guesses = leftOut.flatMap((absent) =>
        (table.get(JSON.stringify(values.map((value, at) => (absent.includes(at) ? null : value)))) ?? [])
          .slice(0, 2)
          .filter((object) => absent.every((at) => isUndeclared(object, names[at]))),
      );
      if (guesses.length > 0 || names.length > MOST_GUESSED_KEYS) return guesses.length === 1 ? guesses[0] : undefined;
      leftOut = leftOut.flatMap((absent) =>
        names.flatMap((_, at) => (at > Math.max(...absent) ? [[...absent, at]] : [])),
      );
    }
    return undefined;
  }

  #tableFor(names: readonly string[]): Map<string, EObject[]> {
    const keyOf = (object: EObject): string => JSON.stringify(names.map((name) => this.#valueOf(object, name)));
    const table = this.#tables.get(names.join()) ?? groupBy(this.objects, keyOf);
    this.#tables.set(names.join(), table);
    return table;
  }

  #valueOf(object: EObject, name: string): KeyValue {
    const feature = object.feature(name);
    if (!feature) return null;
    const print = (value: Value | undefined): string | null =>
      value === undefined || typeof value === 'object' ? null : printLiteral(dataTypeOf(feature), value);
    const values = this.view.values(object, feature);
    if (feature.many && !feature.inferred) return values.map(print);
    return print(values.length > 0 ? values.at(-1) : defaultValue(feature));
  }

  /** `1` and `1.0` are one key of a floating-point attribute. */
  #canonical(name: string, value: KeyValue): KeyValue {
    const type = dataTypeOf(this.objects.at(0)?.feature(name));
    return typeof value === 'string' ? printLiteral(type, parseLiteral(type, value)) : value;
  }
}

function isUndeclared(object: EObject, name: string): boolean {
  return object.eClass.incomplete && !object.eClass.getEStructuralFeature(name);
}
