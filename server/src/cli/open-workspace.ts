import { CONFIGURATION_FILE } from '../workspace/layout/configuration.js';
import { findRoot } from '../workspace/layout/find-root.js';
import { statOf } from '../workspace/layout/paths.js';
import { Workspace } from '../workspace/workspace.js';
import type { WorkspaceFlags } from './options.js';
import { UsageError } from './terminal.js';

/** The workspace that the flags name. A fault in its configuration is a `UsageError`. */
export function openWorkspace({ root = findRoot(process.cwd()), allowHost }: WorkspaceFlags): Workspace {
  if (!statOf(root)?.isDirectory()) throw new UsageError(`The root ${root} is not a folder.`);
  const workspace = new Workspace(root, { allowedHosts: allowHost });
  const faults = workspace.configurationDiagnostics.filter(({ severity }) => severity === 'error');
  if (faults.length === 0) return workspace;
  const lines = faults.map(
    ({ range: { start }, message }) => `${CONFIGURATION_FILE}:${start.line + 1}:${start.character + 1}: ${message}`,
  );
  throw new UsageError(lines.join('\n'));
}
