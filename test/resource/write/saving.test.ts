import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { AesGcmCipher, DeleteCommand, EObject, ResourceSet, URI } from '../../../server/src/index.js';
import { record } from '../../../server/src/model/change/undo-log.js';
import { storeAsRoot, storeInContainer } from '../../../server/src/model/change/mutations.js';
import { pendingChanges } from '../../../server/src/resource/write/pending-changes.js';
import { ECORE, fixture, XMI } from '../../support/fixture.js';
import { SHOP } from '../../support/models.js';
import { openShops, shop } from '../../support/shops.js';
import { tempFolder } from '../../support/temp-folder.js';

const pot = (attributes = '') => `<items xsi:type="shop:Pot"${attributes && ` ${attributes}`}/>`;
const featuring = (href) => shop(`<featured xsi:type="shop:Pot" href="${href}"/>`);
const newTexts = (resource) => pendingChanges(resource).map(({ text }) => text);

describe('saving references', () => {
  for (const withMetamodel of [true, false]) {
    it(`renumbers indexes and drops what was deleted, ${withMetamodel ? 'with' : 'without'} a metamodel`, () => {
      const a = shop(pot(), pot('related="//@items.0 //@items.2?last?"'), pot());
      const { load, get } = openShops({ 'a.xmi': a, 'b.xmi': featuring('a.xmi#//@items.2') }, withMetamodel);
      const b = load('b.xmi');
      new DeleteCommand(get('a.xmi#//@items.0')).execute();
      assert.equal(load('a.xmi').toText(), shop(pot('related="//@items.1?last?"'), pot()));
      assert.deepEqual(newTexts(b), ['//@items.1']);
    });
  }

  it('keeps keys as keys, indexes as indexes and IDs as IDs', () => {
    const content = (label, badge, index) =>
      shop(
        ...[`<shelves label="${label}" keeper="${badge}"/>`, '<shelves floor="2"/>'][index ? 'slice' : 'toReversed'](),
        `<clerks badge="${badge}" shelves="//@shelves[label='${label.replace(' ', '%20')}'] //@shelves.${index}"/>`,
      );
    const { load, get } = openShops({ 'a.xmi': content('top', 'ann', 1) });
    get('a.xmi#//@shelves.0').eSet('label', 'a b');
    get('a.xmi#ann').eSet('badge', 'bob');
    get('a.xmi#/').eMove('shelves', 1, 0);
    assert.equal(load('a.xmi').toText(), content('a b', 'bob', 0));
  });

  it('follows a renamed class, also through a generator model', () => {
    const genModel = 'xmlns:genmodel="http://www.eclipse.org/emf/2002/GenModel"';
    const { workspace, documentOf } = fixture(`
      //- a.ecore
      <ecore:EPackage ${ECORE} name="p"><eClassifiers xsi:type="ecore:EClass" name="A"/></ecore:EPackage>
      //- a.genmodel
      <genmodel:GenModel ${XMI} ${genModel}>
        <genPackages ecorePackage="a.ecore#/"><genClasses ecoreClass="a.ecore#//A"/></genPackages>
      </genmodel:GenModel>
      //- b.xmi
      <x:X ${XMI} xmlns:x="urn:x"><uses href="a.genmodel#//p/A"/></x:X>`);
    documentOf('a.ecore').navigator.resolve('//A').eSet('name', 'B c');
    const changesOf = (file) => newTexts(workspace.resourceSet.getResource(workspace.uriOf(file), true));
    assert.deepEqual(['b.xmi', 'a.genmodel', 'a.ecore'].map(changesOf), [['//p/B%20c'], ['//B%20c'], ['B c']]);
  });

  it('keeps objects and references right across saves, also for documents loaded later', () => {
    const { load, get } = openShops({
      'a.xmi': shop(pot(), pot()),
      'b.xmi': featuring('a.xmi#//@items.1'),
      'c.xmi': featuring('a.xmi#//@items.0'),
    });
    const [a, b, second] = [load('a.xmi'), load('b.xmi'), get('a.xmi#//@items.1')];
    a.contents[0].eMove('items', 1, 0);
    a.save();
    assert.ok(b.contents[0].eGet('featured') === second);
    assert.ok(load('c.xmi').contents[0].eGet('featured') === second);
    assert.deepEqual([b, load('c.xmi')].map(newTexts), [['//@items.0'], []]);
    a.unload();
    assert.equal(second.eProxyURI.fragment, '//@items.0');
    assert.ok(b.contents[0].eGet('featured') === get('a.xmi#//@items.0'));
  });

  it('follows a new URI in both directions, and leaves broken references their target', () => {
    const a = shop(pot(), '<featured xsi:type="shop:Pot" href="gone.xmi#x"/>');
    const { load, uriOf, read } = openShops({ 'a.xmi': a, 'b.xmi': featuring('a.xmi#//@items.0') });
    const [moved, b] = ['a.xmi', 'b.xmi'].map(load);
    moved.setURI(uriOf('sub/c.xmi'));
    moved.save();
    assert.equal(read('sub/c.xmi'), a.replace('gone', '../gone'));
    assert.equal(b.toText(), featuring('sub/c.xmi#//@items.0'));
    assert.throws(() => b.setURI(uriOf('sub/c.xmi')), /already has a resource/);
  });

  it('extracts an element with its own text, and inlines it again', () => {
    const tea = [
      '<items xsi:type="shop:Tea" name=\'t\'>',
      '  <!-- why -->',
      '  <xmi:Extension extender="e"/>',
      '</items>',
    ];
    const a = shop(...tea, pot('related="//@items.0"'));
    const shops = openShops({ 'a.xmi': a });
    const part = shops.set.createResource(shops.uriOf('t.xmi'));
    record(() => storeAsRoot(shops.get('a.xmi#//@items.0'), part));
    for (const resource of [part, shops.load('a.xmi')]) resource.save();
    const root = `<shop:Tea ${SHOP} name='t'>\n  <!-- why -->\n  <xmi:Extension extender="e"/>\n</shop:Tea>\n`;
    assert.equal(shops.read('t.xmi').replace(/.*\n/, ''), root);
    assert.match(shops.read('a.xmi'), /\n {2}<items xsi:type="shop:Tea" href="t.xmi#\/"\/>\n/);

    const { get, load } = shops.reopen();
    record(() => storeInContainer(get('a.xmi#/'), get('a.xmi#/').feature('items'), get('t.xmi#/')));
    const related = ['<items xsi:type="shop:Pot">', '  <related xsi:type="shop:Tea" href="#//@items.0"/>', '</items>'];
    assert.equal(load('a.xmi').toText(), shop(...tea, ...related));
  });

  it('does not loop on a path that leads through its own reference', () => {
    const { load } = openShops({ 'a.xmi': `<shop:Clerk ${SHOP} shelves="//@shelves[label='a']"/>` });
    assert.deepEqual(
      load('a.xmi').errors.map(({ code }) => code),
      ['unresolved-fragment'],
    );
  });
});

