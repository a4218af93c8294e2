// Builds Theia once for each lockfile, outside the repository: it takes minutes and most of a gigabyte.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

const SOURCES = ['package.json', 'package-lock.json'];

function npm(cwd: string, ...args: string[]): void {
  execFileSync('npm', args, { cwd, stdio: 'pipe', maxBuffer: 2 ** 28 });
}

/** The folder of the built application. */
export function builtTheia(): string {
  const key = createHash('sha256').update(process.versions.modules);
  for (const name of SOURCES) key.update(readFileSync(join(import.meta.dirname, 'app', name)));
  const cache = process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache');
  const app = join(cache, 'emf-language-server-tests', `theia-${key.digest('hex').slice(0, 16)}`);
  const finished = join(app, 'finished');
  if (existsSync(finished)) return app;

  console.log(`Building Theia in ${app}`);
  rmSync(app, { recursive: true, force: true });
  mkdirSync(app, { recursive: true });
  for (const name of SOURCES) copyFileSync(join(import.meta.dirname, 'app', name), join(app, name));
  // The install scripts would download binaries. The backend needs only one addon compiled.
  npm(app, 'ci', '--ignore-scripts', '--no-audit', '--no-fund');
  npm(join(app, 'node_modules', 'drivelist'), 'exec', '--no', '--call', 'node-gyp rebuild');
  npm(app, 'exec', '--no', '--call', 'theia build --mode development');
  writeFileSync(finished, '');
  return app;
}
