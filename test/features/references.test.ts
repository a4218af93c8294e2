import assert from 'node:assert/strict';
import { lensOf, lensRanges, objectStartingAt } from '../../server/src/features/code-lens.js';
import { findHighlights } from '../../server/src/features/highlights.js';
import { findImplementations } from '../../server/src/features/implementation.js';
import { findReferences, MOST_USES, referencesTo } from '../../server/src/query/usages.js';
import { classAt, subclassesOf, superClassesOf } from '../../server/src/query/type-hierarchy.js';
import { ECORE, fixture, XMI } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';

const UNKNOWN = `${XMI} xmlns:u="urn:unknown"`;

/** Each place as its file and the text that it covers. */
function shown({ workspace }, places) {
  return places.map(({ uri, range, selectionRange: { start, end } = range }) => {
    const { text, lines } = workspace.document(uri).tree;
    return `${workspace.displayName(uri)}:${start.line} ${text.slice(lines.offsetAt(start), lines.offsetAt(end))}`;
  });
}

function references(source, includeDeclaration = false) {
  const asked = fixture(source);
  return shown(asked, findReferences([asked.workspace], asked.document, asked.offset, includeDeclaration).items);
}

const shopWithCursor = (before) => SHOP_ECORE.replace(before, `${before}$0`);
const TEAS = `
//- a.xmi
<shop:Shop ${SHOP}>
  <items xsi:type="shop:Tea" kind="black" stock="1" related="shop:Tea b.xmi#/"/>
  <items xsi:type="shop:Pot"><related xsi:type="shop:Tea" href="b.xmi#/"/></items>
  <clerks/>
</shop:Shop>
//- b.xmi
<shop:Tea ${SHOP} kind="green">
  <stock>2</stock>
</shop:Tea>`;

describe('find references', () => {
  it('finds IDs and paths, in the own document and in closed ones', () => {
    const source = `${SHOP_ECORE}
//- a.xmi
<shop:Shop ${SHOP} featured="p">
  <ite$0ms xsi:type="shop:Pot" xmi:id="p"/>
  <items xsi:type="shop:Pot" related="a.xmi#p //@items.1"/>
</shop:Shop>
//- sub/b.xmi
<shop:Pot ${SHOP} related="../a.xmi#//@items.0 ../a.xmi#//@items.1">
  <related xsi:type="shop:Pot" href="../a.xmi#p?label?"/>
</shop:Pot>`;
    const written = [
      'a.xmi:0 p',
      'a.xmi:2 a.xmi#p',
      'sub/b.xmi:0 ../a.xmi#//@items.0',
      'sub/b.xmi:1 ../a.xmi#p?label?',
    ];
    assert.deepEqual(references(source), written);
    assert.deepEqual(references(source, true), ['a.xmi:1 <items', ...written]);
  });

  it('starts from a reference, without a metamodel and in broken text', () => {
    const found = references(`
//- a.xmi
<u:A ${UNKNOWN}><b xmi:id="x"/><c
//- b.xmi
<u:A ${UNKNOWN}><to href="a.xmi#$0x"/></wrong>
<to href="a.xmi#x"/>`);
    assert.deepEqual(found, ['b.xmi:0 a.xmi#x', 'b.xmi:1 a.xmi#x']);
  });

  it('follows a path into a child that is stored in a file of its own', () => {
    const found = references(`${SHOP_ECORE}
//- a.xmi
<shop:Shop ${SHOP} featured="//@items.0">
  <items xsi:type="shop:Pot" href="pot.xmi#/"/>
</shop:Shop>
//- b.xmi
<shop:Pot ${SHOP} related="a.xmi#//@items.0"/>
//- pot.xmi
<shop:P$0ot ${SHOP}/>`);
    assert.deepEqual(found, ['a.xmi:0 //@items.0', 'a.xmi:1 pot.xmi#/', 'b.xmi:0 a.xmi#//@items.0']);
  });

  it('lists what leads into a document, also a missing one', () => {
    const found = references(`
//- a.xmi
<u:A ${UNKNOWN}><to href="go$0ne.xmi#x"/></u:A>
//- b.xmi
<u:A ${UNKNOWN}><to href="gone.xmi#y"/></u:A>`);
    assert.deepEqual(found, ['a.xmi:0 gone.xmi#x', 'b.xmi:0 gone.xmi#y']);
  });

  it('adds the uses of a class, a feature and a literal in instances', () => {
    assert.deepEqual(references(shopWithCursor('name="Te') + TEAS), [
      'a.xmi:1 shop:Tea',
      'a.xmi:1 shop:Tea',
      'a.xmi:2 shop:Tea',
      'b.xmi:0 shop:Tea',
    ]);
    assert.deepEqual(references(shopWithCursor('name="Cler') + TEAS), [
      'shop.ecore:6 #//Clerk',
      'shop.ecore:22 #//Clerk',
      'a.xmi:3 clerks',
    ]);
    assert.deepEqual(references(shopWithCursor('name="sto') + TEAS), ['a.xmi:1 stock', 'b.xmi:1 stock']);
    assert.deepEqual(references(shopWithCursor('name="bla') + TEAS), ['a.xmi:1 black']);
  });

  it('finds the uses of a class that no metamodel declares', () => {
    const found = references(`
//- a.xmi
<u:A ${UNKNOWN}><b xsi:type="u:$0B"/><b xsi:type="u:C"/></u:A>
//- b.xmi
<v:B ${XMI} xmlns:v="urn:unknown"/>`);
    assert.deepEqual(found, ['a.xmi:0 u:B', 'b.xmi:0 v:B']);
  });

  it('caps the uses, and places them rightly far along one line', () => {
    const asked = fixture(shopWithCursor('name="Po'), {
      'a.xmi': `<shop:Shop ${SHOP}>${'<items xsi:type="shop:Pot"/>'.repeat(MOST_USES + 1)}</shop:Shop>`,
    });
    const { items, isCapped } = findReferences([asked.workspace], asked.document, asked.offset, false);
    assert.deepEqual([items.length, isCapped], [MOST_USES, true]);
    assert.deepEqual(new Set(shown(asked, items)), new Set(['a.xmi:0 shop:Pot']));
  });
});

