// Bundles the command into a few files: Node starts those several times faster than hundreds of modules.
import { chmodSync, readFileSync, rmSync } from 'node:fs';
import { build } from 'esbuild';

rmSync('dist/bin', { recursive: true, force: true });
await build({
  entryPoints: ['server/src/cli/main.ts'],
  outdir: 'dist/bin',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  mainFields: ['module', 'main'],
  target: 'node20',
  // The CommonJS libraries in the bundle call require.
  banner: {
    js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
  },
  define: { PACKAGE_VERSION: JSON.stringify(JSON.parse(readFileSync('package.json', 'utf8')).version) },
  logLevel: 'warning',
  plugins: [
    {
      name: 'code pages apart',
      setup: (bundler) =>
        bundler.onResolve({ filter: /^iconv-lite$/ }, () => ({ path: './iconv-lite.cjs', external: true })),
    },
  ],
});
// Half a megabyte of tables that few runs need.
await build({ entryPoints: ['iconv-lite'], outfile: 'dist/bin/iconv-lite.cjs', bundle: true, platform: 'node' });
chmodSync('dist/bin/main.js', 0o755);
