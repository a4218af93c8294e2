import type { Command } from 'commander';
import { withWorkspaceOptions, type WorkspaceFlags } from '../options.js';

export interface GitSetupFlags extends WorkspaceFlags {
  readonly undo?: boolean;
}

export function addGitSetupCommand(program: Command): void {
  withWorkspaceOptions(program.command('git-setup'))
    .description('make git merge and git diff understand the models in this repository')
    .option('--undo', 'take back what git-setup wrote')
    .action(async (flags: GitSetupFlags) => (await import('../git-setup/git-setup.js')).runGitSetup(flags));
}
