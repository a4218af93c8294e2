import assert from 'node:assert/strict';
import fc from 'fast-check';
import { matchesPattern } from '../../../server/src/model/literals/pattern.js';

const CASES: [pattern: string, matching: string[], others: string[]][] = [
  ['a|bc', ['a', 'bc'], ['', 'abc']],
  ['^a$', ['^a$'], ['a']],
  ['[a-z-[aeiou]]+', ['xyz'], ['xaz']],
  ['[^a-[b]]', ['c'], ['a', 'b']],
  ['[-+]?\\d{2,3}', ['-12', '123'], ['1', '1234']],
  ['\\i\\c*', ['_a-1', 'é:b'], ['1a', 'a b']],
  ['\\w', ['a', 'é', '1'], ['_', '+']],
  ['\\p{Lu}\\P{IsBasicLatin}', ['Aé'], ['aé', 'Ae']],
  ['.\\.\\n', ['😀.\n'], ['\n.\n', 'ab\n']],
];

describe('XML Schema patterns', () => {
  for (const [pattern, matching, others] of CASES) {
    it(`matches ${pattern}`, () => {
      assert.deepEqual(
        [...matching, ...others].filter((text) => matchesPattern(pattern, text)),
        matching,
      );
    });
  }

  it('agrees with RegExp on the syntax that they share', () => {
    const { pattern } = fc.letrec<{ pattern: string }>((tie) => ({
      pattern: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom('a', 'b', '[ab]', '[^a]', '.', ''),
        fc.tuple(tie('pattern'), fc.constantFrom('', '|'), tie('pattern')).map((parts) => parts.join('')),
        fc
          .tuple(tie('pattern'), fc.constantFrom(...'?*+', '{2}', '{0,2}', '{2,}'))
          .map(([body, times]) => `(${body})${times}`),
      ),
    }));
    const text = fc.string({ unit: fc.constantFrom(...'abc'), maxLength: 5 });
    const agrees = (source: string, text: string) =>
      matchesPattern(source, text) === new RegExp(`^(${source})$`).test(text);
    fc.assert(fc.property(pattern, text, agrees), { seed: 1, numRuns: 1000 });
  });

  it('decides a pattern on which backtracking would never end', () => {
    assert.equal(matchesPattern('(a*)*b', 'a'.repeat(5000)), false);
  });

  it('accepts any text for a pattern that it cannot read or that is too large', () => {
    const patterns = [
      '(a',
      'a**',
      '[b-a]',
      'a{2,1}',
      '\\1',
      '\\p{IsTibetan}',
      '((a{999}){999}){999}',
      '('.repeat(50_000),
    ];
    assert.deepEqual(
      patterns.filter((pattern) => !matchesPattern(pattern, '#')),
      [],
    );
  });

  it('gives up on a text that would take too long', () => {
    assert.equal(matchesPattern('(a*){1000}b', 'a'.repeat(100_000)), true);
  });
});
