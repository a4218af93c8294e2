import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Workspace } from '../../server/src/workspace/workspace.js';
import { buildLibrary, startAuthor } from '../support/authoring.js';
import { E_TYPE, ECORE, XMI } from '../support/fixture.js';

const problemsIn = (root) => {
  const workspace = new Workspace(root);
  return workspace.documentURIs.flatMap((uri) => workspace.diagnose(uri).map(({ message }) => message));
};
const metamodel = (name, body) =>
  `<ecore:EPackage ${ECORE} name="${name}" nsURI="urn:${name}" nsPrefix="${name}">\n${body}\n</ecore:EPackage>\n`;
const eClass = (name, body = '', more = '') =>
  `  <eClassifiers xsi:type="ecore:EClass" name="${name}"${more}>${body}</eClassifiers>`;
const reference = (name, type, more = '') =>
  `<eStructuralFeatures xsi:type="ecore:EReference" name="${name}" eType="${type}" ${more}/>`;
const attribute = (name, type, more) =>
  `<eStructuralFeatures xsi:type="ecore:EAttribute" name="${name}" eType="${E_TYPE}${type}" ${more}/>`;

const FARM = {
  'farm.ecore': metamodel(
    'farm',
    eClass('Farm', reference('animals', '#//Animal', 'upperBound="-1" containment="true"')) +
      eClass('Animal', attribute('tag', 'EString', 'iD="true" lowerBound="1"'), ' abstract="true"') +
      eClass('Hen', '', ' eSuperTypes="#//Animal"') +
      eClass('Bell'),
  ),
  'dairy.ecore': metamodel(
    'dairy',
    eClass(
      'Cow',
      attribute('born', 'EDate', 'lowerBound="1"') +
        reference('friend', 'ecore:EClass farm.ecore#//Hen', 'lowerBound="1"') +
        reference('bell', 'ecore:EClass farm.ecore#//Bell', 'lowerBound="1" containment="true"'),
      ' eSuperTypes="farm.ecore#//Animal"',
    ),
  ),
  'a.xmi': `<farm:Farm ${XMI} xmlns:farm="urn:farm">\n  <animals xsi:type="farm:Hen" tag="a1"/>\n</farm:Farm>\n`,
};

describe('writing by code actions', () => {
  it('builds a metamodel with a pair of opposites, and an instance', async () => {
    const { root, read } = await buildLibrary();
    assert.deepEqual(read('library.ecore').split('\n').slice(-9), [
      '  <eClassifiers xsi:type="ecore:EClass" name="Shelf">',
      '    <eStructuralFeatures xsi:type="ecore:EReference" name="books" upperBound="-1" eType="#//Book" containment="true" eOpposite="#//Book/shelf"/>',
      '  </eClassifiers>',
      '  <eClassifiers xsi:type="ecore:EClass" name="Book">',
      `    <eStructuralFeatures xsi:type="ecore:EAttribute" name="newAttribute" eType="${E_TYPE}EString"/>`,
      '    <eStructuralFeatures xsi:type="ecore:EReference" name="shelf" eType="#//Shelf" eOpposite="#//Shelf/books"/>',
      '  </eClassifiers>',
      '</ecore:EPackage>',
      '',
    ]);
    assert.match(read('shelf.xmi'), /library.ecore">\n {2}<books\/>\n {2}<books\/>\n<\/library:Shelf>\n$/);
    assert.deepEqual(problemsIn(root), []);
  });

  it('numbers IDs, fills a list to its lower bound, and points a required reference at the container', async () => {
    const { act, read, root, editor } = await startAuthor({
      'depot.ecore': metamodel(
        'depot',
        eClass(
          'Factory',
          attribute('shifts', 'EInt', 'lowerBound="2" upperBound="-1"') +
            reference('fleet', '#//Bus', 'lowerBound="2" upperBound="-1" containment="true"'),
        ) +
          eClass(
            'Bus',
            attribute('number', 'EInt', 'iD="true" lowerBound="1"') + reference('home', '#//Factory', 'lowerBound="1"'),
          ),
      ),
    });
    try {
      assert.deepEqual(await act('depot.ecore', 'name="Bus"', 'Add a containment…'), [
        'factories: Factory',
        'buses: Bus',
      ]);
      await act('depot.ecore', 'name="Factory"', 'New model of Factory');
      await act('factory.xmi', '<fleet', 'New sibling…');
    } finally {
      await editor.stop();
    }
    assert.deepEqual(read('factory.xmi').match(/<(shifts|fleet).*/g), [
      '<shifts>0</shifts>',
      '<shifts>1</shifts>',
      ...[1, 2, 3].map((number) => `<fleet number="${number}" home="/"/>`),
    ]);
    assert.deepEqual(problemsIn(root), []);
  });

  describe('in a workspace', () => {
    let author;
    beforeEach(async () => (author = await startAuthor(FARM)));
    afterEach(() => author.editor.stop());

    it('offers the classes that fit, and writes the namespace, an ID and what is required', async () => {
      assert.deepEqual(await author.act('a.xmi', '<animals', 'New sibling…'), ['Hen in animals', 'Cow in animals']);
      assert.equal(author.read('a.xmi'), FARM['a.xmi']);
      await author.act('a.xmi', '<animals', 'New sibling…', 'Cow in animals');
      const cow = '<animals xsi:type="dairy:Cow" tag="a2" born="1970-01-01" friend="a1">\n    <bell/>\n  </animals>';
      assert.ok(author.read('a.xmi').includes(cow), author.read('a.xmi'));
      writeFileSync(join(author.root, 'new.xmi'), '');
      await author.act('new.xmi', '', 'New model…', 'Hen');
      assert.match(author.read('new.xmi'), /<farm:Hen [^>]*tag="_[\w-]{22}"\/>/);
      assert.deepEqual(problemsIn(author.root), []);
    });

    it('adds an opposite in another file, and refuses an action on a text that has changed', async () => {
      const stale = (await author.actionsAt('dairy.ecore', 'name="Cow"')).find(({ kind }) => kind === 'refactor.new');
      await author.act('dairy.ecore', 'name="friend"', 'Add the opposite, Hen.cow');
      assert.match(
        author.read('farm.ecore'),
        /name="cow" eType="ecore:EClass dairy.ecore#\/\/Cow" eOpposite="dairy.ecore#\/\/Cow\/friend"/,
      );
      assert.deepEqual(problemsIn(author.root), []);
      await assert.rejects(author.editor.request('workspace/executeCommand', stale.command), /has changed/);
    });
  });
});
