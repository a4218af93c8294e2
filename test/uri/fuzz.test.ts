import assert from 'node:assert/strict';
import fc from 'fast-check';
import { URI } from '../../server/src/uri/uri.js';
import { absoluteText, call, noise, uriText } from './arbitraries.js';
import { componentsOf, evaluate } from './calls.js';

const runs = { seed: 7, numRuns: Number(process.env.FUZZ_RUNS ?? 500) };
const anyText = fc.oneof(noise, fc.string({ unit: 'binary' }));

function parsed(text: string): URI {
  fc.pre(evaluate([text, 'toString']) !== '<throws>');
  return URI.createURI(text);
}

describe('URI on generated input', () => {
  it('throws nothing but URIError', () => {
    fc.assert(
      fc.property(call, (cells) => assert.doesNotThrow(() => evaluate(cells))),
      runs,
    );
  });

  it('prints what it parsed, and parses what it printed', () => {
    fc.assert(
      fc.property(fc.oneof(uriText, anyText), (text) => {
        const uri = parsed(text);
        // A derived URI is printed from its components.
        const printed = String(uri.appendFragment('other').appendFragment(uri.fragment));
        assert.equal(
          printed,
          text.replace(/^[^:/?#]*:/, (scheme) => scheme.toLowerCase()),
        );
        assert.equal(String(uri), printed);
        assert.deepEqual(componentsOf(URI.createURI(printed)), componentsOf(uri));
      }),
      runs,
    );
  });

  it('decodes what it encoded', () => {
    fc.assert(
      fc.property(anyText, (text) => {
        assert.ok(URI.validSegment(URI.encodeSegment(text)));
        for (const encoded of [URI.encodeSegment(text), URI.encodeFragment(text), URI.encodeOpaquePart(text)]) {
          assert.equal(URI.decode(encoded), text);
        }
      }),
      runs,
    );
  });

  it('gives back the path that a file URI was made from', () => {
    const names = fc.array(
      anyText.filter((name) => /^[^/\\]+$/.test(name)),
      { maxLength: 4 },
    );
    fc.assert(
      fc.property(names, fc.constantFrom('/w/', 'w/', 'C:\\', '\\\\host\\share\\'), (segments, root) => {
        const windows = root.endsWith('\\');
        const path = root + segments.join(windows ? '\\' : '/');
        assert.equal(URI.createURI(String(URI.createFileURI(path, { windows }))).toFileString({ windows }), path);
      }),
      runs,
    );
  });

  it('resolves the text of a relative reference to the URI that it was made from', () => {
    fc.assert(
      fc.property(absoluteText, uriText, fc.boolean(), (baseText, step, preserveRootParents) => {
        const base = URI.createURI(baseText);
        const target = parsed(String(parsed(step).resolve(base)));
        const reference = target.deresolve(base, { preserveRootParents, anyRelPath: true });
        fc.pre(reference.hasRelativePath);
        assert.equal(String(URI.createURI(String(reference)).resolve(base, { preserveRootParents })), String(target));
      }),
      runs,
    );
  });
});
