import { Option, type Command } from 'commander';
import { TARGETS, type Target } from '../../generate/choices.js';
import { withWorkspaceOptions, type WorkspaceFlags } from '../options.js';

export interface GenerateFlags extends WorkspaceFlags {
  readonly target: Target;
  readonly out: string;
  readonly dependencies: boolean;
  readonly force?: boolean;
  readonly check?: boolean;
}

export function addGenerateCommand(program: Command): void {
  withWorkspaceOptions(program.command('generate <model>'))
    .description('generate code or documentation from an .ecore or a .genmodel')
    .addOption(new Option('--target <target>', 'what to generate').choices(TARGETS).makeOptionMandatory())
    .requiredOption('--out <folder>', 'where to put it')
    .option('--no-dependencies', 'leave out the packages that the model only refers to')
    .option('--force', 'replace files that were edited or not generated, and keep them in the local history')
    .option('--check', 'write nothing, and exit with 1 if the output is stale')
    .action(async (model: string, flags: GenerateFlags) => {
      process.exitCode = await (await import('../generation.js')).runGenerate(model, flags);
    });
}
