// The program without a command: it serves LSP.
import { once } from 'node:events';
import type { NetConnectOpts, Socket } from 'node:net';
import { Option, type Command } from 'commander';
import { allowHostOption, type WorkspaceFlags } from './options.js';
import { UsageError } from './terminal.js';
import { VERSION } from './version.js';

interface ServerFlags extends WorkspaceFlags {
  readonly stdio?: boolean;
  readonly nodeIpc?: boolean;
  readonly socket?: string | true;
  readonly port?: string;
  readonly pipe?: string;
}

/** Where the client listens. Undefined for the transports that need no address. */
function addressIn({ socket, port, pipe }: ServerFlags): NetConnectOpts | undefined {
  if (pipe !== undefined) return { path: pipe };
  const [flag, given] = port === undefined ? ['--socket', socket] : ['--port', port];
  if (given === undefined) return undefined;
  if (given === true) throw new UsageError('--socket needs a port number, after it or in --port.');
  if (!/^0*[1-9]\d*$/.test(given) || Number(given) >= 2 ** 16)
    throw new UsageError(`${flag} takes a port number, not '${given}'.`);
  return { host: '127.0.0.1', port: Number(given) };
}

async function connectTo(address: NetConnectOpts): Promise<Socket> {
  const socket = (await import('node:net')).connect(address);
  await once(socket, 'connect').catch((error: Error) => {
    throw new UsageError(`The client must listen before it starts the server: ${error.message}`);
  });
  return socket;
}

export function addServerOptions(program: Command): void {
  program
    .option('--stdio', 'serve LSP over standard input and output')
    .option('--node-ipc', "serve LSP over Node's IPC channel")
    .option('--socket [port]', 'serve LSP to the client that listens on this loopback port')
    .option('--port <port>', 'the same as --socket')
    .option('--pipe <name>', 'serve LSP to the client that listens on this named pipe or socket file')
    .addOption(new Option('--clientProcessId <pid>').hideHelp())
    .addOption(allowHostOption())
    .action(async (flags: ServerFlags, { args }: Command) => {
      if (args.length > 0) throw new UsageError(`There is no command '${args[0]}'. See emf-language-server --help.`);
      const address = addressIn(flags);
      if (!flags.stdio && !flags.nodeIpc && !address) program.help({ error: true });
      const { startServer } = await import('../lsp/server.js');
      const socket = address && (await connectTo(address));
      const transport =
        flags.nodeIpc && !socket ? 'ipc' : { input: socket ?? process.stdin, output: socket ?? process.stdout };
      startServer(VERSION, { allowedHosts: flags.allowHost }, transport);
    });
}
