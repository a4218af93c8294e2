// What a user gets from the last commit: uncommitted changes play no part.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { StdioClient } from '../../client-sample/stdio/client.js';
import { copyOfSample, ROOT, succeed } from '../support/sample.js';
import { tempFolder } from '../support/temp-folder.js';

const NAME = 'emf-language-server';
const QUIET = ['--no-audit', '--no-fund', '--prefer-offline'];
const PROGRAM = `
import { URI } from '${NAME}';

const target: URI = URI.createURI('../b.xmi#x').resolve(URI.createURI('platform:/resource/p/model/a.xmi'));
// @ts-expect-error This would pass if the types were missing.
export const wrong = (): number => target;
console.log(target.toString());
`;

describe('the package', () => {
  let clone: string;
  let demo: string;

  before(() => {
    clone = tempFolder();
    succeed('git', ['clone', '--quiet', ROOT, clone], clone);
    demo = succeed('npm', ['start'], clone, { npm_config_prefer_offline: 'true', npm_config_audit: 'false' });
  });

  it('shows a diagnostic and a jump with npm start in a fresh clone, and leaves the clone clean', () => {
    assert.match(demo, /error missing-document: .*supliers\.xmi/);
    assert.match(demo, /name="Aluminium"/);
    assert.equal(succeed('git', ['status', '--porcelain'], clone), '');
  });

  const sources = {
    'a tarball': () => {
      const folder = tempFolder();
      succeed('npm', ['pack', '--pack-destination', folder], clone);
      return join(folder, readdirSync(folder)[0]);
    },
    'a git URL': () => `git+${pathToFileURL(clone)}`,
  };

  for (const [title, source] of Object.entries(sources)) {
    describe(`installed from ${title}`, () => {
      let project: string;
      let bin: string;

      before(() => {
        project = tempFolder({ 'package.json': '{ "private": true, "type": "module" }' });
        succeed('npm', ['install', ...QUIET, source()], project);
        bin = join(project, 'node_modules/.bin', NAME);
      });

      it('checks a workspace', () => {
        const workspace = copyOfSample();
        assert.throws(() => succeed(bin, ['check'], workspace), { actual: 1, message: /supliers\.xmi/ });
        const rover = join(workspace, 'rover/model/rover.xmi');
        writeFileSync(rover, readFileSync(rover, 'utf8').replace('supliers', 'suppliers'));
        const report = JSON.parse(succeed(bin, ['check', '--format', 'json'], workspace));
        assert.deepEqual([report.documents, report.diagnostics], [4, []]);
      });

      it('serves an editor', async () => {
        const workspace = copyOfSample();
        const client = await StdioClient.start(bin, workspace);
        const diagnostics = await client.open(join(workspace, 'rover/model/rover.xmi')).finally(() => client.stop());
        assert.deepEqual(
          diagnostics.map(({ code }) => code),
          ['missing-document'],
        );
      });

      it('is a typed library', () => {
        writeFileSync(join(project, 'main.ts'), PROGRAM);
        const tools = join(clone, 'node_modules');
        const options = ['--strict', '--module', 'nodenext', '--types', 'node', '--typeRoots', join(tools, '@types')];
        succeed(join(tools, '.bin/tsc'), [...options, 'main.ts'], project);
        assert.equal(succeed(process.execPath, ['main.js'], project), 'platform:/resource/p/b.xmi#x\n');
      });

      it('holds the set-ups for editors', () => {
        const files = ['neovim/plugin/emf.lua', 'emacs/emf-mode.el', 'helix/languages.toml'];
        const missing = files.filter((file) => !existsSync(join(project, 'node_modules', NAME, 'client-sample', file)));
        assert.deepEqual(missing, []);
      });
    });
  }
});
