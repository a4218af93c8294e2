import assert from 'node:assert/strict';
import { E_TYPE, ECORE, fixture, XMI } from '../support/fixture.js';
import { action, check, checkRefusal, ecore, notesOf, project, refactored, to } from './support.js';

const eClass = (name, members = '', more = '') =>
  `<eClassifiers xsi:type="ecore:EClass" name="${name}"${more}>${members}</eClassifiers>`;
const attribute = (name, type, more = '') =>
  `<eStructuralFeatures xsi:type="ecore:EAttribute" name="${name}" eType="${type}"${more}/>`;
const children = (name, type) =>
  `<eStructuralFeatures xsi:type="ecore:EReference" name="${name}" eType="${type}" upperBound="-1" containment="true"/>`;
const lamp = (more = '', literals = '<eLiterals name="off"/><eLiterals name="on" value="1"/>') =>
  ecore(
    eClass('Room', children('lamps', '#//Lamp')) +
      eClass('Lamp', attribute('state', '#//State', more)) +
      `<eClassifiers xsi:type="ecore:EEnum" name="State">${literals}</eClassifiers>`,
  );
const room = (body, file = 'a.xmi', more = '') =>
  `//- ${file}\n<m:Room ${XMI} xmlns:m="urn:m"${more}>${body}</m:Room>\n`;
const at = (source, name) => source.replace(`name="${name}"`, (text) => `$0${text}`);

