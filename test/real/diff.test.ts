// A diff is empty just when EMF finds two files the same model.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { changesOf } from '../../server/src/cli/diff/file-changes.js';
import { pairOfFiles } from '../../server/src/cli/diff/sources.js';
import { Workspace } from '../../server/src/workspace/workspace.js';
import { oracle, parseRows, unpackWorkspace } from '../support/shared.js';
import { tempFolder } from '../support/temp-folder.js';

const SEED = process.env.SEED ?? '1';
const WORKSPACE = process.env.WORKSPACE ?? 'emf';
const CASES = 60;

/** Each gives other text for the same model, as a rule. */
const RESPELLINGS = [
  (text) => text.replace(/>\s+</g, '><').replace(/"\s+(?=[\w:]+=")/g, '"\n\t'),
  (text) => text.replace(/(<[\w:]+ )([\w:]+="[^"]*")(\s+)([\w:]+="[^"]*")/g, '$1$4$3$2'),
  (text) => text.replace(/ name="([a-z])/gi, (_, letter) => ` name="&#${letter.charCodeAt(0)};`),
  (text) => text.replace(/<eStructuralFeatures(?![^>]*(lowerBound|href)=)(?= )/g, '$& lowerBound="0"'),
  (text) =>
    text.replace(/(<eClassifiers[^>]*?)\seSuperTypes="(#[^" ]*)"([^>]*[^/])?>/g, '$1$3><eSuperTypes href="$2"/>'),
];

describe('diff beside EMF', function () {
  this.timeout(600_000);

  it('is empty just when EMF finds the models the same', () => {
    const [root, out] = [unpackWorkspace(WORKSPACE), tempFolder()];
    const cases = parseRows(oracle(['forks', root, out, SEED, String(CASES)]));
    const rows = cases.flatMap(([id, path], index) => {
      const at = (name) => join(out, id, name);
      writeFileSync(
        at('respelt'),
        RESPELLINGS[index % RESPELLINGS.length](readFileSync(at('ours'), 'latin1')),
        'latin1',
      );
      const pairs = [
        ['base', 'ours'],
        ['ours', 'theirs'],
        ['ours', 'respelt'],
        ['respelt', 'base'],
      ];
      return [...pairs.map((pair) => [path, ...pair.map(at)]), [path, join(root, path), at('base')]];
    });
    const answers = parseRows(oracle(['same', root], rows.map((row) => `${row.join('\t')}\n`).join('')));
    const workspace = new Workspace(root);
    const wrong = rows.flatMap(([path, ...files], index) => {
      const changes = changesOf(pairOfFiles(workspace, files, join(root, path)));
      const isRight = (answers[index][0] === 'same') === (changes.length === 0);
      return isRight
        ? []
        : `${files.join(' ')}: EMF says ${answers[index]}; we say ${changes.at(0)?.message ?? 'same'}`;
    });
    assert.deepEqual(wrong, []);
    const same = answers.filter(([answer]) => answer === 'same').length;
    assert.ok(same >= CASES && rows.length - same >= CASES, `${same} of ${rows.length} pairs are the same`);
  });
});
