import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { editOf, PieceText } from '../../server/src/base/piece-text.js';
import { Workspace } from '../../server/src/workspace/workspace.js';
import { engineAnswers } from '../support/answers.js';
import { E_TYPE, ECORE, XMI } from '../support/fixture.js';
import { tempFolder } from '../support/temp-folder.js';
import { Typist } from '../support/typing.js';

const attribute = (name, type, more = '') =>
  `<eStructuralFeatures xsi:type="ecore:EAttribute" name="${name}" eType="${E_TYPE}${type}" ${more}/>`;
const reference = (name, type, more = '') =>
  `<eStructuralFeatures xsi:type="ecore:EReference" name="${name}" eType="#//${type}" ${more}/>`;
const eClass = (name, more, ...features) =>
  `<eClassifiers xsi:type="ecore:EClass" name="${name}" ${more}>${features.join('')}</eClassifiers>`;
const MANY = 'upperBound="-1"';

/** Has each kind of constraint that is checked only where an edit reaches. */
const TOWN_ECORE = `<ecore:EPackage ${ECORE} name="town" nsURI="urn:town" nsPrefix="town">${[
  eClass(
    'Place',
    '',
    attribute('name', 'EString', 'lowerBound="1"'),
    attribute('size', 'EInt'),
    attribute('notes', 'EString', 'upperBound="2"'),
    reference('places', 'Place', `${MANY} containment="true"`),
    reference('people', 'Person', `${MANY} containment="true" eKeys="#//Person/nick"`),
    reference('gate', 'Place', 'containment="true"'),
    reference('near', 'Place', MANY),
    reference('guests', 'Person', `${MANY} eKeys="#//Person/nick"`),
  ),
  eClass('Inn', 'eSuperTypes="#//Place"', reference('host', 'Person', 'lowerBound="1" eOpposite="#//Person/inns"')),
  eClass(
    'Person',
    '',
    attribute('nick', 'EString'),
    attribute('code', 'EString', 'iD="true"'),
    reference('inns', 'Inn', `${MANY} eOpposite="#//Inn/host"`),
  ),
].join('\n')}</ecore:EPackage>`;

const COUNT = 5;

