import assert from 'node:assert/strict';
import { ECORE, fixture } from '../support/fixture.js';

const TYPES = '<ecore:EPackage name="types"><eClassifiers xsi:type="ecore:EClass" name="Bag(T)"/></ecore:EPackage>';
const compiled = (namespace, attributes = '') =>
  `<xmi:XMI ${ECORE} xmlns:t="${namespace}"><t:Module ${attributes}/>${TYPES}</xmi:XMI>`;
const metamodel = (namespace) => `<ecore:EPackage ${ECORE} name="t" nsURI="${namespace}" nsPrefix="t">
  <eClassifiers xsi:type="ecore:EClass" name="Module">
    <eStructuralFeatures xsi:type="ecore:EReference" name="uses" eType="#//Module"/>
  </eClassifiers>
</ecore:EPackage>`;
const codes = (files) =>
  fixture('', files)
    .workspace.diagnose('a.emtl')
    .map(({ code }) => code);

describe('Ecore objects that a compiler writes beside its own', () => {
  const ACCELEO = 'http://www.eclipse.org/acceleo/mtl/3.0';

  it('are held to the rules of Ecore only where the metamodel of the document is known', () => {
    assert.deepEqual(codes({ 'a.emtl': compiled('urn:t') }), ['unknown-package']);
    assert.ok(codes({ 'a.emtl': compiled('urn:t'), 't.ecore': metamodel('urn:t') }).includes('well-formed-name'));
  });

  it('are never held to them in an Acceleo module, whose references are still checked', () => {
    const files = { 't.ecore': metamodel(ACCELEO) };
    assert.deepEqual(codes({ ...files, 'a.emtl': compiled(ACCELEO) }), []);
    assert.deepEqual(codes({ ...files, 'a.emtl': compiled(ACCELEO, 'uses="/7"') }), ['unresolved-fragment']);
  });
});
