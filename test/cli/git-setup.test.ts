import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { patternsFor } from '../../server/src/cli/git-setup/attributes.js';
import { ecore, pot, shop } from '../compare/support.js';
import { describeWith } from '../support/abilities.js';
import { run } from '../support/command.js';
import { repository, runGit } from '../support/git.js';
import { commit, forked, read, write } from '../support/history.js';

const pots = (names) => shop(...[...names].map((name) => pot(name)));

describe('the patterns of git-setup', () => {
  it('narrow an extension that other files have too', () => {
    const models = ['a.ecore', 'my model/x/a.xml', 'my model/b.xml', 'p/[1].xml', 'plain'];
    assert.deepEqual(patternsFor(models, ['pom.xml', 'p/plugin.xml'], ''), [
      '*.ecore',
      '/my?model/**/*.xml',
      '/p/\\[1].xml',
      '/plain',
    ]);
    assert.deepEqual(patternsFor(['m/a.ecore'], [], 'm/'), ['/m/**/*.ecore']);
  });
});

describeWith('git')('git-setup', () => {
  const setUp = (root) => {
    assert.equal(run(root, 'git-setup').status, 0);
    commit(root);
  };
  const NAME = "-it's 100%.xmi";
  const sides = { base: { [NAME]: pots('a') }, ours: { [NAME]: pots('ao') }, theirs: { [NAME]: pots('at') } };

  it('keeps what is there, and can be repeated and undone', () => {
    const own = '*.png binary\r\n*.ecore merge=union';
    const root = repository({ 'a.xmi': pots('a'), 'b.ecore': ecore(), '.gitattributes': own });
    const configuration = read(root, '.git/config');
    const { stdout } = run(root, 'git-setup');
    assert.match(
      stdout,
      /Added to .gitattributes: \*.ecore \*.xmi\nYour own attributes still decide how to merge 1 model: b.ecore/,
    );
    const written = read(root, '.gitattributes');
    assert.match(run(root, 'git-setup').stdout, /Nothing had to change/);
    assert.equal(read(root, '.gitattributes'), written);
    run(root, 'git-setup', '--undo');
    assert.deepEqual([runGit(root, 'status', '--short'), read(root, '.git/config')], ['', configuration]);
  });

  it("leaves a driver of the user's own, and no empty file", () => {
    const root = repository({ 'a.xmi': pots('a') });
    runGit(root, 'config', 'merge.emf.driver', 'mine');
    assert.match(run(root, 'git-setup').stdout, /Kept your own merge.emf.driver: mine/);
    run(root, 'git-setup', '--undo');
    assert.deepEqual(
      [runGit(root, 'config', 'merge.emf.driver'), existsSync(join(root, '.gitattributes'))],
      ['mine', false],
    );
  });

  for (const [command, merged] of [
    ['merge --no-edit', 'aot'],
    ['cherry-pick', 'aot'],
    ['rebase', 'ato'],
  ]) {
    it(`makes git ${command} join what a line merge cannot`, () => {
      const root = forked(sides, setUp);
      runGit(root, ...command.split(' '), 'theirs');
      assert.deepEqual([read(root, NAME), runGit(root, 'status', '--short')], [pots(merged), '']);
    });
  }

  it('leaves a conflict to the user', () => {
    const stock = (count) => ({ 'a.xmi': shop(pot('a', `stock="${count}"`)) });
    const root = forked({ base: stock(1), ours: stock(2), theirs: stock(3) }, setUp);
    assert.throws(() => runGit(root, 'merge', 'theirs'), /stock is '2' in ours and '3' in theirs/);
    assert.equal(runGit(root, 'status', '--short'), 'UU a.xmi');
    assert.match(runGit(root, 'diff', '--cached'), /Unmerged path a.xmi/);
  });

  it('makes git diff speak of the model', () => {
    const user = (index) => shop(`<featured href="a.xmi#//@items.${index}"/>`);
    const root = repository({ 'a.xmi': pots('ab'), 'u.xmi': user(1) });
    setUp(root);
    write(root, { 'a.xmi': pots('xab'), 'u.xmi': user(2) });
    assert.equal(runGit(root, 'diff'), "a.xmi\n  + Shop: added Pot 'x'\n\nu.xmi\n  The model is the same.");
    commit(root, { 'u.xmi': undefined, 'n.xmi': pots('n') });
    assert.equal(
      runGit(root, 'diff', '--no-renames', 'HEAD~', 'HEAD'),
      "a.xmi\n  + Shop: added Pot 'x'\n\nn.xmi\n  + added the file, with Shop\n\nu.xmi\n  - removed the file, with Shop",
    );
    runGit(root, 'mv', 'a.xmi', 'b.xmi');
    assert.equal(runGit(root, 'diff', '--cached'), 'b.xmi\n  > moved the file from a.xmi');
    write(root, { 'n.xmi': pots('n').replace('/>', '>') });
    assert.match(runGit(root, 'diff'), /cannot be read as a model[^]*\n\+ {2}<items xsi:type="shop:Pot" name="n">/);
  });

  it("gives a colleague who has not run it git's usual behaviour", () => {
    const root = forked(sides, setUp);
    for (const section of ['merge.emf', 'diff.emf']) runGit(root, 'config', '--remove-section', section);
    assert.match(runGit(root, 'diff', 'HEAD~'), /^diff --git/);
    assert.throws(() => runGit(root, 'merge', 'theirs'));
    assert.match(read(root, NAME), /^<{7} HEAD/m);
  });

  it('falls back to lines once the installation is gone', () => {
    const root = forked(sides, setUp);
    for (const key of ['merge.emf.driver', 'diff.emf.command'])
      runGit(root, 'config', key, runGit(root, 'config', key).replaceAll('main.js', 'gone.js'));
    assert.match(runGit(root, 'diff', 'HEAD~'), /^\+ {2}<items/m);
    assert.throws(() => runGit(root, 'merge', 'theirs'), /has moved/);
    assert.match(read(root, NAME), /^<{7} ours\n.*"o".*\n={7}\n.*"t"/m);
  });
});
