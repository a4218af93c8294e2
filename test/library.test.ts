import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import ts from 'typescript';
import { itWith } from './support/abilities.js';
import * as library from '../server/src/index.js';
import './support/isolate.js';
import { tempFolder } from './support/temp-folder.js';

const pathOf = (name: string) => fileURLToPath(new URL(`../${name}`, import.meta.url));
const manual = readFileSync(pathOf('docs/library.md'), 'utf8');
const blockOf = (language: string) => new RegExp('```' + language + '\\n([^]*?)```').exec(manual)[1];
const programImporting = (module: string) => blockOf('ts').replace("'emf-language-server'", JSON.stringify(module));

describe('the library', function () {
  this.timeout(180_000);

  it('exports these names', () => {
    const names = `AddCommand AesGcmCipher Command CommandError CommandStack CompoundCommand DeleteCommand EClass
      EClassifier EDataType EEnum EObject EPackage EStructuralFeature IOError MoveCommand PlanRefusal RemoveCommand Resource
      ResourceSet RollbackError SetCommand SetIdCommand URI URIConverter UnexecutableCommand Workspace WorkspaceFiles
      WriteError copy equals generate isView moveFile objectOf renameElement usagesOf validate viewOf`;
    assert.deepEqual(Object.keys(library).sort(), names.split(/\s+/));
  });

  it("runs the manual's program, which prints what the manual says", () => {
    const tsx = pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href;
    const index = new URL('../server/src/index.ts', import.meta.url).href;
    const cwd = tempFolder({ 'metro.ecore': blockOf('xml'), 'main.mts': programImporting(index) });
    const output = execFileSync(process.execPath, ['--import', tsx, 'main.mts'], {
      cwd,
      encoding: 'utf8',
    });
    assert.equal(output.trim(), blockOf('text').trim());
    assert.match(readFileSync(join(cwd, 'city.xmi'), 'utf8'), /stops="\/\/@stations.2 \/\/@stations.0"/);
  });

  itWith('symbolic links')('has declarations that a strict program compiles against', () => {
    const folder = tempFolder({
      'package.json': '{ "type": "module" }',
      'main.ts': programImporting('./lib/index.js'),
    });
    symlinkSync(pathOf('node_modules'), join(folder, 'node_modules'), 'junction');
    const { config } = ts.readConfigFile(pathOf('tsconfig.json'), ts.sys.readFile);
    const { options } = ts.parseJsonConfigFileContent(config, ts.sys, pathOf(''));
    const emitting = { ...options, outDir: join(folder, 'lib'), emitDeclarationOnly: true, noCheck: true };
    ts.createProgram([pathOf('server/src/index.ts')], emitting).emit(undefined, (path, text) => {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
    });
    const strict = {
      strict: true,
      noEmit: true,
      module: ts.ModuleKind.NodeNext,
      target: ts.ScriptTarget.ES2022,
      types: ['node'],
    };
    const consumer = ts.createProgram([join(folder, 'main.ts')], strict);
    const ours = consumer
      .getSourceFiles()
      .filter(({ fileName }) => !/node_modules\/(@types\/node|typescript|undici-types)\//.test(fileName));
    const problems = ours
      .flatMap((file) => consumer.getSemanticDiagnostics(file))
      .map(({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`);
    assert.ok(ours.length > 20);
    assert.deepEqual(problems, []);
  });
});
