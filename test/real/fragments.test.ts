import assert from 'node:assert/strict';
import { Workspace } from '../../server/src/workspace/workspace.js';
import { unpackWorkspace } from '../support/shared.js';

describe('getEObject and getURIFragment', () => {
  for (const name of ['emf', 'uml2', 'capella']) {
    it(`are inverses for every object of ${name}`, () => {
      const workspace = new Workspace(unpackWorkspace(name));
      const misses = [];
      let objects = 0;
      for (const uri of workspace.documentURIs) {
        workspace.visit(uri, ({ resource }) => {
          for (const object of resource.getAllContents()) {
            objects++;
            const fragment = resource.getURIFragment(object);
            if (resource.getEObject(fragment) !== object) misses.push(`${workspace.displayName(uri)}#${fragment}`);
          }
        });
      }
      console.log(`      ${objects} objects`);
      assert.ok(objects > 10_000);
      assert.deepEqual(misses.slice(0, 10), []);
    });
  }
});
