import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { itWith } from '../../support/abilities.js';
import { tempFolder } from '../../support/temp-folder.js';
import { discover, project } from './fixture.js';

const empty = (...names: string[]) => Object.fromEntries(names.map((name) => [name, '']));
const models = (files: string[]) => files.filter((file) => file.endsWith('.m'));

/** The superuser may read everything. */
function withoutPrivileges<T>(action: () => T): T {
  if (process.geteuid?.() !== 0) return action();
  process.seteuid!(65534);
  try {
    return action();
  } finally {
    process.seteuid!(0);
  }
}

/** Both the walk and `isScanned` must take just the files in `kept`. */
function check(rules: Record<string, string>, kept: string[], left: string[], options = {}) {
  const { layout, files, path } = discover({ ...rules, ...empty(...kept, ...left) }, options);
  assert.deepEqual(models(files), kept);
  assert.deepEqual(
    [...kept, ...left].filter((name) => layout.isScanned(path(name))),
    kept,
  );
}

describe('the walk', () => {
  it('skips .git, .metadata and node_modules, and sorts', () => {
    check(
      {},
      ['.../a.m', '.hidden/a.m', 'a.m', 'b/a.m'],
      ['.git/a.m', 'b/.metadata/.plugins/a.m', 'b/node_modules/x/a.m'],
    );
  });

  it('follows nested ignore files, the inner first', () => {
    const rules = { '.gitignore': '/top.m\r\nout/\n*.x.m\n[z-a]\n', 'p/.gitignore': '!keep.x.m\n!out/\nown.m' };
    check(
      rules,
      ['own.m', 'p/keep.x.m', 'p/out/a.m', 'p/top.m'],
      ['top.m', 'out/a.m', 'q/out/a.m', 'keep.x.m', 'p/out/a.x.m', 'p/q/own.m'],
    );
  });

  it('follows the rules between the top of the repository and the root', () => {
    const rules = { '.git/info/exclude': 'mine.m', '.gitignore': '/a/b/gen', 'a/.gitignore': 'old.m' };
    check(rules, ['a/b/a.m'], ['a/b/mine.m', 'a/b/gen/a.m', 'a/b/old.m', 'a/outside.m'], { root: 'a/b' });
  });

  it('follows no rules from above a repository', () => {
    check({ '.gitignore': 'a.m', 'sub/.git': 'gitdir: ../x' }, ['sub/a.m'], ['a.m']);
  });

  it('scans a root that is itself ignored', () => {
    check({ '.git/': '', '.gitignore': '*' }, ['work/p/a.m'], [], { root: 'work' });
  });

  it('leaves out what is excluded', () => {
    const configuration = { exclude: ['**/generated/**', './old/', '**/*.bak.m'] };
    check({}, ['p/a.m', 'p/old/a.m'], ['.p/generated/a.m', 'old/x/a.m', 'p/a.bak.m'], { configuration });
  });

  it('takes braces and literal parentheses, and is not held up by a glob of many stars', () => {
    const configuration = { exclude: ['**/{bin,t{1,2}}/**', 'a (copy)', '*.x.m', `${'*a'.repeat(20)}*b`] };
    const left = ['p/bin/a.m', 't2/a.m', 'a (copy)/a.m', 'a.x.m'];
    check({}, [`${'a'.repeat(80)}.m`, 'p/a.x.m', 't3/a.m'], left, { configuration });
  });

  it('knows a project whose .project file git ignores', () => {
    const { normalize } = discover({ '.gitignore': '.project', 'p/.project': project('n') });
    assert.equal(normalize('platform:/resource/n/a.m'), 'p/a.m');
  });

  it('stays in the folder of a lone file, unless that lies in a project', () => {
    check({}, ['a.m'], ['sub/a.m'], { shallow: true });
    check({ '.project': project('n') }, ['m/a.m', 'm/sub/a.m'], [], { shallow: true, root: 'm' });
  });

  itWith('symbolic links')('lists a linked file once, and walks no linked folder', () => {
    const top = tempFolder({ ...empty('ws/real/a.m', 'out/b.m', 'out/p/c.m'), 'out/p/.project': project('n') });
    const links = {
      'a.m': 'real/a.m',
      'b1.m': '../out/b.m',
      'b2.m': '../out/b.m',
      'loop.m': 'loop.m',
      'gone.m': 'absent',
      alias: 'real',
      'real/up': '..',
      parent: '..',
      linked: '../out/p',
    };
    for (const [name, target] of Object.entries(links)) symlinkSync(target, join(top, 'ws', name));
    const { files, layout, path, normalize } = discover(top, { root: 'ws' });
    assert.deepEqual(files, ['ws/b1.m', 'ws/real/a.m']);
    const asked = ['ws/a.m', 'ws/alias/a.m', 'ws/b1.m', 'ws/b2.m', 'ws/linked/c.m', 'ws/real/a.m'];
    assert.deepEqual(
      asked.filter((name) => layout.isScanned(path(name))),
      files,
    );
    assert.equal(normalize('platform:/resource/n/c.m'), 'ws/linked/c.m');
  });

  itWith('named pipes in folders')('opens no pipe, whatever its name', () => {
    const top = tempFolder(empty('a.m'));
    execFileSync('mkfifo', ['pipe.m', 'a.ecore', '.project', '.gitignore'], { cwd: top });
    assert.deepEqual(discover(top).files, ['a.m']);
  });

  itWith('POSIX modes')('goes on past a folder that it may not read', () => {
    const top = tempFolder(empty('a.m', 'locked/b.m'));
    for (const folder of [dirname(top), top]) chmodSync(folder, 0o755);
    chmodSync(join(top, 'locked'), 0);
    const { files } = withoutPrivileges(() => discover(top));
    chmodSync(join(top, 'locked'), 0o700);
    assert.deepEqual(files, ['a.m']);
  });

  it('gives nothing for a root that is gone', () => {
    assert.deepEqual(discover({}, { root: 'absent' }).files, []);
  });
});

describe('Layout.affects', () => {
  const files = {
    'ws/.gitignore': 'out/\n.project',
    ...empty('ws/p/a.m', 'ws/out/a.m', 'libs/b/model/a.ecore', 'libs/b/plugin.xml'),
  };
  const options = { root: 'ws', configuration: { bundles: ['../libs', 'out/deps/*.jar'] } };

  it('holds for what discovery reads, and nothing else', () => {
    const { layout, path } = discover(files, options);
    const yes = ['emf.config.json', 'p/.project', 'p/META-INF/MANIFEST.MF', 'p/plugin.xml', 'p/fragment.xml'];
    yes.push('p/.gitignore', '../.gitignore', '.git/info/exclude', 'p/new.jar', 'out/deps/a.jar', 'out/deps');
    yes.push('../libs/new.jar', '../libs/b/model/a.ecore');
    const no = [
      'p',
      'p/a.m',
      '../libs/deleted.log',
      '../libs/b/model',
      'p/new.ecore',
      'p/emf.config.json',
      'out/plugin.xml',
      'out/x.jar',
      'node_modules/x/.project',
    ];
    assert.deepEqual(
      [...yes, ...no].filter((name) => layout.affects(path(`ws/${name}`))),
      yes,
    );
  });

  it('holds for a folder that came or went', () => {
    const { layout, path } = discover(files, options);
    rmSync(path('ws/p'), { recursive: true });
    mkdirSync(path('ws/q'));
    assert.deepEqual([layout.affects(path('ws/p')), layout.affects(path('ws/q'))], [true, true]);
  });
});
