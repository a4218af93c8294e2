import { setTimeout as delay } from 'node:timers/promises';
import type { DidChangeTextDocumentParams, TextDocumentContentChangeEvent } from 'vscode-languageserver/node';
import { URI } from '../uri/uri.js';
import { FIND_SHIFTS, SHIFT_WARNINGS, type PlainDiagnostic } from './background/messages.js';
import type { ServerSession } from './server-session.js';

/** The diagnostics of a longer document never wait for the worker, and those of others no longer than this. */
const LONGEST_AWAITED_TEXT = 500_000;
const PATIENCE_MS = 1000;

/** Typing or deleting a character moves no element. */
function mayShift(change: TextDocumentContentChangeEvent): boolean {
  if (!('range' in change) || /[<>]/.test(change.text)) return true;
  const { start, end } = change.range;
  return start.line !== end.line || end.character - start.character > 1;
}

/** Adds what the worker finds of shifted indexes to the diagnostics of open documents. */
export class ShiftWarnings {
  /** By the client's URI. */
  readonly #warnings = new Map<string, PlainDiagnostic[]>();

  constructor(private readonly session: ServerSession) {
    const { background, diagnostics, uris } = session;
    diagnostics.sources.push((_, uri) =>
      (this.#warnings.get(uris.toClientFile(uri)) ?? []).map(({ relatedInformation, ...warning }) => ({
        ...warning,
        relatedInformation: relatedInformation?.map((each) => ({ ...each, uri: URI.createURI(each.uri) })),
      })),
    );
    background.indexWorkerListeners.push(({ connection, ended }) => {
      connection.onNotification(SHIFT_WARNINGS, ({ uri, warnings }) => {
        if (warnings.length > 0) this.#warnings.set(uri, warnings);
        else this.#warnings.delete(uri);
        diagnostics.renewOpenDocuments();
      });
      void ended.then(() => {
        this.#warnings.clear();
        diagnostics.renewOpenDocuments();
      });
    });
  }

  /** After an edit that may begin or end a warning, the diagnostics wait for it, so as to come whole. */
  expectAfter({ textDocument: { uri }, contentChanges }: DidChangeTextDocumentParams): void {
    const { background, diagnostics, openDocuments } = this.session;
    if (background.hasCrashed || !(this.has(uri) || contentChanges.some(mayShift))) return;
    if ((openDocuments.get(uri)?.text.content.length ?? Infinity) > LONGEST_AWAITED_TEXT) return;
    const found = background.indexWorker().connection.sendRequest(FIND_SHIFTS, { uri });
    diagnostics.waitFor(Promise.race([found.catch(() => undefined), delay(PATIENCE_MS, undefined, { ref: false })]));
  }

  has(clientURI: string): boolean {
    return this.#warnings.has(clientURI);
  }
}
