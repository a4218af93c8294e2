import assert from 'node:assert/strict';
import { findDefinition } from '../../server/src/features/definition.js';
import { ECORE, fixture } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';

const OTHER = `
//- b.xmi
<shop:Shop ${SHOP}>
  <items xsi:type="shop:Pot" xmi:id="p"/>
  <items xsi:type="shop:Tea" xmi:id="t"/>
</shop:Shop>`;

/** The file, and the text from the place on. */
function jump(source) {
  const { workspace, document, offset } = fixture(SHOP_ECORE + OTHER + source);
  const found = findDefinition(document, offset);
  if (!found) return undefined;
  const { tree, displayName } = workspace.document(found.place.uri);
  return `${displayName} ${tree.text.slice(tree.lines.offsetAt(found.place.selectionRange.start)).split('>')[0]}`;
}
const inShop = (content) => jump(`\n//- a.xmi\n<shop:Shop ${SHOP}>${content}</shop:Shop>`);

describe('go to definition', () => {
  const cases = [
    ['an href', '<featured xsi:type="shop:Tea" href="b.xmi#$0t"/>', /^b.xmi <items.*"t"/],
    ['the name href', '<featured xsi:type="shop:Tea" hr$0ef="b.xmi#t"/>', /^b.xmi <items.*"t"/],
    ['the document part', '<featured xsi:type="shop:Tea" href="b.$0xmi#t"/>', /^b.xmi <shop:Shop/],
    [
      'a word of a list',
      '<items xsi:type="shop:Pot" related="shop:Tea b.xmi#t shop:Pot b.xmi#p$0"/>',
      /^b.xmi <items.*"p"/,
    ],
    ['a type in a list', '<items xsi:type="shop:Pot" related="shop:T$0ea b.xmi#t"/>', /^shop.ecore .*name="Tea"/],
    ['a step of a path', '<featured href="shop.ecore#//It$0em/stock"/>', /^shop.ecore .*name="Item"/],
    ['a step before one that fails', '<featured href="shop.ecore#//It$0em/gone"/>', /^shop.ecore .*name="Item"/],
    ['xsi:type', '<items xsi:type="shop:P$0ot"/>', /^shop.ecore .*name="Pot"/],
    ['an element name', '<cle$0rks/>', /^shop.ecore .*name="clerks"/],
    ['an end tag', '<clerks></cle$0rks>', /^shop.ecore .*name="clerks"/],
    ['an inherited attribute', '<items xsi:type="shop:Pot" st$0ock="1"/>', /^shop.ecore .*name="stock"/],
    ['an enum literal', '<items xsi:type="shop:Tea" kind="bl$0ack"/>', /^shop.ecore <eLiterals name="black"/],
    ['a namespace', '<clerks xmlns:s="http://example.com/sh$0op/1.0"/>', /^shop.ecore <ecore:EPackage/],
    ['a schema location', '<clerks xsi:schemaLocation="urn:x shop.ec$0ore"/>', /^shop.ecore <ecore:EPackage/],
    ['an href after an unfinished tag', '<clerks badge="<featured href="b.xmi#$0t"/>', /^b.xmi <items.*"t"/],
  ];
  for (const [what, content, expected] of cases) it(`follows ${what}`, () => assert.match(inShop(content), expected));

  it('leads into the built-in Ecore', () => {
    const found = jump(`\n//- m.ecore\n<ecore:EPackage ${ECORE} nsP$0refix="m"/>`);
    assert.match(found, /^http:\/\/www.eclipse.org\/emf\/2002\/Ecore <eStructuralFeatures.*name="nsPrefix"/s);
  });

  it('goes nowhere rather than somewhere wrong', () => {
    for (const content of [
      '<featured href="b.xmi#$0gone"/>',
      '<featured href="go$0ne.xmi#t"/>',
      '<cl$0erkz/>',
      '<shelves label="$0t"/>',
    ]) {
      assert.equal(inShop(content), undefined, content);
    }
  });
});
