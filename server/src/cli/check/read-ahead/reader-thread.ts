// The thread that reads and scans documents ahead of the check. Whatever is not routine it leaves to the checker.
import { workerData } from 'node:worker_threads';
import { IOError } from '../../../io/io-error.js';
import { URIConverter } from '../../../io/uri-converter.js';
import { URI } from '../../../uri/uri.js';
import { scanXml } from '../../../xml/scanner.js';
import { packTree } from '../../../xml/tree-transfer.js';
import { Claim, type ReaderTask, type ScannedDocument } from './protocol.js';

const MOST_BACKLOG = 6 * 2 ** 20;
/** Two larger ones should not be in memory at once. */
const LARGEST_DOCUMENT = 16 * 2 ** 20;

const { uris, limits, claims, backlog, port } = workerData as ReaderTask;
const documentBytes = Math.min(limits.documentBytes, LARGEST_DOCUMENT);
const converter = new URIConverter({ limits: { ...limits, documentBytes } });

function send(index: number): void {
  const { narrowed, format } = converter.readText(URI.createURI(uris[index]), { forScanning: true });
  const result = narrowed && packTree(scanXml(narrowed, limits));
  if (!result) return;
  Atomics.add(backlog, 0, narrowed.length);
  port.postMessage({ index, format, tree: result.packed } satisfies ScannedDocument, result.transfer);
}

for (let index = 0; index < uris.length; index++) {
  for (let waiting; (waiting = Atomics.load(backlog, 0)) > MOST_BACKLOG;) Atomics.wait(backlog, 0, waiting);
  if (Atomics.compareExchange(claims, index, Claim.Open, Claim.Reader) !== Claim.Open) continue;
  try {
    send(index);
  } catch (error) {
    if (!(error instanceof IOError)) throw error;
  } finally {
    Atomics.store(claims, index, Claim.Sent);
    Atomics.notify(claims, index);
  }
}
