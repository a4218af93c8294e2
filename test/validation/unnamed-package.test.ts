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
