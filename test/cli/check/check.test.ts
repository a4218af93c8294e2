import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { itWith } from '../../support/abilities.js';
import { runChecks } from '../../../server/src/cli/check/run-checks.js';
import { shop } from '../../refactor/fixes/fixing.js';
import { run } from '../../support/command.js';
import { fixture } from '../../support/fixture.js';
import { SHOP_ECORE } from '../../support/models.js';
import { jar, tempFolder } from '../../support/temp-folder.js';
import { checking } from './checking.js';

const FAULT = '<clerks zzz="1"/>';
const DUPLICATE = '\n<clerks xmi:id="c"/>\n<clerks xmi:id="c"/>';

describe('check', () => {
  it('prints JSON of just the promised shape', () => {
    const { status, stdout, stderr } = checking(shop('m/a.xmi', DUPLICATE)).check('--format', 'json', 'm');
    const { diagnostics, ...counts } = JSON.parse(stdout);
    const at = (line) => ({ start: { line, character: 16 }, end: { line, character: 17 } });
    assert.deepEqual([status, stderr, counts], [0, '', { documents: 1, references: 0 }]);
    assert.deepEqual(diagnostics, [
      {
        file: 'm/a.xmi',
        range: at(2),
        severity: 'warning',
        code: 'duplicate-id',
        message: diagnostics[0].message,
        relatedInformation: [{ file: 'm/a.xmi', range: at(1), message: 'The same ID.' }],
      },
    ]);
  });

  it('fails on an error, and on more warnings than allowed', () => {
    assert.equal(checking(shop('a.xmi', FAULT)).check().status, 1);
    const { check } = checking(shop('a.xmi', DUPLICATE));
    assert.deepEqual(
      ['1', '0', '-1'].map((most) => check('--max-warnings', most).status),
      [0, 1, 2],
    );
  });

  it('checks each named file once, in a stable order, even if it is ignored', () => {
    const source = ['a.xmi', 'b/b.xmi', 'bb/b.xmi', 'out/c.xmi'].map((file) => shop(file, FAULT)).join('');
    const { faults } = checking(source, { '.gitignore': 'out\n' });
    assert.equal(faults().length, 3);
    assert.deepEqual(faults('out/c.xmi', 'b', 'b/b.xmi'), ['b/b.xmi unknown-feature', 'out/c.xmi unknown-feature']);
    assert.deepEqual(faults('out'), ['out/c.xmi unknown-feature']);
  });

  it('refuses a path that is missing or no model', () => {
    const { check } = checking('', { 'pom.xml': '<project/>' });
    for (const [path, message] of [
      ['gone.xmi', /no file or folder 'gone.xmi'/],
      ['pom.xml', /'pom.xml' is not an EMF model/],
    ] as const) {
      const { status, stdout, stderr } = check(path);
      assert.deepEqual([status, stdout], [2, '']);
      assert.match(stderr, message);
    }
  });

  it('says that there are no models', () => {
    const { status, stderr } = run(tempFolder({ '.git/': '' }), 'check');
    assert.equal(status, 0);
    assert.match(stderr, /There are no EMF models in /);
  });

  it('finds the root from paths that lie elsewhere', () => {
    const [here, there, third] = ['', shop('m/a.xmi', FAULT), ''].map((source) => checking(source));
    assert.deepEqual(here.faults(join(there.root, 'm')), ['m/a.xmi unknown-feature']);
    assert.match(here.check(there.root, third.root).stderr, /different workspaces/);
  });

  itWith('symbolic links')('knows the root behind a symbolic link', () => {
    const { root, faults } = checking(shop('a.xmi', FAULT));
    const link = join(tempFolder(), 'link');
    symlinkSync(root, link, 'junction');
    assert.deepEqual(faults(join(link, 'a.xmi')), ['a.xmi unknown-feature']);
  });

  it("reports the configuration's warnings, and stops at its errors", () => {
    assert.deepEqual(checking('', { 'emf.config.json': '{"bundles": ["gone"]}' }).faults(), [
      'emf.config.json bad-configuration',
    ]);
    assert.equal(checking('', { 'emf.config.json': '{"bundels": []}' }).check().status, 2);
  });

  it('prints all of a large report', () =>
    assert.equal(checking(shop('a.xmi', FAULT.repeat(20000))).faults().length, 20000));

  it('goes on after a crash on one document, and gives plain data', () => {
    const { workspace } = fixture(SHOP_ECORE + shop('a.xmi', '') + shop('b.xmi', FAULT));
    const load = workspace.document.bind(workspace);
    workspace.document = (uri) => (uri.lastSegment === 'a.xmi' ? assert.fail('boom') : load(uri));
    const progress = [];
    const results = runChecks(workspace, workspace.documentURIs, (done) => progress.push(done));
    assert.deepEqual(
      results.map(({ problems }) => problems[0]?.code),
      ['internal-error', 'unknown-feature', undefined],
    );
    assert.deepEqual(progress, [1, 2, 3]);
    assert.deepEqual(structuredClone(results), results);
  });

  it('does not take a file for a model by its extension alone', () => {
    // An archive's bytes may hold a "<" by chance. This one's do for certain.
    const files = { 'm/picture.aird': 'GIF89a', 'm/zip.aird': jar({ '<doc.xml': '<a/>' }), 'n/empty.aird': '' };
    const { check, faults } = checking('', files);
    const { status, stdout, stderr } = check('--format', 'json', 'm');
    assert.deepEqual([status, JSON.parse(stdout).documents], [0, 0]);
    assert.match(stderr, /no EMF models/);
    assert.deepEqual(faults(), ['n/empty.aird malformed-xml']);
  });
});
