// What the checking thread and the reading thread share.
import type { MessagePort } from 'node:worker_threads';
import type { Limits } from '../../../io/limits.js';
import type { TextFormat } from '../../../io/encodings/text-codec.js';
import type { PackedTree } from '../../../xml/tree-transfer.js';

/** Who reads a document. Either thread may claim an open one, and nobody waits for an open one. */
export enum Claim {
  Open,
  Checker,
  Reader,
  /** The reader is done with it, whether or not it has sent anything. */
  Sent,
}

export interface ReaderTask {
  /** Normalized, in the order of checking. */
  readonly uris: readonly string[];
  readonly limits: Limits;
  /** For each URI, its `Claim`. */
  readonly claims: Int32Array;
  /** One cell: the characters that were sent and not yet taken. */
  readonly backlog: Int32Array;
  readonly port: MessagePort;
}

export interface ScannedDocument {
  readonly index: number;
  readonly format: TextFormat;
  readonly tree: PackedTree;
}
