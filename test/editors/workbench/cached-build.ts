// An editor is built once for each lockfile, outside the repository: it takes minutes and most of a gigabyte.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

const SOURCES = ['package.json', 'package-lock.json'];

/** The install scripts would download binaries. */
export const WITHOUT_SCRIPTS = ['--ignore-scripts', '--no-audit', '--no-fund'];

export function npm(cwd: string, ...args: string[]): void {
  execFileSync('npm', args, { cwd, stdio: 'pipe', maxBuffer: 2 ** 28 });
}

/** The folder in which the package in `source` has been installed, and then built by `build`. */
export function cachedBuild(name: string, source: string, build: (app: string) => void): string {
  const key = createHash('sha256').update(process.versions.modules);
  for (const file of SOURCES) key.update(readFileSync(join(source, file)));
  const cache = process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache');
  const app = join(cache, 'emf-language-server-tests', `${name}-${key.digest('hex').slice(0, 16)}`);
  const finished = join(app, 'finished');
  if (existsSync(finished)) return app;

  console.log(`Building ${name} in ${app}`);
  rmSync(app, { recursive: true, force: true });
  mkdirSync(app, { recursive: true });
  for (const file of SOURCES) copyFileSync(join(source, file), join(app, file));
  npm(app, 'ci', ...WITHOUT_SCRIPTS);
  build(app);
  writeFileSync(finished, '');
  return app;
}
