import type { URI } from '../uri/uri.js';
import type { Range } from '../xml/line-index.js';
import type { Span } from '../xml/xml-tree.js';

export type Severity = 'error' | 'warning' | 'info';

export interface RelatedPlace {
  readonly uri: URI;
  readonly range: Range;
  readonly message: string;
}

export interface Diagnostic {
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  /** Lines and UTF-16 columns, from zero. */
  readonly range: Range;
  /** @internal */
  readonly span: Span;
  readonly relatedInformation?: readonly RelatedPlace[];
}

/** Of one document. Whatever collects problems stops one past this, and the report then says that there are more. */
export const MOST_PROBLEMS = 100_000;

/** What loading a document and following its references can report, with the usual severity. */
export const LOAD_CODES = {
  'malformed-xml': 'error',
  'merge-conflict': 'error',
  'bad-encoding': 'error',
  unreadable: 'error',
  'limit-exceeded': 'error',
  'unknown-class': 'error',
  'unknown-feature': 'error',
  'illegal-value': 'error',
  'wrong-type': 'error',
  'missing-document': 'error',
  'unresolved-fragment': 'error',
  'unknown-package': 'warning',
  'ambiguous-package': 'warning',
  'own-reader': 'warning',
  'unmapped-uri': 'warning',
  'unchecked-reference': 'warning',
  'duplicate-id': 'warning',
  'non-portable-uri': 'warning',
} as const satisfies Record<string, Severity>;

export type LoadCode = keyof typeof LOAD_CODES;

/** A problem that has no place yet. */
export interface Problem {
  readonly code: LoadCode;
  readonly message: string;
  /** Lower than the code's usual severity where we cannot be sure. */
  readonly severity?: Severity;
}

/** A problem at a place in the document's own text. */
export interface LocatedProblem extends Problem, Span {
  readonly related?: readonly (Span & { readonly message: string })[];
}

/** With a reason why the document's tool may not mind, the problem is a warning that gives it. */
export function excused<T extends Problem>(problem: T, reason: string | undefined): T {
  return reason === undefined ? problem : { ...problem, severity: 'warning', message: `${problem.message} ${reason}` };
}
