import { InvalidArgumentError, Option, type Command } from 'commander';
import { withWorkspaceOptions, type WorkspaceFlags } from '../options.js';

const FORMATS = ['text', 'json', 'sarif', 'github'] as const;

export interface CheckFlags extends WorkspaceFlags {
  readonly format: (typeof FORMATS)[number];
  readonly all?: boolean;
  readonly maxWarnings?: number;
  readonly baseline?: string;
  readonly updateBaseline?: boolean;
  readonly fix?: boolean;
  readonly since?: string;
  readonly merge?: boolean;
}

function parseCount(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It takes a whole number, 0 or more.');
  return Number(text);
}

export function addCheckCommand(program: Command): void {
  withWorkspaceOptions(program.command('check'))
    .description('report the problems of models; exit with 1 if there are errors')
    .argument('[paths...]', 'files and folders to check (default: the whole workspace)')
    .addOption(new Option('--format <format>', 'how to report').choices(FORMATS).default('text'))
    .option('--all', 'in the text format, show each problem, also where many have one cause')
    .option('--max-warnings <count>', 'also exit with 1 if there are more warnings than this', parseCount)
    .option('--baseline <file>', 'leave out the known problems that this file lists')
    .option('--update-baseline', "write today's problems to the baseline file")
    .addOption(
      new Option('--since <revision>', 'report only the problems that this git revision did not have').conflicts(
        'updateBaseline',
      ),
    )
    .option('--merge', 'during or right after a merge, also report the references that it has retargeted')
    .option('--fix', 'first apply the fixes that have exactly one safe answer')
    .action(async (paths: string[], flags: CheckFlags) => {
      await (await import('../check/check.js')).runCheck(paths, flags);
      // The report is out, and the notes are once this is. Node need not take its heap apart.
      process.stderr.write('', () => process.exit());
    });
}
