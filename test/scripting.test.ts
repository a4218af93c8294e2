import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import * as lib from '../server/src/index.js';
import { ECORE, fixture } from './support/fixture.js';
import { SHOP_ECORE } from './support/models.js';
import { openShops, shop } from './support/shops.js';

const { copy, equals, usagesOf, validate } = lib;
const ID = '_Kq3kwC1aEe6Zt9xW0aB1cQ';
const A = shop(
  '<items xsi:type="shop:Pot" name="Jug" related="//@items.1"><tags>blue</tags></items>',
  '<items xsi:type="shop:Tea" name="Assam" related="//@items.0"/>',
  '<shelves label="top" keeper="ann"/>',
  '<shelves label="low" keeper="ann"/>',
  `<clerks badge="ann" shelves="//@shelves.1 //@shelves.0"/>`,
);
const B = shop('<items xsi:type="shop:Pot"><related xsi:type="shop:Tea" href="a.xmi#//@items.1"/></items>');
const open = (more = {}) => openShops({ 'a.xmi': A, 'b.xmi': B, ...more });

describe('copy and equals', () => {
  it('copies deeply, with inner references and the order of opposites', () => {
    const root = open().get('a.xmi#/');
    const twin = copy(root);
    const [jug, tea] = twin.eGet('items') as lib.EObject[];
    assert.ok(equals(root, twin) && jug.eContainer === twin && jug.eGet('related')[0] === tea && !twin.eResource);
    assert.deepEqual(twin.eGet('clerks')[0].eGet('shelves').map(String), ["Shelf 'low'", "Shelf 'top'"]);
    jug.eAdd('tags', 'tall');
    assert.ok(!equals(root, twin));
    assert.equal(root.eResource.toText(), A);
  });

  it('keeps a reference that leaves the copy, unless it has an opposite', () => {
    const { get } = open();
    assert.equal(copy(get('a.xmi#//@items.0')).eGet('related')[0], get('a.xmi#//@items.1'));
    assert.equal(copy(get('a.xmi#//@shelves.0')).eGet('keeper'), undefined);
  });

  it('writes a copy of a metamodel that equals it', () => {
    const { get, set, uriOf, reopen } = open();
    const resource = set.createResource(uriOf('copy.ecore'));
    resource.add(copy(get('shop.ecore#/')));
    resource.save();
    assert.ok(equals(reopen().get('copy.ecore#/'), get('shop.ecore#/')));
  });

  it('refuses to lose what no metamodel declares', () =>
    assert.throws(() => copy(open({ 'c.xmi': shop('<clerks age="3"/>') }).get('c.xmi#/')), /declares 'age'/));

  it('compares by structure', () => {
    const isSame = (from, to, withMetamodel = true) => {
      const { get } = openShops({ 'a.xmi': A, 'c.xmi': A.replace(from, to) }, withMetamodel);
      return equals(get('a.xmi#/'), get('c.xmi#/'));
    };
    assert.ok(isSame('name="Jug"', 'xmi:id="j" stock="0" name="Jug"'));
    assert.ok(isSame('', '', false));
    assert.ok(!isSame('Jug', 'Mug', false));
    assert.ok(!isSame('related="//@items.1"', 'related="//@items.0"'));
    assert.ok(!isSame('shop:Tea', 'shop:Pot'));
  });
});

