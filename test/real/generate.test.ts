// What is generated from every valid real metamodel compiles, and a second run changes nothing.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isMetamodelFile } from '../../server/src/generate/choices.js';
import { generate } from '../../server/src/generate/generate.js';
import { Workspace } from '../../server/src/workspace/workspace.js';
import { typeErrors } from '../generate/compile.js';
import { GENMODEL, KEYWORDS, ZOO_FILES } from '../generate/models.js';
import '../support/isolate.js';
import { expectedRows, unpackWorkspace } from '../support/shared.js';
import { tempFolder } from '../support/temp-folder.js';

const RECORD = '.emf-generated.json';
const JARS = ['common', 'ecore'].map((name) => `/usr/share/java/eclipse-emf-${name}.jar`);

/** Types that data types name, and that neither the JDK nor EMF's runtime has. */
const STAND_INS = {
  'example.A': 'interface A',
  'example.B': 'interface B',
  'javax.measure.Quantity': 'interface Quantity<Q>',
  'javax.measure.quantity.Time': 'interface Time',
  'org.eclipse.emf.common.util.InvocationTargetException': 'class InvocationTargetException extends Exception',
  'org.eclipse.example.library.LibraryException': 'class LibraryException extends Exception',
  'org.eclipse.gmf.runtime.notation.datatype.GradientData': 'class GradientData',
  'org.eclipse.sirius.business.api.resource.ResourceDescriptor': 'class ResourceDescriptor',
  'org.eclipse.sirius.viewpoint.RGBValues': 'class RGBValues',
  'org.example.MyMap': 'interface MyMap<K, V>',
  'org.osgi.framework.Version': 'class Version',
};

function javaErrors(folders: string[]): string[] {
  const standIns = Object.entries(STAND_INS).map(([type, declaration]) => [
    `${type.replaceAll('.', '/')}.java`,
    `package ${type.replace(/\.\w+$/, '')}; public ${declaration} {}`,
  ]);
  const driver = fileURLToPath(new URL('CompileEach.java', import.meta.url));
  const args = [
    '-XX:+UseSerialGC',
    '-XX:TieredStopAtLevel=1',
    driver,
    JARS.join(delimiter),
    tempFolder(Object.fromEntries(standIns)),
  ];
  const lines = execFileSync('java', args, { input: folders.join('\n'), encoding: 'utf8', maxBuffer: 2 ** 28 })
    .trim()
    .split('\n');
  assert.equal(lines.filter((line) => line === 'compiled').length, folders.length);
  return lines.filter((line) => line !== 'compiled');
}

/**
 * Generates from each model until a run changes nothing, and returns a folder for each distinct output.
 * With `isBatched`, the models share one folder as far as they agree on its files. That saves most of the work where
 * they need the same packages, but only a folder of its own shows that an output lacks nothing.
 */
async function generateAll({ workspace, models, isBatched }, target: string): Promise<string[]> {
  const parent = tempFolder();
  const folders = new Set<string>();
  for (const [index, model] of models.entries()) {
    const run = (out, check = false) => generate(workspace, { model, target, out, check });
    const trial = isBatched && (await run(join(parent, 'batch'), true));
    if (trial && trial.ok) continue;
    const out = join(parent, trial && trial.diagnostics.length === 0 ? 'batch' : `${index}`);
    const first = await run(out);
    assert.deepEqual(first.diagnostics, [], model);
    if (!existsSync(join(out, RECORD))) continue;
    const recorded = readFileSync(join(out, RECORD), 'utf8');
    assert.deepEqual(
      (await run(out)).files,
      first.files.map(({ path }) => ({ path, status: 'unchanged' })),
      model,
    );
    assert.equal(readFileSync(join(out, RECORD), 'utf8'), recorded, model);
    folders.add(out);
  }
  const contentOf = (folder) => readFileSync(join(folder, RECORD), 'utf8').replace(/"from":.*/g, '');
  return [...new Map([...folders].map((folder) => [contentOf(folder), folder])).values()];
}

function compiles(open, atLeast: number): void {
  let suite;
  before(() => {
    suite = open();
    assert.ok(suite.models.length >= atLeast, `${suite.models.length} metamodels`);
  });

  it('gives TypeScript that passes tsc --strict', async () => {
    const folders = await generateAll(suite, 'typescript');
    const files = folders.flatMap((folder) =>
      readdirSync(folder)
        .filter((name) => name.endsWith('.ts'))
        .map((name) => join(folder, name)),
    );
    assert.ok(files.length >= atLeast / 2);
    assert.deepEqual(typeErrors(files), []);
  });

  it('gives Java that compiles', async () => {
    const folders = await generateAll(suite, 'java');
    assert.ok(folders.length > 0);
    assert.deepEqual(javaErrors(folders), []);
  });

  it('gives labels, icons and pages', async () => {
    const models = suite.models.filter((model) => model.endsWith('.genmodel'));
    for (const target of ['edit', 'docs']) assert.ok((await generateAll({ ...suite, models }, target)).length > 0);
  });
}

describe('generating from metamodels with awkward names', () => {
  const root = () => tempFolder({ ...ZOO_FILES, ...GENMODEL, 'keywords.ecore': KEYWORDS });
  compiles(() => ({ workspace: new Workspace(root()), models: ['zoo.genmodel', 'keywords.ecore'] }), 2);
});

for (const [name, atLeast] of [
  ['emf', 150],
  ['capella', 40],
] as const) {
  describe(`generating from the ${name} workspace`, () => {
    compiles(() => {
      const workspace = new Workspace(unpackWorkspace(name));
      // The recorded EMF is older than most generator models, and fails on their newer settings.
      const isValid = (file, verdict) =>
        verdict === 'valid' || (verdict === 'load-errors' && workspace.diagnose(file).length === 0);
      const models = expectedRows(name)
        .filter(([kind, file, verdict]) => kind === 'document' && isMetamodelFile(file) && isValid(file, verdict))
        .map(([, file]) => file);
      return { workspace, models, isBatched: name === 'capella' };
    }, atLeast);
  });
}
