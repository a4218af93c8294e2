// Small models at the edges of the rules. The unit tests hold us to them, and test/real/ holds them to EMF.
import { E_TYPE } from '../support/fixture.js';
import { inPackage, withShop } from './examples.js';

const element =
  (tag: string, type?: string) =>
  (attributes = '', ...children: string[]) =>
    `<${tag}${type ? ` xsi:type="ecore:${type}"` : ''} ${attributes}>${children.join('\n')}</${tag}>\n`;
const eClass = element('eClassifiers', 'EClass');
const dataType = element('eClassifiers', 'EDataType');
const eEnum = element('eClassifiers', 'EEnum');
const attribute = element('eStructuralFeatures', 'EAttribute');
const reference = element('eStructuralFeatures', 'EReference');
const [operation, parameter, typeParameter, generic, argument, superType, bounds, literal] = [
  'eOperations',
  'eParameters',
  'eTypeParameters',
  'eGenericType',
  'eTypeArguments',
  'eGenericSuperTypes',
  'eBounds',
  'eLiterals',
].map((tag) => element(tag));

const annotation = (source: string, details: Record<string, string>) =>
  `<eAnnotations source="${source}">${Object.entries(details)
    .map(([key, value]) => `<details key="${key}" value="${value}"/>`)
    .join('')}</eAnnotations>`;
const metaData = (details) => annotation('http:///org/eclipse/emf/ecore/util/ExtendedMetaData', details);
const genModel = (details) => annotation('http://www.eclipse.org/emf/2002/GenModel', details);
const text = (name: string, more = '', ...children: string[]) =>
  attribute(`name="${name}" eType="#//Text" ${more}`, ...children);
const of = (name: string) => `eClassifier="#//${name}"`;
const overloads = (one: string, other: string) =>
  eClass('name="A"', ...[one, other].map((type) => operation('name="f"', parameter(`name="p" ${type}`))));
const returning = (type: string, ...typeArguments: string[]) =>
  eClass('name="User"', operation('name="f"', generic(of(type), ...typeArguments)));
const boundedBy = (bound: string) => eClass('name="Bag"', typeParameter('name="T"', bound));
const upTo = (name: string) => argument('', `<eUpperBound ${of(name)}/>`);
const pair = (one: string, other: string) =>
  eClass(
    'name="A"',
    reference(`name="x" eType="#//A" eOpposite="#//A/y" ${one}`),
    reference(`name="y" eType="#//A" eOpposite="#//A/x" ${other}`),
  );
const javaType = (name: string) => dataType(`name="D" instanceTypeName="${name.replaceAll('<', '&lt;')}"`);
const INVALID_SUBSTITUTION = 'consistent-arguments-invalid-substitution';
const SUB_ITEM = eClass('name="Sub" eSuperTypes="#//Item"');
const DEPENDENT = eClass(
  'name="Two"',
  typeParameter('name="T"'),
  typeParameter('name="U"', bounds('eTypeParameter="#//Two/T"')),
);

