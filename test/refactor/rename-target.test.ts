import assert from 'node:assert/strict';
import { nameTarget } from '../../server/src/refactor/rename-target.js';
import { fixture, XMI } from '../support/fixture.js';

describe('what a rename changes', () => {
  const ID = '_Kq3kwC1aEe6Zt9xW0aB1cQ';
  for (const [attributes, property] of [
    [`id="${ID}" entityName="Till"`, 'entityName'],
    [`xmi:id="${ID}" title="Till"`, 'title'],
    [`id="${ID}" name="till" label="Till"`, 'name'],
    [`id="till" label="Till"`, 'id'],
    [`id="${ID}" source="web"`, 'id'],
  ]) {
    it(`is ${property} in ${attributes}`, () => {
      const { documentOf } = fixture(`//- a.xmi\n<m:Part ${XMI} xmlns:m="urn:m" ${attributes}/>`);
      assert.equal(nameTarget(documentOf('a.xmi').roots[0]).property, property);
    });
  }
});
