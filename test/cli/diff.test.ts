import assert from 'node:assert/strict';
import { join } from 'node:path';
import { archi, bpmn, ecore, lines, pot, shop } from '../compare/support.js';
import { describeWith } from '../support/abilities.js';
import { run } from '../support/command.js';
import { E_TYPE, parseFixture, XMI } from '../support/fixture.js';
import { repository, runGit } from '../support/git.js';
import { commit, forked, write } from '../support/history.js';
import { SHOP_ECORE } from '../support/models.js';
import { tempFolder } from '../support/temp-folder.js';
import { changesOf } from '../../server/src/cli/diff/file-changes.js';
import { pairOfFiles } from '../../server/src/cli/diff/sources.js';
import { Workspace } from '../../server/src/workspace/workspace.js';

const METAMODEL = parseFixture(SHOP_ECORE).files;
const pots = (names, ...more) => shop(...[...names].map((name) => pot(name)), ...more);

function said(before, after, files = METAMODEL) {
  const root = tempFolder({ ...files, before, after });
  const pair = pairOfFiles(new Workspace(root), [join(root, 'before'), join(root, 'after')], join(root, 'a.xmi'));
  return changesOf(pair).flatMap(({ message, lines = [] }) => [message, ...lines]);
}

describe('the words of a diff', () => {
  const eClass = (name, ...inner) =>
    [`<eClassifiers xsi:type="ecore:EClass" name="${name}">`, ...inner, '</eClassifiers>'].join('\n');
  const attribute = (name, type = 'EInt') =>
    `<eStructuralFeatures xsi:type="ecore:EAttribute" name="${name}" eType="${E_TYPE}${type}"/>`;

  it('names a target by its label', () => {
    const [before, after] = ['EInt', 'EBigDecimal'].map((type) => ecore(eClass('Order', attribute('total', type))));
    assert.deepEqual(said(before, after), ["EClass 'Order' > total: eType EInt → EBigDecimal"]);
  });

  it('has one entry for a subtree, and sees a move', () => {
    const before = ecore(eClass('A', attribute('x'), attribute('y')), eClass('B'));
    const after = ecore(
      eClass('A', attribute('x')),
      eClass('B', attribute('y')),
      eClass('C', attribute('z', 'EString')),
    );
    assert.deepEqual(said(before, after), [
      "EAttribute 'y': moved from EClass 'A' to EClass 'B'",
      "EPackage 'p': added EClass 'C'",
    ]);
  });

  for (const [kind, files] of [
    ['with', METAMODEL],
    ['without', {}],
  ]) {
    it(`leaves out renumbered indexes ${kind} a metamodel`, () => {
      const user = (index) => pot('u', `related="//@items.${index}"`);
      assert.deepEqual(said(pots('ab', user(1)), pots('xab', user(2)), files), ["Shop: added Pot 'x'"]);
    });

    it(`sees a new target under the same index ${kind} a metamodel`, () => {
      const user = pot('u', 'related="//@items.0"');
      assert.deepEqual(said(pots('a', user), pots('xa', user), files), [
        "Shop: added Pot 'x'",
        "Pot 'u': related a → x",
      ]);
    });
  }

  it('finds nothing in another way of writing the same', () => {
    const before = pots('a', pot('u', 'related="//@items.0" tags="p q"'));
    const after = pots(
      'a',
      '<!-- note --><items stock="00"\n name="&#117;" xsi:type="shop:Pot"><tags>p</tags><tags>q</tags><related href="a.xmi#//@items.0"/></items>',
    );
    assert.deepEqual(said(before, after.replaceAll('shop:', 's:').replace('xmlns:shop', 'xmlns:s')), []);
  });

  it('compares dates as instants', () => {
    const files = { 'shop.ecore': METAMODEL['shop.ecore'].replace(/(name="stock" eType="[^"]*)EInt/, '$1EDate') };
    const at = (time) => shop(pot('a', `stock="2024-05-01T${time}"`));
    assert.deepEqual(said(at('12:00:00.000+0200'), at('10:00:00.000+0000'), files), []);
    assert.equal(said(at('12:00:00.000+0200'), at('12:00:00.000+0000'), files).length, 1);
  });

  it('tells set and unset values, lists and order', () => {
    const before = shop(pot('a', 'stock="1" tags="p q"'), pot('b'), pot('c', 'tags="p q"'));
    const after = shop(pot('c', 'tags="q p"'), pot('a', 'tags="q r"'), pot('b', 'stock="2"'));
    assert.deepEqual(said(before, after), [
      "Shop: moved Pot 'c' to the front",
      "Pot 'c': tags reordered",
      "Pot 'a': tags gained 'r'; lost 'p'",
      "Pot 'a': stock unset (was 1)",
      "Pot 'b': stock set to 2",
    ]);
  });

  it('shows the changed lines of a long text', () => {
    const [before, after] = ['two', '2'].map((line) => shop(pot('a', `note="one&#xA;${line}&#xA;three"`)));
    assert.deepEqual(said(before, after, {}), ["Pot 'a': note changed", '- two', '+ 2']);
  });

  it('tells a new namespace once', () => {
    assert.deepEqual(said(pots('ab'), pots('ab').replace('1.0"', '2.0"'), {}), [
      'Shop: namespace http://example.com/shop/1.0 → http://example.com/shop/2.0',
    ]);
  });

  it('tells that a shape has another name or stands for another object', () => {
    const view = (shown, group) =>
      archi(
        '<element xsi:type="archimate:Node" name="Web" id="web"/><element xsi:type="archimate:Node" name="Mail" id="mail"/>',
        '<element xsi:type="archimate:ArchimateDiagramModel" name="Hosts" id="view">',
        `<child xsi:type="archimate:DiagramObject" id="shape" archimateElement="${shown}"/>`,
        `<child xsi:type="archimate:Group" id="group" name="${group}"/>`,
        '</element>',
      );
    assert.deepEqual(said(view('web', 'Inside'), view('mail', 'Outside'), {}), [
      "Diagram 'Hosts': now shows 'Mail' and 'Outside'; no longer shows 'Web' and 'Inside'",
    ]);
  });

  it('takes another tag in BPMN for another class', () => {
    const [before, after] = ['task', 'userTask'].map((tag) => bpmn(`<b:${tag} id="pay" name="Pay"/>`));
    assert.deepEqual(said(before, after, {}), ["process 'Sale' > Pay: class task → userTask"]);
  });

  it('gives the class of an object that has no name', () => {
    const [before, after] = [1, 2].map((count) => shop(pot('a'), `<orders item="//@items.0" count="${count}"/>`));
    assert.deepEqual(said(before, after, {}), ["Shop > orders '→ a': count 1 → 2"]);
  });

  it('folds layout into one line for each diagram', () => {
    const node = (id, x) =>
      `<children xmi:id="${id}" xmi:type="notation:Shape"><layoutConstraint xmi:type="notation:Bounds" x="${x}" y="${x}"/></children>`;
    const diagram = (x) =>
      lines(
        `<notation:Diagram ${XMI} xmlns:notation="http://www.eclipse.org/gmf/runtime/1.0.2/notation" xmi:id="d" name="Overview">`,
        node('m', x),
        node('n', 2 * x),
        '</notation:Diagram>',
      );
    assert.deepEqual(said(diagram(10), diagram(20), {}), ["Diagram 'Overview': layout or appearance changed"]);
  });
});

