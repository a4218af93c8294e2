// REFACTORINGS is how many to make on generated workspaces, and a tenth of that on each real one. SEED says which.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { walkObjects } from '../../server/src/model/e-object.js';
import { isEcore } from '../../server/src/model/ecore-objects.js';
import { applyPlan } from '../../server/src/refactor/apply-plan.js';
import { PlanRefusal } from '../../server/src/refactor/edit-plan.js';
import { rename } from '../../server/src/refactor/rename.js';
import { Workspace } from '../../server/src/workspace/workspace.js';
import '../support/isolate.js';
import { parseRows, SHARED, unpackWorkspace } from '../support/shared.js';
import { tempFolder } from '../support/temp-folder.js';
import { drawInstances, drawMetamodel, ecoreText } from './random-metamodels.js';
import { METAMODEL_KINDS, seededPicker, thinOut } from './random-refactorings.js';

const COUNT = Number(process.env.REFACTORINGS ?? 64);
const SEED = Number(process.env.SEED ?? 1);
const JARS = ['common', 'ecore', 'ecore-xmi'].map((name) => `/usr/share/java/eclipse-emf-${name}.jar`);

const RENAMES = Object.fromEntries(
  ['EClass', 'EStructuralFeature', 'EEnum', 'EEnumLiteral'].map((className) => [
    `rename ${className}`,
    ({ document, pick }) => {
      const object = pick(
        [...walkObjects(document.roots)].filter((each) => isEcore(each, className) && each.text('name') !== 'testTag'),
      );
      const plan = (workspace) => rename(workspace, { object, property: 'name' }, `${object.text('name')}Renamed`);
      return { plan, deletedFeatures: [] };
    },
  ]),
);

/** For each folder, the rows of ObjectValues.java without the folder. */
function valuesIn(folders: string[]): string[][][] {
  const classes = tempFolder({});
  const oracle = join(SHARED, 'oracle');
  const sources = readdirSync(oracle).flatMap((name) => (name.endsWith('.java') ? join(oracle, name) : []));
  const own = fileURLToPath(new URL('ObjectValues.java', import.meta.url));
  execFileSync('javac', ['-nowarn', '-encoding', 'UTF-8', '-cp', JARS.join(':'), '-d', classes, own, ...sources]);
  const options = {
    input: folders.join('\n'),
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    env: { ...process.env, LC_ALL: 'C.UTF-8' },
  } as const;
  const rows = parseRows(
    execFileSync('java', ['-Xss64m', '-cp', [...JARS, classes].join(':'), 'ObjectValues'], options),
  );
  return folders.map((folder) => rows.filter(([own]) => own === folder).map((row) => row.slice(1)));
}

/** Only a deleted feature that no object sets may go. How many objects set a feature may change with its default. */
function assertSameValues(before: string[][], after: string[][], deletedFeatures: string[], message: string) {
  const keyOf = ([file, type, feature, , sum]) => `${file} ${type}.${feature} ${sum}`;
  const [was, is] = [before, after].map((rows) => new Set(rows.map(keyOf)));
  const mayGo = ([, , feature, count]) => deletedFeatures.includes(feature) && count === '0';
  const lost = before.filter((row) => !is.has(keyOf(row)) && !mayGo(row));
  const gained = after.filter((row) => !was.has(keyOf(row)));
  assert.deepEqual(
    { message, lost: lost.slice(0, 10), gained: gained.slice(0, 10) },
    { message, lost: [], gained: [] },
  );
}

/** The plan that was carried out, or the refusal. */
async function attempt(workspace, picked) {
  try {
    const plan = await picked.plan(workspace);
    applyPlan(workspace, plan);
    return plan;
  } catch (error) {
    if (error instanceof PlanRefusal) return error;
    throw error;
  }
}

/** Projects `a` and `b` declare one namespace. `c`, if it is there, has instances of one of them, and does not say which. */
function drawWorkspace(pick) {
  const first = drawMetamodel(pick);
  const metamodels = { a: first, b: pick([first, drawMetamodel(pick)]) };
  const files = {};
  const put = (folder, texts) => Object.entries(texts).forEach(([name, text]) => (files[`${folder}/${name}`] = text));
  for (const [name, metamodel] of Object.entries(metamodels)) {
    put(name, { '.project': `<projectDescription><name>${name}</name></projectDescription>` });
    put(`${name}/${pick(['model', 'src', '.'])}`, { 'm.ecore': ecoreText(metamodel) });
    put(`${name}/data`, drawInstances(metamodel, ['x.xmi', 'y.xmi'], pick));
  }
  const strayOf = pick([undefined, undefined, 'a', 'b']);
  if (strayOf) put('c', drawInstances(metamodels[strayOf], ['z.xmi'], pick));
  return { files, strayOf };
}

