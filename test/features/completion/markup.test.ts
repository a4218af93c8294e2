import assert from 'node:assert/strict';
import { E_TYPE, ECORE, XMI } from '../../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../../support/models.js';
import { assertHas, completing, shop } from './support.js';

const GIFTS = `
//- gifts.ecore
<ecore:EPackage ${ECORE} name="gifts" nsURI="http://example.com/gifts" nsPrefix="gifts">
  <eClassifiers xsi:type="ecore:EClass" name="Voucher" eSuperTypes="shop.ecore#//Item">
    <eStructuralFeatures xsi:type="ecore:EAttribute" name="used" eType="${E_TYPE}EBoolean"/>
    <eStructuralFeatures xsi:type="ecore:EAttribute" name="worth" eType="${E_TYPE}EInt" derived="true" transient="true"/>
  </eClassifiers>
</ecore:EPackage>`;
const VOUCHER = 'items xmlns:g="http://example.com/gifts" xsi:type="g:Voucher"';

describe('completion of elements', () => {
  for (const [what, text] of [
    ['an empty file', '$0'],
    ['a lone <', '<$0'],
    ['a name and a closing bracket', '<Sho$0>'],
    ['a prolog', '<?xml version="1.0" encoding="UTF-8"?>\n<shop:S$0'],
  ]) {
    it(`makes a valid document of ${what}`, () => {
      const { labels, choose, problemsAfter } = completing(`${SHOP_ECORE}\n//- a.shop\n${text}\n//- end.txt\n`);
      assert.equal(labels[0], 'shop:Shop');
      assert.ok(!labels.includes('shop:Item'));
      assert.equal(
        choose('shop:Shop').trim(),
        `<?xml version="1.0" encoding="UTF-8"?>\n<shop:Shop ${SHOP}>\n  |\n</shop:Shop>`,
      );
      assert.deepEqual(problemsAfter('shop:Shop'), []);
    });
  }

  it('offers no second root', () => {
    assert.deepEqual(completing(`${shop('')}<$0`).labels, []);
  });

  it('declares the namespace of a root inside xmi:XMI', () => {
    const { problemsAfter, choose } = completing(`${SHOP_ECORE}\n//- a.xmi\n<xmi:XMI ${XMI}>\n  <Tea$0\n</xmi:XMI>`);
    assertHas(choose('shop:Tea'), `<xmi:XMI ${SHOP}>\n  <shop:Tea|/>`);
    assert.deepEqual(problemsAfter('shop:Tea'), []);
  });

  it('offers the features that can be children, each in its form', () => {
    const { labels, choose } = completing(shop('<$0'));
    assert.deepEqual(labels, ['items', 'shelves', 'clerks', 'featured']);
    assertHas(choose('items'), '\n<items xsi:type="|"|/>\n');
    assertHas(choose('shelves'), '\n<shelves|/>\n');
    assertHas(choose('featured'), '\n<featured href="|"/>\n');
    assertHas(completing(shop('<items xsi:type="shop:Tea"><ta$0</items>')).choose('tags'), '<tags>|</tags></items>');
  });

  it('adds the < where none was typed', () => {
    assertHas(completing(shop('<clerks/>\n she$0\n<clerks/>')).choose('shelves'), '\n <shelves|/>\n');
  });

  it('leaves out a single feature that is set', () => {
    assert.deepEqual(completing(shop('<featured href="b.xmi#x"/>\n<f$0')).labels, []);
  });

  it('changes only the names of a tag that has more', () => {
    assertHas(completing(shop('<sh$0 label="x">\n</sh>')).choose('shelves'), '<shelves label="x">\n</shelves>');
  });

  it('learns children from the document when there is no metamodel', () => {
    const { labels } = completing(
      `//- a.xmi\n<m:Map ${XMI} xmlns:m="urn:m">\n<towns name="a"/>\n<roads/>\n<r$0\n</m:Map>`,
    );
    assert.deepEqual(labels, ['roads']);
  });

  it('closes the innermost open element', () => {
    const open = '<items xsi:type="shop:Tea">\n  <tags>a</tags>\n  <related href="#x"/>\n';
    assertHas(completing(shop(`${open}</$0`)).choose('items'), '\n</items>\n</shop:Shop>');
    assertHas(completing(shop(`${open}</it$0>`)).choose('items'), '\n</items>\n</shop:Shop>');
    assert.deepEqual(completing(`//- a.xmi\n<a ${XMI}>\n<b></b>\n</$0`).labels, ['a']);
  });

  it('is silent in comments, CDATA and between a name and its value', () => {
    for (const text of [
      '<!-- <$0 -->',
      '<!-- $0',
      '<![CDATA[ <$0 ]]>',
      '<shelves label=$0/>',
      '<shelves label="a"$0/>',
    ]) {
      assert.deepEqual(completing(shop(text)).labels, [], text);
    }
  });
});

