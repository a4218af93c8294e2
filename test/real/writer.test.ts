import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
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
        const bytes = workspace.visit(uri, ({ resource }) => resource.toBytes());
        return !readFileSync(uri.toFileString()).equals(bytes);
      });
      assert.ok(workspace.documentURIs.length > 100);
      assert.deepEqual(differing.map(String), []);
    });
  }
});

describe('documents that the library creates', () => {
  it('load in EMF with all their references, zipped too, and are what EMF writes', () => {
    const root = tempFolder(parseFixture(SHOP_ECORE).files);
    const workspace = new Workspace(root);
    const set = workspace.resourceSet;
    const shop = set.loadPackage(workspace.uriOf('shop.ecore'));
    const create = (name, values) => EObject.create(shop.getEClass(name), values);
    const tea = create('Tea', { name: 'é "<&>\n', kind: 'black', tags: ['a b', ''] });
    const shelf = create('Shelf', { label: "it's/high", floor: 2 });
    const clerk = create('Clerk', { badge: 'a1', shelves: [shelf] });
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

    const plain = readFileSync(join(root, 'a.xmi'), 'utf8');
    a.save({ zip: true });
    const jars = ['common', 'ecore', 'ecore-xmi'].map((name) => `/usr/share/java/eclipse-emf-${name}.jar`);
    const program = fileURLToPath(new URL('Unzip.java', import.meta.url));
    const args = ['-cp', jars.join(delimiter), program, join(root, 'shop.ecore'), join(root, 'a.xmi')];
    assert.equal(execFileSync('java', args, { encoding: 'utf8' }), plain);
  });
});
