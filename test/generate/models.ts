// Metamodels for the generator's tests, written briefly.
import { escapeAttribute } from '../../server/src/xml/escape.js';
import { E_TYPE, ECORE } from '../support/fixture.js';

const named = (name) => `name="${escapeAttribute(name)}"`;
const typed = (type) => (type ? ` eType="${type.includes('#') ? type : E_TYPE + type}"` : '');

export const MANY = 'upperBound="-1"';

export const documented = (text) =>
  `<eAnnotations source="http://www.eclipse.org/emf/2002/GenModel"><details key="documentation" value="${escapeAttribute(text)}"/></eAnnotations>`;
export const ePackage = (name, ...parts) =>
  `<ecore:EPackage ${ECORE} ${named(name)} nsURI="urn:${encodeURIComponent(name)}" nsPrefix="p">\n${parts.join('\n')}\n</ecore:EPackage>\n`;
const classifier =
  (kind) =>
  (name, more = '', ...parts) =>
    `<eClassifiers xsi:type="ecore:${kind}" ${named(name)} ${more}>${parts.join('\n')}</eClassifiers>`;
export const [eClass, eEnum, eDataType] = ['EClass', 'EEnum', 'EDataType'].map(classifier);
const feature =
  (kind) =>
  (name, type, more = '', ...parts) =>
    `<eStructuralFeatures xsi:type="ecore:${kind}" ${named(name)}${typed(type)} ${more}>${parts.join('')}</eStructuralFeatures>`;
export const [attribute, reference] = ['EAttribute', 'EReference'].map(feature);
export const operation = (name, type, ...parts) =>
  `<eOperations ${named(name)}${typed(type)}>${parts.join('')}</eOperations>`;
export const parameter = (name, type) => `<eParameters ${named(name)}${typed(type)}/>`;
export const literal = (name, value, text = name) =>
  `<eLiterals ${named(name)} value="${value}" literal="${escapeAttribute(text)}"/>`;

export const CORE = ePackage(
  'core',
  eClass('Named', 'abstract="true"', documented('Has a name.'), attribute('name', 'EString')),
  eClass(
    'Box',
    '',
    '<eTypeParameters name="T"><eBounds eClassifier="#//Named"/></eTypeParameters>',
    reference('content', '', 'containment="true"', '<eGenericType eTypeParameter="#//Box/T"/>'),
  ),
);

export const ZOO = ePackage(
  'zoo',
  documented('Animals and where they live.'),
  eClass(
    'Zoo',
    'eSuperTypes="core.ecore#//Named"',
    reference('animals', '#//Animal', `${MANY} containment="true" eOpposite="#//Animal/zoo"`),
    reference('cages', '#//Cage', `${MANY} containment="true"`),
    reference(
      'boxes',
      '',
      MANY,
      '<eGenericType eClassifier="ecore:EClass core.ecore#//Box"><eTypeArguments/></eGenericType>',
    ),
    reference(
      'notes',
      'ecore:EClass http://www.eclipse.org/emf/2002/Ecore#//EStringToStringMapEntry',
      `${MANY} containment="true"`,
    ),
    operation('find', '#//Animal', parameter('name', 'EString')),
  ),
  eClass(
    'Animal',
    'abstract="true" eSuperTypes="core.ecore#//Named"',
    attribute('legs', 'EInt', '', documented('How many it stands on.')),
    attribute('chip', 'ELong', 'unsettable="true"'),
    attribute('tame', 'EBoolean'),
    attribute('born', 'EDate'),
    attribute('diet', '#//Diet'),
    attribute('tags', 'EString', MANY),
    attribute('rank', '#//Rank'),
    reference('zoo', '#//Zoo', 'eOpposite="#//Zoo/animals"'),
  ),
  eClass('Lion', 'eSuperTypes="#//Animal"', reference('rival', '#//Lion')),
  eClass('Goat', 'eSuperTypes="#//Animal"'),
  eClass(
    'Cage',
    '',
    '<eGenericSuperTypes eClassifier="ecore:EClass core.ecore#//Box"><eTypeArguments eClassifier="#//Lion"/></eGenericSuperTypes>',
  ),
  eEnum('Diet', '', literal('plants', 0), literal('rawMeat', 1, 'raw meat')),
  eDataType('Rank', 'instanceClassName="int"'),
);

export const ZOO_FILES = { 'core.ecore': CORE, 'zoo.ecore': ZOO };

export const NASTY_TEXT =
  'Ends */ here \\u000a C:\\users <img src=x onerror=alert(1)> [a](b) ``` | %%{init: {}}%%\n# @ts-expect-error';

/** Valid in Ecore, and awkward everywhere else. */
export const KEYWORDS = ePackage(
  'package',
  documented(NASTY_TEXT),
  eClass(
    'class',
    '',
    documented(NASTY_TEXT),
    attribute('class', 'EString', '', documented('@ts-expect-error')),
    attribute('constructor', 'EInt'),
    attribute('größe', 'EDouble'),
    attribute('list', 'EString', MANY),
    reference('import', '#//String'),
    reference('lists', '#//EList', MANY),
    operation('new', 'EString', parameter('int', 'EInt'), parameter('this', '#//Object')),
    operation('notify', ''),
  ),
  ...['String', 'Object', 'EList', 'EObject', 'string', 'undefined', 'Override', 'aux', 'java', 'record'].map((name) =>
    eClass(name),
  ),
  eClass(
    'Generic',
    '',
    '<eTypeParameters name="String"/>',
    attribute('text', 'EString'),
    reference('other', '#//String'),
  ),
  eClass(
    'Tree',
    'instanceClassName="java.util.Map$Entry"',
    attribute('key', 'EInt'),
    reference('value', '#//Tree', `${MANY} containment="true"`),
  ),
  eClass('Forest', '', reference('trees', '#//Tree', `${MANY} containment="true"`), reference('first', '#//Tree')),
  eEnum('enum', '', literal('values', 0, '"\\\n*/'), literal('a', 1), literal('aValue', 2), literal('null', 3)),
  eEnum('Empty'),
  eClass(
    'Bounded',
    '',
    '<eTypeParameters name="T"><eBounds eClassifier="#//Forest"/></eTypeParameters>',
    ...['Forest', 'String'].map((name) =>
      reference(
        `above${name}`,
        '',
        '',
        `<eGenericType eClassifier="#//Bounded"><eTypeArguments><eLowerBound eClassifier="#//${name}"/></eTypeArguments></eGenericType>`,
      ),
    ),
  ),
);

const genModel = (name, attributes, more = '') =>
  `<genmodel:GenModel ${ECORE} xmlns:genmodel="http://www.eclipse.org/emf/2002/GenModel" modelName="${name}" ${more}>
    <genPackages prefix="${name}" ${attributes} ecorePackage="${name.toLowerCase()}.ecore#/"/>
  </genmodel:GenModel>`;

export const GENMODEL = {
  'core.genmodel': genModel('Core', 'basePackage="org.base" interfacePackageSuffix="api"'),
  'zoo.genmodel': genModel('Zoo', 'basePackage="com.example"', 'usedGenPackages="core.genmodel#//core"'),
};
