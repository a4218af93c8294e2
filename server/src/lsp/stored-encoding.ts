// An editor decodes a file in its own way, so its buffer hides bytes that Eclipse would refuse.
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

class StoredProblems {
  /** By normalized URI, with the state of the file that was read. */
  readonly #known = new Map<string, { stamp: string; problem: StoredProblem | undefined }>();

  diagnose(workspace: Workspace, uri: URI): Diagnostic[] {
    const severity = workspace.configuration.severity['bad-encoding'] ?? 'error';
    const problem = uri.scheme === 'file' ? this.#problemOf(workspace, uri) : undefined;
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

  #problemOf({ uriConverter }: Workspace, uri: URI): StoredProblem | undefined {
    const { timeStamp, length } = uriConverter.getAttributes(uri);
    const stamp = `${timeStamp} ${length}`;
    const known = this.#known.get(uri.toString());
    if (known?.stamp === stamp) return known.problem;
    const stored = uriConverter.storedText(uri);
    const problem = stored && problemIn(stored);
    this.#known.set(uri.toString(), { stamp, problem });
    return problem;
  }
}

export function watchStoredEncodings({ diagnostics, saveListeners }: ServerSession): void {
  const problems = new StoredProblems();
  diagnostics.sources.push((workspace, uri) => problems.diagnose(workspace, uri));
  saveListeners.push(() => diagnostics.renewOpenDocuments());
}
