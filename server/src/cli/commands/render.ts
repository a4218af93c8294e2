import type { Command } from 'commander';
import { withWorkspaceOptions, type WorkspaceFlags } from '../options.js';

export interface RenderFlags extends WorkspaceFlags {
  readonly out: string;
}

export function addRenderCommand(program: Command): void {
  withWorkspaceOptions(program.command('render'))
    .description("draw a file's diagrams, classes or objects as SVG")
    .argument('<file[#fragment]>', 'a fragment names one diagram, or an object to draw with its neighbours')
    .requiredOption('--out <folder>', 'where to write one SVG file for each picture')
    .action(async (place: string, flags: RenderFlags) => {
      process.exitCode = await (await import('../render.js')).runRender(place, flags);
    });
}
