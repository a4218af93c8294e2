import assert from 'node:assert/strict';
import { checkDiagnostics, E_TYPE, ECORE, fixture, XMI } from '../support/fixture.js';

const XML_TYPE = 'ecore:EDataType http://www.eclipse.org/emf/2003/XMLType#//';
const meta = (details) =>
  `<eAnnotations source="http:///org/eclipse/emf/ecore/util/ExtendedMetaData">${Object.entries(details)
    .map(([key, value]) => `<details key="${key}" value="${value}"/>`)
    .join('')}</eAnnotations>`;
const attribute = (name, type, details, more = '') =>
  `<eStructuralFeatures xsi:type="ecore:EAttribute" name="${name}" eType="${type}" ${more}>${meta(details)}</eStructuralFeatures>`;
const map = (name, details) => attribute(name, `${E_TYPE}EFeatureMapEntry`, details, 'unique="false" upperBound="-1"');
const child = (name, type, details, bound = -1) =>
  `<eStructuralFeatures xsi:type="ecore:EReference" name="${name}" eType="#//${type}" upperBound="${bound}" containment="true" transient="true" volatile="true" derived="true">${meta({ kind: 'element', namespace: '##targetNamespace', ...details })}</eStructuralFeatures>`;

const NOTES = `
  //- notes.ecore
  <ecore:EPackage ${ECORE} name="notes" nsURI="urn:notes" nsPrefix="n">
    <eClassifiers xsi:type="ecore:EClass" name="DocumentRoot">${meta({ name: '', kind: 'mixed' })}
      ${map('mixed', { name: ':mixed', kind: 'elementWildcard' })}
      ${child('noteBook', 'NoteType', { name: 'note-book' }, -2)}
      ${child('mark', 'MarkType', { name: 'mark' }, -2)}
      ${child('bold', 'MarkType', { name: 'bold', affiliation: 'mark' }, -2)}
    </eClassifiers>
    <eClassifiers xsi:type="ecore:EClass" name="NoteType">${meta({ name: 'note-type', kind: 'mixed' })}
      ${map('mixed', { name: ':mixed', kind: 'elementWildcard' })}
      ${child('mark', 'MarkType', { name: 'mark' })}
      ${attribute('pageCount', `${XML_TYPE}Int`, { name: 'page-count', kind: 'attribute' })}
    </eClassifiers>
    <eClassifiers xsi:type="ecore:EClass" name="MarkType">${meta({ name: 'mark-type', kind: 'elementOnly' })}
      ${map('any', { name: ':0', kind: 'elementWildcard', wildcards: '##other' })}
      ${attribute('href', `${XML_TYPE}String`, { name: 'href', kind: 'attribute' })}
    </eClassifiers>
  </ecore:EPackage>`;

describe('metamodels made from XML Schema', () => {
  it('reads a document root, renamed features, substitution groups and mixed content', () => {
    const { documentOf, workspace } = fixture(`${NOTES}
      //- a.xml
      <note-book xmlns="urn:notes" page-count="2">one<mark href="a.html#b"><x:y xmlns:x="urn:x"/></mark>two<bold/></note-book>`);
    assert.deepEqual(workspace.diagnose('a.xml'), []);
    const { resource } = documentOf('a.xml');
    const book = resource.getEObject('//@noteBook');
    assert.equal(resource.contents[0].eClass.name, 'DocumentRoot');
    assert.equal(book.eGet('pageCount'), 2);
    assert.equal(book.eGet('mark').length, 2);
    assert.equal(book.eGet('mark')[0].eGet('href'), 'a.html#b');
    assert.deepEqual(
      book.eGet('mixed').map(({ feature, value }) => feature?.name ?? value),
      ['one', 'mark', 'two', 'bold'],
    );
    assert.equal(resource.getEObject('//@noteBook/@mixed.3'), book.eGet('mark')[1]);
    const objects = [...resource.getAllContents()];
    assert.equal(objects.length, 5);
    for (const object of objects) assert.equal(resource.getEObject(resource.getURIFragment(object)), object);
  });

  it("gives a wildcard the element that has one of the class's names in another namespace", () => {
    const part = child('part', 'NoteType', { name: 'part' });
    checkDiagnostics(`${NOTES.replace(/name="MarkType">/, `$&${part}`)}
      //- a.xml
      <note-book xmlns="urn:notes" xmlns:x="urn:x"><mark><x:part size="2"/>
        <part size="2"/></mark></note-book>
              ^^^^ unknown-feature`);
  });

  it('reads a global element as one of several roots', () => {
    checkDiagnostics(`${NOTES}
      //- a.xmi
      <xmi:XMI ${XMI} xmlns="urn:notes"><mark/>
        <note-book page-count="two"/></xmi:XMI>
                               ^^^ illegal-value`);
  });

  it('recognises such a document without an XMI namespace, and checks it', () => {
    checkDiagnostics(`${NOTES}
      //- a.xml
      <note-book xmlns="urn:notes" page-count="two"><italic/></note-book>
                                               ^^^ illegal-value
                                                     ^^^^^^ unknown-feature`);
  });
});
