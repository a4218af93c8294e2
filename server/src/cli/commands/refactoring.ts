import type { Command } from 'commander';
import { uninterrupted } from '../interrupts.js';
import { withWorkspaceOptions, type WorkspaceFlags } from '../options.js';

export interface RefactoringFlags extends WorkspaceFlags {
  readonly dryRun?: boolean;
  readonly allMentions?: boolean;
  readonly id?: boolean;
  readonly feature?: string;
}

export interface RestoreFlags extends WorkspaceFlags {
  readonly file?: string;
  readonly force?: boolean;
}

function refactoringCommand(program: Command, usage: string): Command {
  return withWorkspaceOptions(program.command(usage))
    .option('--dry-run', 'print a diff and change nothing')
    .option('--all-mentions', 'list every other mention of the old name, however many');
}

export function addRefactoringCommands(program: Command): void {
  refactoringCommand(program, 'move <old> <new>')
    .description('move or rename a file or folder, and keep the references into it and out of it')
    .action(async (from: string, to: string, flags: RefactoringFlags) => {
      process.exitCode = await (await import('../refactor/run.js')).runMove(from, to, flags);
    });
  refactoringCommand(program, 'rename <file#fragment> <name>')
    .description('rename an element, with its references and, in a metamodel, its instances')
    .option('--id', "change the element's ID, not its name")
    .option('--feature <name>', 'change this attribute, such as nsURI, literal or a key')
    .action(async (element: string, name: string, flags: RefactoringFlags) => {
      process.exitCode = await (await import('../refactor/run.js')).runRename(element, name, flags);
    });
  withWorkspaceOptions(program.command('history [file]'))
    .description('list the changes that commands have made, the newest first')
    .action(async (file: string | undefined, flags: WorkspaceFlags) => {
      process.exitCode = (await import('../refactor/history.js')).runHistory(file, flags);
    });
  withWorkspaceOptions(program.command('restore [id]'))
    .description('bring back what a change replaced (default: the newest)')
    .option('--file <file>', 'restore only this file')
    .option('--force', 'also over files that have been edited since')
    .action(async (id: string | undefined, flags: RestoreFlags) => {
      const { runRestore } = await import('../refactor/history.js');
      process.exitCode = await uninterrupted(() => runRestore(id, flags));
    });
}
