import assert from 'node:assert/strict';
import { DocumentEditor } from '../../../server/src/resource/write/document-editor.js';
import { respellDocumentPart } from '../../../server/src/resource/write/document-part.js';
import { freshId } from '../../../server/src/resource/write/fresh-id.js';
import { ReferenceSpeller } from '../../../server/src/resource/write/reference-speller.js';
import { applyChanges } from '../../../server/src/resource/write/text-change.js';
import { URI } from '../../../server/src/uri/uri.js';
import { fixture } from '../../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../../support/models.js';

/** Edits a shop's content. Element 2 is its first child. */
function edited(content: string, edit, head = '') {
  const document = fixture(SHOP_ECORE, { 'a.xmi': `${head}<shop:Shop ${SHOP}>${content}</shop:Shop>` }).documentOf(
    'a.xmi',
  );
  const editor = new DocumentEditor(document);
  edit(editor, document);
  return applyChanges(document.tree.text, editor.changes)
    .replace(/^[^]*?shop\/1.0"|<\/shop:Shop>$/g, '')
    .replace(/^>/, '');
}

describe('DocumentEditor', () => {
  it('adds attributes in feature order, in the quotes around them', () => {
    const result = edited(`<items xsi:type='shop:Tea' kind='black'/>`, (editor) => {
      editor.setAttribute(2, 'stock', '1');
      editor.setAttribute(2, 'name', `it's <b>`);
      editor.setAttribute(2, 'xmi:id', 'a');
    });
    assert.equal(result, `<items xsi:type='shop:Tea' xmi:id='a' name='it&apos;s &lt;b>' stock='1' kind='black'/>`);
  });

  it('keeps the rest of a wrapped line where it is', () => {
    const remove = (...names) =>
      edited('<shelves label="a"\n    floor="1" keeper="k"/>', (editor, { tree }) => {
        for (const name of names) editor.removeAttribute(tree.attribute(2, name));
      });
    assert.equal(remove('floor'), '<shelves label="a"\n    keeper="k"/>');
    assert.equal(remove('floor', 'keeper'), '<shelves label="a"/>');
  });

  it('escapes what the encoding cannot hold, and refuses what XML cannot', () => {
    const set = (value) =>
      edited(
        '<shelves/>',
        (editor) => editor.setAttribute(2, 'label', value),
        '<?xml version="1.0" encoding="ASCII"?>',
      );
    assert.equal(set('é😀\n'), '<shelves label="&#xe9;&#x1f600;&#xA;"/>');
    assert.throws(() => set('\x01'), /U\+0001/);
  });

  it('edits words with their qualifiers, and drops an attribute with its last word', () => {
    const item = (related) => `<items xsi:type="shop:Pot"${related && ` related="${related}"`}/>`;
    const remove = (...indexes) =>
      edited(item('a shop:Pot b.xmi#b c'), (editor, { references }) => {
        for (const index of indexes) editor.removeReference(references[index]);
      });
    assert.equal(remove(1), item('a c'));
    assert.equal(remove(1, 2), item('a'));
    assert.equal(remove(0, 1, 2), item(''));
    const result = edited(item('a //@items.0?x?'), (editor, { references: [first, second] }) => {
      editor.setDocumentPart(first, 'b.xmi');
      editor.setQualifier(first, 'shop:Pot');
      editor.setStep(second, 1, '@items.7');
      editor.addWord(first.attribute, 'z');
    });
    assert.equal(result, item('shop:Pot b.xmi#a //@items.7?x? z'));
  });

  it("inserts children with the document's indentation and line ends", () => {
    const result = edited(
      '\r\n\t<items xsi:type="shop:Pot"/>\r\n\t<!-- staff -->\r\n\t<clerks/>\r\n',
      (editor, document) => {
        editor.insertChild(2, '<tags>a</tags>');
        editor.insertChild(1, '<shelves/>', editor.placeFor(1, document.roots[0].feature('shelves')));
      },
    );
    const items = '\r\n\t<items xsi:type="shop:Pot">\r\n\t\t<tags>a</tags>\r\n\t</items>';
    assert.equal(result, `${items}\r\n\t<shelves/>\r\n\t<!-- staff -->\r\n\t<clerks/>\r\n`);
  });

  it('closes an emptied element, and forgets edits inside what is removed', () => {
    const result = edited('\n  <items xsi:type="shop:Pot">\n    <tags>a</tags>\n  </items>\n', (editor) => {
      editor.renameElement(3, 'x');
      editor.removeElement(3);
    });
    assert.equal(result, '\n  <items xsi:type="shop:Pot"/>\n');
  });

  it('declares a namespace once, under a free prefix', () => {
    const result = edited('', ({ namespaces }) => {
      assert.equal(namespaces.prefixFor('http://example.com/shop/1.0', 'other'), 'shop');
      assert.equal(namespaces.prefixFor('urn:b', 'shop'), namespaces.prefixFor('urn:b', 'b'));
    });
    assert.equal(result, ' xmlns:shop_1="urn:b">');
  });
});

describe('spelling references', () => {
  const shop = (content) => `<shop:Shop ${SHOP}>${content}</shop:Shop>`;
  const project = (name) => `<projectDescription><name>${name}</name></projectDescription>`;
  const open = () =>
    fixture(SHOP_ECORE, {
      'emf.config.json': '{ "uriMap": { "pathmap://LIB/": "deep/q/lib/" } }',
      'p/.project': project('org.p'),
      'deep/q/.project': project('org.q'),
      'p/inner/.project': project('org.inner'),
      'p/inner/i.xmi': shop(''),
      'p/a.xmi': shop('<items xsi:type="shop:Pot" xmi:id="pot9"/>'),
      'deep/q/b c.xmi': shop('<items xsi:type="shop:Pot"/>'),
      'deep/q/lib/l.xmi': shop(''),
    });

  it('goes between projects by their names, with the type that EMF needs', () => {
    const { documentOf } = open();
    const [from, to] = [documentOf('p/a.xmi'), documentOf('deep/q/b c.xmi')];
    const word = ({ roots: [root] }) =>
      new ReferenceSpeller(from).word(root.eContents[0], root.feature('featured'), new DocumentEditor(from).namespaces);
    assert.equal(word(to), 'shop:Pot ../org.q/b%20c.xmi#//@items.0');
    assert.equal(word(from), 'pot9');
    assert.equal(freshId(from), 'pot10');
  });

  for (const [part, from, to, expected] of [
    ['../org.q/lib/l.xmi', 'deep/q/lib/l.xmi', 'deep/q/m.xmi', '../org.q/m.xmi'],
    ['../org.q/lib/l.xmi', 'p/a.xmi', 'p/sub/a.xmi', '../../org.q/lib/l.xmi'],
    ['../org.q/lib/l.xmi', 'deep/q/', 'other/', '../org.q/lib/l.xmi'],
    ['platform:/plugin/org.q/lib/l.xmi', 'deep/q/lib/', 'deep/q/x/', 'platform:/plugin/org.q/x/l.xmi'],
    ['pathmap://LIB/l.xmi', 'deep/q/lib/l.xmi', 'deep/q/lib/L.xmi', 'pathmap://LIB/L.xmi'],
    ['inner/i.xmi', 'p/inner/', 'inner/', '../org.inner/i.xmi'],
    ['pathmap://LIB/l.xmi', 'deep/q/lib/l.xmi', 'p/l.xmi', 'l.xmi'],
    ['http://example.com/shop/1.0', 'shop.ecore', 'p/shop.ecore', 'http://example.com/shop/1.0'],
  ]) {
    it(`respells ${part} when ${from} becomes ${to}`, () => {
      const { documentOf, root } = open();
      const at = (path) => `${URI.createFileURI(root)}/${path}`;
      const move = (uri) => URI.createURI(uri.toString().replace(at(from), at(to)));
      assert.equal(respellDocumentPart(documentOf('p/a.xmi'), part, move), expected);
    });
  }
});
