// Packs jar-sources/ into the sample workspace's jar. Run it after a change there: npx tsx client-sample/build-jar.ts
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { globSync } from 'tinyglobby';

export const JAR = join(import.meta.dirname, 'workspace/lib/org.example.metals_1.0.0.jar');
const SOURCES = join(import.meta.dirname, 'jar-sources');

/** The same bytes on every run, in every time zone: zip stores local time. */
export function packJar(): Uint8Array {
  const names = globSync('**', { cwd: SOURCES }).sort();
  const entries = names.map((name) => [name, readFileSync(join(SOURCES, name))]);
  return zipSync(Object.fromEntries(entries), { mtime: new Date(2020, 0, 1, 12) });
}

if (process.argv[1] === import.meta.filename) writeFileSync(JAR, packJar());
