import assert from 'node:assert/strict';
import { mkdirSync, renameSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fixDocuments } from '../../server/src/refactor/fixes/fix-documents.js';
import { runFix } from '../../server/src/cli/check/fix.js';
import { Workspace } from '../../server/src/workspace/workspace.js';
import '../support/isolate.js';
import { unpackWorkspace } from '../support/shared.js';

/** For each document, the file that each of its references leads to. */
function targetsIn(workspace) {
  const entries = workspace.documentURIs.map((uri) => {
    const targets = workspace.visit(uri, (document) =>
      document.references.map((reference) => {
        const location =
          document.documentPartOf(reference) && document.links.locate(document.documentPartOf(reference));
        return location?.kind === 'found' ? workspace.displayName(location.uri) : undefined;
      }),
    );
    return [workspace.displayName(uri), targets];
  });
  return new Map<string, string[]>(entries);
}

describe('safe fixes in real workspaces', () => {
  for (const name of ['emf', 'uml2', 'capella']) {
    it(`guess at none of the faults that ${name} has`, () => {
      const workspace = new Workspace(unpackWorkspace(name));
      const { applied, skipped } = fixDocuments(workspace, workspace.documentURIs);
      assert.deepEqual([applied, [...skipped]], [[], []]);
    });
  }

  for (const name of ['emf', 'uml2']) {
    it(`lead only to the old targets after files of ${name} have moved`, async () => {
      const root = unpackWorkspace(name);
      const before = targetsIn(new Workspace(root));
      const moved = [...before.keys()].filter((_, index) => index % 5 === 0);
      const placeOf = (file) => (moved.includes(file) ? `${dirname(file)}/moved/${basename(file)}` : file);
      for (const file of moved) {
        mkdirSync(join(root, dirname(placeOf(file))), { recursive: true });
        renameSync(join(root, file), join(root, placeOf(file)));
      }
      const workspace = new Workspace(root);
      const broken = targetsIn(workspace);
      await runFix(workspace, workspace.documentURIs);
      const after = targetsIn(new Workspace(root));

      let [lost, mended] = [0, 0];
      const wrong = new Set();
      for (const [file, targets] of before) {
        const [was, is] = [broken, after].map((state) => state.get(placeOf(file)));
        targets.forEach((target, index) => {
          if (was[index] === undefined && target !== undefined) lost++;
          if (is[index] === was[index]) return;
          if (is[index] === placeOf(target)) mended++;
          else wrong.add(`${file}: ${is[index]}, not ${target}`);
        });
      }
      console.log(`      ${name}: ${mended} of ${lost} lost references mended`);
      assert.deepEqual([...wrong], []);
      assert.ok(mended > lost / 3);
    });
  }
});
