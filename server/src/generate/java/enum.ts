import type { EObject } from '../../model/e-object.js';
import { literalText, nameOf } from '../../model/ecore-objects.js';
import { identifier, NameScope, wordsOf } from '../names.js';
import { braced, spaced, stringLiteral } from '../source-text.js';
import { javadoc, type CompilationUnit } from './compilation-unit.js';
import { isKeyword } from './naming.js';

/** An `Enumerator` with the look-ups that code written against EMF expects. */
export function enumLines(eEnum: EObject, name: string, unit: CompilationUnit): string[] {
  const enumerator = unit.use('org.eclipse.emf.common.util.Enumerator');
  const string = unit.use('java.lang.String');
  // Many plug-ins still compile for Java 8, which lacks List.of.
  const all = `${unit.use('java.util.Collections')}.unmodifiableList(${unit.use('java.util.Arrays')}.asList(values()))`;
  const fields = [
    { type: 'int', field: 'value', getter: 'getValue', finder: 'get' },
    { type: string, field: 'name', getter: 'getName', finder: 'getByName' },
    { type: string, field: 'literal', getter: 'getLiteral', finder: 'get' },
  ];
  const body = spaced([
    ...constantLines(eEnum),
    [`public static final ${unit.use('java.util.List')}<${name}> VALUES = ${all};`],
    fields.map(({ type, field }) => `private final ${type} ${field};`),
    braced(
      `${name}(${fields.map(({ type, field }) => `${type} ${field}`).join(', ')})`,
      fields.map(({ field }) => `this.${field} = ${field};`),
    ),
    ...fields.map(({ type, field, finder }) => [
      `/** The first constant with this ${field}, or null. */`,
      ...braced(`public static ${name} ${finder}(${type} ${field})`, [
        ...braced(`for (${name} constant : VALUES)`, [
          `if (constant.${field}${type === 'int' ? ` == ${field}` : `.equals(${field})`}) return constant;`,
        ]),
        'return null;',
      ]),
    ]),
    ...[...fields, { type: string, field: 'literal', getter: 'toString' }].map(({ type, field, getter }) => [
      `@${unit.use('java.lang.Override')}`,
      ...braced(`public ${type} ${getter}()`, [`return ${field};`]),
    ]),
  ]);
  return [...javadoc(eEnum), ...braced(`public enum ${name} implements ${enumerator}`, body)];
}

/** The constants, and an `int` for each that a `switch` can use. */
function constantLines(eEnum: EObject): string[][] {
  const scope = new NameScope((name) => name === 'VALUES' || isKeyword(name));
  const constants = eEnum.objects('eLiterals').map((literal) => ({
    literal,
    constant: scope.claim(identifier(wordsOf(nameOf(literal)).join('_').toUpperCase())),
    value: Number(literal.eGet('value')) | 0,
  }));
  const declarations = constants.flatMap(({ literal, constant, value }, index) => {
    const texts = [nameOf(literal), literalText(literal) ?? ''].map(stringLiteral);
    return [
      ...javadoc(literal),
      `${constant}(${value}, ${texts.join(', ')})${index < constants.length - 1 ? ',' : ';'}`,
    ];
  });
  return [
    constants.length > 0 ? declarations : [';'],
    constants.map(({ constant, value }) => `public static final int ${scope.claim(`${constant}_VALUE`)} = ${value};`),
  ];
}