describe('completion of attributes', () => {
  it('offers those that are not set', () => {
    const { labels, choose } = completing(shop('<items xsi:type="shop:Tea" $0 stock="1"><tags>a</tags></items>'));
    assert.deepEqual(labels, ['name', 'kind', 'related']);
    assertHas(choose('kind'), '"shop:Tea" kind="|" stock="1"');
  });

  it('works in a tag that is not finished', () => {
    assertHas(completing(shop('<shelves fl$0\n<clerks/>')).choose('floor'), '<shelves floor="|"\n<clerks/>');
  });

  it('keeps a value that is there', () => {
    assertHas(completing(shop('<shelves flo$0r="3"/>')).choose('floor'), '<shelves floor="3"/>');
  });

  it('leaves out derived features', () => {
    assert.deepEqual(completing(shop(`<${VOUCHER} $0/>`, GIFTS)).labels, ['name', 'used', 'stock', 'tags', 'related']);
  });

  it('declares xsi for the type attribute', () => {
    const source = `${SHOP_ECORE}\n//- a.xmi\n<shop:Shop xmlns:shop="http://example.com/shop/1.0">\n<items $0/>\n</shop:Shop>`;
    const text = completing(source).choose('xsi:type');
    assertHas(text, ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"');
    assertHas(text, '<items xsi:type="|"/>');
  });

  it('makes a new ID in a document that has IDs', () => {
    assertHas(completing(shop('<shelves xmi:id="s1"/><shelves id$0/>')).choose('xmi:id'), '<shelves xmi:id="s2"/>');
  });

  it('learns attributes and their values from the document when there is no metamodel', () => {
    const map = (town) =>
      `//- a.xmi\n<m:Map ${XMI} xmlns:m="urn:m"><towns name="a" size="big"/><towns ${town}/></m:Map>`;
    assert.deepEqual(completing(map('name="b" s$0')).labels, ['size', 'xsi:type']);
    assert.deepEqual(completing(map('size="$0"')).labels, ['big']);
    assert.deepEqual(completing(map('name="$0"')).labels, []);
  });
});

describe('completion of types, namespaces and literals', () => {
  it('offers concrete subclasses, and declares the namespace of one from another package', () => {
    const { labels, choose, problemsAfter } = completing(shop('<items xsi:type="$0"/>', GIFTS));
    assert.deepEqual(labels, ['shop:Tea', 'shop:Pot', 'gifts:Voucher']);
    assertHas(choose('gifts:Voucher'), 'xmlns:gifts="http://example.com/gifts"');
    assert.deepEqual(problemsAfter('gifts:Voucher'), []);
  });

  it("uses the document's prefix, and matches a class without it", () => {
    const { labels } = completing(shop('<items xmlns:g="http://example.com/gifts" xsi:type="Vou$0', GIFTS));
    assert.deepEqual(labels, ['g:Voucher']);
  });

  it('filters by the word before the cursor, as Emacs and Vim do', () => {
    const { items, choose } = completing(shop('<items xsi:type="shop:T$0"/>'));
    assert.equal(items[0].filterText, 'Tea');
    assertHas(choose('shop:Tea'), '<items xsi:type="shop:Tea"/>');
  });

  it('writes xmi:type where the document does', () => {
    assertHas(completing(shop('<items xmi:type="shop:Pot"/>\n<$0')).choose('items'), '<items xmi:type="|"|/>');
  });

  it('offers the types that the document uses when there is no metamodel', () => {
    const source = `//- a.xmi\n<m:Map ${XMI} xmlns:m="urn:m"><ways xsi:type="m:Road"/><ways xsi:type="m:R$0"/></m:Map>`;
    assert.deepEqual(completing(source).labels, ['m:Road']);
  });

  it('offers namespaces, first those like the prefix', () => {
    assert.equal(completing(shop('<clerks xmlns:gifts="$0"/>', GIFTS)).labels[0], 'http://example.com/gifts');
  });

  it('offers the literals of enums and booleans', () => {
    assert.deepEqual(completing(shop('<items xsi:type="shop:Tea" kind="$0"/>')).labels, ['green', 'black']);
    assertHas(completing(shop('<items xsi:type="shop:Tea" kind="bl$0ue"/>')).choose('black'), 'kind="black"');
    assert.deepEqual(completing(shop('<items xsi:type="shop:Tea"><kind>g$0</kind></items>')).labels, ['green']);
    assert.deepEqual(completing(shop(`<${VOUCHER} used="$0"/>`, GIFTS)).labels, ['true', 'false']);
  });
});
