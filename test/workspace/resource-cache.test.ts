import assert from 'node:assert/strict';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Workspace } from '../../server/src/workspace/workspace.js';
import { fixture, parseFixture, XMI } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';
import { jar, tempFolder } from '../support/temp-folder.js';

const LARGE = ['a.xmi', 'b.xmi', 'c.xmi'];

function setUp() {
  const large = `<shop:Pot ${SHOP} xmi:id="p"/>${' '.repeat(7 * 2 ** 20)}`;
  const { workspace, documentOf } = fixture(SHOP_ECORE, Object.fromEntries(LARGE.map((file) => [file, large])));
  const loaded = () => LARGE.filter((file) => workspace.resourceSet.resourceAt(workspace.uriOf(file))?.isLoaded);
  return { workspace, documentOf, loaded };
}

describe('the cache of closed documents', () => {
  it('drops those that were used longest ago', () => {
    const { workspace, loaded } = setUp();
    for (const file of LARGE) workspace.diagnose(file);
    assert.deepEqual(loaded(), ['c.xmi']);
  });

  it('keeps all that an open document leads to', () => {
    const { workspace, loaded } = setUp();
    const related = LARGE.map((file) => `shop:Pot ${file}#p`).join(' ');
    workspace.setBuffer(workspace.uriOf('open.xmi'), `<shop:Pot ${SHOP} related="${related}"/>`);
    assert.deepEqual(workspace.diagnose('open.xmi'), []);
    assert.deepEqual(loaded(), LARGE);
  });

  it('keeps one that a program has changed', () => {
    const { workspace, documentOf, loaded } = setUp();
    documentOf('a.xmi').roots[0].eSet('name', 'Kyusu');
    for (const file of LARGE) workspace.diagnose(file);
    assert.deepEqual(loaded(), ['a.xmi', 'c.xmi']);
  });
});

describe('a loaded document whose target is rewritten on disk', () => {
  const pot = (id) => `<shop:Pot ${SHOP} xmi:id="${id}"/>`;
  const FILES = { 'a.xmi': `<shop:Pot ${SHOP} related="shop:Pot b.xmi#p"/>`, 'b.xmi': pot('p') };
  const codesOf = (workspace) => workspace.diagnoseAtOnce(workspace.uriOf('a.xmi')).map(({ code }) => code);
  function rewrite(workspace, file, text) {
    writeFileSync(join(workspace.root, file), text);
    workspace.filesChanged([file]);
  }

  it('stays loaded, and is checked against the new text', () => {
    const { workspace, documentOf } = fixture(SHOP_ECORE, FILES);
    assert.deepEqual(codesOf(workspace), []);
    const before = documentOf('a.xmi');
    rewrite(workspace, 'b.xmi', pot('q'));
    assert.deepEqual(codesOf(workspace), ['unresolved-fragment']);
    assert.ok(documentOf('a.xmi') === before);
  });

  it('sees the new entries of a scanned archive', () => {
    const root = tempFolder({
      ...parseFixture(SHOP_ECORE).files,
      'a.xmi': FILES['a.xmi'].replace('b.xmi', 'pathmap://LIB/b.xmi'),
      'lib.zip': jar({ 'b.xmi': pot('p') }),
      'emf.config.json': '{ "uriMap": { "pathmap://LIB/": "lib.zip" } }',
    });
    const workspace = new Workspace(root);
    assert.equal(workspace.documentURIs.length, 2);
    assert.deepEqual(codesOf(workspace), []);
    rewrite(workspace, 'lib.zip', jar({ 'b.xmi': pot('another') }));
    assert.deepEqual(codesOf(workspace), ['unresolved-fragment']);
  });

  it('finds a target that was gone for a moment', () => {
    const { workspace, root } = fixture(SHOP_ECORE, FILES);
    assert.ok(workspace.layout.files.includes(join(root, 'b.xmi')));
    rmSync(join(root, 'b.xmi'));
    assert.deepEqual(codesOf(workspace), ['missing-document']);
    rewrite(workspace, 'b.xmi', pot('p'));
    assert.deepEqual(codesOf(workspace), []);
  });

  it('is loaded again if a guess rested on what the target was', () => {
    const { workspace, documentOf } = fixture(SHOP_ECORE, {
      'a.xmi': `<u:Thing ${XMI} xmlns:u="urn:unknown" other="b.data#p"/>`,
      'b.data': 'plain text',
    });
    assert.equal(documentOf('a.xmi').references.length, 0);
    rewrite(workspace, 'b.data', pot('p'));
    assert.equal(documentOf('a.xmi').references.length, 1);
  });
});