describe('what an object tells', () => {
  it('has cross references, usages, a URI and a short text', () => {
    const { get, load, create, set } = open();
    const tea = get('a.xmi#//@items.1');
    assert.deepEqual(tea.eCrossReferences.map(String), ["Pot 'Jug'"]);
    load('b.xmi');
    const usages = () => usagesOf(tea).map(({ object, feature }) => `${object.eURI} ${feature}`);
    assert.deepEqual(usages(), ['memory:/shops/a.xmi#//@items.0 related', 'memory:/shops/b.xmi#//@items.0 related']);
    get('a.xmi#//@items.0').eUnset('related');
    assert.equal(usages().length, 1);
    assert.equal(`${create('Shop', { items: [create('Pot')] }).eContents[0].eURI}`, '#//@items.0');
    assert.deepEqual(
      [tea, tea.eClass, tea.eResource, set].map((each) => inspect(each)),
      [
        "<Tea 'Assam' a.xmi#//@items.1>",
        '<EClass Tea>',
        '<Resource memory:/shops/a.xmi>',
        `<ResourceSet of ${set.resources.length} resources>`,
      ],
    );
  });

  it("computes Ecore's derived features", () => {
    const generic = `<ecore:EPackage ${ECORE} name="g"><eClassifiers xsi:type="ecore:EClass" name="Urn">
      <eGenericSuperTypes eClassifier="shop.ecore#//Pot"/></eClassifiers></ecore:EPackage>`;
    const { get } = open({ 'g.ecore': generic });
    const names = (href, feature) => [get(href).eGet(feature)].flat().map((each: lib.EObject) => each.eGet('name'));
    assert.deepEqual(names('g.ecore#//Urn', 'eAllSuperTypes'), ['Item', 'Pot']);
    assert.deepEqual(names('shop.ecore#//Tea', 'eAllAttributes'), ['name', 'stock', 'tags', 'kind']);
    assert.deepEqual(names('shop.ecore#//Shop', 'eAllContainments'), ['items', 'shelves', 'clerks']);
    assert.deepEqual(names('shop.ecore#//Clerk', 'eIDAttribute'), ['badge']);
    assert.deepEqual(names('shop.ecore#//Shop/items', 'eReferenceType'), ['Item']);
    const items = get('shop.ecore#//Shop/items');
    assert.deepEqual(
      ['many', 'required', 'container'].map((each) => items.eGet(each)),
      [true, false, false],
    );
  });
});

describe('new objects and their IDs', () => {
  it('gives xmi:ids where the document has them, and takes them back on undo', () => {
    const { get, create } = open({ 'c.xmi': shop().replace('>', ` xmi:id="${ID}">`) });
    const [plain, identified] = [create('Pot'), create('Pot')];
    get('a.xmi#/').eAdd('items', plain);
    const stack = new lib.CommandStack();
    stack.execute(new lib.AddCommand(get('c.xmi#/'), 'items', identified));
    assert.equal(plain.xmiId, undefined);
    assert.match(identified.xmiId, /^_[\w-]{22}$/);
    stack.undo();
    assert.equal(identified.xmiId, undefined);
  });

  it("fills an ID attribute in the document's style, also in a copy, and keeps one that was chosen", () => {
    const uuid = '3f2b8c1e-7a41-4d0e-9b6a-52c1f0e8d7aa';
    const { get, create } = open({ 'c.xmi': shop(`<clerks badge="${uuid}"/>`) });
    const root = get('c.xmi#/');
    for (const clerk of [create('Clerk'), copy(root.eContents[0]), create('Clerk', { badge: 'bo' })])
      root.eAdd('clerks', clerk);
    const badges = root.eContents.map((clerk) => clerk.eGet('badge') as string);
    assert.equal(new Set(badges).size, 4);
    assert.deepEqual(
      badges.map(({ length }) => length),
      [36, 36, 36, 2],
    );
  });
});

