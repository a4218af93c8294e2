import fs from 'node:fs';
import { join } from 'node:path';
import { fileError, lstatIfPresent, replaceFile } from './atomic-write.js';
import { systemCode } from '../io-error.js';
import { digestOf } from '../disk/private-folders.js';
import type { Step } from './file-steps.js';

const VERSION = 1;
const LOG = 'log.jsonl';

export interface RecordHeader {
  readonly id: string;
  readonly root: string;
  readonly label: string;
  readonly time: number;
}

/**
 * A folder that tells how to undo one change: a log of a header and the steps, one JSON value a line, and what the
 * steps replaced, in files named by digest. It is a journal while the change runs, and history afterwards.
 */
export class ChangeRecord {
  private constructor(
    readonly folder: string,
    readonly header: RecordHeader,
    readonly steps: Step[],
    /** The length of the log after its header, and after each step. */
    private readonly ends: number[],
  ) {}

  static create(folder: string, header: RecordHeader): ChangeRecord {
    fs.mkdirSync(folder, { mode: 0o700 });
    const record = new ChangeRecord(folder, header, [], []);
    record.appendLines([{ version: VERSION, ...header }]);
    return record;
  }

  /** Undefined if the log was never begun. Throws if it is damaged or of another version. */
  static open(folder: string): ChangeRecord | undefined {
    // A last line without its end was being written, so its step was not begun.
    const lines = readLog(folder).split('\n').slice(0, -1);
    if (lines.length === 0) return undefined;
    const { version, ...header } = JSON.parse(lines[0]) as RecordHeader & { version: number };
    if (version !== VERSION) throw new Error(`it has format version ${version}, and this release reads ${VERSION}`);
    const steps = lines.slice(1).map((line) => JSON.parse(line) as Step);
    let length = 0;
    return new ChangeRecord(
      folder,
      header,
      steps,
      lines.map((line) => (length += Buffer.byteLength(line) + 1)),
    );
  }

  /** The log goes first, so that what a crash leaves is never taken for a record. */
  static remove(folder: string): void {
    fs.rmSync(join(folder, LOG), { force: true });
    try {
      fs.rmSync(folder, { recursive: true, force: true });
    } catch {
      // Without its log it means nothing, and a later clean-up takes it.
    }
  }

  /** On disk before this returns. */
  push(steps: readonly Step[]): void {
    if (steps.length > 0) this.appendLines(steps);
    for (const step of steps) this.steps.push(step);
  }

  /** Forgets the last step. */
  pop(): void {
    this.steps.pop();
    this.ends.pop();
    fs.truncateSync(join(this.folder, LOG), this.ends.at(-1));
  }

  keep(digest: string, content: Uint8Array): void {
    const path = join(this.folder, digest);
    if (!lstatIfPresent(path)) replaceFile(path, content, `${path}.tmp`, 0o600);
  }

  content(digest: string): Uint8Array {
    const path = join(this.folder, digest);
    const content = fs.readFileSync(path);
    if (digestOf(content) !== digest) throw fileError('unreadable', path, `The saved copy ${path} is damaged.`);
    return content;
  }

  private appendLines(values: readonly object[]): void {
    const lines = values.map((value) => `${JSON.stringify(value)}\n`);
    fs.appendFileSync(join(this.folder, LOG), lines.join(''), { mode: 0o600, flush: true });
    for (const line of lines) this.ends.push((this.ends.at(-1) ?? 0) + Buffer.byteLength(line));
  }
}

function readLog(folder: string): string {
  try {
    return fs.readFileSync(join(folder, LOG), 'utf8');
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return '';
    throw error;
  }
}

let lastTime = 0;

/** Identifiers sort by age. */
export function newHeader(root: string, label: string): RecordHeader {
  const time = (lastTime = Math.max(Date.now(), lastTime + 1));
  const salt = Math.floor(Math.random() * 36 ** 3).toString(36);
  return { id: time.toString(36).padStart(9, '0') + salt.padStart(3, '0'), root, label, time };
}

export function timeOfId(id: string): number {
  return parseInt(id.slice(0, 9), 36);
}
