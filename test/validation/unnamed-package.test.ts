import assert from 'node:assert/strict';
import { ECORE, fixture } from '../support/fixture.js';

describe('a package without a namespace', () => {
  const subjects = (attributes) =>
    fixture('', { 'a.ecore': `<ecore:EPackage ${ECORE} ${attributes}/>` })
      .workspace.diagnose('a.ecore')
      .filter(({ code }) => code.startsWith('well-formed-ns'))
      .map(({ message }) => message.split(' has no ')[0]);

  it('is called by its name, if it has one', () => {
    assert.deepEqual(subjects('name="shop"'), ["Package 'shop'", "Package 'shop'"]);
    assert.deepEqual(subjects(''), ['This package', 'This package']);
  });
});

describe('an element without a name', () => {
  it('is called by its class, in a form that fits anywhere in a sentence', () => {
    const text = `<ecore:EPackage ${ECORE} name="a"><eClassifiers xsi:type="ecore:EDataType"/></ecore:EPackage>`;
    const found = fixture('', { 'a.ecore': text }).workspace.diagnose('a.ecore');
    const { message } = found.find(({ code }) => code === 'well-formed-instance-type-name');
    assert.match(message, /^Data type \(unnamed EDataType\) names no Java type/);
  });
});
