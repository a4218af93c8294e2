// Writes messages to the client. The result or the parameters of one may be `Encoded` already.
import type { Readable, Writable } from 'node:stream';
import {
  AbstractMessageWriter,
  createConnection,
  IPCMessageReader,
  IPCMessageWriter,
  ProposedFeatures,
  type Connection,
  type ConnectionOptions,
  type Message,
  type MessageWriter,
} from 'vscode-languageserver/node';
import { decode, isEncoded, type Encoded } from './encoded.js';

export type Transport = 'ipc' | { readonly input: Readable; readonly output: Writable };

function encodedPartOf(message: Message): [key: string, part: Encoded<unknown>] | undefined {
  return Object.entries<unknown>({ ...message }).find((entry): entry is [string, Encoded<unknown>] =>
    isEncoded(entry[1]),
  );
}

class StreamWriter extends AbstractMessageWriter implements MessageWriter {
  constructor(private readonly stream: Writable) {
    super();
    stream.on('error', (error) => this.fireError(error));
    stream.on('close', () => this.fireClose());
  }

  async write(message: Message): Promise<void> {
    const [key, part] = encodedPartOf(message) ?? [];
    const pieces =
      key && part
        ? [`${JSON.stringify({ ...message, [key]: undefined }).slice(0, -1)},"${key}":`, part.json, '}']
        : [JSON.stringify(message)];
    const length = pieces.reduce((sum, piece) => sum + Buffer.byteLength(piece), 0);
    this.stream.cork();
    for (const piece of [`Content-Length: ${length}\r\n\r\n`, ...pieces.slice(0, -1)]) this.stream.write(piece);
    await new Promise<void>((resolve, reject) => {
      this.stream.write(pieces.at(-1), (error) => (error ? reject(error) : resolve()));
      this.stream.uncork();
    });
  }

  end(): void {
    this.stream.end();
  }
}

/** Node's channel takes no JSON that was made elsewhere. */
class IpcWriter extends IPCMessageWriter {
  override write(message: Message): Promise<void> {
    const [key, part] = encodedPartOf(message) ?? [];
    return super.write(key && part ? { ...message, [key]: decode(part) } : message);
  }
}

export function connectOver(transport: Transport, options: ConnectionOptions): Connection {
  if (transport === 'ipc')
    return createConnection(ProposedFeatures.all, new IPCMessageReader(process), new IpcWriter(process), options);
  // The library takes a stream beside a writer, though its types do not say so. It exits when that stream ends.
  const input = transport.input as unknown as IPCMessageReader;
  return createConnection(ProposedFeatures.all, input, new StreamWriter(transport.output), options);
}

/** What a library prints must not get between the messages on standard output. */
export function keepConsoleOffOutput(): void {
  globalThis.console = new console.Console(process.stderr);
}
