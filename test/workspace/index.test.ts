import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ECORE, fixture, XMI } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';

const SOURCE = `${SHOP_ECORE}
//- a.xmi
<shop:Pot ${SHOP} xmi:id="a" related="b.xmi#b b.xmi#/ gone.xmi#x"/>
//- b.xmi
<shop:Pot ${SHOP} xmi:id="b"/>
//- other.ecore
<ecore:EPackage ${ECORE} name="other" nsURI="urn:other"/>
//- view.aird
<v:View ${XMI} xmlns:v="urn:view" xsi:schemaLocation="urn:view view.ecore#/" uid="b"><semanticResources>b.xmi</semanticResources></v:View>`;

function indexed() {
  const { workspace, root, files } = fixture(SOURCE);
  const names = (uris) => uris.map((uri) => workspace.displayName(uri));
  const recorded = () => names([...workspace.index.indexer.store.records.values()].map(({ uri }) => uri)).sort();
  assert.equal(workspace.index.records.length, 5);
  return { workspace, root, files, index: workspace.index, names, recorded, uri: (file) => workspace.uriOf(file) };
}

describe('the reference index', () => {
  it('knows dependents by href, path, schema location and class, also of a missing file', () => {
    const { index, names, uri } = indexed();
    const dependents = ['b.xmi', 'gone.xmi', 'view.ecore', 'shop.ecore', 'a.xmi'].map((file) =>
      names(index.dependentsOf(uri(file))),
    );
    assert.deepEqual(dependents, [['a.xmi', 'view.aird'], ['a.xmi'], ['view.aird'], ['a.xmi', 'b.xmi'], []]);
  });

  it('knows who holds an ID', () => {
    const { index, names } = indexed();
    assert.deepEqual(
      ['b', 'x'].map((id) => names(index.holdersOfId(id))),
      [['b.xmi', 'view.aird'], []],
    );
  });

  it('keeps no closed instance loaded, and loads none to find references', () => {
    const { workspace, index, names, uri } = indexed();
    assert.equal(index.referencesTo(workspace.document(uri('b.xmi')).roots[0]).length, 2);
    const loaded = names([...workspace.resourceSet.loadedResources].map((resource) => resource.uri));
    assert.deepEqual(
      loaded.filter((name) => /\.(xmi|aird)$/.test(name)),
      ['b.xmi'],
    );
  });

  it('answers from outlines as from full records, and leaves no document loaded for it', () => {
    const answers = (isOutlined) => {
      const { workspace } = fixture(SOURCE);
      const { index } = workspace;
      if (isOutlined) index.outline();
      const places = index.records.map(({ links, symbols, uses, vocabulary }) => ({
        references: links.map((link) => link.references(() => true).map(({ range }) => range)),
        fragments: links.map(({ fragments }) => [...fragments]),
        names: [...symbols().names],
        objects: vocabulary.lineages.map(([identity]) => uses().rangesOf('instantiated', identity)),
      }));
      return { places, isLoaded: workspace.resourceSet.resourceAt(workspace.uriOf('a.xmi')).isLoaded };
    };
    const outlined = answers(true);
    assert.deepEqual(outlined.places[0].fragments, [['b', '/'], ['x']]);
    assert.deepEqual(outlined, { ...answers(false), isLoaded: false });
  });

  it('drops only the records that a change voids', () => {
    const after = (file, text) => {
      const { workspace, files, recorded, uri } = indexed();
      workspace.setBuffer(uri(file), text ?? `${files[file]} `);
      return recorded();
    };
    assert.deepEqual(after('b.xmi'), ['a.xmi', 'other.ecore', 'shop.ecore', 'view.aird']);
    assert.deepEqual(after('other.ecore'), ['a.xmi', 'b.xmi', 'shop.ecore', 'view.aird']);
    assert.deepEqual(after('shop.ecore'), ['other.ecore', 'view.aird']);
    assert.deepEqual(after('gone.xmi', `<shop:Pot ${SHOP}/>`), ['b.xmi', 'other.ecore', 'shop.ecore', 'view.aird']);
  });

  it('sees the file of a registered package appear', () => {
    const { workspace, root } = fixture(`
//- .project
<projectDescription><name>p</name></projectDescription>
//- plugin.xml
<plugin><extension point="org.eclipse.emf.ecore.dynamic_package"><resource uri="urn:late" location="late.xmi#/"/></extension></plugin>
//- a.xmi
<l:Missing ${XMI} xmlns:l="urn:late"/>`);
    const codes = () => workspace.diagnose('a.xmi').map(({ code }) => code);
    assert.deepEqual(codes(), ['unknown-package']);
    writeFileSync(join(root, 'late.xmi'), `<ecore:EPackage ${ECORE} name="late" nsURI="urn:late"/>`);
    workspace.filesChanged(['late.xmi']);
    assert.deepEqual(codes(), ['unknown-class']);
  });

  it('records a long document as it is now, at whichever step of its loading it changed', () => {
    const long = (id) => `<shop:Shop ${SHOP} xmi:id="${id}" name="${'x'.repeat(300_000)}"/>`;
    for (let steps = 1; steps < 12; steps++) {
      const { workspace, root } = fixture(SHOP_ECORE, { 'a.xmi': long('old') });
      for (let step = 0; step < steps; step++) workspace.index.indexer.step();
      writeFileSync(join(root, 'a.xmi'), long('new'));
      workspace.filesChanged(['a.xmi']);
      assert.deepEqual(workspace.index.holdersOfId('new'), [workspace.uriOf('a.xmi')]);
    }
  });

  it('takes no notice of other files, or of the saving of a buffer', () => {
    const { workspace, root, files, uri } = indexed();
    workspace.setBuffer(uri('shop.ecore'), `${files['shop.ecore']} `);
    workspace.onDidChange(() => assert.fail('A change was announced.'));
    writeFileSync(join(root, 'Main.java'), '');
    workspace.filesChanged(['Main.java', 'shop.ecore', '.git/index']);
  });

  it('yields however many wait for it, and goes on after it was cancelled', async () => {
    const files = Array.from({ length: 200 }, (_, number) => [
      `${number}.xmi`,
      `<shop:Shop ${SHOP}>${'<clerks/>'.repeat(2000)}</shop:Shop>`,
    ]);
    const { index } = fixture(SHOP_ECORE, Object.fromEntries(files)).workspace;
    const controller = new AbortController();
    const waiting = Array.from({ length: 1000 }, () =>
      assert.rejects(index.complete(controller.signal), { name: 'AbortError' }),
    );
    setImmediate(() => controller.abort());
    await Promise.all(waiting);
    assert.equal(index.indexer.isComplete, false);
    await index.complete();
    assert.equal(index.indexer.store.records.size, 201);
  });
});
