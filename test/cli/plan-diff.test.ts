import assert from 'node:assert/strict';
import { applyPatch } from 'diff';
import fc from 'fast-check';
import { diffsOf } from '../../server/src/cli/refactor/plan-diff.js';
import { applyChanges } from '../../server/src/resource/write/text-change.js';
import { NarrowText } from '../../server/src/xml/narrow-text.js';

describe('the diff of a plan', () => {
  it('turns the old text into the new', () => {
    const piece = fc.string({ unit: fc.constantFrom('a', 'b', 'é', '€', '\n', '\n'), maxLength: 30, size: 'max' });
    const steps = fc.array(
      fc.tuple(piece, fc.constantFrom('', 'a', 'b\n', '\na'), fc.constantFrom('x', 'x\n', '\nx')),
      { minLength: 1 },
    );
    const property = fc.property(steps, piece, (parts, tail) => {
      let text = '';
      const changes = parts.map(([kept, old, replacement]) => {
        text += kept + old;
        return { start: text.length - old.length, end: text.length, text: replacement };
      });
      text += tail;
      const [head, hunks] = diffsOf(
        { displayName: () => 'a.xmi' },
        { edits: [{ document: { tree: { narrowText: NarrowText.of(text) } }, changes }] },
      );
      assert.equal(applyPatch(text, head + hunks), applyChanges(text, changes));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
