import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import type { Limits } from '../../../io/limits.js';
import { LazyDecodedText } from '../../../io/encodings/text-codec.js';
import type { LoadOptions } from '../../../resource/resource.js';
import type { URI } from '../../../uri/uri.js';
import { unpackTree } from '../../../xml/tree-transfer.js';
import { Claim, type ReaderTask, type ScannedDocument } from './protocol.js';

/** A reader that takes longer has died, or is stuck. */
const LONGEST_WAIT_MS = 5000;

function sharedCells(length: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(length * Int32Array.BYTES_PER_ELEMENT));
}

/** Has another thread read and scan documents before they are due. No result depends on whether it does. */
export class ReadAhead {
  readonly #indexes: ReadonlyMap<string, number>;
  readonly #claims: Int32Array;
  readonly #backlog = sharedCells(1);
  readonly #received = new Map<number, ScannedDocument>();
  readonly #port: MessagePort;
  readonly #worker: Worker;

  constructor(due: readonly URI[], limits: Limits, script = new URL('./reader-thread.js', import.meta.url)) {
    const uris = due.map(String);
    const { port1, port2: port } = new MessageChannel();
    this.#indexes = new Map(uris.map((uri, index) => [uri, index]));
    this.#claims = sharedCells(uris.length);
    this.#port = port1;
    this.#worker = new Worker(script, {
      workerData: { uris, limits, claims: this.#claims, backlog: this.#backlog, port } satisfies ReaderTask,
      transferList: [port],
      execArgv: [],
      // It needs little, and must fit where address space is limited.
      resourceLimits: { maxYoungGenerationSizeMb: 3, codeRangeSizeMb: 16 },
    });
    // Without a reader, the checker reads everything itself, and meets and reports any problem that is in the files.
    this.#worker.on('error', () => {}).unref();
  }

  /** What to load the document from, once. Undefined if the caller has to read it. */
  take(uri: URI): LoadOptions | undefined {
    const index = this.#indexes.get(uri.toString());
    if (index === undefined) return undefined;
    const claim = Atomics.compareExchange(this.#claims, index, Claim.Open, Claim.Checker);
    if (claim === Claim.Open || claim === Claim.Checker) return undefined;
    Atomics.wait(this.#claims, index, Claim.Reader, LONGEST_WAIT_MS);
    for (let letter; !this.#received.has(index) && (letter = receiveMessageOnPort(this.#port));) {
      const document = letter.message as ScannedDocument;
      this.#received.set(document.index, document);
    }
    const document = this.#received.get(index);
    if (!document) return undefined;
    this.#received.delete(index);
    Atomics.sub(this.#backlog, 0, document.tree.text.length);
    Atomics.notify(this.#backlog, 0);
    const tree = unpackTree(document.tree);
    return { stored: new LazyDecodedText(tree.narrowText, document.format), tree };
  }

  stop(): void {
    this.#port.close();
    void this.#worker.terminate();
  }
}