/** A title, the content of a package, and each diagnostic that it gets: a code, with `warning` unless it is an error. */
const METAMODELS: [string, string, ...string[]][] = [
  ['a name outside ASCII', eClass('name="Thé_1"')],
  ['a name with $', eClass('name="A$B"'), 'well-formed-name'],
  ['no name', eClass(), 'well-formed-name'],
  ['an annotation without a source', '<eAnnotations/>'],
  ['an escaped source', '<eAnnotations source="a%20b#c"/>'],
  ['an empty source', '<eAnnotations source=""/>', 'well-formed-source-uri'],
  ['a detail twice', '<eAnnotations><details key="a"/><details key="a"/></eAnnotations>', 'duplicate-map-entry'],
  [
    'a class in an annotation',
    '<eAnnotations><contents xsi:type="ecore:EClass" name="a b"/></eAnnotations>',
    'well-formed-name',
  ],
  [
    'a lone opposite in an annotation',
    `<eAnnotations><contents xsi:type="ecore:EReference" name="z" eType="#//A" eOpposite="#//A/x"/></eAnnotations>${pair('', '')}`,
  ],
  ['an empty prefix', '<eSubpackages name="a" nsURI="urn:a" nsPrefix=""/>'],
  ['a reserved prefix', '<eSubpackages name="a" nsURI="urn:a" nsPrefix="XMLa"/>', 'well-formed-ns-prefix'],
  ['similar classifiers', eClass('name="I_TEM"'), 'unique-classifier-names warning'],
  [
    'similar literals',
    eEnum('name="E"', literal('name="a_b"'), literal('name="AB"')),
    'unique-enumerator-names warning',
  ],
  [
    'a literal that is the name of another',
    eEnum('name="E"', literal('name="a"'), literal('name="b" literal="a"')),
    'unique-enumerator-literals',
  ],
  ['a nested Java type', javaType('java.util.Map<a.B$C[], ? extends List<?>>[]')],
  ['a Java type without its space', javaType('Map<K,V>'), 'well-formed-instance-type-name'],
  ['a Java type that is not closed', javaType('Map<List<V>'), 'well-formed-instance-type-name'],
  [
    'Java type arguments beside type parameters',
    dataType('name="D" instanceTypeName="List&lt;E>"', typeParameter('name="E"')),
    'well-formed-instance-type-name',
  ],
  [
    'features that meet in a subclass, which has one of its own',
    eClass('name="A"', text('n')) +
      eClass('name="B"', text('n')) +
      eClass('name="C" eSuperTypes="#//A #//B"') +
      eClass('name="D" eSuperTypes="#//C"', text('m')),
    'unique-feature-names',
  ],
  [
    'a diamond',
    eClass('name="A"', text('n', 'iD="true"')) +
      eClass('name="B" eSuperTypes="#//A"') +
      eClass('name="C" eSuperTypes="#//A #//B"'),
  ],
  [
    'an inherited ID',
    eClass('name="A"', text('n', 'iD="true"')) + eClass('name="B" eSuperTypes="#//A"', text('m', 'iD="true"')),
    'at-most-one-id',
  ],
  [
    'IDs of a document root',
    eClass('name="A"', metaData({ name: '', kind: 'mixed' }), text('n', 'iD="true"'), text('m', 'iD="true"')),
  ],
  [
    'a cycle with features and a subclass',
    eClass('name="A" eSuperTypes="#//B"', text('a')) +
      eClass('name="B" eSuperTypes="#//A"', text('b')) +
      eClass('name="C" eSuperTypes="#//B"'),
    'no-circular-super-types',
  ],
  ['overloads by multiplicity', overloads('eType="#//Text"', 'eType="#//Text" upperBound="-1"')],
  [
    'overloads of one Java class',
    overloads('eType="#//Text"', `eType="${E_TYPE}EString"`),
    'unique-operation-signatures',
  ],
  [
    'a suppressed getter',
    eClass('name="A"', operation('name="getN"'), text('n', '', genModel({ suppressedGetVisibility: 'true' }))),
  ],
  [
    'a setter of a list',
    eClass(
      'name="A"',
      operation('name="setN"', parameter('name="p" eType="#//Text" upperBound="-1"')),
      text('n', 'upperBound="-1"'),
    ),
  ],
  [
    'a boolean getter',
    eClass('name="A"', operation('name="isN"'), attribute(`name="n" eType="${E_TYPE}EBoolean"`)),
    'disjoint-feature-and-operation-signatures',
  ],
  [
    'an unsetter',
    eClass('name="A"', operation('name="unsetN"'), text('n', 'unsettable="true"')),
    'disjoint-feature-and-operation-signatures',
  ],
  ['an unspecified upper bound', eClass('name="A"', text('n', 'lowerBound="3" upperBound="-2"'))],
  [
    'a default of a reference',
    eClass('name="A"', reference('name="r" eType="#//A" defaultValueLiteral="x"')),
    'valid-default-value-literal',
  ],
  [
    'a default of an enum',
    eEnum('name="E"', literal('name="a"')) +
      eClass('name="A"', attribute('name="n" eType="#//E" defaultValueLiteral="b"')),
    'valid-default-value-literal warning',
  ],
  [
    'a default that matches its pattern only as written',
    dataType(
      'name="Bit" instanceClassName="boolean"',
      metaData({ baseType: 'http://www.eclipse.org/emf/2003/XMLType#boolean', pattern: '[01]' }),
    ) + eClass('name="A"', attribute('name="n" eType="#//Bit" defaultValueLiteral="1"')),
    'valid-default-value-literal',
  ],
  ['a feature map', eClass('name="A"', attribute(`name="n" upperBound="-1" eType="${E_TYPE}EFeatureMapEntry"`))],
  ['a transient container', pair('containment="true"', 'transient="true"')],
  ['a transient end of a local pair', pair('resolveProxies="false"', 'transient="true"')],
  [
    'its own opposite',
    eClass('name="A"', reference('name="x" eType="#//A" eOpposite="#//A/x"')),
    'consistent-opposite-bad-transient',
  ],
  [
    'a raw supertype beside a bound one',
    eClass('name="A"', superType(of('Box'))) +
      eClass('name="B"', superType(of('A')), superType(of('Box'), argument(of('Item')))),
    'consistent-arguments-none warning',
  ],
  [
    'an argument that is passed on',
    eClass('name="A"', typeParameter('name="E"'), superType(of('Box'), argument('eTypeParameter="#//A/E"'))) +
      eClass('name="B"', superType(of('A'), argument(of('Item'))), superType(of('Box'), argument(of('Item')))),
  ],
  [
    'a bound that comes later',
    eClass('name="A"', typeParameter('name="T"', bounds('eTypeParameter="#//A/U"')), typeParameter('name="U"')),
    'consistent-type-type-parameter-not-in-scope',
  ],
  ['a parameter inside its own bound', boundedBy(bounds(of('Box'), argument('eTypeParameter="#//Bag/T"')))],
  ['a wildcard for a bounded parameter', boundedBy(bounds(of('Item'))) + returning('Bag', argument())],
  ['a wildcard within the bound', SUB_ITEM + boundedBy(bounds(of('Item'))) + returning('Bag', upTo('Sub'))],
  [
    'a wildcard beyond the bound',
    SUB_ITEM + boundedBy(bounds(of('Sub'))) + returning('Bag', upTo('Item')),
    INVALID_SUBSTITUTION,
  ],
  [
    'an argument within an earlier one',
    SUB_ITEM + DEPENDENT + returning('Two', argument(of('Item')), argument(of('Sub'))),
  ],
  [
    'an argument beyond an earlier one',
    SUB_ITEM + DEPENDENT + returning('Two', argument(of('Sub')), argument(of('Item'))),
    INVALID_SUBSTITUTION,
  ],
  [
    'a wildcard within a wildcard',
    SUB_ITEM + DEPENDENT + returning('Two', upTo('Item'), upTo('Sub')),
    INVALID_SUBSTITUTION,
  ],
  [
    'a string for a number',
    dataType('name="N" instanceClassName="java.lang.Number"') +
      boundedBy(bounds(of('N'))) +
      returning('Bag', argument(of('Text'))),
    INVALID_SUBSTITUTION,
  ],
  [
    'an integer for a number',
    dataType('name="N" instanceClassName="java.lang.Number"') +
      boundedBy(bounds(of('N'))) +
      returning('Bag', argument(`eClassifier="${E_TYPE}EIntegerObject"`)),
  ],
  [
    'other arguments than the bound has',
    boundedBy(bounds(of('Box'), argument(of('Item')))) + returning('Bag', argument(of('Box'), argument(of('Text')))),
    INVALID_SUBSTITUTION,
  ],
];

