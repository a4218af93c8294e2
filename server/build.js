// Bundles the command: Node starts a few files several times faster than hundreds of modules.
// Rolldown keeps `const` and `class`, where esbuild writes `var`, which V8 must read anew in every hot loop.
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'rolldown';

const OUT = 'dist/bin';
const { version } = JSON.parse(readFileSync('package.json', 'utf8'));

/** Few runs need these, so each is a file of its own. */
const LATE_LIBRARIES = ['iconv-lite', 'fflate', 'diff', 'picomatch', 'tinyglobby', '@viz-js/viz'];

const fileOf = (library) => `${library.split('/').at(-1)}.js`;

const librariesApart = {
  name: 'libraries apart',
  resolveId: (id, importer) =>
    importer && LATE_LIBRARIES.includes(id) ? { id: `./${fileOf(id)}`, external: true } : null,
};

function bundle(input, output) {
  return build({
    input,
    platform: 'node',
    plugins: [librariesApart],
    resolve: { mainFields: ['module', 'main'] },
    transform: { target: 'node20', define: { PACKAGE_VERSION: JSON.stringify(version) } },
    // `import()` would start Node's loader of ES modules, which no run needs.
    output: { format: 'cjs', strict: true, dynamicImportInCjs: false, comments: { jsdoc: false }, ...output },
  });
}

rmSync(OUT, { recursive: true, force: true });
await bundle('server/src/cli/main.ts', { dir: OUT });
await bundle('server/src/lsp/worker/server-worker.ts', { dir: OUT });
for (const name of LATE_LIBRARIES) await bundle(name, { file: `${OUT}/${fileOf(name)}` });
chmodSync(`${OUT}/main.js`, 0o755);
writeFileSync(`${OUT}/package.json`, '{ "type": "commonjs" }\n');