describe('the diff command', () => {
  const diff = (before, after, ...flags) =>
    run(tempFolder({ 'a.xmi': before, 'b.xmi': after }), 'diff', 'a.xmi', 'b.xmi', ...flags);

  it('ends with 0 without changes, and with 1 and the JSON of the contract with some', () => {
    const same = diff(pots('a'), pots('a'), '--format', 'json');
    assert.deepEqual([same.status, JSON.parse(same.stdout)], [0, { changes: [] }]);
    const { status, stdout } = diff(pots('a'), pots('ab'), '--format', 'json');
    const added = { file: 'b.xmi', kind: 'added', message: "Shop: added Pot 'b'", object: "Pot 'b'" };
    assert.deepEqual(
      [status, JSON.parse(stdout).changes],
      [1, [{ ...added, line: 3, fragment: '//@items.1', feature: 'items' }]],
    );
  });

  it("keeps a model's text as text in Markdown", () => {
    const { stdout } = diff(pots('a'), pots(['a', '&lt;b>[x](y) @me #1']), '--format', 'markdown');
    assert.equal(stdout, "1 change in 1 file.\n\n### b.xmi\n\n- Shop: added Pot '\\<b>\\[x\\](y) \\@me \\#1'\n");
  });

  it('refuses what it cannot compare', () => {
    const malformed = diff(pots('a'), pots('a').replace('/>', '>'));
    assert.equal(malformed.status, 2);
    assert.match(malformed.stderr, /^error: Cannot compare a.xmi with b.xmi. In the later version, line \d/);
    const missing = run(tempFolder({ 'a.xmi': pots('a') }), 'diff', 'a.xmi', 'b.xmi');
    assert.deepEqual([missing.status, /There is no file 'b.xmi'/.test(missing.stderr)], [2, true]);
  });
});

