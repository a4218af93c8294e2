import type { EObject } from '../../model/e-object.js';
import {
  boundsOf,
  erasureOf,
  genericTypeOf,
  isEcore,
  isEcoreType,
  isMany,
  isOn,
  nameOf,
  typeOf,
  typesNamedIn,
  type Type,
} from '../../model/ecore-objects.js';
import { EClass } from '../../model/metamodel.js';
import { memoize } from '../../base/groups.js';
import { identifier, NameScope } from '../names.js';
import { angled } from '../source-text.js';
import type { CompilationUnit } from './compilation-unit.js';
import { instanceTypeOf, isNoTypeName, type JavaNaming } from './naming.js';

const BOXES = new Map([
  ['boolean', 'java.lang.Boolean'],
  ['byte', 'java.lang.Byte'],
  ['char', 'java.lang.Character'],
  ['double', 'java.lang.Double'],
  ['float', 'java.lang.Float'],
  ['int', 'java.lang.Integer'],
  ['long', 'java.lang.Long'],
  ['short', 'java.lang.Short'],
]);

const OBJECT = 'java.lang.Object';
const MAP_ENTRY = /^java\.util\.Map[.$]Entry$/;
/** A type's name is the model's text too, so nothing but the characters of a type gets into the code. */
const TYPE_NAME = /^[\p{L}_$][\p{L}\p{N}_$.]*(?: *<[\p{L}\p{N}_$.<>?,[\] ]*>)?(?: *\[\])*$/u;

/** Writes types for one Java file. */
export class JavaTypes {
  readonly #parameterScope = new NameScope((name) => isNoTypeName(name) || this.unit.isTaken(name));
  /** The map entries being written, as a value may be a map of the same kind. */
  readonly #openEntries = new Set<EObject>();

  constructor(
    private readonly naming: JavaNaming,
    private readonly unit: CompilationUnit,
  ) {}

  typeParameters(element: EObject): string {
    const declarations = element.objects('eTypeParameters').map((parameter) => {
      const name = this.#parameterName(nameOf(parameter));
      const bounds = boundsOf(parameter).map((bound) => this.boxed(bound));
      return bounds.length > 0 ? `${name} extends ${bounds.join(' & ')}` : name;
    });
    return angled(declarations);
  }

  /** The type of a feature, a parameter or an operation, which is a collection if it has many values. */
  typeOf(element: EObject, isBoxed = false): string {
    const type = genericTypeOf(element);
    if (!type) return isEcore(element, 'EOperation') ? 'void' : this.unit.use(OBJECT);
    const collection = collectionOf(element);
    if (!collection) return isBoxed ? this.boxed(type) : this.plain(type);
    const name = this.unit.use(collection);
    if (collection.endsWith('.FeatureMap')) return name;
    return name + (collection.endsWith('.EMap') ? this.#entryArguments(type) : angled([this.boxed(type)]));
  }

  /** What tells overloads apart. */
  erasedTypeOf(element: EObject): string {
    return collectionOf(element) ?? this.#rawName(erasureOf(typeOf(element)));
  }

  boxed(type: Type): string {
    const name = this.plain(type);
    const box = BOXES.get(name);
    return box ? this.unit.use(box) : name;
  }

  plain(type: Type): string {
    const { head, typeArguments, upperBound, lowerBound } = type;
    if (!head)
      return upperBound
        ? `? extends ${this.boxed(upperBound)}`
        : lowerBound
          ? `? super ${this.boxed(lowerBound)}`
          : '?';
    if (isEcore(head, 'ETypeParameter')) return this.#parameterName(nameOf(head));
    const generated = this.naming.qualifiedName(head);
    if (!generated && isMapEntry(head)) return this.#imported('java.util.Map$Entry') + this.#entryArguments(type);
    if (!generated && head.objects('eTypeParameters').length === 0) return this.#imported(checkedTypeOf(head));
    const raw = this.#rawName(head);
    const parameters = raw === OBJECT || isEcore(head, 'EEnum') ? [] : head.objects('eTypeParameters');
    const given = typeArguments
      .slice(0, parameters.length)
      .map((argument, index) => (this.#isImpossible(argument, parameters[index]) ? '?' : this.boxed(argument)));
    return this.#imported(raw).replace(/(?=[[ ]|$)/, () => angled(given));
  }

  readonly #parameterName = memoize((name: string): string => {
    const claimed = this.#parameterScope.claim(identifier(name));
    this.unit.reserve(claimed);
    return claimed;
  });

  /** Ecore allows `? super X` where no supertype of X meets the parameter's bounds, and Java does not. */
  #isImpossible({ lowerBound }: Type, parameter: EObject): boolean {
    const { reader } = this.naming.metamodel;
    const lowest = reader.classifierOf(erasureOf(lowerBound?.head));
    if (!lowest) return false;
    return boundsOf(parameter)
      .map(({ head }) => reader.classifierOf(head))
      .some((bound) => bound instanceof EClass && !(lowest instanceof EClass && bound.isSuperTypeOf(lowest)));
  }

  #rawName(classifier: EObject | undefined): string {
    return classifier
      ? (this.naming.qualifiedName(classifier) ?? checkedTypeOf(classifier).replace(/ *<.*>/, ''))
      : OBJECT;
  }

  #imported(typeName: string): string {
    return typeName.replace(/[\p{L}\p{M}\p{N}_$.]+/gu, (name) => this.unit.use(name));
  }

  /** `<K, V>` from the entry's `key` and `value`. Java's raw type is left where they are open. */
  #entryArguments({ head: entry, typeArguments }: Type): string {
    if (!entry || this.#openEntries.has(entry)) return '';
    const eClass = this.naming.metamodel.reader.classifierOf(entry);
    const parts = ['key', 'value'].flatMap(
      (name) =>
        entry.objects('eStructuralFeatures').find((feature) => nameOf(feature) === name) ??
        (eClass instanceof EClass ? eClass.getEStructuralFeature(name)?.definition : undefined) ??
        [],
    );
    const parameters = entry.objects('eTypeParameters');
    this.#openEntries.add(entry);
    const written = parts.flatMap((part) => {
      if (![...typesNamedIn(part)].some(({ type }) => isEcore(type, 'ETypeParameter'))) return this.typeOf(part, true);
      const argument = isMany(part) ? undefined : typeArguments[parameters.findIndex((it) => it === typeOf(part))];
      return argument ? this.boxed(argument) : [];
    });
    this.#openEntries.delete(entry);
    return written.length === 2 ? angled(written) : '';
  }
}

function checkedTypeOf(classifier: EObject): string {
  const name = instanceTypeOf(classifier);
  return name !== undefined && TYPE_NAME.test(name) ? name : OBJECT;
}

function isMapEntry(type: EObject | undefined): boolean {
  return type !== undefined && isEcore(type, 'EClass') && MAP_ENTRY.test(instanceTypeOf(type) ?? '');
}

function collectionOf(element: EObject): string | undefined {
  if (!isMany(element)) return undefined;
  const type = typeOf(element);
  if (isEcoreType(type, 'EFeatureMapEntry')) return 'org.eclipse.emf.ecore.util.FeatureMap';
  const isMap = isMapEntry(type) && (!isEcore(element, 'EReference') || isOn(element, 'containment'));
  return `org.eclipse.emf.common.util.${isMap ? 'EMap' : 'EList'}`;
}
