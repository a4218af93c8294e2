import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Workspace } from '../../../server/src/workspace/workspace.js';
import { BIN } from '../../support/command.js';
import { SHOP } from '../../support/models.js';
import { jar } from '../../support/temp-folder.js';
import { checking } from './checking.js';

const model = (content) => `<?xml version="1.0" encoding="UTF-8"?>\n<shop:Shop ${SHOP}>\n${content}\n</shop:Shop>`;
const pot = (related) => `<items xsi:type="shop:Pot" xmi:id="p" name="€" related="shop:Pot ${related}"/>`;
const many = (count, make) => Array.from({ length: count }, (_, index) => [`m/${1000 + index}.xmi`, make(index)]);

describe('check on a large workspace', () => {
  it('reads the file that a mapping puts in the place of another', () => {
    const files = Object.fromEntries([...many(1500, () => model(pot('#p'))), ['real.md', model('<zzz/>')]]);
    const { root, faults } = checking('', files);
    const uriMap = { [`${pathToFileURL(root).href.replace('///', '/')}/m/2400.xmi`]: 'real.md' };
    writeFileSync(join(root, 'emf.config.json'), JSON.stringify({ uriMap }));
    assert.deepEqual(faults(), ['real.md unknown-feature']);
  });

  it('needs no permission but to read', () => {
    const { root } = checking('', Object.fromEntries(many(600, () => model(''))));
    const flag = ['--permission', '--experimental-permission'].find((each) =>
      process.allowedNodeEnvironmentFlags.has(each),
    );
    const { status, stdout } = spawnSync(process.execPath, [flag, '--allow-fs-read=*', BIN, 'check'], { cwd: root });
    assert.match(String(stdout), /Checked 601 documents/);
    assert.equal(status, 0);
  });

  it('reports just what the workspace diagnoses', () => {
    const kinds = [
      (index) => model(pot(`${1000 + ((index * 7) % 1200)}.xmi#p`)),
      () => model(pot('1000.xmi#q')),
      () => model('<items'),
      () => model(pot('#p')).replace('UTF-8', 'ASCII'),
      () => jar({ ResourceContents: model('<zzz/>') }),
      () => model(`<!--${'x'.repeat(6000)}-->`),
    ];
    const configuration = { 'emf.config.json': '{"limits": {"documentBytes": 5000}}' };
    const files = Object.fromEntries(many(1200, (index) => kinds[index % kinds.length](index)));
    const { root, check } = checking('', { ...files, ...configuration });
    const workspace = new Workspace(root);
    const expected = workspace.documentURIs.flatMap((uri) =>
      workspace.diagnose(uri).map(({ range, code, message }) => [workspace.displayName(uri), range, code, message]),
    );
    const { diagnostics } = JSON.parse(check('--format', 'json').stdout);
    assert.deepEqual(
      diagnostics.map(({ file, range, code, message }) => [file, range, code, message]),
      expected,
    );
    assert.deepEqual([...new Set(diagnostics.map(({ code }) => code))].sort(), [
      'bad-encoding',
      'limit-exceeded',
      'malformed-xml',
      'unknown-feature',
      'unresolved-fragment',
    ]);
  });
});
