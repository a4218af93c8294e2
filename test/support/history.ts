// Builds the history of a test's repository.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { repository, runGit } from './git.js';

/** Undefined deletes a file. */
export function write(root, files) {
  for (const [name, content] of Object.entries<string | undefined>(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    if (content === undefined) rmSync(join(root, name));
    else writeFileSync(join(root, name), content);
  }
}

export const read = (root, name) => readFileSync(join(root, name), 'utf8').replaceAll('\r', '');

export function commit(root, files = {}) {
  write(root, files);
  runGit(root, 'add', '--all');
  runGit(root, 'commit', '-m', 'Edit');
}

/** A repository on the branch `ours`, which has left `theirs` at the base. */
export function forked({ base, ours, theirs }, prepare?) {
  const root = repository(base);
  prepare?.(root);
  runGit(root, 'branch', 'ours');
  runGit(root, 'checkout', '-b', 'theirs');
  commit(root, theirs);
  runGit(root, 'checkout', 'ours');
  commit(root, ours);
  return root;
}
