import assert from 'node:assert/strict';
import fc from 'fast-check';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { LineIndex } from '../../server/src/xml/line-index.js';

describe('LineIndex', () => {
  it('gives lines without their breaks', () => {
    const text = 'a\r\n😀b\rc\n\r';
    const lines = new LineIndex(text);
    const spans = Array.from({ length: lines.lineCount }, (_, line) => lines.lineSpan(line));
    assert.deepEqual(
      spans.map(({ start, end }) => text.slice(start, end)),
      ['a', '😀b', 'c', '', ''],
    );
    assert.deepEqual(lines.rangeOf({ start: 5, end: 7 }), {
      start: { line: 1, character: 2 },
      end: { line: 2, character: 0 },
    });
  });

  it('agrees with the reference implementation of LSP, also out of range', () => {
    const anyText = fc.string({ unit: fc.constantFrom('a', '😀', '\n', '\r', '\r\n') });
    const near = fc.integer({ min: -1, max: 12 });
    const property = fc.property(anyText, near, near, (text, line, character) => {
      const [ours, reference] = [new LineIndex(text), TextDocument.create('', '', 0, text)];
      assert.equal(ours.lineCount, reference.lineCount);
      assert.deepEqual(ours.positionAt(character), reference.positionAt(character));
      assert.equal(ours.offsetAt({ line, character }), reference.offsetAt({ line, character }));
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});
