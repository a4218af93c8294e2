import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './command.js';
import { tempFolder } from './temp-folder.js';

export const ROOT = join(import.meta.dirname, '../..');
export const CLIENTS = join(ROOT, 'client-sample');

export function copyOfSample(): string {
  const folder = tempFolder();
  cpSync(join(CLIENTS, 'workspace'), folder, { recursive: true });
  return folder;
}

/** Runs a program to its end. It passes if it exits with 0; otherwise its output is the failure's message. */
export function succeed(program: string, args: string[], cwd: string, env: NodeJS.ProcessEnv = {}): string {
  const { status, error, stdout, stderr } = spawnSync(program, args, {
    cwd,
    env: { ...process.env, ...env },
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: 540_000,
    maxBuffer: 2 ** 28,
  });
  assert.ifError(error);
  assert.equal(status, 0, `${program} ${args.join(' ')}\n${stdout}\n${stderr}`);
  return stdout;
}

let isBuilt = false;

export function buildServer(): void {
  if (!isBuilt) succeed('npm', ['run', 'build:bin'], ROOT);
  isBuilt = true;
}

/** After the feature Part.grams was renamed to `mass` and all files were saved. */
export function assertGramsBecameMass(workspace: string): void {
  for (const [file, old, renamed] of [
    ['catalog/model/machines.ecore', 'name="grams"', 'name="mass"'],
    ['rover/model/rover.xmi', ' grams=', ' mass='],
  ]) {
    const before = readFileSync(join(CLIENTS, 'workspace', file), 'utf8');
    assert.equal(readFileSync(join(workspace, file), 'utf8'), before.replaceAll(old, renamed));
  }
  const { diagnostics } = JSON.parse(run(workspace, 'check', '--format', 'json').stdout);
  assert.deepEqual(
    diagnostics.map(({ code }) => code),
    ['missing-document'],
  );
}
