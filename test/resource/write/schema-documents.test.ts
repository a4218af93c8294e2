import assert from 'node:assert/strict';
import { DeleteCommand, EObject } from '../../../server/src/index.js';
import { E_TYPE, ECORE } from '../../support/fixture.js';
import { openShops } from '../../support/shops.js';

const metaData = (details) =>
  `<eAnnotations source="http:///org/eclipse/emf/ecore/util/ExtendedMetaData">${Object.entries(details)
    .map(([key, value]) => `<details key="${key}" value="${value}"/>`)
    .join('')}</eAnnotations>`;
const feature = (kind, attributes, details) =>
  `<eStructuralFeatures xsi:type="ecore:${kind}" ${attributes}>${metaData(details)}</eStructuralFeatures>`;
const element = (name) => ({ name, kind: 'element', namespace: '##targetNamespace' });
const NOTES = `<ecore:EPackage ${ECORE} name="notes" nsURI="urn:notes" nsPrefix="n">
  <eClassifiers xsi:type="ecore:EClass" name="DocumentRoot">${metaData({ name: '', kind: 'mixed' })}
    ${feature('EReference', 'name="note" eType="#//Note" containment="true" transient="true" derived="true"', element('note'))}
  </eClassifiers>
  <eClassifiers xsi:type="ecore:EClass" name="Note">
    ${feature('EAttribute', `name="title" eType="${E_TYPE}EString"`, element('note-title'))}
    ${feature('EAttribute', `name="due" eType="${E_TYPE}EString"`, { name: 'due-on', kind: 'attribute' })}
    ${feature('EReference', 'name="parts" upperBound="-1" eType="#//Note" containment="true"', element('part'))}
  </eClassifiers>
</ecore:EPackage>`;

function open(files = {}) {
  const folder = openShops({ 'notes.ecore': NOTES, ...files });
  const notes = folder.set.loadPackage(folder.uriOf('notes.ecore'));
  return { ...folder, create: (name, values?) => EObject.create(notes.getEClass(name), values) };
}

describe('documents of a metamodel from XML Schema', () => {
  it('are changed under their XML names', () => {
    const text = '<note xmlns="urn:notes">\n  <note-title>a</note-title>\n  <part/>\n</note>\n';
    const { load, create } = open({ 'a.xml': text });
    const [root] = load('a.xml').contents;
    const note = root.eGet('note');
    note.eSet('title', 'b');
    new DeleteCommand(note.eGet('parts')).execute();
    note.eAdd('parts', create('Note', { due: 'Monday' }));
    assert.equal(load('a.xml').toText(), text.replace('>a<', '>b<').replace('<part', '<part due-on="Monday"'));
    root.eSet('note', create('Note'));
    assert.throws(() => load('a.xml').save(), { code: 'unsupported-change' });
  });

  it('are created without an element for the document root', () => {
    const { set, uriOf, create } = open();
    const resource = set.createResource(uriOf('b.xml'));
    resource.add(create('DocumentRoot', { note: create('Note', { title: 'a' }) }));
    const expected = '<n:note xmlns:n="urn:notes">\n  <n:note-title>a</n:note-title>\n</n:note>\n';
    assert.equal(resource.toText().replace(/.*\n/, ''), expected);
  });
});
