import assert from 'node:assert/strict';
import { isSlip } from '../../../server/src/refactor/fixes/spelling.js';
import { E_TYPE, ECORE, XMI } from '../../support/fixture.js';
import { SHOP } from '../../support/models.js';
import { checkFix, fixesAt, shop } from './fixing.js';

const a = (body) => shop('a.xmi', body);

describe('slips', () => {
  it('are a wrong case, swapped letters, or one small letter', () => {
    for (const pair of ['tea Tea', 'nmae name', 'Bok Book', 'stockk stock', 'EStrong EString', 'anme name'])
      assert.ok(isSlip(...(pair.split(' ') as [string, string])), pair);
  });

  it('are not what tells siblings apart', () => {
    for (const pair of [
      'Port1 Port2',
      'PortA PortB',
      'getX setX',
      'Port Port2',
      'id12 id21',
      'port_a port_b',
      'Tee Tea',
      'minimum maximum',
    ])
      assert.ok(!isSlip(...(pair.split(' ') as [string, string])), pair);
  });
});

describe('fixes for classes', () => {
  it('mends a type attribute', () =>
    checkFix(a('<items xsi:type="shop:$0tea"/>'), "!Change 'shop:tea' to 'shop:Tea'", [':tea', ':Tea']));

  it('mends both tags of the root', () =>
    checkFix(`//- a.xmi\n<shop:$0Shpo ${SHOP}></shop:Shpo>`, "!Change 'shop:Shpo' to 'shop:Shop'", ['Shpo', 'Shop']));

  it('takes no class that the feature cannot hold', () => {
    const { titles } = fixesAt(a('<items xsi:type="shop:$0Shelff"/>'));
    assert.deepEqual(titles, ["Change 'shop:Shelff' to 'shop:Tea'", "Change 'shop:Shelff' to 'shop:Pot'"]);
  });

  it('offers each subclass for a missing type', () => {
    const { titles, apply } = fixesAt(a('<$0items name="x"/>'));
    assert.deepEqual(titles, ["Add the type 'shop:Tea'", "Add the type 'shop:Pot'"]);
    assert.deepEqual(apply(1, { 'a.xmi': [['<items ', '<items xsi:type="shop:Pot" ']] }), []);
  });

  it('is sure when only one subclass has the features', () =>
    checkFix(a('<items xsi:type="$0shop:Item" kind="green"/>'), "!Change 'shop:Item' to 'shop:Tea'", [
      ':Item',
      ':Tea',
    ]));

  const b = shop('b.xmi', '<items xsi:type="shop:Pot" xmi:id="p"/>');
  it("gives an href its target's class", () =>
    checkFix(b + a('<$0featured href="b.xmi#p"/>'), "!Add the type 'shop:Pot'", [
      '<featured',
      '<featured xsi:type="shop:Pot"',
    ]));

  it("gives a word its target's class", () =>
    checkFix(`${b}//- a.xmi\n<shop:Shop ${SHOP} featured="$0b.xmi#p"/>`, "!Add the type 'shop:Pot'", [
      'b.xmi',
      'shop:Pot b.xmi',
    ]));

  it('mends the type before a word', () =>
    checkFix(
      `${b}//- a.xmi\n<shop:Shop ${SHOP} featured="$0shop:Pott b.xmi#p"/>`,
      "!Change 'shop:Pott' to 'shop:Pot'",
      ['Pott', 'Pot'],
    ));
});

describe('fixes for namespaces', () => {
  it('declares a prefix', () =>
    checkFix(`//- a.xmi\n<$0shop:Shop ${XMI}/>`, "!Declare the prefix 'shop' as 'http://example.com/shop/1.0'", [
      XMI,
      SHOP,
    ]));

  it('offers the known version, for the editor only', () =>
    checkFix(
      `//- a.xmi\n<shop:Shop ${SHOP.replace('1.0', '$00.9')}/>`,
      "Change the namespace to 'http://example.com/shop/1.0'",
      ['0.9', '1.0'],
    ));
});

