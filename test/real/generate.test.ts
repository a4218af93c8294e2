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
import { KEYWORDS, ZOO_FILES } from '../generate/models.js';
import '../support/isolate.js';
import { expectedRows, unpackWorkspace } from '../support/shared.js';
import { tempFolder } from '../support/temp-folder.js';

const JARS = ['common', 'ecore'].map((name) => `/usr/share/java/eclipse-emf-${name}.jar`);

/** Types that data types name, and that neither the JDK nor EMF's runtime has. */
const STAND_INS = {};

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

/** Generates twice from each model, and returns a folder for each distinct output that has files. */
async function generateAll(workspace: Workspace, models: string[], target: string): Promise<string[]> {
  const parent = tempFolder();
  const folders = new Map();
  for (const [index, model] of models.entries()) {
    const out = join(parent, `${index}`);
    const first = await generate(workspace, { model, target, out });
    assert.deepEqual(first.diagnostics, [], model);
    const record = join(out, '.emf-generated.json');
    if (!existsSync(record)) continue;
    const recorded = readFileSync(record, 'utf8');
    const second = await generate(workspace, { model, target, out });
    assert.deepEqual(
      second.files,
      first.files.map(({ path }) => ({ path, status: 'unchanged' })),
      model,
    );
    assert.equal(readFileSync(record, 'utf8'), recorded, model);
    folders.set(
      JSON.parse(recorded)
        .files.map(({ sha256 }) => sha256)
        .join(),
      out,
    );
  }
  return [...folders.values()];
}

function compiles(open: () => { workspace: Workspace; models: string[] }, atLeast: number): void {
  let workspace, models;
  before(() => {
    ({ workspace, models } = open());
    assert.ok(models.length >= atLeast, `${models.length} metamodels`);
  });

  it('gives TypeScript that passes tsc --strict', async () => {
    const folders = await generateAll(workspace, models, 'typescript');
    const files = folders.flatMap((folder) =>
      readdirSync(folder)
        .filter((name) => name.endsWith('.ts'))
        .map((name) => join(folder, name)),
    );
    assert.ok(files.length >= atLeast / 2);
    assert.deepEqual(typeErrors(files), []);
  });

  it('gives Java that compiles', async () => {
    assert.deepEqual(javaErrors(await generateAll(workspace, models, 'java')), []);
  });

  it('gives labels, icons and pages', async () => {
    for (const target of ['edit', 'docs'])
      assert.ok((await generateAll(workspace, models, target)).length >= atLeast / 4);
  });
}

describe('generating from metamodels with awkward names', () => {
  const root = () => tempFolder({ ...ZOO_FILES, 'keywords.ecore': KEYWORDS });
  compiles(() => ({ workspace: new Workspace(root()), models: ['zoo.ecore', 'keywords.ecore'] }), 2);
});

for (const [name, atLeast] of [
  ['emf', 150],
  ['capella', 40],
] as const) {
  describe(`generating from the ${name} workspace`, () => {
    compiles(() => {
      const models = expectedRows(name)
        .filter(([kind, file, verdict]) => kind === 'document' && isMetamodelFile(file) && verdict === 'valid')
        .map(([, file]) => file);
      return { workspace: new Workspace(unpackWorkspace(name)), models };
    }, atLeast);
  });
}
