import assert from 'node:assert/strict';
import { readPlainXml } from '../../server/src/xml/plain-xml.js';

describe('readPlainXml', () => {
  it('reads elements, attributes and text', () => {
    assert.deepEqual(
      readPlainXml('<?eclipse version="3.0"?>\n<plugin id="a&amp;b"><name>x<![CDATA[<]]></name></plugin>'),
      {
        name: 'plugin',
        attributes: { id: 'a&b' },
        children: [{ name: 'name', attributes: {}, children: [], text: 'x<' }],
        text: '',
      },
    );
  });

  it('gives nothing for a damaged or empty text', () => {
    assert.deepEqual(['<a><b></a>', ''].map(readPlainXml), [undefined, undefined]);
  });
});
