import assert from 'node:assert/strict';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { applyPlan } from '../../../server/src/refactor/apply-plan.js';
import { WorkspaceFiles } from '../../../server/src/io/changes/workspace-files.js';
import { shop } from '../../refactor/fixes/fixing.js';
import { fixture } from '../../support/fixture.js';
import { SHOP } from '../../support/models.js';
import { tempFolder } from '../../support/temp-folder.js';
import { checking } from './checking.js';

const slip = (encoding, badge) =>
  `<?xml version="1.0" encoding="${encoding}"?>\r\n<shop:Shop ${SHOP}><clerks bagde="${badge}"/></shop:Shop>`;

describe('check --fix', () => {
  it('repeats until nothing is left, reports the rest, and makes one entry in the history', () => {
    const source =
      shop('a.xmi', '<items xsi:type="shop:tea" nmae="R&D" knid="gren" zzz=""/>') + shop('b.xmi', '<clerk/>');
    const { check, read, files, root } = checking(source);
    const { status, stdout, stderr } = check('--fix');
    assert.equal(read('a.xmi'), files['a.xmi'].replace(/tea.*gren/, 'Tea" name="R&amp;D" kind="green'));
    assert.equal(status, 1);
    assert.match(stdout, /no feature 'zzz'[^]*: 1 error in 1 file/);
    assert.match(
      stderr,
      /^Fixed b.xmi:1: Change 'clerk' to 'clerks' \[unknown-feature\]$[^]*^Applied 6 fixes in 2 files/m,
    );
    assert.match(check('--fix').stderr, /^Nothing was changed/);

    const history = new WorkspaceFiles(root);
    assert.equal(history.history().length, 1);
    history.restore(history.history()[0].id);
    assert.deepEqual([read('a.xmi'), read('b.xmi')], [files['a.xmi'], files['b.xmi']]);
  });

  it('keeps encodings, and leaves alone what it cannot read without loss', () => {
    const stored = (change) => ({
      'latin.xmi': Buffer.from(change(slip('ISO-8859-1', 'é')), 'latin1'),
      'wide.xmi': Buffer.from(`\ufeff${change(slip('UTF-16', '模'))}`, 'utf16le'),
      'wrong.xmi': Buffer.from(slip('UTF-8', 'é'), 'latin1'),
    });
    const { check, root } = checking('', stored(String));
    check('--fix');
    for (const [file, bytes] of Object.entries(stored((text) => text.replace('bagde', 'badge'))))
      assert.deepEqual(readFileSync(join(root, file)), bytes, file);
  });

  it('changes only named, writable files inside the workspace', () => {
    const text = slip('UTF-8', 'x');
    const outside = join(tempFolder({ 'a.xmi': text }), 'a.xmi');
    const { check, read, root } = checking('', { 'a.xmi': text, 'locked.xmi': text, 'other.xmi': text });
    chmodSync(join(root, 'locked.xmi'), 0o444);
    const { stderr } = check('--root', root, '--fix', 'a.xmi', 'locked.xmi', outside);
    assert.match(stderr, /a.xmi: it lies outside the workspace/);
    assert.match(stderr, /locked.xmi: it is read-only/);
    assert.deepEqual([readFileSync(outside, 'utf8'), read('locked.xmi'), read('other.xmi')], [text, text, text]);
    assert.match(read('a.xmi'), /badge/);
  });

  it('mends thousands of references', () => {
    const each = (make) => Array.from({ length: 5000 }, (_, index) => make(index)).join('\n');
    const { faults } = checking(
      shop(
        'a.xmi',
        each((n) => `<items xsi:type="shop:Pot" xmi:id="no${n}kettle" related="no${n}ketle"/>`),
      ),
    );
    assert.deepEqual(faults('--fix'), []);
  });
});

describe('a plan on disk', () => {
  it('changes nothing if one file has changed since it was read', () => {
    const { root, workspace, documentOf, files } = fixture(shop('a.xmi', '') + shop('b.xmi', ''));
    const edits = ['a.xmi', 'b.xmi'].map((file) => ({
      document: documentOf(file),
      changes: [{ start: 0, end: 0, text: ' ' }],
    }));
    writeFileSync(join(root, 'b.xmi'), 'other');
    assert.throws(() => applyPlan(workspace, { label: 'test', edits }), /Nothing was changed/);
    assert.equal(readFileSync(join(root, 'a.xmi'), 'utf8'), files['a.xmi']);
  });
});
