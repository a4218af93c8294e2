import { Option, type Command } from 'commander';
import { withWorkspaceOptions, type WorkspaceFlags } from '../options.js';

const FORMATS = ['text', 'markdown', 'json'] as const;

export interface DiffFlags extends WorkspaceFlags {
  readonly format: (typeof FORMATS)[number];
  readonly path?: string;
  readonly pictures?: string;
  readonly gitDriver?: boolean;
}

export function addDiffCommand(program: Command): void {
  withWorkspaceOptions(program.command('diff'))
    .description('say what changed in models; exit with 1 if anything did')
    .usage('[options] [A [B]] [-- paths...]')
    .argument('[operands...]', 'two files, or git revisions (default: HEAD against the working tree)')
    .addOption(new Option('--format <format>', 'how to report').choices(FORMATS).default('text'))
    .option('--pictures <folder>', 'draw each changed diagram there as SVG, with its changes marked')
    .option('--path <file>', 'for two files, their place in the workspace (default: that of the second)')
    .addOption(new Option('--git-driver', 'take the arguments that git gives an external diff').hideHelp())
    .action(async (operands: string[], flags: DiffFlags) => {
      if (flags.gitDriver) return (await import('../diff/git-driver.js')).runGitDriver(operands, flags);
      // Commander drops the `--`.
      const dashes = process.argv.indexOf('--');
      const paths = dashes < 0 ? [] : process.argv.slice(dashes + 1);
      await (await import('../diff/diff.js')).runDiff(operands.slice(0, operands.length - paths.length), paths, flags);
    });
}
