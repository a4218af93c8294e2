// An editor decodes a file in its own way, so its buffer hides bytes that Eclipse would refuse.
import { memoizeWeakly } from '../base/groups.js';
import type { DecodedText } from '../io/encodings/text-codec.js';
import { declaredEncoding } from '../io/encodings/text-decoding.js';
import type { Diagnostic } from '../resource/diagnostic.js';
import { diagnosticAt } from '../resource/document-diagnostics.js';
import type { URI } from '../uri/uri.js';
import type { Workspace } from '../workspace/workspace.js';
import { LineIndex, type Position } from '../xml/line-index.js';
import { detach } from '../base/detached-strings.js';
import type { ServerSession } from './server-session.js';

/** So much of a line finds a place again after edits. */
const LEAD_CHARACTERS = 80;

interface StoredProblem {
  readonly message: string;
  readonly declared: string | undefined;
  readonly position: Position;
  readonly length: number;
  /** What comes just before it on its line. */
  readonly lead: string;
}

function problemIn({ text, problem }: DecodedText): StoredProblem | undefined {
  if (problem?.code !== 'bad-encoding') return undefined;
  const { message, start, end } = problem;
  const position = new LineIndex(text).positionAt(start);
  const lead = detach(text.slice(start - Math.min(position.character, LEAD_CHARACTERS), start));
  return { message, declared: declaredEncoding(text)?.name, position, length: end - start, lead };
}

const knownProblemIn = memoizeWeakly(problemIn);

function diagnoseStored(workspace: Workspace, uri: URI): Diagnostic[] {
  const severity = workspace.configuration.severity['bad-encoding'] ?? 'error';
  const misread = uri.scheme === 'file' ? workspace.uriConverter.factsOfStored(uri)?.misread : undefined;
  const problem = misread && knownProblemIn(misread);
  if (!problem || severity === 'off') return [];
  const document = workspace.document(uri);
  const { text, lines } = document.tree;
  // Declaring another encoding is one of the remedies.
  if (declaredEncoding(text)?.name !== problem.declared) return [];
  const before = lines.offsetAt(problem.position);
  const moved = text.endsWith(problem.lead, before) ? -1 : text.indexOf(problem.lead);
  const start = moved < 0 ? before : moved + problem.lead.length;
  const span = { start, end: Math.min(start + problem.length, text.length) };
  return [diagnosticAt(document, span, 'bad-encoding', severity, `In the saved file: ${problem.message}`)];
}

export function watchStoredEncodings({ diagnostics, saveListeners }: ServerSession): void {
  diagnostics.sources.push(diagnoseStored);
  saveListeners.push(() => diagnostics.renewOpenDocuments());
}
