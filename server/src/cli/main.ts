#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { Command, CommanderError, Option } from 'commander';
import { addCheckCommand } from './commands/check.js';
import { addGenerateCommand } from './commands/generate.js';
import { addGraphCommand } from './commands/graph.js';
import { addRefactoringCommands } from './commands/refactoring.js';
import { addResolveCommand } from './commands/resolve.js';
import { allowHostOption, type WorkspaceFlags } from './options.js';
import { EXIT, printable, UsageError } from './terminal.js';
import { VERSION } from './version.js';

// V8 lets garbage pile up to several times what is alive, which is hundreds of megabytes on a large workspace.
setFlagsFromString('--heap-growing-percent=60');
// With its usual appetite for inlining, the optimizer needs as long as the whole check, and is done too late to help.
setFlagsFromString('--max-inlined-bytecode-size-cumulative=150');

const program = new Command('emf-language-server')
  .description('Language server and checker for Eclipse EMF models.')
  .version(VERSION)
  .option('--stdio', 'serve LSP over standard input and output')
  .option('--node-ipc', "serve LSP over Node's IPC channel")
  .option('--socket <port>', 'serve LSP to the client that listens on this loopback port')
  .addOption(new Option('--clientProcessId <pid>').hideHelp())
  .addOption(allowHostOption())
  .enablePositionalOptions()
  .allowExcessArguments()
  .exitOverride()
  .action(
    async (flags: WorkspaceFlags & { stdio?: boolean; nodeIpc?: boolean; socket?: string }, { args }: Command) => {
      if (args.length > 0) throw new UsageError(`There is no command '${args[0]}'. See emf-language-server --help.`);
      if (!flags.stdio && !flags.nodeIpc && flags.socket === undefined) program.help({ error: true });
      if (flags.socket !== undefined && !(/^\d+$/.test(flags.socket) && Number(flags.socket) < 2 ** 16)) {
        throw new UsageError(`--socket takes a port number, not '${flags.socket}'.`);
      }
      const { startServer } = await import('../lsp/server.js');
      startServer(VERSION, { allowedHosts: flags.allowHost });
    },
  );

// Each command imports its work when it runs, so that none pays for the others.
for (const add of [addCheckCommand, addResolveCommand, addGraphCommand, addRefactoringCommands, addGenerateCommand])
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
    const isExpected = error instanceof UsageError || !(error instanceof Error);
    process.stderr.write(`${printable(isExpected ? String(error) : (error.stack ?? error.message), true)}\n`);
    process.exitCode = EXIT.usage;
  }
});
