import type { EObject } from '../../model/e-object.js';
import {
  boundsOf,
  classifiersOf,
  erasureOf,
  isEcore,
  isEcoreType,
  nameOf,
  type Type,
} from '../../model/ecore-objects.js';
import { parseLiteral } from '../../model/literals/index.js';
import { EDataType } from '../../model/metamodel.js';
import { memoize } from '../../base/groups.js';
import type { Metamodel } from '../metamodel.js';
import { identifier, NameScope, wordSet } from '../names.js';
import { angled, stringLiteral } from '../source-text.js';

/** Keywords, the built-in types, and names that compilers or our own modules declare. */
const RESERVED = wordSet(`
  abstract any arguments as asserts await bigint boolean break case catch class const continue debugger default
  delete do else enum eval export exports extends false finally for function globalThis if implements import in infer
  instanceof interface intrinsic keyof let never new null number object out package private protected public readonly
  require return static string super switch symbol this throw true try type typeof undefined unique unknown var void
  while with yield Object __esModule $Class $is`);

export type TypeNames = (classifier: EObject) => string;

/** The name of each classifier in its module. */
export function typeNames(metamodel: Metamodel): TypeNames {
  const namesIn = memoize((ePackage: EObject | undefined) => {
    const scope = new NameScope((name) => RESERVED.has(name));
    return new Map((ePackage ? classifiersOf(ePackage) : []).map((it) => [it, scope.claim(identifier(nameOf(it)))]));
  });
  return (classifier) => namesIn(metamodel.packageOf(classifier)).get(metamodel.canonical(classifier)) ?? 'unknown';
}

/** Writes types for one package's module, and notes what that must import. */
export class ModuleTypes {
  readonly #scope = new NameScope((name) => RESERVED.has(name));
  readonly #aliases = new Map<EObject, string>();

  constructor(
    private readonly metamodel: Metamodel,
    private readonly ePackage: EObject,
    private readonly names: TypeNames,
  ) {
    for (const classifier of classifiersOf(ePackage)) this.#scope.claim(names(classifier));
  }

  get imports(): string[] {
    return [...this.#aliases]
      .map(([it, alias]) => `import type * as ${alias} from ${stringLiteral(`./${this.metamodel.fileNameOf(it)}.js`)};`)
      .sort();
  }

  /** With defaults, as Ecore may use a generic class without arguments. */
  typeParameters(eClass: EObject): string {
    const declarations = eClass.objects('eTypeParameters').map((parameter) => {
      const bounds = objectBoundsOf(parameter).map((bound) => this.type(bound));
      return `${this.#parameterName(nameOf(parameter))}${bounds.length > 0 ? ` extends ${bounds.join(' & ')}` : ''} = any`;
    });
    return angled(declarations);
  }

  type({ head, typeArguments }: Type): string {
    if (!head) return 'unknown';
    if (isEcore(head, 'ETypeParameter')) return this.#parameterName(nameOf(head));
    if (isEcoreType(head, 'EObject')) return 'object';
    if (!isEcore(head, 'EClass') && !isEcore(head, 'EEnum')) return this.#dataType(head);
    const parameters = head.objects('eTypeParameters').slice(0, typeArguments.length);
    const given = parameters.map((parameter, index) => this.#argument(typeArguments[index], parameter));
    return this.#qualifiedName(head) + angled(isEcore(head, 'EClass') ? given : []);
  }

  /** TypeScript has no wildcards. Only `any` is sure to meet a parameter's bounds. */
  #argument(argument: Type, parameter: EObject): string {
    if (!argument.head && objectBoundsOf(parameter).length > 0) return 'any';
    const type = argument.upperBound ?? argument;
    if (!type.head || !isEcore(type.head, 'EDataType') || isEcore(type.head, 'EEnum')) return this.type(type);
    // A value is read as the parameter's erasure says, whatever data type is passed for it.
    const erasure = erasureOf(parameter);
    return erasure && !isEcore(erasure, 'EDataType') ? 'any' : erasure ? this.#dataType(erasure) : 'string';
  }

  /** Asks the loader's own parser what kind of value it gives. */
  #dataType(definition: EObject): string {
    if (isEcoreType(definition, 'EFeatureMapEntry'))
      return '{ readonly feature: string | undefined; readonly value: unknown }';
    const type = this.metamodel.reader.classifierOf(definition);
    const kinds = ['true', '1'].map(
      (literal) => typeof parseLiteral(type instanceof EDataType ? type : undefined, literal),
    );
    return kinds.find((kind) => kind !== 'string') ?? 'string';
  }

  readonly #parameterName = memoize((name: string) => this.#scope.claim(identifier(name)));

  #qualifiedName(classifier: EObject): string {
    const home = this.metamodel.packageOf(classifier);
    if (!home || home === this.ePackage) return this.names(classifier);
    const alias = this.#aliases.get(home) ?? this.#scope.claim(identifier(this.metamodel.fileNameOf(home)));
    this.#aliases.set(home, alias);
    return `${alias}.${this.names(classifier)}`;
  }
}

/** A data type says nothing as a bound, since the library keeps most such values as text. */
function objectBoundsOf(parameter: EObject): Type[] {
  return boundsOf(parameter).filter(({ head }) => head && !isEcore(head, 'EDataType'));
}
