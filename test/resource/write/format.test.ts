import assert from 'node:assert/strict';
import { formatDocument } from '../../../server/src/resource/write/format.js';
import { E_TYPE, ECORE, XMI } from '../../support/fixture.js';
import { SHOP } from '../../support/models.js';
import { openShops, shop } from '../../support/shops.js';

const HEAD = '<?xml version="1.0" encoding="UTF-8"?>\n';

function format(text: string, file = 'a.xmi') {
  const once = (content) => formatDocument(openShops({ [file]: content }).load(file).document);
  const formatted = once(text);
  assert.equal(once(formatted), formatted);
  return formatted;
}

describe('formatDocument', () => {
  it('indents and escapes as EMF does, and keeps every attribute, comment and the order of elements', () => {
    const text = `<shop:Shop xmlns:unused="urn:u" ${SHOP}><!-- staff --><clerks></clerks>
      <shelves floor='0' xsi:type='shop:Shelf' label='"a"'/><items stock="2" name="a&gt;b" xsi:type="shop:Pot">
      <tags> x </tags></items><!-- end --></shop:Shop>`;
    const items = ['<items xsi:type="shop:Pot" name="a>b" stock="2">', '  <tags> x </tags>', '</items>'];
    const shelves = '<shelves xsi:type="shop:Shelf" label="&quot;a&quot;" floor="0"/>';
    assert.equal(
      format(text),
      HEAD +
        shop('<!-- staff -->', '<clerks/>', shelves, ...items, '<!-- end -->').replace('>', ' xmlns:unused="urn:u">'),
    );
  });

  it('wraps a metamodel at 80 characters', () => {
    const feature = `<eStructuralFeatures xsi:type="ecore:EAttribute" name="temperature" upperBound="-1"`;
    const text = `<ecore:EPackage ${ECORE} name="p"><eClassifiers xsi:type="ecore:EClass" name="A">${feature} eType="${E_TYPE}EInt"/></eClassifiers></ecore:EPackage>`;
    assert.equal(
      format(text, 'a.ecore'),
      `${HEAD}<ecore:EPackage ${XMI}
    xmlns:ecore="http://www.eclipse.org/emf/2002/Ecore" name="p">
  <eClassifiers xsi:type="ecore:EClass" name="A">
    ${feature}
        eType="${E_TYPE}EInt"/>
  </eClassifiers>
</ecore:EPackage>
`,
    );
  });

  it('keeps mixed text, extensions, xmi:type and line ends', () => {
    const text = `${HEAD}<!-- licence -->\n${shop(
      '<shelves xmi:type="shop:Shelf" floor="0"/>',
      '<xmi:Extension extender="e"><a>  <b/></a></xmi:Extension>',
      '<note>some <b>bold</b>\n <![CDATA[<text>]]></note>',
    )}`.replaceAll('\n', '\r\n');
    assert.equal(format(text), text);
  });

  it('keeps a blank between two texts where no metamodel says what it is', () => {
    const root = `<m:A ${XMI} xmlns:m="urn:m">`;
    const line = '<p><b>x</b> <i>y</i></p>';
    assert.equal(format(`${root}${line}</m:A>`), `${HEAD}${root}\n  ${line}\n</m:A>\n`);
  });

  it('refuses a damaged document', () => {
    assert.throws(() => format(shop('<items>')), { code: 'damaged-document' });
  });
});
