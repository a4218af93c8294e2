import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Workspace } from '../../server/src/workspace/workspace.js';
import { describeWith } from '../support/abilities.js';
import { XMI } from '../support/fixture.js';
import { repository, runGit } from '../support/git.js';
import { tempFolder } from '../support/temp-folder.js';

const MODEL = `<m:A ${XMI} xmlns:m="urn:m"/>`;

function write(folder, files) {
  for (const [name, text] of Object.entries<string>(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

const namesIn = (workspace) => workspace.documentURIs.map((uri) => workspace.displayName(uri));
const scanned = (root) => namesIn(new Workspace(root));

describeWith('git')('a checkout', () => {
  const ignoring = () =>
    repository({ '.gitignore': 'gen/\n*.tmp\n', 'a.xmi': MODEL, 'é.tmp': MODEL, 'gen/deep/b.xmi': MODEL });

  it('has its tracked files scanned, but not the ignored ones beside them', () => {
    const untracked = {
      'c.tmp': MODEL,
      'gen/c.xmi': MODEL,
      'gen/deep/c.xmi': MODEL,
      'gen/.gitignore': '!*',
      'new.xmi': MODEL,
    };
    assert.deepEqual(scanned(write(ignoring(), untracked)), ['a.xmi', 'gen/deep/b.xmi', 'new.xmi', 'é.tmp']);
  });

  it('does so below its top folder too', () => {
    const top = repository({ '.gitignore': 'gen/\n', 'p/gen/a.xmi': MODEL, 'q/gen/b.xmi': MODEL });
    assert.deepEqual(scanned(join(write(top, { 'p/gen/c.xmi': MODEL }), 'p')), ['gen/a.xmi']);
  });

  it('leaves out a tracked file that the configuration excludes', () => {
    assert.deepEqual(scanned(write(ignoring(), { 'emf.config.json': '{"exclude": ["gen"]}' })), ['a.xmi', 'é.tmp']);
  });

  it('is scanned again when git starts or stops tracking an ignored file, and only then', () => {
    const root = write(ignoring(), { 'gen/c.xmi': MODEL, 'd.xmi': MODEL });
    const workspace = new Workspace(root);
    assert.ok(workspace.layout.unscannedPlaces.includes(join(root, '.git', 'index')));
    let changes = 0;
    workspace.onDidChange(() => changes++);
    const after = (...command) => {
      runGit(root, ...command);
      workspace.filesChanged(['.git', '.git/index']);
      return [changes, namesIn(workspace).filter((name) => name.startsWith('gen/'))];
    };
    assert.deepEqual(after('add', 'd.xmi'), [0, ['gen/deep/b.xmi']]);
    assert.deepEqual(after('add', '--force', 'gen/c.xmi'), [1, ['gen/c.xmi', 'gen/deep/b.xmi']]);
    assert.deepEqual(after('rm', '--cached', 'gen/deep/b.xmi'), [2, ['gen/c.xmi']]);
  });

  it("may be a linked worktree, which shares the repository's exclude file", () => {
    const main = write(ignoring(), { '.git/info/exclude': 'mine.xmi\n' });
    const linked = join(tempFolder(), 'linked');
    runGit(main, 'worktree', 'add', linked);
    assert.deepEqual(scanned(write(linked, { 'mine.xmi': MODEL })), ['a.xmi', 'gen/deep/b.xmi', 'é.tmp']);
  });

  it('leaves out its own worktrees, which hold other revisions', () => {
    const main = repository({ 'a.xmi': MODEL });
    runGit(main, 'worktree', 'add', 'trees/feature');
    assert.deepEqual([scanned(main), scanned(join(main, 'trees', 'feature'))], [['a.xmi'], ['a.xmi']]);
  });

  it('keeps the worktrees of a bare repository', () => {
    const root = tempFolder({ '.git': 'gitdir: .bare\n' });
    runGit(tempFolder(), 'clone', '--bare', repository({ 'a.xmi': MODEL }), join(root, '.bare'));
    runGit(root, 'worktree', 'add', 'feature');
    assert.deepEqual(scanned(root), ['feature/a.xmi']);
  });

  it('has its submodules scanned by their own rules, also in an ignored folder', () => {
    const root = repository({ '.gitignore': 'libs/\na.xmi\n' });
    runGit(root, 'submodule', 'add', '--force', ignoring(), 'libs/one');
    write(root, { 'libs/other.xmi': MODEL, 'libs/one/c.tmp': MODEL, 'libs/one/new.xmi': MODEL });
    const inside = ['a.xmi', 'gen/deep/b.xmi', 'new.xmi', 'é.tmp'];
    assert.deepEqual(
      scanned(root),
      inside.map((name) => `libs/one/${name}`),
    );
  });

  it('goes by the ignore files alone where git fails', () => {
    assert.deepEqual(scanned(write(ignoring(), { '.git/index': 'damaged' })), ['a.xmi']);
  });
});