const holder = (...features: string[]) =>
  inPackage(eClass('name="A"', ...features) + eEnum('name="E"', literal('name="a"')));
const instance = (files: Record<string, string>, content: string) => ({
  ...files,
  'a.xmi': withShop(content)['a.xmi'].replace('xmlns:shop', 'xmlns:m="http://example.com/model" $&'),
});
const children = (more = '') => reference(`name="all" eType="#//A" upperBound="-1" containment="true" ${more}`);
const COUNT = attribute(`name="n" eType="${E_TYPE}EInt"`);

/** A title, the features of class `A`, a document, and its diagnostics. */
const INSTANCES: [string, string[], string, ...string[]][] = [
  ['a required primitive', [attribute(`name="n" lowerBound="1" eType="${E_TYPE}EInt"`)], '<m:A/>'],
  ['a required enum', [attribute('name="n" lowerBound="1" eType="#//E"')], '<m:A/>'],
  ['a required text with a default', [text('n', 'lowerBound="1" defaultValueLiteral="x"')], '<m:A/>'],
  [
    'a required unsettable with a default',
    [text('n', 'lowerBound="1" defaultValueLiteral="x" unsettable="true"')],
    '<m:A/>',
    'missing-feature warning',
  ],
  ['a required text that is empty', [text('n', 'lowerBound="1"')], '<m:A n=""/>'],
  [
    'a required text that is nil',
    [text('n', 'lowerBound="1"')],
    '<m:A><n xsi:nil="true"/></m:A>',
    'missing-feature warning',
  ],
  [
    'a required unsettable that is nil',
    [text('n', 'lowerBound="1" unsettable="true"')],
    '<m:A><n xsi:nil="true"/></m:A>',
  ],
  [
    'a required reference that is blank',
    [reference('name="r" lowerBound="1" eType="#//A"')],
    '<m:A r=" "/>',
    'missing-feature warning',
  ],
  ['a required derived feature', [text('n', 'lowerBound="1" derived="true"')], '<m:A/>'],
  [
    'a required end that its opposite sets',
    [
      reference('name="x" eType="#//A" upperBound="-1" eOpposite="#//A/y"'),
      reference('name="y" eType="#//A" lowerBound="1" eOpposite="#//A/x"'),
    ],
    '<m:A x="/"/>',
  ],
  [
    'values in an attribute and in elements',
    [text('n', 'upperBound="2"')],
    '<m:A n="a b"><n>c</n></m:A>',
    'too-many-values warning',
  ],
  [
    'a key that is left at its default',
    [COUNT, children('eKeys="#//A/n"')],
    '<m:A><all/><all n="00"/></m:A>',
    'duplicate-key warning',
  ],
  [
    'two keys, of which one differs',
    [COUNT, text('t'), children('eKeys="#//A/n #//A/t"')],
    '<m:A><all t="a"/><all t="b"/></m:A>',
  ],
  [
    'keys of objects that are only referred to',
    [COUNT, children(), reference('name="r" eType="#//A" upperBound="-1" eKeys="#//A/n"')],
    '<m:A r="//@all.0 //@all.1"><all n="1"/><all n="1"/></m:A>',
    'duplicate-key warning',
  ],
  [
    'an XMLType range',
    [attribute('name="n" eType="ecore:EDataType http://www.eclipse.org/emf/2003/XMLType#//PositiveInteger"')],
    '<m:A><n>0</n></m:A>',
    'facet-violation warning',
  ],
];

const withSeverity = (label: string) => (label.includes(' ') ? label : `${label} error`);

export const CASES = [
  ...METAMODELS.map(([title, content, ...expected]) => ({
    title,
    files: inPackage(content),
    expected: expected.map(withSeverity),
  })),
  ...INSTANCES.map(([title, features, content, ...expected]) => ({
    title,
    files: instance(holder(...features), content),
    expected,
  })),
];
