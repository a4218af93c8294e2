// Makes single changes to real documents that EMF finds valid, and asks both EMF and us whether each is still sound.
//
// EMF calls a mutant sound if it loads without errors, all its references resolve, and its validator has no error.
// We call it sound if it gets no error, and no warning that stands for one of those.
// A mutant is left out only on EMF's word: when EMF has no verdict on it, or refuses an unchanged copy in its place.
import assert from 'node:assert/strict';
import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { INSTANCE_CODES } from '../../server/src/validation/codes.js';
import { Workspace } from '../../server/src/workspace/workspace.js';
import '../support/isolate.js';
import { expectedRows, oracle, parseRows, unpackWorkspace } from '../support/shared.js';
import { mutate, pick, seededRandom } from './mutations.js';

const SEED = Number(process.env.MUTATION_SEED ?? 1);
const LARGEST_BYTES = 100_000;
const REFUSING_WARNINGS = new Set([...Object.keys(INSTANCE_CODES), 'duplicate-id', 'unknown-package', 'unmapped-uri']);

// Mutants lie beside their originals. Those of metamodels would compete for namespaces, so they have their own runs.
const RUNS = [
  { workspace: 'emf', metamodels: true, sources: 40, each: 12 },
  { workspace: 'emf', metamodels: false, sources: 30, each: 10 },
  { workspace: 'capella', metamodels: true, sources: 20, each: 12 },
  { workspace: 'capella', metamodels: false, sources: 40, each: 12 },
];

const copyName = (file: string, suffix: string) => file.replace(/\.\w+$/, `.${suffix}$&`);

function plant({ workspace, metamodels, sources, each }, root: string) {
  const random = seededRandom(SEED);
  const documents = expectedRows(workspace).filter(([kind]) => kind === 'document');
  const candidates = documents
    .filter(([, file, verdict]) => verdict === 'valid' && file.endsWith('.ecore') === metamodels)
    .map(([, file]) => file)
    .filter((file) => statSync(join(root, file)).size < LARGEST_BYTES);
  const chosen = [...new Set(Array.from({ length: sources }, () => pick(candidates, random)))];
  // The oracle reads all that it finds, so Capella's other projects go.
  const folders = chosen.map(dirname);
  for (const [, file] of documents) {
    if (/\.(capella|aird)(fragment)?$/.test(file) && !folders.includes(dirname(file))) rmSync(join(root, file));
  }
  return chosen.flatMap((source) => {
    const original = readFileSync(join(root, source), 'latin1');
    const control = copyName(source, 'control');
    writeFileSync(join(root, control), original, 'latin1');
    return Array.from({ length: Math.ceil((1.3 * each * sources) / chosen.length) }, (_, index) => {
      const mutant = mutate(original, random);
      const file = copyName(source, `mutant${index}`);
      if (mutant) writeFileSync(join(root, file), mutant.text, 'latin1');
      return mutant ? [{ file, control, change: mutant.change }] : [];
    }).flat();
  });
}

function compare(run) {
  const root = unpackWorkspace(run.workspace);
  const mutants = plant(run, root);
  const rows = parseRows(oracle(['facts', root])).filter(([kind]) => kind !== 'reference');
  const verdicts = new Map(rows.filter(([kind]) => kind === 'document').map(([, file, verdict]) => [file, verdict]));
  const workspace = new Workspace(root);
  const hasVerdict = (file: string) => /^(valid|invalid|unresolved|load-errors)$/.test(verdicts.get(file) ?? '');
  return mutants
    .filter(({ file, control }) => verdicts.get(control) === 'valid' && hasVerdict(file))
    .map(({ file, change }) => {
      const ours = workspace
        .diagnose(file)
        .find(({ severity, code }) => severity === 'error' || REFUSING_WARNINGS.has(code));
      const isSound = verdicts.get(file) === 'valid';
      const reason = ours
        ? `only we refuse: ${ours.code}: ${ours.message}`
        : `only EMF refuses: ${rows
            .find((row) => row[1] === file)
            ?.slice(2)
            .join(' ')}`;
      return { isSound, agrees: isSound === !ours, account: `${file}: ${change}: ${reason}` };
    });
}

describe('single mutations of real models', function () {
  this.timeout(600_000);

  it('are sound for us where they are for EMF, in at least 99% of 1,000 or more', () => {
    const results = RUNS.flatMap(compare);
    const differing = results.filter(({ agrees }) => !agrees).map(({ account }) => account);
    const sound = results.filter(({ isSound }) => isSound).length;
    const summary = [`${differing.length} of ${results.length} differ; EMF finds ${sound} sound.`, ...differing].join(
      '\n',
    );
    if (process.env.MUTATION_SEED) console.log(summary);
    assert.ok(results.length >= 1000 && sound > 200 && results.length - sound > 200, summary);
    assert.ok(differing.length <= results.length / 100, summary);
  });
});
