import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { cachedBuild, npm, WITHOUT_SCRIPTS } from '../workbench/cached-build.js';
import { which } from '../workbench/which.js';

/** The folder in which code-server is installed. */
export function builtCodeServer(): string {
  return cachedBuild('code-server', join(import.meta.dirname, 'app'), (app) => {
    const vscode = join(app, 'node_modules/code-server/lib/vscode');
    npm(app, 'rebuild', 'argon2', '--build-from-source');
    // code-server ships a lockfile for each of these.
    for (const folder of [vscode, join(vscode, 'extensions')]) npm(folder, 'install', '--omit=dev', ...WITHOUT_SCRIPTS);
    npm(vscode, 'rebuild', '@vscode/spdlog', 'native-watchdog');
    const ripgrep = join(vscode, 'node_modules/@vscode/ripgrep/bin');
    mkdirSync(ripgrep, { recursive: true });
    symlinkSync(which('rg'), join(ripgrep, 'rg'));
    symlinkSync('node_modules', join(vscode, 'node_modules.asar'));
  });
}
