import assert from 'node:assert/strict';
import { ECORE, XMI } from '../../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../../support/models.js';
import { jar } from '../../support/temp-folder.js';
import { assertHas, completing, shop } from './support.js';

const STOCK = `<items xsi:type="shop:Tea" xmi:id="_t" name="Sencha"/>\n<items xsi:type="shop:Pot" name="Kyusu"/>\n<clerks badge="Sen"/>\n`;
const OTHER = `//- sub/b c.xmi\n<shop:Shop ${SHOP}><items xsi:type="shop:Pot" xmi:id="_far" name="Samovar"/></shop:Shop>`;
const pot = (rest) => `${STOCK}<items xsi:type="shop:Pot" name="Own" ${rest}`;
const ecore = (body) =>
  `//- m.ecore\n<ecore:EPackage ${ECORE} name="m" nsURI="urn:m" nsPrefix="m">\n${body}\n</ecore:EPackage>`;
const project = (folder, name) =>
  `//- ${folder}/.project\n<projectDescription><name>${name}</name></projectDescription>\n`;

describe('completion of targets', () => {
  it("offers objects of the feature's type by name, and inserts an ID or else a path", () => {
    const { labels, choose } = completing(shop(pot('related="$0"/>')));
    assert.deepEqual(labels, ['Sencha', 'Kyusu', 'Own']);
    assertHas(choose('Sencha'), 'related="_t"');
    assertHas(choose('Kyusu'), 'related="//@items.1"');
  });

  it('matches by name in any case, by ID, and in a value that is not closed', () => {
    assert.deepEqual(completing(shop(pot('related="kyu$0"/>'))).labels, ['Kyusu']);
    assert.deepEqual(completing(shop(pot('related="_t$0"/>'))).labels, ['Sencha']);
    assertHas(completing(shop(pot('related="Sen$0\n'))).choose('Sencha'), 'related="_t\n');
  });

  it('follows a half-typed path', () => {
    assert.deepEqual(completing(shop(pot('related="//@items.1$0"/>'))).labels, ['Kyusu']);
    assert.deepEqual(completing(shop(pot('related="//@cl$0"/>'))).labels, []);
  });

  it('leaves out what the list has, and copies its style', () => {
    const { labels, choose } = completing(shop(pot('related="#_t $0"/>')));
    assert.ok(!labels.includes('Sencha'));
    assertHas(choose('Kyusu'), 'related="#_t #//@items.1"');
  });

  it('inserts keys, escaped for the quotes around them', () => {
    const { choose, problemsAfter } = completing(
      shop(`<shelves label="A &amp; B" floor="2"/><clerks badge="c" shelves='$0'/>`),
    );
    assertHas(choose('A & B'), `shelves='//@shelves[label=&apos;A%20%26%20B&apos;,floor=&apos;2&apos;]'`);
    assert.ok(!problemsAfter('A & B').includes('unresolved-fragment'));
  });

  it('tells namesakes apart', () => {
    const { labels } = completing(shop(`${pot('related="Own$0"/>')}<items xsi:type="shop:Tea" name="Own"/>`));
    assert.equal(new Set(labels).size, 2);
  });

  it('offers the objects of a document that is already referred to, with the type that EMF needs', () => {
    const source = shop(
      `${pot('related="Sam$0"/>')}\n<featured xsi:type="shop:Pot" href="sub/b%20c.xmi#_far"/>`,
      OTHER,
    );
    const { choose, problemsAfter } = completing(source);
    assertHas(choose('Samovar'), 'related="shop:Pot sub/b%20c.xmi#_far"');
    assert.deepEqual(problemsAfter('Samovar'), []);
  });

  it("sets an href element's type", () => {
    for (const type of ['', ' xsi:type="shop:Tea"']) {
      const { labels, choose, problemsAfter } = completing(
        shop(`${STOCK}<featured${type} href="sub/b%20c.xmi#$0"/>`, OTHER),
      );
      assert.deepEqual(labels, ['Samovar']);
      assertHas(choose('Samovar'), '<featured xsi:type="shop:Pot" href="sub/b%20c.xmi#_far"/>');
      assert.deepEqual(problemsAfter('Samovar'), []);
    }
  });

  it('puts the type before a path that was typed, and mends or drops one that is there', () => {
    const far = 'related="shop:Pot sub/b%20c.xmi#_far"';
    assertHas(completing(shop(pot('related="sub/b%20c.xmi#$0"/>'), OTHER)).choose('Samovar'), far);
    assertHas(completing(shop(pot('related="shop:Tea sub/b%20c.xmi#S$0"/>'), OTHER)).choose('Samovar'), far);
    assertHas(completing(shop(pot('related="shop:Pot Sen$0"/>'))).choose('Sencha'), 'related="_t"');
  });

  it("offers Ecore's data types to an attribute and classes to a reference", () => {
    const feature = (kind, typed) =>
      ecore(
        `<eClassifiers xsi:type="ecore:EClass" name="Stream"><eStructuralFeatures xsi:type="ecore:${kind}" name="f" eType="${typed}$0"/></eClassifiers>`,
      );
    const attribute = completing(feature('EAttribute', 'Str'));
    assert.ok(!attribute.labels.includes('Stream'));
    assertHas(attribute.choose('EString'), 'eType="ecore:EDataType http://www.eclipse.org/emf/2002/Ecore#//EString"');
    assert.deepEqual(attribute.problemsAfter('EString'), []);
    assertHas(completing(feature('EReference', '')).choose('Stream'), 'eType="#//Stream"');
    assertHas(completing(feature('EReference', 'str')).choose('Stream'), 'eType="#//Stream"');
    const { items, choose } = completing(feature('EReference', '#//St'));
    assert.equal(items[0].filterText, 'Stream');
    assertHas(choose('Stream'), 'eType="#//Stream"');
  });

  it('offers no class as its own supertype', () => {
    const classes =
      '<eClassifiers xsi:type="ecore:EClass" name="A"/><eClassifiers xsi:type="ecore:EClass" name="B" eSuperTypes="#$0"/>';
    assert.deepEqual(completing(ecore(classes)).labels, ['A']);
  });

  it('works without a metamodel', () => {
    const source = `//- a.xmi\n<m:Map ${XMI} xmlns:m="urn:m"><towns id="t1" name="Ayr"/><roads to="Ay$0"/></m:Map>`;
    assertHas(completing(source).choose('Ayr'), 'to="t1"');
  });

  it('filters before it caps, and says that it capped', () => {
    const many = Array.from({ length: 500 }, (_, index) => `<items xsi:type="shop:Pot" name="p${index}"/>`).join('');
    const all = completing(shop(`${many}<items xsi:type="shop:Tea" related="$0"/>`));
    assert.deepEqual([all.labels.length, all.isIncomplete], [200, true]);
    assert.deepEqual(completing(shop(`${many}<items xsi:type="shop:Tea" related="p499$0"/>`)).labels, ['p499']);
  });
});

