import assert from 'node:assert/strict';
import { ecore, pot, shop } from '../../compare/support.js';
import { describeWith } from '../../support/abilities.js';
import { run } from '../../support/command.js';
import { parseFixture } from '../../support/fixture.js';
import { repository, runGit } from '../../support/git.js';
import { forked, read, write } from '../../support/history.js';
import { SHOP_ECORE } from '../../support/models.js';

const METAMODEL = parseFixture(SHOP_ECORE).files;
const pots = (names, ...more) => shop(...[...names].map((name) => pot(name)), ...more);
const related = (file, ...indexes) =>
  shop(
    '<items xsi:type="shop:Pot" name="u">',
    ...indexes.map((index) => `<related xsi:type="shop:Pot" href="${file}#//@items.${index}"/>`),
    '</items>',
  );

function checked(root, ...flags) {
  const { status, stdout, stderr } = run(root, 'check', '--format', 'json', ...flags);
  const { documents, diagnostics } = JSON.parse(stdout);
  const problems = diagnostics.map(({ file, range, code }) => `${file}:${range.start.line + 1} ${code}`);
  return { status, stderr, documents, problems, messages: diagnostics.map(({ message }) => message) };
}

describeWith('git')('check --since', () => {
  const since = (before, after) => {
    const root = repository({ ...METAMODEL, ...before });
    write(root, after);
    return checked(root, '--since', 'HEAD');
  };
  const bad = (name) => pot(name, 'stock="many"');

  it('reports only what is new, wherever the old has gone', () => {
    const { status, problems, stderr } = since(
      { 'a.xmi': shop(bad('old')) },
      { 'a.xmi': shop(bad('fresh'), bad('old')) },
    );
    assert.deepEqual(
      [status, problems, stderr],
      [1, ['a.xmi:2 illegal-value'], 'Left out 1 problem that HEAD had too.\n'],
    );
  });

  it('knows a problem whose object and file were renamed', () => {
    const { status, problems } = since(
      { 'a.xmi': pots('xy', bad('kettle')) },
      { 'a.xmi': undefined, 'm/b.xmi': pots('xy', bad('kettles')) },
    );
    assert.deepEqual([status, problems], [0, []]);
  });

  it('does not trade a mended problem for a like one elsewhere', () => {
    assert.deepEqual(since({ 'a.xmi': shop(bad('a'), pot('b')) }, { 'a.xmi': shop(pot('a'), bad('b')) }).problems, [
      'a.xmi:3 illegal-value',
    ]);
  });

  it('checks the files that name a changed one, and no others', () => {
    const before = {
      'tea pöts.xmi': pots('ab'),
      'u.xmi': related('tea%20p%C3%B6ts.xmi', 1),
      'other.xmi': shop(bad('o')),
    };
    const shortened = since(before, { 'tea pöts.xmi': pots('a') });
    assert.deepEqual([shortened.documents, shortened.problems], [2, ['u.xmi:3 unresolved-fragment']]);
    assert.deepEqual(since(before, { 'tea pöts.xmi': undefined }).problems, ['u.xmi:3 missing-document']);
    assert.equal(since(before, {}).documents, 0);
  });

  it('follows names from file to file, whether or not they share a stem', () => {
    const before = {
      'a.xmi': pots('ab'),
      'a.view': related('a.xmi', 0),
      'b.xmi': related('a.view', 0),
      'c.xmi': related('b.xmi', 0),
      'a.other': pots('ab'),
      'd.xmi': related('a.other', 0),
    };
    assert.equal(since(before, { 'a.xmi': pots('a') }).documents, 4);
  });

  it('checks the instances of a namespace that a changed metamodel no longer declares', () => {
    const moved = METAMODEL['shop.ecore'].replace(/nsURI="[^"]*"/, 'nsURI="urn:elsewhere"');
    assert.deepEqual(since({ 'a.xmi': pots('a') }, { 'shop.ecore': moved }).problems, ['a.xmi:1 unknown-package']);
  });

  it('checks the instances of a changed metamodel', () => {
    const renamed = METAMODEL['shop.ecore'].replace('name="stock"', 'name="count"');
    assert.deepEqual(since({ 'a.xmi': shop(pot('a', 'stock="1"')) }, { 'shop.ecore': renamed }).problems, [
      'a.xmi:2 unknown-feature',
    ]);
  });

  it('follows a map that gives a file another name', () => {
    const before = {
      'emf.config.json': '{"uriMap": {"urn:stock": "a.xmi"}}',
      'a.xmi': pots('ab'),
      'u.xmi': related('urn:stock', 1),
    };
    assert.deepEqual(since(before, { 'a.xmi': pots('a') }).problems, ['u.xmi:3 unresolved-fragment']);
  });

  it('sees the projects and metamodels that the revision had', () => {
    const project = { 'p/.project': '<projectDescription><name>p</name></projectDescription>', 'p/a.xmi': pots('a') };
    const before = { ...project, 'u.xmi': related('platform:/resource/p/a.xmi', 0) };
    assert.deepEqual(since(before, { 'p/.project': undefined, 'p/a.xmi': undefined }).problems, [
      'u.xmi:3 unmapped-uri',
    ]);
    assert.deepEqual(since({ 'a.xmi': pots('a') }, { 'shop.ecore': undefined }).problems, ['a.xmi:1 unknown-package']);
  });

  it('refuses an unknown revision, and an option for one', () => {
    const root = repository({ 'a.xmi': pots('a') });
    for (const name of ['nowhere', '--all', '']) {
      const { status, stderr } = run(root, 'check', `--since=${name}`);
      assert.deepEqual([status, stderr.startsWith(`error: Git knows no revision '${name}'`)], [2, true]);
    }
  });
});