describe('highlights', () => {
  const highlights = (source) => {
    const { document, offset } = fixture(source);
    return findHighlights(document, offset).map(
      ({ start, end, isDeclaration }) => `${isDeclaration ? '=' : ''}${document.tree.text.slice(start, end)}`,
    );
  };

  it('marks the declaration, references and steps of paths', () => {
    assert.deepEqual(highlights(shopWithCursor('eType="#//Cle')), ['/Clerk', '/Clerk', '/Clerk', '=Clerk']);
  });

  it('marks the uses of a feature', () => {
    assert.deepEqual(highlights(SHOP_ECORE + TEAS.replace(' related', ' rel$0ated')), ['related', 'related']);
  });

  it('marks the same dangling reference', () => {
    assert.deepEqual(
      highlights(`//- a.xmi\n<u:A ${UNKNOWN}><b href="c.xmi#$0x"/><b href="c.xmi#y"/><b href="c.xmi#x"/>`),
      ['x', 'x'],
    );
  });
});

describe('code lenses', () => {
  it('stand on roots and named objects, and count references', () => {
    const { workspace, documentOf } = fixture(`
//- a.xmi
<u:A ${UNKNOWN}>
  <b name="one" xmi:id="x"/>
  <b xmi:id="y"/>
  <b><name>two</name></b>
</u:A>
//- b.xmi
<u:A ${UNKNOWN}><to href="a.xmi#x"/><to href="a.xmi#//@b.0"/><to href="a.xmi#/"/></u:A>`);
    const document = documentOf('a.xmi');
    const counts = lensRanges(document).items.map(({ start }) => [
      start.line,
      referencesTo([workspace], objectStartingAt(document, start)).length,
    ]);
    assert.deepEqual(counts, [
      [0, 1],
      [1, 2],
      [3, 0],
    ]);
    assert.equal(objectStartingAt(document, { line: 1, character: 5 }), undefined);
  });

  it('count the uses of a class, feature or literal in instances', () => {
    const { workspace, documentOf } = fixture(SHOP_ECORE, {
      'a.xmi': `<shop:Shop ${SHOP}><items xsi:type="shop:Tea" kind="black" stock="1"/><clerks badge="c"/></shop:Shop>`,
      'b.xmi': `<shop:Shop ${SHOP}>${'<shelves floor="1"/>'.repeat(MOST_USES + 1)}</shop:Shop>`,
    });
    const lenses = ['Tea', 'Item/stock', 'Kind/black', 'Shelf/floor', 'Item/tags'].map((path) => {
      const { title, places } = lensOf([workspace], documentOf('shop.ecore').navigator.resolve(`//${path}`));
      return [title, places.length];
    });
    assert.deepEqual(lenses, [
      ['1 use in instances', 1],
      ['1 use in instances', 1],
      ['1 use in instances', 1],
      ['1 reference, over 5,000 uses in instances', MOST_USES + 1],
      ['', 0],
    ]);
  });
});

describe('classes', () => {
  const MORE = `
//- more.ecore
<ecore:EPackage ${ECORE} name="more" nsURI="urn:more">
  <eClassifiers xsi:type="ecore:EClass" name="Sencha"><eGenericSuperTypes eClassifier="ecore:EClass shop.ecore#//Tea"/></eClassifiers>
  <eClassifiers xsi:type="ecore:EClass" name="Tin">
    <eGenericSuperTypes eClassifier="#//Tin"><eTypeArguments eClassifier="ecore:EClass shop.ecore#//Tea"/></eGenericSuperTypes>
  </eClassifiers>
</ecore:EPackage>`;
  const names = (classes) => classes.map((eClass) => eClass.text('name'));

  it('have their subclasses at any depth and their instances as implementations', () => {
    const asked = fixture(shopWithCursor('name="Ite') + MORE + TEAS);
    assert.deepEqual(shown(asked, findImplementations(asked.workspace, asked.document, asked.offset).items), [
      'shop.ecore:15 <eClassifiers',
      'shop.ecore:18 <eClassifiers',
      'more.ecore:1 <eClassifiers',
      'a.xmi:1 shop:Tea',
      'a.xmi:2 shop:Pot',
      'b.xmi:0 shop:Tea',
    ]);
  });

  it('have instances without a metamodel', () => {
    const asked = fixture(TEAS.replace('<shop:Tea', '<shop:T$0ea'));
    assert.deepEqual(shown(asked, findImplementations(asked.workspace, asked.document, asked.offset).items), [
      'a.xmi:1 shop:Tea',
      'b.xmi:0 shop:Tea',
    ]);
  });

  it('have a hierarchy, which starts from an instance too and ignores type arguments', () => {
    const { workspace, document, offset } = fixture(SHOP_ECORE + MORE + TEAS.replace('<shop:Tea', '<shop:T$0ea'));
    const tea = classAt(document, offset);
    assert.deepEqual([[tea], superClassesOf(tea), subclassesOf(workspace, tea)].map(names), [
      ['Tea'],
      ['Item'],
      ['Sencha'],
    ]);
  });
});
