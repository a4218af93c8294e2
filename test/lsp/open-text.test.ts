import assert from 'node:assert/strict';
import fc from 'fast-check';
import { OpenText } from '../../server/src/lsp/open-text.js';
import { LineIndex } from '../../server/src/xml/line-index.js';

const text = fc.string({ unit: fc.constantFrom('a', '€', '\r', '\n', '\r\n', 'b'.repeat(1500)), maxLength: 8 });
const position = fc.record({ line: fc.nat(6), character: fc.oneof(fc.nat(3), fc.nat(4000)) });
const change = fc.oneof(
  { weight: 9, arbitrary: fc.record({ text, range: fc.record({ start: position, end: position }) }) },
  { weight: 1, arbitrary: fc.record({ text }) },
);

function applied(before: string, { text, range }): string {
  if (!range) return text;
  const lines = new LineIndex(before);
  const [start, end] = [lines.offsetAt(range.start), lines.offsetAt(range.end)].sort((a, b) => a - b);
  return before.slice(0, start) + text + before.slice(end);
}

describe('the text of an open document', () => {
  it('follows any changes, and covers each batch with one edit', () => {
    const batches = fc.array(fc.array(change, { minLength: 1, maxLength: 3 }), { maxLength: 6 });
    const property = fc.property(text, batches, (first, batches) => {
      const open = new OpenText('file:///a', 'emf', 1, first);
      let before = first;
      for (const batch of batches) {
        const after = batch.reduce(applied, before);
        const { start, end, growth, text } = open.update(batch, 2);
        assert.equal(open.getText(), after);
        assert.equal(before.slice(0, start) + text.slice(start, end + growth) + before.slice(end), after);
        before = after;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});
