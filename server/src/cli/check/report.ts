// What a check finds, as plain data that needs no document to be printed.
import type { Tallied } from '../../workspace/evidence/workspace-evidence.js';
import { counted } from '../../base/wording.js';
import type { Severity } from '../../resource/diagnostic.js';
import type { Range } from '../../xml/line-index.js';

/** A line of source around a problem, cut to a bounded length. */
export interface Excerpt {
  readonly before: string;
  readonly marked: string;
  readonly after: string;
}

/** What tells a problem from others of its code in its file, whatever its line and our wording. */
export interface Anchor {
  /** The ID or name of the object. It is empty for a problem of the whole document. */
  readonly object: string;
  readonly text: string;
}

export interface FilePlace {
  /** From the root, with `/`. */
  readonly file: string;
  readonly range: Range;
  readonly message: string;
}

/** Problems of one code and severity that have the same key are mended together. */
export interface Cause {
  readonly key: string;
  /** What is absent, if it comes with a tool. */
  readonly supply?: { readonly tool: string; readonly uri: string };
}

export interface FileProblem extends FilePlace {
  readonly severity: Severity;
  readonly code: string;
  readonly relatedInformation?: readonly FilePlace[];
  readonly excerpt?: Excerpt;
  readonly anchor: Anchor;
  readonly cause?: Cause;
}

export interface CheckedDocument extends Tallied {
  readonly references: number;
  readonly problems: readonly FileProblem[];
}

export interface Report {
  readonly root: string;
  readonly documents: number;
  readonly references: number;
  readonly problems: readonly FileProblem[];
  /** The problems are only those that a baseline or an earlier revision does not have. */
  readonly hasBaseline?: boolean;
  /** What could not be checked, in words. */
  readonly gaps?: readonly string[];
}

/** Gives the output in pieces, so that its size has no limit. */
export type Format = (report: Report) => Iterable<string>;

/** The code of a problem that stands for a bug of ours. */
export const INTERNAL_ERROR = 'internal-error';

export function countOf(problems: readonly FileProblem[], severity: Severity): number {
  return problems.reduce((total, problem) => total + Number(problem.severity === severity), 0);
}

export function summaryOf({ documents, references, problems, hasBaseline }: Report): string {
  const nouns = { error: 'error', warning: 'warning', info: 'note' } as const;
  const totals = (['error', 'warning', 'info'] as const).flatMap((severity) => {
    const count = countOf(problems, severity);
    return count > 0 ? counted(count, nouns[severity]) : [];
  });
  const files = new Set(problems.map(({ file }) => file)).size;
  const outcome =
    files > 0 ? `${totals.join(', ')} in ${counted(files, 'file')}` : `no ${hasBaseline ? 'new ' : ''}problems`;
  return `Checked ${counted(documents, 'document')} and ${counted(references, 'reference')}: ${outcome}.`;
}
