import assert from 'node:assert/strict';
import { findHover } from '../../server/src/features/hover.js';
import { render } from '../../server/src/features/markdown.js';
import { E_TYPE, ECORE, fixture, XMI } from '../support/fixture.js';
import { SHOP } from '../support/models.js';
import { shop } from './completion/support.js';

function hover(source: string, kind = 'plaintext') {
  const { document, offset } = fixture(source);
  const found = findHover(document, offset);
  return found && render(found.blocks, kind);
}

const OTHER = `
//- lib/b.xmi
<shop:Shop ${SHOP} name="Corner">
  <items xsi:type="shop:Tea" xmi:id="_t" name="Sencha" stock="3" related="_p"/>
  <items xsi:type="shop:Pot" xmi:id="_p" name="Kyusu"/>
</shop:Shop>
//- emf.config.json
{ "uriMap": { "pathmap://LIB/": "lib/" } }`;

describe('hover', () => {
  it('describes the target of a reference, and how its URI was mapped', () => {
    const text = hover(shop('<featured xsi:type="shop:Tea" href="pathmap://LIB/b.xmi#_$0t"/>', OTHER));
    const [title, place, attributes, file, lead, steps] = text.split('\n\n');
    assert.deepEqual(
      [title, place, attributes, file, lead],
      ['Sencha Tea', 'in Corner', '- stock: 3\n- related: Kyusu', 'lib/b.xmi, line 2', 'pathmap://LIB/b.xmi leads to'],
    );
    assert.match(steps, /^- lib\/b\.xmi \(.*pathmap:\/\/LIB\//);
  });

  it('describes the root on a document part, and an object on the way in a path', () => {
    assert.match(hover(shop('<featured href="lib/$0b.xmi#_t"/>', OTHER)), /^Corner Shop\n/);
    assert.match(hover(shop('<featured href="lib/b.xmi#//@it$0ems.1/@x"/>', OTHER)), /^Kyusu Pot\n/);
  });

  it('says why a reference leads nowhere', () => {
    assert.match(
      hover(shop('<featured href="lib/b.xmi#$0gone"/>', OTHER)),
      /^Not resolved\. No object has the ID 'gone'/,
    );
    assert.match(hover(shop('<featured href="gone.xmi#$0x"/>')), /^Not resolved\. There is no file gone\.xmi/);
  });

  it('gives the signature of a class, feature, literal and namespace', () => {
    const signature = (text) => hover(shop(text)).split('\n')[0];
    assert.equal(signature('<items xsi:type="shop:T$0ea"/>'), 'class Tea extends Item');
    assert.equal(signature('<she$0lves/>'), 'containment Shop.shelves: Shelf[0..*] keys label, floor');
    assert.equal(signature('<shelves kee$0per=""/>'), 'reference Shelf.keeper: Clerk opposite shelves');
    assert.equal(signature('<clerks ba$0dge="x"/>'), 'id attribute Clerk.badge: EString');
    assert.equal(signature('<items xsi:type="shop:Tea" kind="bl$0ack"/>'), 'literal Kind.black = 1');
    assert.equal(
      signature('<clerks xmlns:s="http://example.com/shop$0/1.0"/>'),
      'package shop "http://example.com/shop/1.0"',
    );
  });

  it('shows generics, parameters and documentation without its HTML', () => {
    const text = hover(`
      //- m.ecore
      <ecore:EPackage ${ECORE} name="m" nsURI="urn:m" nsPrefix="m">
        <eClassifiers xsi:type="ecore:EClass" name="Box">
          <eTypeParameters name="T"/>
          <eOperations name="co$0py">
            <eAnnotations source="http://www.eclipse.org/emf/2002/GenModel">
              <details key="documentation" value="&lt;p>Makes a &lt;b>new&lt;/b> Box&lt;T>.&lt;/p>"/>
            </eAnnotations>
            <eGenericType eClassifier="#//Box"><eTypeArguments eTypeParameter="#//Box/T"/></eGenericType>
            <eParameters name="times" lowerBound="1" eType="${E_TYPE}EInt"/>
          </eOperations>
        </eClassifiers>
      </ecore:EPackage>`);
    assert.equal(text, 'operation Box.copy(times: EInt[1]): Box<T>\n\nMakes a new Box<T>.\n\nin m › Box\n\nLine 4');
  });

  it('works without a metamodel, in broken text', () => {
    const map = (rest) =>
      `//- a.xmi\n<m:Map ${XMI} xmlns:m="urn:m">\n<towns xsi:type="m:Town" id="t1" name="Ayr"/>\n${rest}`;
    assert.match(hover(map('<roads to="t$01" <')), /^Ayr Town\n\nin Map\n/);
    assert.match(hover(map('<roads xsi:type="m:Ro$0ad"/>')), /^class Road\n\nNo metamodel .* urn:m\.$/);
    assert.equal(hover(map(' $0 ')), undefined);
  });

  it("keeps a model's text from becoming Markdown", () => {
    const name = '![x](http://example.com/i.png) &lt;img> *a*';
    const text = hover(shop(`<items xsi:type="shop:Pot" name="$0${name}" tags="a\`\`b"/>`), 'markdown');
    assert.equal(text.split('\n')[0], String.raw`**!\[x\](http\://example.com/i.png) \<img> \*a\*** ` + '`Pot`');
    assert.ok(text.includes('- tags: ``` a``b ```'));
  });
});

describe('markdown', () => {
  it('escapes what would start a block, and leaves plain words alone', () => {
    const paragraph = ['# a\n  - b\n1. c\n===\nsnake_case, 1.5 - _x_'];
    assert.equal(render([{ paragraph }], 'markdown'), '\\# a\n\\- b\n1\\. c\n\\===\nsnake_case, 1.5 - \\_x\\_');
  });

  it('fences code with more backticks than it has', () => {
    assert.equal(render([{ codeBlock: '```\n# a' }], 'markdown'), '````text\n```\n# a\n````');
  });
});
