import assert from 'node:assert/strict';
import { CODE_DESCRIPTIONS } from '../../server/src/validation/codes.js';
import { diagnoseFiles, EXAMPLES, PAGE } from './examples.js';

describe('docs/diagnostics.md', () => {
  it('has one section for each code', () => {
    const headings = [...PAGE.matchAll(/^### (.*)/gm)].map(([, code]) => code);
    assert.deepEqual(headings.toSorted(), Object.keys(CODE_DESCRIPTIONS).sort());
    // These take an edit, a merge or a crash, which no set of files can show.
    assert.deepEqual(
      EXAMPLES.map(({ code }) => code),
      headings.filter((code) => !['shifted-index', 'retargeted-reference', 'internal-error'].includes(code)),
    );
  });

  for (const { code, explanation, broken, mended } of EXAMPLES) {
    it(`explains ${code}, shows it, and mends it`, () => {
      const { severity, summary } = CODE_DESCRIPTIONS[code];
      const opening = `**${severity[0].toUpperCase()}${severity.slice(1)}.** ${summary}`;
      assert.equal(explanation.slice(0, opening.length), opening);
      const found = diagnoseFiles(broken).map((diagnostic) => `${diagnostic.code} ${diagnostic.severity}`);
      assert.deepEqual([...new Set(found)], [`${code} ${severity}`]);
      assert.deepEqual(diagnoseFiles(mended), []);
    });
  }
});
