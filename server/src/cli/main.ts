#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { Command, CommanderError } from 'commander';
import { RequestError } from '../base/errors.js';
import { addCheckCommand } from './commands/check.js';
import { addDiffCommand } from './commands/diff.js';
import { addGenerateCommand } from './commands/generate.js';
import { addGitSetupCommand } from './commands/git-setup.js';
import { addGraphCommand } from './commands/graph.js';
import { addMergeCommand } from './commands/merge.js';
import { addRefactoringCommands } from './commands/refactoring.js';
import { addRenderCommand } from './commands/render.js';
import { addResolveCommand } from './commands/resolve.js';
import { addServerOptions } from './serve.js';
import { EXIT, printable } from './terminal.js';
import { VERSION } from './version.js';

// V8 lets garbage pile up to several times what is alive, which is hundreds of megabytes on a large workspace.
setFlagsFromString('--heap-growing-percent=60');
// With its usual appetite for inlining, the optimizer needs as long as the whole check, and is done too late to help.
setFlagsFromString('--max-inlined-bytecode-size-cumulative=150');

const program = new Command('emf-language-server')
  .description('Language server and checker for Eclipse EMF models.')
  .version(VERSION)
  .enablePositionalOptions()
  .allowExcessArguments()
  .exitOverride();
addServerOptions(program);

// Each command imports its work when it runs, so that none pays for the others.
for (const add of [
  addCheckCommand,
  addResolveCommand,
  addGraphCommand,
  addRenderCommand,
  addRefactoringCommands,
  addGenerateCommand,
  addMergeCommand,
  addDiffCommand,
  addGitSetupCommand,
])
  add(program);
for (const command of program.commands) command.allowExcessArguments(false);

// A reader such as `head` may close the pipe before we are done.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.ok : EXIT.usage;
  else {
    const crash = error instanceof Error ? (error.stack ?? error.message) : String(error);
    process.stderr.write(`${printable(error instanceof RequestError ? `error: ${error.message}` : crash, true)}\n`);
    process.exitCode = EXIT.usage;
  }
});
