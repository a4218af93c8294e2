import assert from 'node:assert/strict';
import { CASES } from './cases.js';
import { diagnoseFiles } from './examples.js';

describe('the constraints', () => {
  for (const { title, files, expected } of CASES) {
    it(`${expected.length > 0 ? 'refuse' : 'accept'} ${title}`, () => {
      assert.deepEqual(
        diagnoseFiles(files).map(({ code, severity }) => `${code} ${severity}`),
        expected,
      );
    });
  }
});
