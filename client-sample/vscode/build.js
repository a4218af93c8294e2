// `npm run vsix`: type-checks and bundles the extension, adds the server, and packs emf-models.vsix in this folder.
import { execSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const HERE = import.meta.dirname;
const ROOT = join(HERE, '../..');
const STAGE = join(HERE, 'dist');
const SCHEMA = join(ROOT, 'server/emf.config.schema.json');
/** These describe the configuration file itself, and mean nothing as settings. */
const FILE_KEYS = ['$schema', 'version'];

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const run = (command, cwd) => execSync(command, { cwd, stdio: 'inherit' });

function installTools() {
  const installed = join(HERE, 'node_modules/.package-lock.json');
  if (existsSync(installed) && statSync(installed).mtimeMs >= statSync(join(HERE, 'package-lock.json')).mtimeMs) return;
  // The install scripts would download tools for signing and publishing.
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund', HERE);
}

/** The version and the settings come from the server, so that they cannot drift from it. */
function manifest() {
  const own = readJson(join(HERE, 'package.json'));
  const settings = Object.entries(readJson(SCHEMA).properties)
    .filter(([key]) => !FILE_KEYS.includes(key))
    .map(([key, schema]) => [`emf.${key}`, { ...schema, scope: 'resource' }]);
  return {
    ...own,
    version: readJson(join(ROOT, 'package.json')).version,
    contributes: { ...own.contributes, configuration: { title: 'EMF', properties: Object.fromEntries(settings) } },
    dependencies: undefined,
    devDependencies: undefined,
  };
}

installTools();
run('npm exec --no --call "tsc --project client-sample/vscode"', ROOT);
run('npm run --silent build:bin', ROOT);

rmSync(STAGE, { recursive: true, force: true });
await build({
  entryPoints: [join(HERE, 'src/extension.ts')],
  outfile: join(STAGE, 'extension.cjs'),
  bundle: true,
  minify: true,
  format: 'cjs',
  platform: 'node',
  target: 'node20',
  external: ['vscode'],
  logLevel: 'warning',
});
await build({
  entryPoints: ['preview.ts', 'preview.css'].map((name) => join(HERE, 'page', name)),
  outdir: STAGE,
  bundle: true,
  minify: true,
  logLevel: 'warning',
});
cpSync(join(ROOT, 'dist/bin'), join(STAGE, 'server'), { recursive: true });
cpSync(SCHEMA, join(STAGE, 'emf.config.schema.json'));
for (const name of ['README.md', 'emf.tmLanguage.json', 'language-configuration.json']) {
  cpSync(join(HERE, name), join(STAGE, name));
}
writeFileSync(join(STAGE, 'package.json'), JSON.stringify(manifest(), undefined, 2));
writeFileSync(join(STAGE, '.vscodeignore'), '');

const { createVSIX } = await import('@vscode/vsce');
await createVSIX({
  cwd: STAGE,
  packagePath: join(HERE, 'emf-models.vsix'),
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});
