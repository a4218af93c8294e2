// Bundles the command and compiles it beforehand: Node starts that several times faster than hundreds of modules.
// Rolldown keeps `const` and `class`, where esbuild writes `var`, which V8 must read anew in every hot loop.
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'rolldown';

const OUT = 'dist/bin';
const { version } = JSON.parse(readFileSync('package.json', 'utf8'));

/** Few runs need these, so each is a file of its own. */
const LATE_LIBRARIES = ['iconv-lite', 'fflate', 'diff', 'picomatch', 'tinyglobby'];

const librariesApart = {
  name: 'libraries apart',
  resolveId: (id, importer) => (importer && LATE_LIBRARIES.includes(id) ? { id: `./${id}.js`, external: true } : null),
};

/** The launcher reads each file as Latin-1, which takes half the time and memory. */
const asciiOnly = {
  name: 'ASCII only',
  generateBundle(_, files) {
    const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
    for (const file of Object.values(files)) file.code = file.code.replace(/[\u0080-\uffff]/g, escape);
  },
};

function bundle(input, output, write = true) {
  return build({
    input,
    platform: 'node',
    plugins: [librariesApart, asciiOnly],
    resolve: { mainFields: ['module', 'main'] },
    transform: { target: 'node20', define: { PACKAGE_VERSION: JSON.stringify(version) } },
    // The launcher gives each file `require`, and no `import()`.
    output: { format: 'cjs', strict: true, dynamicImportInCjs: false, comments: { jsdoc: false }, ...output },
    write,
  });
}

rmSync(OUT, { recursive: true, force: true });
const { output: chunks } = await bundle('server/src/cli/main.ts', { dir: `${OUT}/program` });
for (const name of LATE_LIBRARIES) await bundle(name, { file: `${OUT}/program/${name}.js` });
await bundle('server/src/cli/check/read-ahead/reader-thread.ts', { file: `${OUT}/program/reader-thread.js` });
await bundle('server/src/cli/launcher.ts', { file: `${OUT}/main.js` });
chmodSync(`${OUT}/main.js`, 0o755);
writeFileSync(`${OUT}/package.json`, '{ "type": "commonjs" }\n');

// In a process of its own, since it sets V8's flags.
const { output: saver } = await bundle('server/src/cli/bytecode.ts', {}, false);
const files = JSON.stringify(chunks.map(({ fileName }) => `${OUT}/program/${fileName}`));
execFileSync(process.execPath, ['--input-type=commonjs'], { input: `${saver[0].code}\nsaveBytecode(${files});` });
