import { Option, type Command } from 'commander';
import { GRAPH_FORMATS, GRAPH_KINDS, type GraphFormat, type GraphKind } from '../../generate/choices.js';
import { withWorkspaceOptions, type WorkspaceFlags } from '../options.js';

export interface GraphFlags extends WorkspaceFlags {
  readonly kind?: GraphKind;
  readonly format: GraphFormat;
}

export function addGraphCommand(program: Command): void {
  const kindHelp = 'what to draw (default: classes for one .ecore or .genmodel, else documents)';
  withWorkspaceOptions(program.command('graph [paths...]'))
    .description("draw a package's classes, or which documents depend on which")
    .addOption(new Option('--kind <kind>', kindHelp).choices(GRAPH_KINDS))
    .addOption(new Option('--format <format>', 'the language of the diagram').choices(GRAPH_FORMATS).default('mermaid'))
    .action(async (paths: string[], flags: GraphFlags) => {
      await (await import('../generation.js')).runGraph(paths, flags);
    });
}
