import { InvalidArgumentError, type Command } from 'commander';
import { withWorkspaceOptions, type WorkspaceFlags } from '../options.js';

export interface MergeFlags extends WorkspaceFlags {
  readonly path?: string;
  readonly markerSize?: number;
}

function markerSize(value: string): number {
  if (!/^[1-9]\d{0,3}$/.test(value)) throw new InvalidArgumentError('It takes a number from 1 to 9999.');
  return Number(value);
}

export function addMergeCommand(program: Command): void {
  withWorkspaceOptions(program.command('merge <base> <ours> <theirs>'))
    .description('merge three versions of a model by its structure, and write the result over ours')
    .option('--path <file>', "the document's place in the workspace (default: ours)")
    .option('--marker-size <length>', 'the length of conflict markers (default: 7)', markerSize)
    .action(async (base: string, ours: string, theirs: string, flags: MergeFlags) => {
      process.exitCode = await (await import('../merge.js')).runMerge([base, ours, theirs], flags);
    });
}