describe('fixes for features and literals', () => {
  it('mends an attribute', () =>
    checkFix(a('<clerks $0bagde="1"/>'), "!Change 'bagde' to 'badge'", ['bagde', 'badge']));

  it('mends an element', () =>
    checkFix(a('<$0clerk badge="1"></clerk>'), "!Change 'clerk' to 'clerks'", ['clerk', 'clerks']));

  it('never makes an attribute twice', () => {
    assert.deepEqual(fixesAt(a('<clerks badge="1" $0bagde="2"/>')).titles, ["Remove 'bagde'"]);
    assert.equal(fixesAt(a('<clerks badg="1" $0bagde="2"/>')).titles[0], "Change 'bagde' to 'badge'");
  });

  it('removes what is like nothing', () => checkFix(a('<clerks $0zzz="1"/>'), "Remove 'zzz'", [' zzz="1"', '']));

  it('mends a literal in an attribute and in text', () => {
    checkFix(a('<items xsi:type="shop:Tea" kind="$0gren"/>'), "!Change 'gren' to 'green'", ['gren', 'green']);
    checkFix(a('<items xsi:type="shop:Tea"><kind>$0BLACK</kind></items>'), "!Change 'BLACK' to 'black'", [
      'BLACK',
      'black',
    ]);
  });

  it('lists the literals when none is near', () => {
    const { titles } = fixesAt(a('<items xsi:type="shop:Tea" kind="$0oolong"/>'));
    assert.deepEqual(titles, ["Change 'oolong' to 'green'", "Change 'oolong' to 'black'"]);
  });

  const requiring = (feature) => `
//- box.ecore
<ecore:EPackage ${ECORE} name="box" nsURI="urn:box" nsPrefix="box">
<eClassifiers xsi:type="ecore:EClass" name="Box">
<eStructuralFeatures xsi:type="ecore:EReference" name="spare" eType="#//Lid" containment="true"/>
<eStructuralFeatures name="part" lowerBound="1" ${feature}/></eClassifiers>
<eClassifiers xsi:type="ecore:EClass" name="Lid"/></ecore:EPackage>
//- a.xmi
<$0box:Box ${XMI} xmlns:box="urn:box">
  <spare/>
</box:Box>`;

  it('adds a required value, child or reference, for the editor only', () => {
    checkFix(requiring(`xsi:type="ecore:EAttribute" eType="${E_TYPE}EIntegerObject"`), "Set 'part' to '0'", [
      'box">',
      'box" part="0">',
    ]);
    const lid = 'xsi:type="ecore:EReference" eType="#//Lid"';
    checkFix(requiring(`${lid} containment="true"`), "Add a new Lid as 'part'", ['<spare/>', '<spare/>\n  <part/>']);
    checkFix(requiring(lid), "Set 'part' to Lid (//@spare)", ['box">', 'box" part="//@spare">']);
  });
});

describe('fixes for damaged text', () => {
  it('escapes every bare ampersand and no other', () =>
    checkFix(
      a('<clerks badge="R$0&D &lt;"/><!-- a & b --><clerks badge="Q&A"/>'),
      "!Escape all 2 bare '&' as '&amp;'",
      ['R&D', 'R&amp;D'],
      ['Q&A', 'Q&amp;A'],
    ));

  it('is unsure of what may be half a reference', () =>
    assert.deepEqual(fixesAt(a('<clerks badge="a $0&amp b"/>')).titles, ["Escape '&' as '&amp;'"]));

  const [ours, theirs] = ['<clerks badge="1"/>\n', '<clerks badge="2"/>\n'];
  const conflict = `<<<<<<< HEAD\n${ours}||||||| base\n<clerks/>\n=======\n${theirs}>>>>>>> topic\n`;
  [ours, theirs, ours + theirs].forEach((kept, index) =>
    it(`keeps ${['ours', 'theirs', 'both'][index]} of a conflict`, () => {
      const { titles, apply } = fixesAt(a(`\n$0${conflict}`));
      assert.ok(titles.every((title) => title.startsWith('Keep')));
      assert.deepEqual(apply(index, { 'a.xmi': [[conflict, kept]] }), []);
    }),
  );
});
