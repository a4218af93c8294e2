import fs from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';
import lazy from '../../base/lazy-libraries.cjs';

const APPLICATION = 'emf-language-server';

/** For what can be made again. */
export function cacheFolder(): string {
  return userFolder('EMF_LS_CACHE_DIR', 'XDG_CACHE_HOME', { unix: '.cache', mac: 'Library/Caches', windows: 'Cache' });
}

/** For history and journals. */
export function stateFolder(): string {
  const defaults = { unix: '.local/state', mac: 'Library/Application Support', windows: 'State' };
  return userFolder('EMF_LS_STATE_DIR', 'XDG_STATE_HOME', defaults);
}

function userFolder(override: string, xdg: string, defaults: Record<'unix' | 'mac' | 'windows', string>): string {
  const { [override]: chosen, [xdg]: base, LOCALAPPDATA } = process.env;
  if (chosen) return resolve(chosen);
  if (base && isAbsolute(base)) return join(base, APPLICATION);
  if (process.platform === 'win32') {
    return join(LOCALAPPDATA ?? join(homedir(), 'AppData', 'Local'), APPLICATION, defaults.windows);
  }
  return join(homedir(), process.platform === 'darwin' ? defaults.mac : defaults.unix, APPLICATION);
}

/** Whether the folder exists and nobody else can have put anything in it. */
export function isPrivateFolder(path: string): boolean {
  const stats = fs.lstatSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return false;
  return !process.getuid || (stats.uid === process.getuid() && (stats.mode & 0o022) === 0);
}

export function makePrivateFolder(path: string): void {
  fs.mkdirSync(path, { recursive: true, mode: 0o700 });
  if (!isPrivateFolder(path)) {
    throw new Error(`${path} is a link, or others may write to it. Remove it, or make it a folder of yours alone.`);
  }
}

/** SHA-256, in hexadecimal. */
export function digestOf(content: string | Uint8Array): string {
  return lazy.crypto().createHash('sha256').update(content).digest('hex');
}