describe('a change to a metamodel', () => {
  const layers = ecore(
    eClass('Room', children('lamps', '#//Thing')) +
      eClass('Thing', attribute('size', `${E_TYPE}EInt`)) +
      eClass('Device', '', ' eSuperTypes="#//Thing"') +
      eClass('Lamp', '', ' eSuperTypes="#//Device"') +
      eClass('Spot', '', ' eSuperTypes="#//Device"'),
  );
  const refusals = [
    ['a class that instances have by their feature', at(lamp(), 'Lamp') + room('<lamps/>'), /a.xmi:1 /],
    [
      'a class that an empty feature of an instance has',
      at(lamp(), 'Lamp') + room(''),
      /'lamps', which would lose its type/,
    ],
    [
      'an enum whose values are left to default',
      at(lamp(), 'State') + room('<lamps/>'),
      /'state', which would lose its type/,
    ],
    [
      'the first literal, which an instance has by omission',
      at(lamp(), 'off') + room('<lamps/>'),
      /Lamp at a.xmi:1 leaves 'state' at its default, 'off'/,
    ],
    [
      'a declared default that an instance relies on',
      at(lamp(' defaultValueLiteral="on"'), 'on') + room('<lamps/>'),
      /default, 'on'/,
    ],
    ['a literal that is written', at(lamp(), 'on') + room('<lamps state="on"/>'), /a.xmi:1 /],
    [
      'a class between an instance’s and its supertype',
      `${at(layers, 'Device')}//- a.xmi\n<m:Spot ${XMI} xmlns:m="urn:m"/>`,
      /would no longer be a Thing/,
    ],
    [
      'a feature that a class with an unseen supertype writes',
      `${ecore(eClass('Room', attribute('size', `${E_TYPE}EInt`).replace('name=', '$$0name='), ' eSuperTypes="urn:absent#//X"'))}${room('', 'a.xmi', ' size="1"')}`,
      /would lose the value of 'size'/,
    ],
  ] as const;
  for (const [what, source, reason] of refusals)
    it(`refuses to delete ${what}`, () => checkRefusal(source, action('delete'), reason));

  const split = (cursor) =>
    at(
      `${ecore(`${eClass('Room', children('lamps', 'Lamp.ecore#/'))}<eClassifiers xsi:type="ecore:EClass" href="Lamp.ecore#/"/>`)}//- Lamp.ecore
<ecore:EClass ${ECORE} name="Lamp">${attribute('size', `${E_TYPE}EInt`)}${attribute('age', `${E_TYPE}EInt`)}</ecore:EClass>\n`,
      cursor,
    ) + room('<lamps size="1"/>');

  it('refuses to delete a feature in use of a class that has a file to itself', () =>
    checkRefusal(split('size'), action('delete'), /a.xmi:1 .*'size'/));

  it('deletes an unused feature of such a class', () =>
    check(split('age').replace(/<eStructuralFeatures[^>]*name="age"[^>]*>/, '«$&→»'), action('delete')));

  it('extracts a class that is the type of a feature in use', async () => {
    const texts = await refactored(at(lamp(), 'Lamp') + room('<lamps state="on"/>'), action('extract'));
    assert.match(texts['Lamp.ecore'], /name="state" eType="[^"]*m.ecore#\/\/State"/);
  });

  it('deletes a literal that no instance has, and the default that names it', () =>
    check(
      lamp('« defaultValueLiteral="on"→»', '<eLiterals name="off"/>«$0<eLiterals name="on" value="1"/>→»') +
        room('<lamps state="off"/>'),
      action('delete'),
    ));

  it('declares the default that a move of the first literal would change', async () => {
    const source =
      lamp('«→ defaultValueLiteral="off"»', '$0<eLiterals name="«off→on»"/><eLiterals name="«on→off»"/>') +
      room('<lamps/>');
    await check(source, action('moveDown'));
    assert.deepEqual(await notesOf('consequences', source.replace(/«([^→]*)→[^»]*»/g, '$1'), action('moveDown')), [
      "m.ecore:1: EAttribute 'state' now declares its default, 'off'.",
    ]);
  });

  it('refuses to reorder ID attributes so that references lose their targets', () =>
    checkRefusal(
      at(
        ecore(
          eClass('Room', children('lamps', '#//Lamp')) +
            eClass(
              'Lamp',
              attribute('a', `${E_TYPE}EString`, ' iD="true"') + attribute('b', `${E_TYPE}EString`, ' iD="true"'),
            ),
        ),
        'a',
      ) +
        room('<lamps a="x" b="y"/>') +
        `//- b.xmi\n<o:O ${XMI} xmlns:o="urn:o"><to href="a.xmi#x"/></o:O>`,
      action('moveDown'),
      /Lamp at a.xmi:1 would no longer have 'a' as its ID/,
    ));

  describe('whose namespace another declares too', () => {
    const copy = (folder, source = lamp()) =>
      `//- ${folder}/.project\n${project(folder)}\n${source.replace('//- ', `//- ${folder}/`)}`;
    const renamed = lamp().replace('name="lamps"', 'name="$$0«lamps→lights»"');
    const before = (source) => source.replace(/«([^→]*)→[^»]*»/g, '$1');

    for (const [ours, theirs] of ['ab', 'ba'])
      it(`refuses, and names both, for a document between ${ours} and ${theirs}`, () =>
        checkRefusal(
          before(copy(ours, renamed)) + copy(theirs) + room('<lamps/>', 'c/a.xmi'),
          to('lights'),
          /c\/a.xmi uses the namespace 'urn:m', which both a\/m.ecore and b\/m.ecore declare/,
        ));

    it('follows a schema location', () =>
      check(
        copy('a', renamed) +
          copy('b') +
          room('<«lamps→lights»/>', 'c/a.xmi', ' xsi:schemaLocation="urn:m ../a/m.ecore"') +
          room('<lamps/>', 'c/b.xmi', ' xsi:schemaLocation="urn:m ../b/m.ecore"'),
        to('lights'),
      ));

    it('follows a document that fits this one alone', () =>
      check(
        copy('a', renamed) + copy('b', ecore(eClass('Other'))) + room('<«lamps→lights»/>', 'c/a.xmi'),
        to('lights'),
      ));

    it('refuses a document that fits this one alone, but whose project has the other', () =>
      checkRefusal(
        before(copy('a', renamed)) + copy('b', ecore(eClass('Other'))) + room('<lamps/>', 'b/a.xmi'),
        to('lights'),
        /both a\/m.ecore and b\/m.ecore/,
      ));

    it('refuses a deletion after which an instance would fit only the other', () =>
      checkRefusal(
        copy('a', at(lamp(), 'lamps')) + copy('b') + room('<lamps/>', 'a/a.xmi'),
        action('delete'),
        /a\/a.xmi:1 .*uses what this change takes away/,
      ));

    it('counts a metamodel under src/ for the documents around it', async () => {
      const source = (metamodel) => `//- b/.project\n${project('b')}\n${metamodel.replace('//- ', '//- b/src/')}`;
      await check(copy('a', renamed) + source(lamp()) + room('<lamps/>', 'b/a.xmi'), to('lights'));
      await check(
        copy('a') + source(renamed) + room('<«lamps→lights»/>', 'b/a.xmi') + room('<lamps/>', 'a/a.xmi'),
        to('lights'),
      );
    });
  });

  it('stops when it is aborted, and refuses when the workspace changes meanwhile', async () => {
    const made = fixture(at(lamp(), 'Lamp').replace('$0name="', 'name="$$0') + room('<lamps/>'));
    await assert.rejects(to('Light', { signal: AbortSignal.abort() })(made), { name: 'AbortError' });
    const plan = to('Light')(made);
    made.workspace.setBuffer(made.workspace.uriOf('a.xmi'), `<m:Lamp ${XMI} xmlns:m="urn:m"/>`);
    await assert.rejects(plan, /workspace changed/);
  });
});
