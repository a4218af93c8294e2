import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ecore, pot, shop } from '../compare/support.js';
import { describeWith, itWith } from '../support/abilities.js';
import { BIN, run } from '../support/command.js';
import { parseFixture } from '../support/fixture.js';
import { repository, runGit } from '../support/git.js';
import { SHOP_ECORE } from '../support/models.js';
import { tempFolder } from '../support/temp-folder.js';

const pots = (names) => shop(...[...names].map((name) => pot(name)));

function merged([base, ours, theirs], flags = [], files = {}) {
  const root = tempFolder({ base, ours, theirs, ...files });
  const { status, stderr } = run(root, 'merge', 'base', 'ours', 'theirs', '--path', 'models/a.xmi', ...flags);
  assert.deepEqual(readdirSync(root).sort(), ['base', 'ours', 'theirs', ...Object.keys(files)].sort());
  const bytes = readFileSync(join(root, 'ours'));
  return { status, stderr, bytes, text: bytes.toString() };
}

describe('the merge command', () => {
  it('writes a clean merge over ours, in silence', () => {
    const { status, stderr, text } = merged(['a', 'ax', 'ay'].map(pots));
    assert.deepEqual([status, stderr, text], [0, '', pots('axy')]);
  });

  it('ends with 1 on a conflict, which it marks and names', () => {
    const [base, ours, theirs] = [1, 2, 3].map((stock) => pot('a', `stock="${stock}"`));
    const { status, stderr, text } = merged([shop(base), shop(ours), shop(theirs)], ['--marker-size', '3']);
    assert.deepEqual([status, text], [1, shop('<<< ours', ours, '===', theirs, '>>> theirs')]);
    assert.equal(stderr, "models/a.xmi: conflict: Pot 'a': stock is '2' in ours and '3' in theirs.\n");
  });

  it('uses the metamodel of the workspace', () => {
    const texts = ['', 'related="//@items.1"', 'related="//@items.2"'].map((rest) =>
      shop(pot('a', rest), pot('b'), pot('c')),
    );
    assert.equal(merged(texts).status, 1);
    assert.match(merged(texts, [], parseFixture(SHOP_ECORE).files).text, /related="\/\/@items.1 \/\/@items.2"/);
  });

  for (const [encoding, bom, codec] of [
    ['ISO-8859-1', '', 'latin1'],
    ['UTF-16', '\ufeff', 'utf16le'],
  ] as const) {
    it(`keeps ${encoding} and CRLF`, () => {
      const stored = (names) =>
        Buffer.from(
          `${bom}<?xml version="1.0" encoding="${encoding}"?>\n${pots(names)}`.replaceAll('\n', '\r\n'),
          codec,
        );
      assert.deepEqual(merged(['é', 'éü', 'éß'].map(stored)).bytes, stored('éüß'));
    });
  }

  it('writes references for what the encoding of the other side lacks', () => {
    const declared = (encoding, names) => `<?xml version="1.0" encoding="${encoding}"?>\n${pots(names)}`;
    const { text } = merged([declared('UTF-8', 'a'), declared('UTF-8', 'a€'), declared('ASCII', 'a')]);
    assert.equal(text, declared('ASCII', ['a', '&#x20ac;']));
  });

  it('changes nothing when a file is missing or a flag is wrong', () => {
    const root = tempFolder({ base: pots('a'), ours: pots('ab') });
    for (const args of [['gone'], ['base', '--marker-size', '0']]) {
      const { status, stderr } = run(root, 'merge', 'base', 'ours', ...args);
      assert.deepEqual([status, readFileSync(join(root, 'ours'), 'utf8')], [2, pots('ab')]);
      assert.match(stderr, /Cannot read gone|number from 1/);
    }
  });

  describeWith('git')('falls back to lines, and says so,', () => {
    it('for what is no model', () => {
      const { status, stderr, text } = merged(['a\nb\nc\n', 'A\nb\nc\n', 'a\nb\nC\n']);
      assert.deepEqual([status, text], [0, 'A\nb\nC\n']);
      assert.match(stderr, /line merge.*no model/);
    });

    it('for a malformed side', () => {
      const { status, stderr, text } = merged([pots('a'), pots('ax'), shop(pot('a'), '<items')]);
      assert.deepEqual(
        [status, text],
        [1, shop(pot('a'), '<<<<<<< ours', pot('x'), '=======', '<items', '>>>>>>> theirs')],
      );
      assert.match(stderr, /line merge.*of theirs/);
    });

    it('past a limit', () => {
      const files = { 'emf.config.json': '{ "limits": { "documentBytes": 100 } }' };
      assert.match(merged(['a', 'ax', 'ay'].map(pots), [], files).stderr, /line merge.*documentBytes/);
    });

    it('and leaves ours alone if git cannot merge it either', () => {
      const { status, stderr, text } = merged(['\0a', '\0b', '\0c']);
      assert.deepEqual([status, text], [2, '\0b']);
      assert.match(stderr, /nor by lines/);
    });
  });

  itWith('git')('serves git as a driver where a merge by lines would silently break a reference', () => {
    const model = (name, user = '') =>
      ecore(
        ...[name, 'B', 'C', 'D'].map(
          (each) => `<eClassifiers xsi:type="ecore:EClass" name="${each}"${each === 'D' ? user : ''}/>`,
        ),
      );
    const root = repository({ 'a.ecore': model('Old'), '.gitattributes': '*.ecore merge=emf\n' });
    const commit = (text) => {
      writeFileSync(join(root, 'a.ecore'), text);
      runGit(root, 'commit', '-am', 'Edit');
    };
    runGit(
      root,
      'config',
      'merge.emf.driver',
      `"${process.execPath}" "${BIN}" merge %O %A %B --path %P --marker-size %L`,
    );
    runGit(root, 'branch', 'other');
    commit(model('New'));
    runGit(root, 'checkout', 'other');
    commit(model('Old', ' eSuperTypes="#//Old"'));
    runGit(root, 'merge', '--no-edit', '-');
    assert.equal(
      readFileSync(join(root, 'a.ecore'), 'utf8').replaceAll('\r', ''),
      model('New', ' eSuperTypes="#//New"'),
    );
  });
});
