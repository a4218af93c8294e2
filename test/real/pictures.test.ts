// Every stored diagram of Capella's models, and the classes of real metamodels.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { globSync } from 'tinyglobby';
import { readFileSync, rmSync } from 'node:fs';
import { Pictures } from '../../server/src/render/pictures.js';
import { render } from '../../server/src/render/render.js';
import { Workspace } from '../../server/src/workspace/workspace.js';
import { parseSvg } from '../render/support.js';
import '../support/isolate.js';
import { unpackWorkspace } from '../support/shared.js';

/** A digest of each picture, by file. */
async function renderAll(root: string, paths: string[]) {
  const workspace = new Workspace(root);
  const digests = {};
  for (const path of paths) {
    const drawings = workspace.visit(workspace.uriOf(path), (document) =>
      new Pictures(document).all().map(({ title, draw }) => ({ title, drawing: draw() })),
    );
    digests[path] = [];
    for (const { title, drawing } of drawings) {
      const { text } = await render(title, drawing);
      parseSvg(text);
      digests[path].push(createHash('sha256').update(text).digest('hex'));
    }
  }
  return digests;
}

describe('Pictures of real models', () => {
  it('draws every diagram of capella as well-formed SVG, the same in another order and without metamodels', async () => {
    const root = unpackWorkspace('capella');
    const find = (pattern) => globSync(pattern, { cwd: root, absolute: true }).sort();
    const paths = find('**/*.{aird,airdfragment,ecorediag}');
    const first = await renderAll(root, paths);
    for (const path of paths) {
      const stored = readFileSync(path, 'utf8').match(/(?:type="|<)notation:Diagram[" ]/g) ?? [];
      assert.equal(first[path].length, stored.length, path);
    }
    assert.ok(Object.values(first).flat().length > 1600);

    // Ecore's own diagrams show what is in the metamodels.
    const ofModels = paths.filter((path) => path.includes('/tests/'));
    for (const path of find('**/*.{ecore,genmodel}').filter((it) => !it.includes('/tests/'))) rmSync(path);
    const second = await renderAll(root, ofModels.toReversed());
    for (const path of ofModels) assert.deepEqual(second[path], first[path], path);
  });

  it('lays out every metamodel of emf, the same in another order', async () => {
    const root = unpackWorkspace('emf');
    const paths = globSync('**/*.ecore', { cwd: root, absolute: true }).sort();
    const first = await renderAll(root, paths);
    assert.deepEqual(await renderAll(root, paths.toReversed()), first);
    assert.ok(Object.values(first).flat().length > 50);
  });
});
