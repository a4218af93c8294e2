import assert from 'node:assert/strict';
import { findDocumentLinks } from '../../server/src/features/document-links.js';
import { findFolds } from '../../server/src/features/folding.js';
import { findInlayHints } from '../../server/src/features/inlay-hints.js';
import { findLinkedNames } from '../../server/src/features/linked-editing.js';
import { outlineOf } from '../../server/src/features/outline.js';
import { findSelections } from '../../server/src/features/selection-ranges.js';
import { findTokens } from '../../server/src/features/semantic-tokens.js';
import { findTypeDefinition } from '../../server/src/features/type-definition.js';
import { scanXml } from '../../server/src/xml/scanner.js';
import { fixture, XMI } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';
import { shop } from './completion/support.js';

const ALL = { start: 0, end: Infinity };
const documentOf = (source, file = 'a.xmi') => fixture(source).documentOf(file);
const bare = (children) => `//- a.xmi\n<m:Map ${XMI} xmlns:m="urn:m">\n${children}\n</m:Map>`;
const textOf = ({ tree }, { start, end }) => tree.text.slice(start, end);

describe('inlay hints', () => {
  const hintsOf = (document, span = ALL, most = undefined) =>
    findInlayHints(document, span, most).map(
      ({ offset, label }) => `${textOf(document, document.referenceAt(offset))} ${label}`,
    );
  const source = shop(
    `<items xsi:type="shop:Tea" xmi:id="_t" name="Sencha" related="//@items.1 _t gone shop:Pot b.xmi#_p"/>
     <items xsi:type="shop:Pot"/>
     <shelves label="top" keeper="Ann"/>
     <clerks badge="Ann" shelves="//@shelves[label='top']"/>`,
    `//- b.xmi\n<shop:Pot ${SHOP} xmi:id="_p" name="Two&#xA;lines"/>`,
  );

  it('names the target of each ID and index, and is silent where the text names it or nothing is found', () => {
    assert.deepEqual(hintsOf(documentOf(source)), ['//@items.1 Pot', '_t Sencha', 'b.xmi#_p Two lines']);
    assert.deepEqual(hintsOf(documentOf(source, 'shop.ecore')), []);
  });

  it('keeps to the range, and says where it stops', () => {
    const document = documentOf(source);
    const start = document.tree.text.indexOf('_t gone') + 1;
    assert.deepEqual(hintsOf(document, { start, end: start + 9 }), ['_t Sencha']);
    assert.deepEqual(hintsOf(document, ALL, 1), ['//@items.1 Pot', '_t … no more hints from here on']);
  });
});

describe('outline', () => {
  const lines = (document, most = undefined) =>
    outlineOf(document, most).map(({ depth, name, detail }) => `${' '.repeat(depth)}${name} (${detail})`);

  it('lists objects with their classes, and features with their types', () => {
    assert.deepEqual(lines(documentOf(SHOP_ECORE, 'shop.ecore')).slice(0, 4), [
      'shop (EPackage)',
      ' Shop (EClass)',
      '  name (EString)',
      '  items (Item[0..*])',
    ]);
  });

  it('labels an object without a name by what it wraps, connects, holds or points at', () => {
    const children = `
      <towns id="t1" name="Ayr"/><towns id="t2"><name>Oban</name></towns>
      <figures element="#t1"/>
      <genClasses ecoreClass="absent.ecore#//Road"/>
      <roads source="#t1" target="#t1"/>
      <details key="speed" value="50"/>
      <notes body="Mind the gap"/>
      <signs general="#t1"/>
      <styles color="#t1"/>
      <books id="0-19-5"/>
      <loops xmi:id="l" element="#l"/>`;
    assert.deepEqual(lines(documentOf(bare(children))), [
      'Map (m:Map)',
      ' Ayr (towns)',
      ' Oban (towns)',
      ' Ayr (figures)',
      ' Road (genClasses)',
      ' Ayr → Ayr (roads)',
      ' speed (50)',
      ' Mind the gap (notes)',
      ' → Ayr (signs)',
      ' styles (styles)',
      ' 0-19-5 (books)',
      ' loops (loops)',
    ]);
  });

  it('labels a diagram at the top by its target, and selects a name where there is one', () => {
    const document = documentOf(
      `//- a.xmi\n<xmi:XMI ${XMI}><Diagram><target href="#t"/></Diagram><Town xmi:id="t"\n name="Ayr"/></xmi:XMI>`,
    );
    assert.deepEqual(
      outlineOf(document).map(({ name, nameSpan }) => [name, textOf(document, nameSpan)]),
      [
        ['→ Ayr', 'Diagram'],
        ['Ayr', 'Ayr'],
      ],
    );
  });

  it('has no empty name, also in broken text', () => {
    assert.deepEqual(lines(documentOf(bare('<a name=" "/><a name=""/>\n<\n<b name="x'))), [
      'Map (m:Map)',
      ' a (a)',
      ' a (a)',
      ' x (b)',
    ]);
  });

  it('drops the deepest objects first, and says so', () => {
    assert.deepEqual(lines(documentOf(bare('<a><b/><c/></a><d/>')), 4), [
      'Map (m:Map)',
      ' a (a)',
      '  b (b)',
      ' d (d)',
      '… 1 more objects are not shown ()',
    ]);
  });
});