describeWith('git')('diff of revisions', () => {
  const user = (file, index) => shop(`<featured xsi:type="shop:Pot" href="${file}#//@items.${index}"/>`);
  const changes = (root, ...args) =>
    JSON.parse(run(root, 'diff', '--format', 'json', ...args).stdout).changes.map(
      ({ file, message }) => `${file}: ${message}`,
    );

  it('compares references into other files by their targets', () => {
    const root = repository({
      ...METAMODEL,
      'a.xmi': pots('ab'),
      'u.xmi': user('a.xmi', 1),
      'v.xmi': user('a.xmi', 1),
    });
    assert.deepEqual(changes(root), []);
    write(root, { 'a.xmi': pots('xab'), 'u.xmi': user('a.xmi', 2), 'v.xmi': user('a.xmi', 0), 'notes.txt': 'text' });
    const expected = ["a.xmi: Shop: added Pot 'x'", 'v.xmi: Shop: featured b → x'];
    assert.deepEqual(changes(root), expected);
    assert.deepEqual(changes(root, '--', 'v.xmi'), expected.slice(1));
    commit(root);
    commit(root, { 'a.xmi': undefined, 'shop.ecore': undefined });
    assert.deepEqual(changes(root, 'HEAD~2', 'HEAD~'), expected);
    assert.deepEqual(changes(root, 'HEAD~2..HEAD~'), expected);
  });

  it('tells added, removed, moved and damaged files', () => {
    const root = repository({
      'a.xmi': pots('abc'),
      'u.xmi': user('a.xmi', 1),
      'x.ecore': ecore(),
      'z.xmi': pots('z'),
    });
    const moved = { 'a.xmi': undefined, 'sub/a.xmi': pots('abc'), 'u.xmi': user('sub/a.xmi', 1) };
    write(root, { ...moved, 'x.ecore': undefined, 'y.xmi': shop(), 'z.xmi': pots('z').slice(0, -5) });
    const [first, second, third, fourth, ...rest] = changes(root);
    assert.deepEqual(
      [first, second, third, rest],
      [
        'sub/a.xmi: moved the file from a.xmi',
        "x.ecore: removed the file, with EPackage 'p'",
        'y.xmi: added the file, with Shop',
        [],
      ],
    );
    assert.match(fourth, /^z.xmi: changed, but cannot be read as a model in the later version/);
  });

  it('compares a branch with the commit at which it left, and works in a folder of the repository', () => {
    const root = forked({
      base: { 'm/a.xmi': pots('a') },
      ours: { 'm/a.xmi': pots('ao') },
      theirs: { 'm/a.xmi': pots('at') },
    });
    assert.deepEqual(changes(root, 'ours...theirs'), ["m/a.xmi: Shop: added Pot 't'"]);
    assert.deepEqual(changes(root, 'HEAD~', '--root', 'm'), ["a.xmi: Shop: added Pot 'o'"]);
  });

  it('names a revision or a path that does not exist, and runs no filter', () => {
    const root = repository({ 'a.xmi': pots('a'), '.gitattributes': '*.xmi filter=f\n' });
    assert.match(run(root, 'diff', 'nowhere').stderr, /^error: Git knows no revision 'nowhere'/);
    assert.match(run(root, 'diff', '--', '--cached').stderr, /^error: Neither version has '--cached'/);
    assert.match(run(tempFolder(), 'diff').stderr, /^error: .* is not in the working tree of a git repository/);
    runGit(root, 'config', 'filter.f.clean', 'false');
    runGit(root, 'config', 'filter.f.required', 'true');
    write(root, { 'a.xmi': pots('b') });
    assert.deepEqual(changes(root), ["a.xmi: Pot 'b': name 'a' → 'b'"]);
  });
});
