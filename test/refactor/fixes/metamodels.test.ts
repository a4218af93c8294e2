import assert from 'node:assert/strict';
import { E_TYPE, ECORE, fixture, XMI } from '../../support/fixture.js';
import { checkFix, fixesAt } from './fixing.js';

const metamodel = (body) =>
  `\n//- m.ecore\n<ecore:EPackage ${ECORE} name="m" nsURI="urn:m" nsPrefix="m">${body}</ecore:EPackage>\n`;
const eClass = (name, body = '', more = '') =>
  `<eClassifiers xsi:type="ecore:EClass" name="${name}"${more}>${body}</eClassifiers>`;
const reference = (rest) => `<eStructuralFeatures xsi:type="ecore:EReference" ${rest}/>`;
const attribute = (rest) => `<eStructuralFeatures xsi:type="ecore:EAttribute" name="n" eType="${E_TYPE}EInt"${rest}/>`;

describe('fixes for the constraints of Ecore', () => {
  it('set the other end of a one-sided opposite', () =>
    checkFix(
      metamodel(
        eClass('A', reference('name="b" eType="#//B" eOpposite="$0#//B/a"')) +
          eClass('B', reference('name="a" eType="#//A"')),
      ),
      "Make 'A.b' the opposite of 'B.a'",
      ['eType="#//A"', 'eType="#//A" eOpposite="#//A/b"'],
    ));

  for (const [written, title, from, to] of [
    [' lowerBound="$0-1"', 'Remove lowerBound', ' lowerBound="-1"', ''],
    [' upperBound="$00"', 'Set upperBound="-1"', '"0"', '"-1"'],
    [' lowerBound="$03" upperBound="2"', 'Set upperBound="-1"', '"2"', '"-1"'],
    [' defaultValueLiteral="$0x"', 'Remove defaultValueLiteral', ' defaultValueLiteral="x"', ''],
  ])
    it(`mend${written.replace('$0', '')}`, () =>
      checkFix(metamodel(eClass('A', attribute(written))), title, [from, to]));

  it('make an interface abstract', () =>
    checkFix(metamodel(eClass('A', '', ' interface="$0true"')), 'Set abstract="true"', [
      ' interface',
      ' abstract="true" interface',
    ]));

  it('remove a repeated supertype', () =>
    checkFix(metamodel(eClass('A') + eClass('B', '', ' eSuperTypes="#//A $0#//A"')), 'Remove the repeated supertype', [
      '#//A #//A',
      '#//A',
    ]));
});

