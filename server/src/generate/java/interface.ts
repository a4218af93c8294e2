import type { EObject } from '../../model/e-object.js';
import {
  annotationDetails,
  genericExceptionsOf,
  genericSuperTypesOf,
  isEcoreType,
  isMany,
  isOn,
  nameOf,
} from '../../model/ecore-objects.js';
import { GEN_MODEL_NS } from '../../model/metamodel.js';
import { identifier, NameScope } from '../names.js';
import { braced, spaced } from '../source-text.js';
import { javadoc, type CompilationUnit } from './compilation-unit.js';
import { instanceTypeOf, isKeyword, type JavaNaming } from './naming.js';
import { JavaTypes } from './types.js';

interface Method {
  /** The name and the erased types of the parameters, which must be unique. */
  readonly signature: string;
  readonly lines: readonly string[];
}

const FINAL_IN_OBJECT = /^(?:(?:getClass|notify|notifyAll)\(\)|wait\((?:long(?:,int)?)?\))$/;

export function interfaceLines(eClass: EObject, name: string, naming: JavaNaming, unit: CompilationUnit): string[] {
  const types = new JavaTypes(naming, unit);
  const head = `public interface ${name}${types.typeParameters(eClass)} extends ${heritageOf(eClass, types, unit).join(', ')}`;
  const methods = new Map<string, Method>();
  const accessors = [...naming.accessorStems(eClass)].flatMap(([feature, stem]) => accessorsOf(feature, stem, types));
  const operations = eClass
    .objects('eOperations')
    .filter((operation) => isVisible(operation, ''))
    .map((operation) => methodOf(operation, types));
  // An operation may declare an accessor again.
  for (const method of [...accessors, ...operations])
    if (!methods.has(method.signature)) methods.set(method.signature, method);
  return [...javadoc(eClass), ...braced(head, spaced([...methods.values()].map(({ lines }) => lines)))];
}

function heritageOf(eClass: EObject, types: JavaTypes, unit: CompilationUnit): string[] {
  if (isEcoreType(eClass, 'EObject')) return [unit.use('org.eclipse.emf.common.notify.Notifier')];
  const superTypes = genericSuperTypesOf(eClass);
  const isRooted = superTypes.some(({ head }) => head && !instanceTypeOf(head));
  const names = superTypes.map((type) => types.plain(type));
  return [...new Set(isRooted ? names : [unit.use('org.eclipse.emf.ecore.EObject'), ...names])];
}

/** A GenModel annotation can keep a method out of the interface. */
function isVisible(element: EObject, accessor: string): boolean {
  return annotationDetails(element, GEN_MODEL_NS)?.[`suppressed${accessor}Visibility`] !== 'true';
}

function accessorsOf(feature: EObject, stem: string, types: JavaTypes): Method[] {
  const [isChangeable, isUnsettable] = [isOn(feature, 'changeable'), isOn(feature, 'unsettable')];
  const erasure = types.erasedTypeOf(feature);
  const methods: Method[] = [];
  const add = (result: string, name: string, comment: readonly string[] = []): void => {
    methods.push({ signature: `${name}()`, lines: [...comment, `${result} ${name}();`] });
  };
  if (isVisible(feature, 'Get')) {
    const type = types.typeOf(feature);
    add(type, `${type === 'boolean' ? 'is' : 'get'}${stem}`, javadoc(feature));
  }
  if (isChangeable && !isMany(feature) && isVisible(feature, 'Set'))
    methods.push({ signature: `set${stem}(${erasure})`, lines: [`void set${stem}(${types.typeOf(feature)} value);`] });
  if (isUnsettable && isChangeable && isVisible(feature, 'Unset')) add('void', `unset${stem}`);
  if (isUnsettable && isVisible(feature, 'IsSet')) add('boolean', `isSet${stem}`);
  return methods;
}

function methodOf(operation: EObject, types: JavaTypes): Method {
  const parameters = operation.objects('eParameters');
  const erasures = `(${parameters.map((parameter) => types.erasedTypeOf(parameter)).join()})`;
  const isReserved = (name: string): boolean => isKeyword(name) || FINAL_IN_OBJECT.test(name + erasures);
  const name = new NameScope(isReserved).claim(identifier(nameOf(operation)));
  const generics = types.typeParameters(operation);
  const scope = new NameScope(isKeyword);
  const list = parameters.map(
    (parameter) => `${types.typeOf(parameter)} ${scope.claim(identifier(nameOf(parameter)))}`,
  );
  // Only a Throwable can be thrown, and no generated type is one.
  const exceptions = genericExceptionsOf(operation)
    .filter(({ head }) => head && instanceTypeOf(head))
    .map((type) => types.plain(type));
  const throws = exceptions.length > 0 ? ` throws ${exceptions.join(', ')}` : '';
  const declaration = `${generics} ${types.typeOf(operation)} ${name}(${list.join(', ')})${throws};`.trimStart();
  return { signature: name + erasures, lines: [...javadoc(operation), declaration] };
}
