import assert from 'node:assert/strict';
import { E_TYPE, ECORE, fixture } from '../support/fixture.js';

function codes(kind, bound, type = 'eTypeParameter="#//Box/T"') {
  const text = `<ecore:EPackage ${ECORE} name="p" nsURI="urn:p" nsPrefix="p">
    <eClassifiers xsi:type="ecore:EClass" name="Box">
      <eTypeParameters name="T"><eBounds eClassifier="${bound}"/></eTypeParameters>
      <eStructuralFeatures xsi:type="ecore:${kind}" name="item" transient="true"><eGenericType ${type}/></eStructuralFeatures>
    </eClassifiers>
    <eClassifiers xsi:type="ecore:EClass" name="Tea"/>
  </ecore:EPackage>`;
  return fixture('', { 'a.ecore': text })
    .workspace.diagnose('a.ecore')
    .map(({ code }) => code);
}

describe('a feature whose type is a type parameter', () => {
  it('may have a bound of either kind, as in EMF', () => {
    assert.deepEqual(codes('EReference', `${E_TYPE}EJavaObject`), []);
    assert.deepEqual(codes('EAttribute', '#//Tea'), []);
  });

  it('differs in that from one that names the classifier', () => {
    assert.deepEqual(codes('EAttribute', '#//Tea', 'eClassifier="#//Tea"'), ['consistent-type-class-not-permitted']);
  });
});