describe('completion of paths', () => {
  const href = (typed, others = OTHER, extra = {}) => completing(shop(`<featured href="${typed}"/>`, others), extra);

  it('goes folder by folder, and escapes names', () => {
    assertHas(href('su$0').choose('sub/'), 'href="sub/"');
    const { labels, choose } = href('sub/$0', `${OTHER}\n//- sub/Main.java\n`);
    assert.deepEqual(labels, ['b c.xmi']);
    assertHas(choose('b c.xmi'), 'href="sub/b%20c.xmi#"');
  });

  it('keeps the fragment when the file changes', () => {
    assertHas(href('sub/b$0.xmi#_far').choose('b c.xmi'), 'href="sub/b%20c.xmi#_far"');
  });

  it('knows projects by their names, wherever their folders are', () => {
    const projects = `${project('deep/one', 'org.one')}//- deep/one/m.xmi\n<a/>\n${project('two', 'org.two')}`;
    assert.ok(href('plat$0', projects).labels.includes('platform:/resource/'));
    assert.deepEqual(href('platform:/resource/$0', projects).labels, ['org.one/', 'org.two/']);
    assert.deepEqual(href('platform:/resource/org.one/$0', projects).labels, ['m.xmi']);
    const inProject = `${SHOP_ECORE}${projects}//- two/a.xmi\n<shop:Shop ${SHOP}><featured href="../org$0"/></shop:Shop>`;
    assert.deepEqual(completing(inProject).labels, ['org.one/', 'org.two/']);
  });

  it('follows mapped prefixes', () => {
    const mapped = `${OTHER}\n//- emf.config.json\n{ "uriMap": { "pathmap://LIB/": "sub/" } }`;
    assertHas(href('path$0', mapped).choose('pathmap://LIB/'), 'href="pathmap://LIB/"');
    assertHas(href('pathmap:/$0', mapped).choose('/LIB/'), 'href="pathmap://LIB/"');
    assert.deepEqual(href('pathmap://LIB/$0', mapped).labels, ['b c.xmi']);
  });

  it('looks inside jars', () => {
    const bundle = jar({ 'META-INF/MANIFEST.MF': 'Bundle-SymbolicName: org.lib\n', 'model/l.xmi': '<a/>' });
    const inJar = (typed) =>
      href(typed, '//- emf.config.json\n{ "bundles": ["lib.jar"] }', { 'lib.jar': bundle }).labels;
    assert.deepEqual(inJar('platform:/plugin/$0'), ['org.lib/']);
    assert.deepEqual(inJar('platform:/plugin/org.lib/mod$0'), ['model/']);
    assert.deepEqual(inJar('platform:/plugin/org.lib/model/$0'), ['l.xmi']);
  });

  it('offers nothing for half a URI that leads nowhere', () => {
    for (const typed of ['archive:/$0', 'nowhere/$0', 'x:/$0', 'nowhere.xmi#$0'])
      assert.deepEqual(href(typed).labels, [], typed);
  });
});
