import assert from 'node:assert/strict';
import { elementActionsAt } from '../../server/src/refactor/element-actions.js';
import { formattingChanges } from '../../server/src/refactor/format.js';
import { WorkingCopy } from '../../server/src/refactor/working-copy.js';
import { RefactoringContext } from '../../server/src/refactor/context.js';
import { editOf } from '../../server/src/refactor/edit-plan.js';
import { ECORE, fixture, XMI } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';
import { action, check, checkRefusal, refactored } from './support.js';

const M = `${XMI} xmlns:m="urn:m"`;
const asFixture = (texts) =>
  Object.entries(texts)
    .map(([file, text]) => `//- ${file}\n${text}`)
    .join('');

describe('restructuring', () => {
  for (const [how, metamodel] of [
    ['with a metamodel', SHOP_ECORE],
    ['with no metamodel', ''],
  ]) {
    describe(how, () => {
      it('deletes an element, drops the references to it, and renumbers the rest', () =>
        check(
          `${metamodel}//- a.xmi
          <shop:Shop ${SHOP}« featured="//@items.0"→»>«
            $0<items xsi:type="shop:Pot" name="a"/>→»
            <items xsi:type="shop:Pot" name="b" related="«//@items.0 //@items.2→//@items.1»"/>
            <items xsi:type="shop:Pot" name="c"/>
          </shop:Shop>
          //- b.xmi
          <shop:Pot ${SHOP}>«
            <related xsi:type="shop:Pot" href="a.xmi#//@items.0"/>→»
            <related xsi:type="shop:Pot" href="a.xmi#//@items.«2→1»"/>
          </shop:Pot>`,
          action('delete'),
        ));

      for (const [name, first, second] of [
        ['moveDown', '$0', ''],
        ['moveUp', '', '$0'],
      ])
        it(`swaps two elements by ${name}`, () =>
          check(
            `${metamodel}//- a.xmi
            <shop:Shop ${SHOP} featured="//@items.«0→1»">
              ${first}<items xsi:type="shop:Pot" name="«a→b»"/>
              ${second}<items xsi:type="shop:Pot" name="«b→a»"/>
              <items xsi:type="shop:Pot" name="c"/>
            </shop:Shop>
            //- b.xmi
            <shop:Pot ${SHOP}><related xsi:type="shop:Pot" href="a.xmi#//@items.«1→0»"/><related xsi:type="shop:Pot" href="a.xmi#//@items.2"/></shop:Pot>`,
            action(name),
          ));

      it('extracts an element, and inlines it again', async () => {
        const source = `${metamodel}//- a.xmi
          <shop:Shop ${SHOP}>
            $0<items xsi:type="shop:Pot" xmi:id="_a" name="big pot"/>
            <items xsi:type="shop:Pot" xmi:id="_b"/>
          </shop:Shop>
          //- b.xmi
          <shop:Pot ${SHOP}><related xsi:type="shop:Pot" href="a.xmi#_a"/></shop:Pot>`;
        const extracted = await refactored(source, action('extract'));
        assert.match(extracted['a.xmi'], /<items xsi:type="shop:Pot" href="big_pot.xmi#_a"\/>/);
        assert.match(extracted['b.xmi'], /href="big_pot.xmi#_a"/);
        assert.match(extracted['big_pot.xmi'], /<shop:Pot [^>]*xmi:id="_a" name="big pot"\/>/);
        assert.deepEqual(
          await refactored(asFixture(extracted).replace('<items', '$0<items'), action('inline')),
          fixture(source).files,
        );
      });
    });
  }

  it('writes a new file as UTF-8, as an editor will store it so', async () => {
    const texts = await refactored(
      `//- a.xmi\n<?xml version="1.0" encoding="Cp1252"?>\n<m:M ${M}>$0<a xsi:type="m:A"/></m:M>`,
      action('extract'),
    );
    assert.match(texts['A-2.xmi'], /encoding="UTF-8"/);
  });

  it('moves a root', () =>
    check(
      `//- a.xmi\n<xmi:XMI ${M}>\n  $0<m:«A→B»/>\n  <m:«B→A»/>\n</xmi:XMI>\n//- b.xmi\n<m:C ${M}><to href="a.xmi#/«0→1»"/></m:C>`,
      action('moveDown'),
    ));

  it('deletes a class from its generator model too', () =>
    check(
      `//- m.ecore
      <ecore:EPackage ${ECORE} name="m">«$0<eClassifiers xsi:type="ecore:EClass" name="A"/>→»<eClassifiers xsi:type="ecore:EClass" name="B"/></ecore:EPackage>
      //- m.genmodel
      <g:GenModel ${XMI} xmlns:g="http://www.eclipse.org/emf/2002/GenModel">
        <genPackages ecorePackage="m.ecore#/">«<genClasses ecoreClass="m.ecore#//A"/>→»<genClasses ecoreClass="m.ecore#//B"/></genPackages>
      </g:GenModel>`,
      action('delete'),
    ));

  it('takes an inlined file out of the lists that name it', async () => {
    const texts = await refactored(
      `//- a.xmi\n<m:M ${M}><parts xsi:type="m:P"/>$0<parts xsi:type="m:P" href="p.xmi#/"/></m:M>\n//- p.xmi\n<m:P ${M}/>
//- s.aird\n<m:S ${M}><semanticResources>a.xmi</semanticResources><semanticResources>p.xmi</semanticResources></m:S>`,
      action('inline'),
    );
    assert.deepEqual(Object.keys(texts), ['a.xmi', 's.aird']);
    assert.equal(texts['s.aird'], `<m:S ${M}><semanticResources>a.xmi</semanticResources></m:S>\n`);
  });

  it('offers only what can be done', () => {
    const offered = (source) => {
      const { document, offset } = fixture(`//- a.xmi\n${source}`);
      return elementActionsAt(document, offset).map(({ name }) => name);
    };
    assert.deepEqual(offered(`$0<m:M ${M}><a/></m:M>`), []);
    assert.deepEqual(offered(`<m:M ${M}>\n$0  <a/><a/></m:M>`), ['moveDown', 'delete']);
    assert.deepEqual(offered(`<m:M ${M}><a/><a $0xsi:type="m:A"/></m:M>`), ['moveUp', 'extract', 'delete']);
    assert.deepEqual(offered(`<m:M ${M}><$0to href="b.xmi#/"/></m:M>`), []);
    assert.deepEqual(offered(`<m:M ${M}><a/><$0a/>`), []);
    assert.deepEqual(offered(`<m:M ${M}><xmi:Extension><$0a xmi:id="a"/></xmi:Extension></m:M>`), []);
  });

  describe('refuses', () => {
    it('to delete a class that has instances', () =>
      checkRefusal(
        `${SHOP_ECORE.replace('name="Pot"', '$0name="Pot"')}//- a.xmi\n<shop:Pot ${SHOP}/>`,
        action('delete'),
        /a.xmi:1 would no longer load: .*no class 'Pot'/,
      ));

    it('to delete what has a part in another file', () =>
      checkRefusal(
        `//- a.xmi\n<m:M ${M}>$0<a><b/><b href="b.xmi#/"/></a></m:M>\n//- b.xmi\n<m:B ${M}/>`,
        action('delete'),
        /Inline it first/,
      ));

    it('to put a file between the ends of a reference that cannot cross one', () =>
      checkRefusal(
        `${SHOP_ECORE.replace('name="featured"', 'name="featured" resolveProxies="false"')}//- a.xmi
        <shop:Shop ${SHOP} featured="//@items.0">$0<items xsi:type="shop:Pot"/></shop:Shop>`,
        action('extract'),
        /'featured' cannot lead into another file/,
      ));

    it('to inline an ID that the document has already', () =>
      checkRefusal(
        `${SHOP_ECORE}//- a.xmi\n<shop:Shop ${SHOP} xmi:id="_x">$0<items xsi:type="shop:Pot" href="p.xmi#_x"/></shop:Shop>
//- p.xmi\n<shop:Pot ${SHOP} xmi:id="_x"/>`,
        action('inline'),
        /have the ID '_x'/,
      ));

    for (const [fault, old, wrong, reason] of [
      ['retargets a reference', '@a.0', '@a.1', /'\/\/@a.0' at a.xmi:1 would lose its target/],
      ['adds a dangling reference', '@a.0', '@a.0 //@a.7', /'\/\/@a.7' at a.xmi:1 would lead nowhere/],
      ['breaks the XML', '</m:M>', '', /would no longer load/],
    ] as const)
      it(`a plan that ${fault}`, () =>
        checkRefusal(
          `//- a.xmi\n$0<m:M ${M} to="//@a.0"><a/><a/></m:M>`,
          ({ workspace, document }) => {
            const start = document.tree.text.indexOf(old);
            const edits = [editOf(document, [{ start, end: start + old.length, text: wrong }])];
            return RefactoringContext.run(workspace, {}, (context) =>
              new WorkingCopy(context, [document]).plan({ label: '', mutate() {}, edits, isInPlace: true }),
            );
          },
          reason,
        ));
  });
});

describe('formatting', () => {
  it('replaces only the lines that differ, and nothing in a malformed document', () => {
    const changesIn = (body) => {
      const { document } = fixture(
        `//- a.xmi\n$0<?xml version="1.0" encoding="UTF-8"?>\n<m:M xmi:version="2.0" xmlns:xmi="http://www.omg.org/XMI" xmlns:m="urn:m">\n${body}`,
      );
      return formattingChanges(document).map(({ start, end, text }) => [document.tree.text.slice(start, end), text]);
    };
    assert.deepEqual(changesIn('  <a/>\n<b  x="1"/><c/>\n  <d/>\n</m:M>'), [
      ['<b  x="1"/><c/>\n', '  <b x="1"/>\n  <c/>\n'],
    ]);
    assert.deepEqual(changesIn('<a>'), []);
  });

  it('leaves a document with entities of its own alone', () => {
    const { document } = fixture(
      `//- a.xmi\n$0<!DOCTYPE m:M [<!ENTITY e "v">]><m:M xmlns:m="urn:m"><a x="&e;"/></m:M>`,
    );
    assert.deepEqual([document.damage, formattingChanges(document)], [[], []]);
  });
});
