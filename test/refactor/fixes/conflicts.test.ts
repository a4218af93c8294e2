import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findHover } from '../../../server/src/features/hover.js';
import { findInlayHints } from '../../../server/src/features/inlay-hints.js';
import { FixContext } from '../../../server/src/refactor/fixes/fix.js';
import { findFixes, planFix } from '../../../server/src/refactor/fixes/fixes.js';
import { applyChanges } from '../../../server/src/resource/write/text-change.js';
import { Workspace } from '../../../server/src/workspace/workspace.js';
import { ecore, pot, shop } from '../../compare/support.js';
import { itWith } from '../../support/abilities.js';
import { repository, runGit } from '../../support/git.js';
import { tempFolder } from '../../support/temp-folder.js';

const conflict = (ours, theirs, size = 7) =>
  ['<'.repeat(size) + ' HEAD', ours, '='.repeat(size), theirs, '>'.repeat(size) + ' other'].flat();
const linked = (name, index) => pot(name, `related="//@items.${index}"`);

function open(root) {
  const workspace = new Workspace(root);
  return {
    workspace,
    document: workspace.document(workspace.uriOf('a.xmi')),
    diagnostics: workspace.diagnose('a.xmi'),
  };
}

/** By title, the text after each fix of the first conflict. */
function fixesIn(root) {
  const { workspace, document, diagnostics } = open(root);
  const marker = diagnostics.find(({ code }) => code === 'merge-conflict');
  const fixes = findFixes(new FixContext(workspace, 'all'), document, marker);
  return Object.fromEntries(
    fixes.map((fix) => [fix.title, applyChanges(document.tree.text, planFix(document, fix).edits[0].changes)]),
  );
}

const both = (text) => Object.entries(fixesIn(tempFolder({ 'a.xmi': text }))).find(([title]) => /both/.test(title));

describe('keeping both sides of a conflict', () => {
  it('gives each side the end tag that git has left outside', () => {
    const opened = (name) => [
      `<eClassifiers xsi:type="ecore:EClass" name="${name}">`,
      `<eOperations name="of${name}"/>`,
    ];
    const end = '</eClassifiers>';
    assert.deepEqual(both(ecore(conflict(opened('A'), opened('B')), end)), [
      'Keep both sides',
      ecore(opened('A'), end, opened('B'), end),
    ]);
  });

  it('gives each side the start of a tag that is wrapped', () => {
    const [start, a, b] = ['<items xsi:type="shop:Pot"', '    xmi:id="a"/>', '    xmi:id="b"/>'];
    assert.equal(both(shop(start, conflict(a, b)))[1], shop(start, a, start, b));
  });

  it('keeps the target of each reference, in all conflicts at once if they count each other', () => {
    const text = shop(
      linked('a', 2),
      conflict(pot('x'), pot('y')),
      pot('b'),
      conflict(linked('toX', 1), linked('toY', 1)),
    );
    const kept = shop(linked('a', 3), pot('x'), pot('y'), pot('b'), linked('toX', 1), linked('toY', 2));
    assert.deepEqual(both(text), ['Keep both sides of all 2 conflicts', kept]);
  });

  it('does not settle one conflict alone whose indexes count what a later one adds', () => {
    const text = shop(conflict(linked('toX', 2), linked('toY', 2)), pot('b'), conflict(pot('x'), pot('y')));
    const kept = shop(linked('toX', 3), linked('toY', 4), pot('b'), pot('x'), pot('y'));
    assert.deepEqual(both(text), ['Keep both sides of all 2 conflicts', kept]);
  });

  it('leaves other conflicts as they are', () => {
    const other = conflict(pot('v'), pot('w'));
    assert.equal(
      both(shop(conflict(pot('x'), pot('y')), pot('b'), other))[1],
      shop(pot('x'), pot('y'), pot('b'), other),
    );
  });

  it('keeps the lines of a text', () => {
    const note = (...text) => shop('<note>', ...text, '</note>');
    assert.equal(both(note(conflict('one', 'two')))[1], note('one', 'two'));
  });

  it('is not offered for two values of one feature, nor where a target is in doubt', () => {
    assert.equal(both(shop(conflict(pot('a', 'xmi:id="a" stock="1"'), pot('a', 'xmi:id="a" stock="2"')))), undefined);
    assert.equal(both(shop(linked('a', 1), conflict(pot('x'), pot('y')))), undefined);
  });
});

describe('a file with conflict markers', () => {
  itWith('git')('is merged by structure from the versions in git’s index', () => {
    const root = repository({ 'a.xmi': shop(pot('a'), pot('b'), pot('c')) });
    const commit = (text) => {
      writeFileSync(join(root, 'a.xmi'), text);
      runGit(root, 'commit', '-am', 'Edit');
    };
    runGit(root, 'config', 'core.autocrlf', 'false');
    runGit(root, 'branch', 'other');
    commit(shop(linked('a', 3), pot('b'), pot('c'), pot('y')));
    runGit(root, 'checkout', 'other');
    commit(shop(pot('a'), pot('b'), pot('c'), pot('x')));
    assert.throws(() => runGit(root, 'merge', '-'));
    assert.equal(fixesIn(root)['Merge by structure'], shop(linked('a', 4), pot('b'), pot('c'), pot('x'), pot('y')));
  });

  it('has hints and hover on both sides, each by its own numbering', () => {
    const text = shop(conflict([pot('x'), linked('a', 0)], [pot('y'), linked('b', 0)]));
    const { document } = open(tempFolder({ 'a.xmi': text }));
    assert.deepEqual(
      findInlayHints(document, { start: 0, end: text.length }).map(({ label }) => label),
      ['x', 'y'],
    );
    const hovers = [text.indexOf('@items'), text.lastIndexOf('@items')].map((offset) => findHover(document, offset));
    assert.deepEqual(
      hovers.map((hover) => /\b[xy]\b/.exec(JSON.stringify(hover.blocks))[0]),
      ['x', 'y'],
    );
  });

  it('is known by markers of any size, but not by a tag that is being typed', () => {
    const codesOf = (text) =>
      open(tempFolder({ 'a.xmi': text }))
        .diagnostics.map(({ code }) => code)
        .filter((code) => code !== 'unknown-package');
    for (const size of [1, 5, 32])
      assert.deepEqual(codesOf(shop(conflict(pot('x'), pot('y'), size))), ['merge-conflict']);
    assert.deepEqual(codesOf(shop('< items')), ['malformed-xml']);
  });
});