describe('refusing to save', () => {
  it('leaves a damaged document alone once it is changed', () => {
    const text = shop(pot()).replace('</shop:Shop>', '');
    const { load, get, read } = openShops({ 'a.xmi': text });
    load('a.xmi').save();
    get('a.xmi#/').eSet('name', 'x');
    assert.throws(() => load('a.xmi').save(), { code: 'damaged-document' });
    assert.equal(read('a.xmi'), text);
  });

  it('names a target that is in no resource, a repeated ID and a resource that is not loaded', () => {
    const { load, get, create, set, uriOf } = openShops({ 'a.xmi': shop(pot('xmi:id="a"'), pot()) });
    get('a.xmi#/').eSet('featured', create('Tea', { name: 'loose' }));
    assert.throws(() => load('a.xmi').save(), { code: 'dangling-reference', message: /Tea 'loose'/ });
    get('a.xmi#//@items.1').xmiId = 'a';
    assert.throws(() => load('a.xmi').save(), { code: 'duplicate-id' });
    assert.throws(() => set.createResource(uriOf('b.xmi')).save(), { code: 'not-loaded' });
  });
});

describe('saving files', () => {
  const text = `<?xml version="1.0" encoding="UTF-8"?>\n<ecore:EPackage ${ECORE} name="é€"/>\n`;
  function open() {
    const path = join(tempFolder({ 'a.ecore': text }), 'a.ecore');
    const load = (options?) => {
      const resource = new ResourceSet().createResource(URI.createFileURI(path));
      resource.load(options);
      return resource;
    };
    return { path, load };
  }

  it('overwrites what has changed on disk only when forced', () => {
    const { path, load } = open();
    const resource = load();
    writeFileSync(path, 'theirs');
    assert.throws(() => resource.save(), { code: 'changed-on-disk' });
    assert.equal(readFileSync(path, 'utf8'), 'theirs');
    resource.save({ force: true });
    assert.equal(readFileSync(path, 'utf8'), text);
  });

  it('stays zipped and encrypted until told otherwise', () => {
    const { path, load } = open();
    const cipher = new AesGcmCipher(new Uint8Array(32).fill(7));
    load().save({ zip: true, cipher });
    const resource = load({ cipher });
    resource.save();
    assert.equal(String.fromCharCode(...cipher.decrypt(readFileSync(path)).subarray(0, 2)), 'PK');
    assert.throws(() => load({ cipher: new AesGcmCipher(new Uint8Array(32)) }).save(), { code: 'damaged-document' });
    resource.save({ zip: false, cipher: null });
    assert.equal(readFileSync(path, 'utf8'), text);
  });

  it('changes the encoding, escaping what it lacks', () => {
    const { path, load } = open();
    const resource = load();
    resource.save({ encoding: 'ISO-8859-1' });
    resource.save();
    assert.equal(readFileSync(path, 'latin1'), text.replace('UTF-8', 'ISO-8859-1').replace('€', '&#x20ac;'));
  });
});

describe('new documents', () => {
  it('come from a metamodel built in code', () => {
    const set = new ResourceSet();
    const nsURI = 'http://www.eclipse.org/emf/2002/Ecore';
    const ecore = (name, values) => EObject.create(set.packageRegistry.get(nsURI).getEClass(name), values);
    const size = ecore('EAttribute', { name: 'size', eType: set.getEObject(`${nsURI}#//ELong`, true) });
    const box = ecore('EClass', { name: 'Box', eStructuralFeatures: [size] });
    const definition = ecore('EPackage', { name: 'p', nsURI: 'urn:p', nsPrefix: 'p', eClassifiers: [box] });
    const eClass = set.registerPackage(definition).getEClass('Box');
    const [metamodel, model] = ['file:/p.ecore', 'file:/a.xmi'].map((uri) => set.createResource(uri));
    metamodel.add(definition);
    for (const value of [0, 2n ** 60n]) model.add(EObject.create(eClass, { size: value }));
    assert.ok(metamodel.toText().includes(`name="size" eType="ecore:EDataType ${nsURI}#//ELong"/>`));
    assert.equal(
      model.toText(),
      `<?xml version="1.0" encoding="ASCII"?>
<xmi:XMI xmi:version="2.0" xmlns:xmi="http://www.omg.org/XMI" xmlns:p="urn:p">
  <p:Box/>
  <p:Box size="1152921504606846976"/>
</xmi:XMI>
`,
    );
  });
});
