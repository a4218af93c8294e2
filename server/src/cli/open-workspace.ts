import { recover } from '../io/changes/recover.js';
import { storedPath } from '../io/disk/file-identity.js';
import { CONFIGURATION_FILE } from '../workspace/layout/configuration.js';
import { findRoot } from '../workspace/layout/find-root.js';
import { statOf } from '../io/disk/paths.js';
import { Workspace } from '../workspace/workspace.js';
import type { WorkspaceFlags } from './options.js';
import { printable, UsageError } from './terminal.js';

/** The folder that the flags name, once a killed command's half-made change there is undone. */
export function openRoot({ root = findRoot(process.cwd()) }: WorkspaceFlags): string {
  if (!statOf(root)?.isDirectory()) throw new UsageError(`The root ${root} is not a folder.`);
  for (const { message } of recover(root)) process.stderr.write(`${printable(message, true)}\n`);
  return storedPath(root);
}

/** A problem in the workspace's configuration is a `UsageError`. */
export function openWorkspace(flags: WorkspaceFlags): Workspace {
  const workspace = new Workspace(openRoot(flags), { allowedHosts: flags.allowHost });
  const problems = workspace.configurationDiagnostics.filter(({ severity }) => severity === 'error');
  if (problems.length === 0) return workspace;
  const lines = problems.map(
    ({ range: { start }, message }) => `${CONFIGURATION_FILE}:${start.line + 1}:${start.character + 1}: ${message}`,
  );
  throw new UsageError(lines.join('\n'));
}
