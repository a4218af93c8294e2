import assert from 'node:assert/strict';
import { scanXml } from '../../server/src/xml/scanner.js';
import { scanDamaged } from './support.js';

const doctype = (declarations: string) => `<!DOCTYPE r [${declarations}]>`;

/** Entities e0 to e`levels`, each made of `uses` references to the one before. */
function tower(seed: string, levels: number, uses: number) {
  const upper = Array.from({ length: levels }, (_, level) => `<!ENTITY e${level + 1} "${`&e${level};`.repeat(uses)}">`);
  return doctype(`<!ENTITY e0 "${seed}">${upper.join('')}`);
}

describe('entities', () => {
  it('expands internal ones in values and text, by their first declaration', () => {
    const declared = `<!-- <!ENTITY b "no"> --><!ENTITY a '"&b;"\n&#38;#60;'><!ENTITY b "]>"><!ENTITY b "no">`;
    const tree = scanXml(`${doctype(declared)}<r v="&a;">&a;</r>`);
    assert.deepEqual([tree.problems, tree.value(0), tree.textOf(1)], [[], '"]>" <', '"]>"\n<']);
  });

  it('accepts one that holds markup', () => {
    const tree = scanXml(`${doctype(`<!ENTITY m "<b n='1'>bold</b>">`)}<r>&m;</r>`);
    assert.deepEqual([tree.problems, tree.textOf(1)], [[], 'bold']);
  });

  it('reads an external one as nothing', () => {
    const tree = scanXml(`${doctype(`<!ENTITY x SYSTEM "${import.meta.url}">`)}<r>[&x;]</r>`);
    assert.deepEqual([tree.problems, tree.textOf(1)], [[], '[]']);
  });

  it('reports an undeclared one only if it has seen all declarations', () => {
    scanDamaged(`${doctype('<!ENTITY a "1">')}<r>«&b;»</r>`, /not declared/);
    assert.deepEqual(scanXml('<!DOCTYPE r SYSTEM "r.dtd"><r>&b;</r>').problems, []);
    assert.deepEqual(scanXml(`${doctype('<!ENTITY % p SYSTEM "p.ent">%p;')}<r>&b;</r>`).problems, []);
  });

  it('keeps expanding in a damaged file', () => {
    assert.equal(scanDamaged(`${doctype('<!ENTITY a "1">')}<r v="&a;">«<b»</r>`, /finish/).value(0), '1');
  });

  it('reports a circle', () => {
    const tree = scanDamaged(`${doctype('<!ENTITY a "&b;"><!ENTITY b "&a;">')}<r>«&a;»</r>`, /without end/);
    assert.equal(tree.textOf(1), '&a;');
  });

  for (const seed of ['ha', '']) {
    it(`refuses a billion times '${seed}'`, () => {
      const tree = scanDamaged(`${tower(seed, 9, 10)}<r v="«&e9;»"/>`, /limits.entityCharacters/, 'limit-exceeded');
      assert.equal(tree.value(0), '&e9;');
    });
  }

  it('counts all uses against the limit', () => {
    const limits = { depth: 10, entityCharacters: 1000 };
    const codes = (uses: number) =>
      scanXml(`${tower('x'.repeat(100), 0, 0)}<r>${'&e0;'.repeat(uses)}</r>`, limits).problems.map(({ code }) => code);
    assert.deepEqual([codes(10), codes(11)], [[], ['limit-exceeded']]);
  });

  it('counts uses within damaged markup', () => {
    assert.equal(scanXml(`${tower('ha', 9, 10)}<r><!x &e9;></r>`).textOf(1), '<!x &e9;>');
  });

  it('refuses a long chain', () => {
    scanDamaged(`${tower('x', 20_000, 1)}<r>«&e20000;»</r>`, /nested/, 'limit-exceeded');
  });
});