describe('document links', () => {
  it('covers the document part of each reference that leads to a file', () => {
    const { workspace, documentOf } = fixture(
      `${bare('<to href="b%20c.xmi#x"/><to href="gone.xmi#x"/><to href="#x"/><semanticResources>b c.xmi</semanticResources>')}\n//- b c.xmi\n<a ${XMI}/>`,
    );
    const document = documentOf('a.xmi');
    assert.deepEqual(
      findDocumentLinks(document).map(({ span, target }) => [textOf(document, span), workspace.displayName(target)]),
      [
        ['b%20c.xmi', 'b c.xmi'],
        ['b c.xmi', 'b c.xmi'],
      ],
    );
  });
});

describe('folding', () => {
  const tree = scanXml('<a>\n <!-- x\n y -->\n <b><c>\n  <d\n    e="f"/>\n </c></b>\n <g>\n </g>\n</a>');
  const folds = (options) =>
    findFolds(tree, options).map(
      ({ range: { start, end }, isComment }) => `${start.line}-${end.line}${isComment ? ' comment' : ''}`,
    );

  it('leaves end tags visible when whole lines are hidden, with one fold a line', () => {
    assert.deepEqual(folds({ wholeLines: true }), ['0-8', '1-2 comment', '3-5', '4-5']);
  });

  it('hides all between the tags otherwise', () => {
    assert.deepEqual(findFolds(tree).at(-1).range, {
      start: { line: 7, character: 4 },
      end: { line: 8, character: 1 },
    });
  });

  it('keeps the outermost under a limit', () => {
    assert.deepEqual(folds({ wholeLines: true, limit: 3 }), ['0-8', '1-2 comment', '3-5']);
    assert.deepEqual(folds({ limit: 0 }), []);
  });
});

describe('selection ranges', () => {
  it('grows from a step to the document', () => {
    const { document, offset } = fixture(`//- a.xmi\n<a ${XMI}><b to="#/ p:T c.xmi#//@x$0.0/@y"/><b/></a>`);
    const tag = '<b to="#/ p:T c.xmi#//@x.0/@y"/>';
    assert.deepEqual(
      findSelections(document, offset).map((span) => textOf(document, span)),
      [
        ...[
          '@x.0',
          '//@x.0/@y',
          'c.xmi#//@x.0/@y',
          'p:T c.xmi#//@x.0/@y',
          '#/ p:T c.xmi#//@x.0/@y',
          tag.slice(3, -2),
          tag,
        ],
        ...[`${tag}<b/>`, document.tree.text.trim(), document.tree.text],
      ],
    );
  });
});

describe('semantic tokens', () => {
  const source =
    shop(`<items xsi:type="shop:Tea" xmi:id="_t" name="Sencha" stock="3" kind="green" related="shop:Pot b.xmi#x"><tags>a</tags></items>
    <clerks badge="Ann"/>`);
  const tokensFrom = (mark, length = Infinity) => {
    const document = documentOf(source);
    const start = document.tree.text.indexOf(mark);
    return findTokens(document, { start, end: start + length }).map(
      (token) => `${textOf(document, token)} ${token.type}${token.isDeclaration ? '!' : ''}`,
    );
  };

  it('tells what each value means', () => {
    assert.deepEqual(tokensFrom('<items'), [
      ...['shop namespace', 'Tea class', '_t variable!', 'Sencha function!', '3 number', 'green enumMember'],
      ...['shop namespace', 'Pot class', 'b.xmi namespace', 'x variable', 'Ann variable!'],
    ]);
  });

  it('keeps to a range that starts inside a tag', () => {
    assert.deepEqual(tokensFrom('cha" stock', 14), ['Sencha function!', '3 number']);
  });
});

describe('type definition', () => {
  function typeAt(children) {
    const { document, offset, files } = fixture(shop(children));
    const place = findTypeDefinition(document, offset);
    return place && /name="(\w+)"/.exec(files['shop.ecore'].split('\n')[place.range.start.line])[1];
  }

  it('leads to the class of an object or a target, and to the type of an attribute', () => {
    assert.equal(typeAt('<it$0ems xsi:type="shop:Tea"/>'), 'Tea');
    assert.equal(typeAt('<items xsi:type="shop:Tea" name="$0x"/>'), 'Tea');
    assert.equal(typeAt('<items xsi:type="shop:Tea" related="$0p"/><items xsi:type="shop:Pot" xmi:id="p"/>'), 'Pot');
    assert.equal(typeAt('<featured xsi:type="shop:Pot" href="gone.xmi#$0x"/>'), 'Pot');
    assert.equal(typeAt('<items xsi:type="shop:Tea" kind="gr$0een"/>'), 'Kind');
    assert.equal(typeAt('<items xsi:type="shop:Tea" rel$0ated=""/>'), 'Item');
  });

  it('has no answer without a metamodel', () => {
    const { document, offset } = fixture(bare('<to$0wns/>'));
    assert.equal(findTypeDefinition(document, offset), undefined);
  });
});

describe('linked editing', () => {
  const linked = (text) =>
    findLinkedNames(scanXml(text.replace('|', '')), text.indexOf('|'))?.map(({ start, end }) => [start, end]);

  it('joins the names of a start tag and its end tag', () => {
    const names = [
      [4, 7],
      [10, 13],
    ];
    assert.deepEqual(linked('<r><a:b|></a:b></r>'), names);
    assert.deepEqual(linked('<r><a:b></|a:b></r>'), names);
  });

  it('joins nothing else', () => {
    for (const text of ['<r><a|/></r>', '<r><a|></r>', '<r><a|></ab></r>', '<r><a b|="c"></a></r>'])
      assert.equal(linked(text), undefined, text);
  });
});
