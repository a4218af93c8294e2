import type { Command } from 'commander';
import { withWorkspaceOptions, type WorkspaceFlags } from '../options.js';

export function addCheckCommand(program: Command): void {
  withWorkspaceOptions(program.command('check [paths...]'))
    .option('--format <format>')
    .action(async (_paths: string[], flags: WorkspaceFlags) => {
      const workspace = (await import('../open-workspace.js')).openWorkspace(flags);
      let references = 0;
      const uris = workspace.documentURIs;
      const diagnostics = uris.flatMap((uri) => {
        references += workspace.document(uri).references.length;
        const file = workspace.displayName(uri);
        return workspace
          .diagnose(uri)
          .map(({ range, severity, code, message }) => ({ file, range, severity, code, message }));
      });
      process.stdout.write(JSON.stringify({ documents: uris.length, references, diagnostics }));
      process.exitCode = diagnostics.some(({ severity }) => severity === 'error') ? 1 : 0;
    });
}
