import type { Command } from 'commander';
import { withWorkspaceOptions, type WorkspaceFlags } from '../options.js';

export interface ResolveFlags extends WorkspaceFlags {
  readonly from?: string;
}

export function addResolveCommand(program: Command): void {
  withWorkspaceOptions(program.command('resolve <href>'))
    .description('show how an href is mapped, step by step, and what it leads to')
    .option('--from <file>', 'the document that holds the href (default: one in the current folder)')
    .action(async (href: string, flags: ResolveFlags) => {
      process.exitCode = (await import('../resolve.js')).runResolve(href, flags);
    });
}
