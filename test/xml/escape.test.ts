import assert from 'node:assert/strict';
import fc from 'fast-check';
import { escapeAttribute, escapeText } from '../../server/src/xml/escape.js';
import { scanXml } from '../../server/src/xml/scanner.js';

describe('escaping', () => {
  it('spells values as EMF does', () => {
    assert.equal(escapeAttribute(`<a>&"'\t\r\n\x1bé`), `&lt;a>&amp;&quot;'&#x9;&#xD;&#xA;&#x1b;é`);
    assert.equal(escapeText(`<a>&"'\t\r\n]]>`), `&lt;a>&amp;&quot;'\t&#xD;\n]]&gt;`);
  });

  it('is undone by reading', () => {
    const anyValue = fc.string({ unit: fc.constantFrom(...`<>&"';]\t\r\n\x01\x7f\x85\u2028a😀`, ']]>') });
    const property = fc.property(anyValue, (value) => {
      const attributes = `a="${escapeAttribute(value)}" b='${escapeAttribute(value, "'")}'`;
      const tree = scanXml(`<?xml version="1.1"?><r ${attributes}>${escapeText(value)}</r>`);
      assert.deepEqual([tree.problems, tree.value(0), tree.value(1), tree.textOf(1)], [[], value, value, value]);
    });
    fc.assert(property, { seed: 1 });
  });
});
