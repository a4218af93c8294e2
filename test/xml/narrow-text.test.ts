import assert from 'node:assert/strict';
import fc from 'fast-check';
import { applyChanges } from '../../server/src/resource/write/text-change.js';
import { NarrowText } from '../../server/src/xml/narrow-text.js';
import { hashOfString, hashOfWord, NOT_PLAIN } from '../../server/src/xml/plain-words.js';
import { recurringWord } from '../../server/src/xml/recurring-words.js';
import { scanXml } from '../../server/src/xml/scanner.js';
import { mutation, wellFormedText } from './arbitraries.js';

const options = { seed: 1, numRuns: 500 };
const fromBytes = (text) => NarrowText.fromUtf8(Buffer.from(text));
const contentOf = (tree) => ({
  ...tree,
  narrowText: tree.text,
  narrowSource: tree.source,
  values: Array.from(tree.valueStart, (_, attribute) => tree.value(attribute)),
  texts: Array.from(tree.start, (_, element) => tree.textOf(element)),
});

describe('NarrowText', () => {
  const filler = fc.constantFrom(1, 63, 255, 257, 4097, 70_000).map((length) => 'a'.repeat(length));
  const piece = fc.oneof(filler, fc.constantFrom('é', 'ÿ', '€', '😀', '名前', '\ufeff', '\uffff', '\n'));
  const text = fc.array(piece, { maxLength: 8 });

  it('is edited, compared and encoded as its string is', () => {
    const insert = fc.constantFrom('', 'b', 'bcd', 'é', 'ÿ', '€');
    const steps = fc.array(fc.tuple(text, fc.nat(2), insert), { maxLength: 3 });
    fc.assert(
      fc.property(steps, text, (parts, tail) => {
        let old = '';
        const changes = parts.map(([pieces, length, inserted]) => {
          const start = old.length;
          old += pieces.join('');
          return { start: Math.max(old.length - length, start), end: old.length, text: inserted };
        });
        old += tail.join('');
        const expected = applyChanges(old, changes);
        for (const narrowed of [NarrowText.of(old), fromBytes(old)]) {
          const edited = narrowed.edited(changes);
          assert.equal(edited.hasNonCharacter, NarrowText.of(expected).hasNonCharacter);
          assert.ok(edited.toUtf8().equals(Buffer.from(expected)));
          assert.equal(edited.equals(fromBytes(old)), expected === old);
          assert.equal(narrowed.equals(fromBytes(old.replace('€', '名'))), !old.includes('€'));
          assert.equal(edited.toString(), expected);
        }
      }),
      options,
    );
  });

  it('slices as a string does, whether it was made of one or of bytes', () => {
    fc.assert(
      fc.property(text, fc.nat(8), fc.nat(8), fc.nat(2), (pieces, from, to, extra) => {
        const whole = pieces.join('');
        const [start, end] = [from, to].map((count) => pieces.slice(0, count).join('').length + extra);
        for (const narrowed of [NarrowText.of(whole), fromBytes(whole)]) {
          assert.equal(narrowed.length, whole.length);
          assert.equal(narrowed.slice(start, end), whole.slice(start, end));
          assert.equal(narrowed.toString(), whole);
          assert.equal(narrowed.hasNonCharacter, whole.includes('\uffff'));
        }
      }),
      options,
    );
  });

  it('refuses bytes that are not UTF-8', () => assert.equal(NarrowText.fromUtf8(Buffer.from([0x61, 0xe9])), undefined));

  it('gives the same tree as a string, also of damaged text', () => {
    const padding = ' '.repeat(4000);
    fc.assert(
      fc.property(wellFormedText, fc.option(mutation, { freq: 2 }), (original, change) => {
        const whole = (change?.applyTo(original) ?? original).toWellFormed() + padding;
        assert.deepEqual(contentOf(scanXml(fromBytes(whole))), contentOf(scanXml(whole)));
      }),
      options,
    );
  });

  it('makes no string of an ordinary document', () => {
    const body = `<a b="&lt;&#233;€">${'<c d="e">f &amp; g</c>\n'.repeat(20)}</a>`;
    const text = fromBytes(`<?xml version="1.0" encoding="UTF-8"?>\n<!-- x-y -->\n${body}\n`);
    text.toString = () => assert.fail('The text became a string.');
    const tree = scanXml(text);
    assert.deepEqual([tree.problems, tree.value(0), tree.textOf(2), tree.lines.lineCount], [[], '<é€', 'f & g', 24]);
    assert.equal(tree.narrowText, text);
  });
});

describe('plain words', () => {
  const word = fc.string({ unit: fc.constantFrom(..."ab!~#%'& \n\x7fé€"), maxLength: 11 });

  it('hash as their strings do, wherever they stand', () => {
    fc.assert(
      fc.property(word, word, word, (before, middle, after) => {
        const { view } = NarrowText.of(before + middle + after);
        const expected = /^[!-%'-\x7f]*$/.test(middle) ? hashOfString(middle) : NOT_PLAIN;
        assert.equal(hashOfWord(view, before.length, before.length + middle.length), expected);
      }),
      { seed: 1, numRuns: 3000 },
    );
  });

  it('are told apart when they look alike, and when there are more than can be kept', () => {
    const words = Array.from({ length: 30_000 }, (_, index) =>
      `same${index.toString(36)}`.padEnd(40 + (index % 90), 'x'),
    );
    const text = NarrowText.of(words.join(''));
    for (let round = 0; round < 2; round++) {
      let offset = 0;
      for (const each of words) assert.equal(recurringWord(text, offset, (offset += each.length)), each);
    }
    assert.deepEqual(
      ['a&amp;b', 'a b', 'é', 'x'.repeat(1024)].map((each) => recurringWord(NarrowText.of(each), 0, each.length)),
      [undefined, undefined, undefined, undefined],
    );
  });
});
