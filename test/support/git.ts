import { execFileSync } from 'node:child_process';
import { tempFolder, type Files } from './temp-folder.js';

const SETTINGS = [
  'user.name=Test',
  'user.email=test@example.com',
  'commit.gpgsign=false',
  'protocol.file.allow=always',
];

/** Runs the real git, for setting a test up. */
export function runGit(folder: string, ...args: string[]): string {
  const options = SETTINGS.flatMap((setting) => ['-c', setting]);
  return execFileSync('git', [...options, ...args], { cwd: folder, encoding: 'utf8', stdio: 'pipe' }).trim();
}

/** A new repository in which all the files are committed, ignored or not. */
export function repository(files: Files): string {
  const folder = tempFolder(files);
  runGit(folder, 'init');
  runGit(folder, 'add', '--force', '.');
  runGit(folder, 'commit', '-m', 'Start');
  return folder;
}
