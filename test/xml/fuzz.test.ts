import assert from 'node:assert/strict';
import fc from 'fast-check';
import { debrisText, mutation, wellFormedText } from './arbitraries.js';
import { assertAgreesWithSaxes } from './support.js';

const options = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 1000) };

describe('the scanner beside saxes', function () {
  this.timeout(0);

  it('builds the same tree for well-formed text', () => {
    fc.assert(fc.property(wellFormedText, assertAgreesWithSaxes), options);
  });

  it('gives the same verdict on mutated text', () => {
    const verdicts = new Set();
    fc.assert(
      fc.property(
        wellFormedText,
        mutation,
        (text, { applyTo }) => void verdicts.add(assertAgreesWithSaxes(applyTo(text))),
      ),
      options,
    );
    assert.equal(verdicts.size, 2);
  });

  it('gives the same verdict on scraps of markup', () => {
    fc.assert(
      fc.property(debrisText, fc.boolean(), (text, wrap) => void assertAgreesWithSaxes(wrap ? `<r>${text}</r>` : text)),
      options,
    );
  });
});