describe('each fix for a constraint of Ecore', () => {
  const one = (members, more = '') => metamodel(eClass('A', members, more));
  const pair = (here, there) =>
    metamodel(
      eClass('A', reference(`name="b" eType="#//B" ${here}`)) +
        eClass('B', reference(`name="a" eType="#//A" ${there}`)),
    );
  const [TO_A, TO_B] = ['eOpposite="#//B/a"', 'eOpposite="#//A/b"'];
  const HANDLE =
    '<eClassifiers xsi:type="ecore:EDataType" name="Handle" instanceClassName="a.Handle" serializable="false"/>';
  const CASES: [code: string, source: string, fixes: number][] = [
    ['consistent-opposite-not-matching', pair(TO_A, ''), 2],
    [
      'consistent-opposite-not-matching',
      pair(TO_A, TO_B).replace('</eC', `${reference(`name="rival" eType="#//B" ${TO_A}`)}</eC`),
      1,
    ],
    ['consistent-opposite-not-from-type', pair(TO_A, TO_B).replace('eType="#//B"', 'eType="#//A"'), 2],
    ['consistent-opposite-bad-transient', pair(`${TO_A} transient="true"`, TO_B), 2],
    ['consistent-opposite-bad-transient', one(reference('name="twin" eType="#//A" eOpposite="#//A/twin"')), 1],
    ['consistent-opposite-both-containment', pair(`${TO_A} containment="true"`, `${TO_B} containment="true"`), 1],
    ['single-container', pair(`${TO_A} upperBound="-1"`, `${TO_B} containment="true"`), 1],
    ['consistent-unique', pair('containment="true" upperBound="-1" unique="false"', ''), 1],
    ['interface-is-abstract', one('', ' interface="true"'), 2],
    ['at-most-one-id', one(attribute(' iD="true"') + attribute(' iD="true"').replace('"n"', '"m"')), 1],
    ['consistent-super-types-duplicate', metamodel(eClass('A') + eClass('B', '', ' eSuperTypes="#//A #//A"')), 1],
    ['no-repeating-void', one('<eOperations name="run" upperBound="-1"/>'), 1],
    ['valid-type', one('<eStructuralFeatures xsi:type="ecore:EAttribute" name="n"/>'), 1],
    ['valid-lower-bound', one(attribute(' lowerBound="-1"')), 1],
    ['valid-upper-bound', one(attribute(' upperBound="0"')), 2],
    ['consistent-bounds', one(attribute(' lowerBound="3" upperBound="2"')), 2],
    ['valid-default-value-literal', one(attribute(' defaultValueLiteral="x"')), 1],
    ['consistent-transient', metamodel(eClass('A', attribute('').replace(`${E_TYPE}EInt`, '#//Handle')) + HANDLE), 1],
    ['well-formed-ns-uri', one('').replace(' nsURI="urn:m"', ''), 1],
    ['well-formed-ns-prefix', one('').replace(' nsPrefix="m"', ''), 1],
  ];

  for (const [code, source, count] of CASES)
    it(`removes ${code}, and adds no problem`, () => {
      const { workspace, documentOf, files } = fixture(source);
      const found = workspace.diagnose(documentOf('m.ecore').uri).find((each) => each.code === code);
      const text = files['m.ecore'];
      const marked = `\n//- m.ecore\n${text.slice(0, found.span.start)}$0${text.slice(found.span.start)}`;
      for (let index = 0; index < count; index++) {
        const { titles, apply } = fixesAt(marked);
        assert.equal(titles.length, count, titles.join('\n'));
        assert.deepEqual(apply(index), [], titles[index]);
      }
    });
});

describe('fixes for a stale generator model', () => {
  const source = (body, cursor = '') =>
    metamodel(eClass('A', attribute('') + reference('name="bs" eType="#//B" containment="true"')) + eClass('B')) +
    `//- m.genmodel\n<genmodel:GenModel ${XMI} xmlns:genmodel="http://www.eclipse.org/emf/2002/GenModel">
  <genPackages prefix="M" ecorePackage="${cursor}m.ecore#/">\n    ${body}\n  </genPackages>\n</genmodel:GenModel>\n`;
  const B = '<genClasses ecoreClass="m.ecore#//B"/>';

  it('add what is missing, with all that it holds, in the order of the metamodel', () => {
    const { apply, read } = fixesAt(source(B, '$0'));
    assert.deepEqual(apply(0), []);
    assert.deepEqual(read('m.genmodel').split('\n').slice(2, 7), [
      '    <genClasses ecoreClass="m.ecore#//A">',
      '      <genFeatures createChild="false" ecoreFeature="ecore:EAttribute m.ecore#//A/n"/>',
      '      <genFeatures property="None" children="true" createChild="true" ecoreFeature="ecore:EReference m.ecore#//A/bs"/>',
      '    </genClasses>',
      `    ${B}`,
    ]);
  });

  for (const [what, target] of [
    ['a repeated element', '$0m.ecore#//B'],
    ['one whose class is gone', 'm.ecore#//$0Vanished'],
  ])
    it(`remove ${what}`, () => {
      const { titles, apply, read } = fixesAt(source(`${B}<genClasses ecoreClass="${target}"/>`));
      assert.equal(titles.at(-1), 'Remove this GenClass');
      apply(titles.length - 1);
      assert.deepEqual(read('m.genmodel').match(/<genClasses[^>]*>/g), [B]);
    });
});