/** `idOf` and `personOf` say how the document refers to a place and to the person in it. */
function town({ namespace = 'urn:town', idOf, personOf, hasIds = true, indent = '  ', newline = '\n' }) {
  const place = (index) => {
    const [next, last] = [(index + 1) % COUNT, (index + COUNT - 1) % COUNT];
    const id = (prefix) => (hasIds ? ` xmi:id="${prefix}${index}"` : '');
    return [
      [
        1,
        `<places xsi:type="town:Inn"${id('p')} name="Inn ${index}" size="${index}" near="${idOf(next)} ${idOf(last)}"`,
      ],
      [3, ` ${index === 2 ? '' : `host="${personOf(index)}" `}guests="${personOf(next)} ${personOf(last)}">`],
      [2, `<notes>Don't ${index} &amp; ½€</notes>`],
      [2, `<people nick="n${index}"${hasIds ? ` code="c${index}"` : ''} inns="${idOf(index)}"/>`],
      [2, `<people nick="m${index}"/>`],
      [2, `<places${id('q')} name="Yard">`],
      [3, `<near href="${['other.xmi#far', 'lost.xmi#far', `town.xmi#${idOf(next)}`][index % 3]}"/>`],
      [3, `<gate name="Gate" near="town:Place other.xmi#far"/>`],
      [2, '</places>'],
      [1, '</places>'],
    ];
  };
  const lines = [
    [0, '<?xml version="1.0" encoding="UTF-8"?>'],
    [0, `<town:Place ${XMI} xmlns:town="${namespace}" name="Town">`],
    ...Array.from({ length: COUNT }, (_, index) => place(index)).flat(),
    [1, '<!-- The end. -->'],
    [0, '</town:Place>'],
  ];
  return lines.map(([depth, text]) => indent.repeat(depth) + text + newline).join('');
}

const BY_ID = { idOf: (index) => `p${index}`, personOf: (index) => `c${index}` };
const BY_INDEX = {
  hasIds: false,
  idOf: (index) => `//@places.${index}`,
  personOf: (index) => `//@places.${index}/@people.0`,
};
const BY_KEY = { ...BY_INDEX, personOf: (index) => `//@places.${index}/@people[nick='n${index}']` };

const DOCUMENTS = {
  'references by ID': town(BY_ID),
  'references by index': town(BY_INDEX),
  'references by key, and CRLF': town({ ...BY_KEY, newline: '\r\n' }),
  'IDs and no metamodel': town({ ...BY_ID, namespace: 'urn:unknown' }),
  'indexes and no metamodel': town({ ...BY_INDEX, namespace: 'urn:unknown' }),
  'IDs in an extension': town(BY_ID).replace(
    '<!-- The end. -->',
    '<xmi:Extension extender="tool">\n    <view xmi:id="v" of="p1">\n      <box xmi:id="p2"/>\n      <box xmi:id="p9"/>\n    </view>\n  </xmi:Extension>',
  ),
  'no indentation': town({ ...BY_ID, indent: '' }),
  'all on one line': town({ ...BY_ID, indent: '', newline: '' }),
};

function open(text, files = {}) {
  const other = `<town:Place ${XMI} xmlns:town="urn:town" xmi:id="far" name="Far" near="town.xmi#p1 town.xmi#//@places.2"/>`;
  return new Typist(
    tempFolder({ 'town.ecore': TOWN_ECORE, 'town.xmi': text, 'other.xmi': other, ...files }),
    'town.xmi',
    text,
  );
}

describe('a document that is being typed in', () => {
  const [seed, runs] = [Number(process.env.SEED ?? 1), Number(process.env.RUNS ?? 2)];

  for (const [name, text] of Object.entries(DOCUMENTS)) {
    it(`equals a fresh load, and seldom takes one: ${name}`, async function () {
      this.timeout(600_000);
      const totals = { versions: 0, keptTree: 0, keptBinding: 0, damaged: 0, damagedKeptTree: 0 };
      for (let run = 0; run < runs; run++) {
        const typist = open(text);
        typist.play(seed + run, 40);
        assert.deepEqual(await engineAnswers(typist.edited), await engineAnswers(typist.fresh));
        for (const key of Object.keys(totals)) totals[key] += typist.counts[key];
      }
      // Unbalanced tags without indentation often take a whole load, and so do new IDs beside those of an extension.
      const share = text.includes('\n  <') && !text.includes('Extension') ? 0.8 : 0.5;
      assert.ok(totals.keptBinding > totals.versions * share, JSON.stringify(totals));
      assert.ok(totals.damagedKeptTree > totals.damaged * share, JSON.stringify(totals));
    });
  }

  const at = (typist, sought, text, length = 0) => {
    const start = typist.text.indexOf(sought);
    typist.apply({ start, end: start + length, text });
  };

  it('leaves the last version its text', () => {
    const typist = open(DOCUMENTS['references by ID']);
    at(typist, 'Inn 1', 'Old ');
    const [{ narrowText }, text] = [typist.document.tree, typist.text];
    at(typist, 'Inn 0', 'New ');
    assert.equal(typist.document.tree.text, typist.text);
    assert.equal(narrowText.slice(0, text.length), text);
    assert.equal(narrowText.toUtf8().toString(), text);
  });

  it('leaves the last version whole while somebody may be reading it', () => {
    const { edited, uri, document, text } = open(DOCUMENTS['references by ID']);
    const starts = [...document.tree.start];
    const offset = text.indexOf('Inn 1');
    edited.editBuffer(uri, editOf(edited.uriConverter.editorText(uri), offset, offset, 'Old '), true);
    assert.equal(edited.document(uri).tree.start.at(-1), starts.at(-1) + 4);
    assert.deepEqual([...document.tree.start], starts);
  });

  it('has its file read once, however many versions are asked for their format', () => {
    const text = DOCUMENTS['references by ID'];
    const workspace = new Workspace(tempFolder({ 'town.xmi': text }));
    const [uri] = workspace.documentURIs;
    const reads = mock.method(workspace.uriConverter, 'storedText');
    workspace.setBuffer(uri, new PieceText(text));
    for (const name of ['A', 'B']) {
      const offset = text.indexOf('Inn 1');
      workspace.editBuffer(uri, editOf(workspace.uriConverter.editorText(uri), offset, offset, name));
      assert.equal(workspace.document(uri).format.encoding, 'UTF-8');
    }
    assert.equal(reads.mock.callCount(), 1);
  });

  it('is bound with a rival metamodel just when that fits better', () => {
    const typist = open(DOCUMENTS['references by ID'], {
      'plugin.xml': `<plugin><extension point="org.eclipse.emf.ecore.dynamic_package"><resource uri="urn:town" location="town.ecore"/></extension></plugin>`,
      'META-INF/MANIFEST.MF': 'Bundle-SymbolicName: town\n',
      'next/version/town.ecore': TOWN_ECORE.replace('<eStructuralFeatures', `${attribute('age', 'EInt')}$&`),
    });
    const codes = () => typist.edited.diagnose(typist.uri).map(({ code }) => code);
    const { referenceList } = typist.document;
    at(typist, ' size="1"', ' ag="1"');
    typist.compare();
    assert.equal(typist.document.referenceList, referenceList);
    assert.ok(codes().includes('unknown-feature'));
    at(typist, '="1" size', 'e');
    typist.compare();
    assert.ok(codes().includes('ambiguous-package') && !codes().includes('unknown-feature'));
  });

  it('checks again what leads into another document once that has changed', () => {
    const typist = open(DOCUMENTS['references by ID']);
    at(typist, 'Inn 1', 'Old ');
    typist.compare();
    at(typist, 'Inn 1', 'Very ');
    for (const workspace of [typist.edited, typist.fresh])
      workspace.setBuffer(workspace.uriOf('other.xmi'), `<town:Person ${XMI} xmlns:town="urn:town" xmi:id="far"/>`);
    typist.compare();
    assert.ok(typist.edited.diagnose(typist.uri).some(({ code }) => code === 'wrong-type'));
  });
});