describe('resources in memory', () => {
  it('counts as modified while its hrefs must be rewritten', () => {
    const { get, load, uriOf } = open();
    const [a, b] = [load('a.xmi'), load('b.xmi')];
    get('a.xmi#//@items.1').eSet('stock', 2);
    assert.equal(b.isModified, false);
    get('a.xmi#/').eMove('items', 1, 0);
    assert.equal(b.isModified, true);
    for (const each of [a, b]) each.save();
    assert.equal(b.isModified, false);
    a.setURI(uriOf('z.xmi'));
    assert.equal(b.isModified, true);
  });

  it('writes the text once for each change, however often it is asked whether it is modified', () => {
    const { get, load } = open();
    const b = load('b.xmi');
    const toText = b.toText.bind(b);
    let writings = 0;
    b.toText = () => (writings++, toText());
    get('a.xmi#/').eMove('items', 1, 0);
    assert.deepEqual([b.isModified, b.isModified, writings], [true, true, 1]);
    get('a.xmi#/').eMove('items', 1, 0);
    assert.deepEqual([b.isModified, b.isModified, writings], [false, false, 2]);
  });

  it('validates what would be saved, against the other unsaved resources', () => {
    const { get, load, create, set, uriOf } = open();
    const [pot, fresh] = [create('Pot'), set.createResource(uriOf('new.xmi'))];
    get('a.xmi#/').eAdd('items', pot);
    fresh.add(create('Shop', { featured: pot, items: [create('Tea')] }));
    get('b.xmi#/').eSet('featured', fresh.contents[0].eContents[0]);
    assert.deepEqual([fresh, load('a.xmi'), load('b.xmi')].flatMap(validate), []);
    get('shop.ecore#//Pot').eSet('name', 'Tea');
    assert.match(validate(load('shop.ecore'))[0].message, /Tea/);
  });
});

describe('refactorings as calls', () => {
  const start = () => {
    const { root, workspace } = fixture(`${SHOP_ECORE}//- a.xmi\n${A}//- b.xmi\n${B}//- rules.ocl\ncontext Tea`);
    return { root, workspace, read: (file) => readFileSync(join(root, file), 'utf8') };
  };

  it('renames, tells what is left, and can be restored', async () => {
    const { root, workspace, read } = start();
    const dry = await lib.renameElement(workspace, 'shop.ecore#//Tea', 'Chai', { dryRun: true });
    assert.deepEqual(
      [dry.edited.sort(), dry.historyId, read('a.xmi')],
      [['a.xmi', 'b.xmi', 'shop.ecore'], undefined, A],
    );
    const uri = lib.URI.createFileURI(join(root, 'shop.ecore')).appendFragment('//Tea');
    const { mentions, historyId } = await lib.renameElement(workspace, uri, 'Chai');
    assert.equal(read('a.xmi'), A.replace('shop:Tea', 'shop:Chai'));
    assert.deepEqual(
      mentions.map(({ file, line }) => [file, line]),
      [['rules.ocl', 0]],
    );
    new lib.WorkspaceFiles(root).restore(historyId);
    assert.equal(read('a.xmi'), A);
  });

  it('moves a file', async () => {
    const { root, workspace, read } = start();
    await lib.moveFile(workspace, 'a.xmi', 'data/a.xmi');
    assert.ok(read('b.xmi').includes('"data/a.xmi#') && existsSync(join(root, 'data/a.xmi')));
  });

  it('sees what was written since the workspace was read', async () => {
    const { root, workspace, read } = start();
    await lib.moveFile(workspace, 'b.xmi', 'c.xmi');
    writeFileSync(join(root, 'new.xmi'), B);
    await lib.moveFile(workspace, 'a.xmi', 'z.xmi');
    assert.equal(read('new.xmi'), B.replace('a.xmi', 'z.xmi'));
    writeFileSync(join(root, 'newer.xmi'), A);
    await lib.renameElement(workspace, 'shop.ecore#//Tea', 'Chai');
    assert.equal(read('newer.xmi'), A.replace('shop:Tea', 'shop:Chai'));
  });

  it('refuses with the cause', async () => {
    const { workspace } = start();
    await assert.rejects(lib.renameElement(workspace, 'shop.ecore#//Tea', 'Pot'), lib.PlanRefusal);
    await assert.rejects(lib.renameElement(workspace, 'shop.ecore#//Cup', 'Mug'), /no element shop.ecore#\/\/Cup/);
    await assert.rejects(lib.moveFile(workspace, 'gone.xmi', 'z.xmi'), /no file or folder/);
  });
});
