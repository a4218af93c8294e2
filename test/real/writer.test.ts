import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { EObject, Workspace } from '../../server/src/index.js';
import { parseFixture } from '../support/fixture.js';
import '../support/isolate.js';
import { SHOP_ECORE } from '../support/models.js';
import { oracle, parseRows, unpackWorkspace } from '../support/shared.js';
import { tempFolder } from '../support/temp-folder.js';

describe('the writer on real workspaces', () => {
  for (const name of ['emf', 'uml2', 'capella']) {
    it(`gives back the bytes of every document of ${name}`, () => {
      const workspace = new Workspace(unpackWorkspace(name));
      // Once any model has changed, each reference is checked against the changed state.
      EObject.create(
        workspace.resourceSet.packageRegistry.get('http://www.eclipse.org/emf/2002/Ecore').getEClass('EClass'),
        { name: 'A' },
      );
      const differing = workspace.documentURIs.filter((uri) => {
        const bytes = workspace.resourceSet.getResource(uri, true).toBytes();
        workspace.trim();
        return !readFileSync(uri.toFileString()).equals(bytes);
      });
      assert.ok(workspace.documentURIs.length > 100);
      assert.deepEqual(differing.map(String), []);
    });
  }
});

describe('documents that the library creates', () => {
  it('load in EMF with all their references', () => {
    const root = tempFolder(parseFixture(SHOP_ECORE).files);
    const workspace = new Workspace(root);
    const set = workspace.resourceSet;
    const shop = set.loadPackage(workspace.uriOf('shop.ecore'));
    const create = (name, values) => EObject.create(shop.getEClass(name), values);
    const tea = create('Tea', { name: 'é "<&>\n', kind: 'black', tags: ['a b', ''] });
    const shelf = create('Shelf', { label: "it's/high", floor: 2 });
    const clerk = create('Clerk', { badge: 'a:1', shelves: [shelf] });
    const pot = create('Pot', { related: [tea] });
    const [a, b] = ['a.xmi', 'sub/b c.xmi'].map((file) => set.createResource(workspace.uriOf(file)));
    a.add(create('Shop', { items: [tea], shelves: [shelf], clerks: [clerk], featured: pot }));
    b.add(create('Shop', { items: [pot] }));
    b.add(create('Shop', { featured: pot }));
    a.save();
    b.save();
    const rows = parseRows(oracle(['facts', root])).filter(([, file]) => file.endsWith('.xmi'));
    assert.deepEqual(
      rows
        .filter(([kind]) => kind !== 'reference')
        .map((row) => row.join(' '))
        .sort(),
      ['document a.xmi valid', 'document sub/b c.xmi valid'],
    );
    assert.equal(rows.filter(([kind]) => kind === 'reference').length, 5);

    // The oracle does not ask EMF to unzip. EMF reads an archive's first entry, and names it so itself.
    const plain = readFileSync(join(root, 'a.xmi'));
    a.save({ zip: true });
    assert.deepEqual(Object.entries(unzipSync(readFileSync(join(root, 'a.xmi')))), [
      ['ResourceContents', new Uint8Array(plain)],
    ]);
  });
});
