import assert from 'node:assert/strict';
import { buildLibrary } from '../support/authoring.js';
import { oracle, parseRows } from '../support/shared.js';

describe('models that are built by code actions alone', () => {
  it('are valid for EMF', async () => {
    const rows = parseRows(oracle(['facts', (await buildLibrary()).root]));
    const verdicts = rows.filter(([kind]) => kind === 'document' || kind === 'problem').map((row) => row.slice(1, 3));
    assert.deepEqual(verdicts, [
      ['library.ecore', 'valid'],
      ['shelf.xmi', 'valid'],
    ]);
  });
});