describeWith('git')('check --merge', () => {
  const merged = (sides, ...command) => {
    const root = forked({ ...sides, base: { ...METAMODEL, ...sides.base } });
    runGit(root, ...(command.length > 0 ? command : ['merge', '--no-edit']), 'theirs');
    return root;
  };
  const insertion = {
    base: { 'a.xmi': pots('abc') },
    ours: { 'a.xmi': pots('xabc') },
    theirs: { 'u.xmi': related('a.xmi', 0, 1) },
  };

  for (const command of ['merge --no-edit', 'merge --no-commit']) {
    it(`reports and mends shifted indexes after ${command}`, () => {
      const root = merged(insertion, ...command.split(' '));
      assert.equal(checked(root).status, 0);
      const { status, problems, messages } = checked(root, '--merge');
      assert.deepEqual([status, problems], [1, ['u.xmi:3 retargeted-reference', 'u.xmi:4 retargeted-reference']]);
      assert.match(
        messages[0],
        /^Before the merge, '\/\/@items.0' meant Pot 'a'. Now it leads to Pot 'x'. Write '\/\/@items.1'/,
      );
      for (let round = 0; round < 2; round++) {
        assert.deepEqual(checked(root, '--merge', '--fix').problems, []);
        assert.equal(read(root, 'u.xmi'), related('a.xmi', 1, 2));
      }
    });
  }

  it('mends them while a rebase is stopped', () => {
    const { base, ours, theirs } = insertion;
    const root = forked({ base, ours: { ...ours, 'note.txt': 'o' }, theirs: { ...theirs, 'note.txt': 't' } });
    assert.throws(() => runGit(root, 'rebase', 'theirs'));
    checked(root, '--merge', '--fix');
    assert.equal(read(root, 'u.xmi'), related('a.xmi', 1, 2));
  });

  it('mends a path within a file that was merged by lines', () => {
    const linked = (names, index) => pots(names, pot('u', `related="//@items.${index}"`));
    const root = merged({ ...insertion, theirs: { 'a.xmi': linked('abc', 1) } });
    checked(root, '--merge', '--fix');
    assert.equal(read(root, 'a.xmi'), linked('xabc', 2));
  });

  it('follows a renamed class', () => {
    const eClass = (name, rest = '') => ecore(`<eClassifiers xsi:type="ecore:EClass" name="${name}"${rest}/>`);
    const root = merged({
      base: { 'a.ecore': eClass('Order') },
      ours: { 'a.ecore': eClass('Purchase') },
      theirs: { 'b.ecore': eClass('Rush', ' eSuperTypes="a.ecore#//Order"') },
    });
    assert.ok(checked(root, '--merge').problems.includes('b.ecore:2 retargeted-reference'));
    assert.doesNotMatch(checked(root, '--merge', '--fix').stderr, /Nothing was changed/);
    assert.equal(read(root, 'b.ecore'), eClass('Rush', ' eSuperTypes="a.ecore#//Purchase"'));
  });

  it('sees that both sides have renumbered a reference alike, each for its own insertion', () => {
    const side = (names) => ({ 'a.xmi': pots(names), 'u.xmi': related('a.xmi', 5) });
    const root = merged({
      base: { 'a.xmi': pots('abcde'), 'u.xmi': related('a.xmi', 4) },
      ours: side('xabcde'),
      theirs: side('abcdye'),
    });
    checked(root, '--merge', '--fix');
    assert.equal(read(root, 'u.xmi'), related('a.xmi', 6));
  });

  it('reports, and leaves alone, a reference whose target was removed', () => {
    const root = merged({ ...insertion, ours: { 'a.xmi': pots('bc') }, theirs: { 'u.xmi': related('a.xmi', 0) } });
    assert.deepEqual(checked(root, '--merge', '--fix').problems, ['u.xmi:3 retargeted-reference']);
    assert.equal(read(root, 'u.xmi'), related('a.xmi', 0));
  });

  it('is silent where a parent has renumbered the references itself', () => {
    const root = merged({
      base: { 'a.xmi': pots('abc'), 'u.xmi': related('a.xmi', 0, 1) },
      ours: { 'a.xmi': pots('xabc'), 'u.xmi': related('a.xmi', 1, 2) },
      theirs: { 'v.xmi': pots('v') },
    });
    assert.deepEqual(checked(root, '--merge').problems, []);
  });

  it('says that there is no merge', () => {
    const { status, stderr } = checked(repository(METAMODEL), '--merge');
    assert.deepEqual([status, stderr.startsWith('No merge is under way')], [0, true]);
  });
});
