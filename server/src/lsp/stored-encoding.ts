// An editor decodes a file in its own way, so its buffer hides bytes that Eclipse would refuse.
import type { DecodedText } from '../io/text-codec.js';
import { declaredEncoding } from '../io/text-decoding.js';
import type { Diagnostic } from '../resource/diagnostic.js';
import { diagnosticAt } from '../resource/document-diagnostics.js';
import type { URI } from '../uri/uri.js';
import type { Workspace } from '../workspace/workspace.js';
import { LineIndex, type Position } from '../xml/line-index.js';
import { detach } from '../xml/strings.js';
import { addDiagnosticSource } from './diagnostics.js';
import type { LspFeature } from './feature.js';

/** So much of a line finds a place again after edits. */
const LEAD_CHARACTERS = 80;

interface StoredFault {
  readonly message: string;
  readonly declared: string | undefined;
  readonly position: Position;
  readonly length: number;
  /** What comes just before it on its line. */
  readonly lead: string;
}

function faultIn({ text, problem }: DecodedText): StoredFault | undefined {
  if (problem?.code !== 'bad-encoding') return undefined;
  const { message, start, end } = problem;
  const position = new LineIndex(text).positionAt(start);
  const lead = detach(text.slice(start - Math.min(position.character, LEAD_CHARACTERS), start));
  return { message, declared: declaredEncoding(text)?.name, position, length: end - start, lead };
}

class StoredFaults {
  /** By normalized URI, with the state of the file that was read. */
  readonly #known = new Map<string, { stamp: string; fault: StoredFault | undefined }>();

  diagnose(workspace: Workspace, uri: URI): Diagnostic[] {
    const severity = workspace.configuration.severity['bad-encoding'] ?? 'error';
    const fault = uri.scheme === 'file' ? this.#faultOf(workspace, uri) : undefined;
    if (!fault || severity === 'off') return [];
    const document = workspace.document(uri);
    const { text, lines } = document.tree;
    // Declaring another encoding is one of the remedies.
    if (declaredEncoding(text)?.name !== fault.declared) return [];
    const before = lines.offsetAt(fault.position);
    const moved = text.endsWith(fault.lead, before) ? -1 : text.indexOf(fault.lead);
    const start = moved < 0 ? before : moved + fault.lead.length;
    const span = { start, end: Math.min(start + fault.length, text.length) };
    return [diagnosticAt(document, span, 'bad-encoding', severity, `In the saved file: ${fault.message}`)];
  }

  #faultOf({ uriConverter }: Workspace, uri: URI): StoredFault | undefined {
    const { timeStamp, length } = uriConverter.getAttributes(uri);
    const stamp = `${timeStamp} ${length}`;
    const known = this.#known.get(uri.toString());
    if (known?.stamp === stamp) return known.fault;
    const stored = uriConverter.storedText(uri);
    const fault = stored && faultIn(stored);
    this.#known.set(uri.toString(), { stamp, fault });
    return fault;
  }
}

export const storedEncoding: LspFeature = {
  start: () => ({}),

  initialized(session) {
    const faults = new StoredFaults();
    const renew = addDiagnosticSource(session, (workspace, uri) => faults.diagnose(workspace, uri));
    session.saveListeners.push(renew);
  },
};