/** Copies each project apart, so that EMF reads its instances with the metamodel that they were made for. */
function snapshotOf(root: string, strayOf?: string) {
  const copy = tempFolder({});
  cpSync(root, copy, { recursive: true });
  if (strayOf) cpSync(join(root, 'c'), join(copy, strayOf, 'c'), { recursive: true });
  return [join(copy, 'a'), join(copy, 'b')];
}

describe('random changes to metamodels', () => {
  it('keep what EMF reads in generated workspaces with a doubled namespace', async () => {
    const pick = seededPicker(SEED);
    const kinds = Object.entries({ ...METAMODEL_KINDS, ...RENAMES });
    const made = [];
    const tally = {};
    for (let serial = 0; made.length < COUNT; serial++) {
      const [kind, draw] = kinds[serial % kinds.length];
      const { files, strayOf } = drawWorkspace(pick);
      const workspace = new Workspace(tempFolder(files));
      const file = pick(Object.keys(files).filter((name) => name.endsWith('.ecore')));
      const picked = draw({ document: workspace.document(workspace.uriOf(file)), pick });
      if (!picked) continue;
      const before = snapshotOf(workspace.root, strayOf);
      const outcome = await attempt(workspace, picked);
      const counts = (tally[kind] ??= { made: 0, refused: 0 });
      if (outcome instanceof PlanRefusal) {
        counts.refused++;
        // Only a deletion can take something away.
        if (!kind.startsWith('delete'))
          assert.match(outcome.message, /^c\/z.xmi uses the namespace/, `${serial}: ${kind}`);
      } else {
        counts.made++;
        const folders = [...before, ...snapshotOf(workspace.root, strayOf)];
        made.push({ folders, deletedFeatures: picked.deletedFeatures, message: `${serial}: ${outcome.label}` });
      }
    }
    const values = valuesIn(made.flatMap(({ folders }) => folders));
    made.forEach(({ deletedFeatures, message }, index) => {
      const [a, b, newA, newB] = values.slice(4 * index);
      assert.ok(
        [a, b].every((rows) => rows.length > 0 && rows.every(([, type]) => type !== 'unreadable')),
        message,
      );
      assertSameValues(a, newA, deletedFeatures, message);
      assertSameValues(b, newB, deletedFeatures, message);
    });
    console.log(`      ${JSON.stringify(tally)}`);
  });

  for (const name of ['uml2', 'capella'])
    it(`keep what EMF reads in ${name}`, async () => {
      const [root, original] = [unpackWorkspace(name), tempFolder({})];
      const pick = seededPicker(SEED);
      if (name === 'capella') thinOut(root, pick);
      cpSync(root, original, { recursive: true });
      const workspace = new Workspace(root);
      const { index } = workspace;
      const inUse = workspace.documentURIs.filter(
        (uri) =>
          uri.fileExtension === 'ecore' &&
          index.records.some(({ classSources }) => classSources.includes(uri.toString())),
      );
      const kinds = Object.values(METAMODEL_KINDS);
      const deletedFeatures = [];
      /** Diagrams of a metamodel lose the shapes of what is deleted. */
      const edited = new Set();
      const tally = { made: 0, refused: 0 };
      for (let serial = 0; tally.made < COUNT / 10; serial++) {
        const picked = kinds[serial % kinds.length]({ document: workspace.document(pick(inUse)), pick });
        const outcome = picked && (await attempt(workspace, picked));
        if (!outcome) continue;
        if (process.env.VERBOSE) console.log(outcome.label ?? outcome.message);
        tally[outcome instanceof PlanRefusal ? 'refused' : 'made']++;
        if (outcome instanceof PlanRefusal) continue;
        deletedFeatures.push(...picked.deletedFeatures);
        for (const { document } of outcome.edits) edited.add(workspace.displayName(document.uri));
      }
      const [before, after] = valuesIn([original, root]).map((rows) => rows.filter(([file]) => !edited.has(file)));
      assert.ok(before.length > 1000);
      assertSameValues(before, after, deletedFeatures, name);
      console.log(`      ${before.length} sums; ${JSON.stringify(tally)}`);
    });
});
