import { LSPErrorCodes, ResponseError, type CancellationToken } from 'vscode-languageserver/node';

/** A signal that is aborted when the client cancels. Its reason is the error that the protocol asks for. */
export function signalOf(token: CancellationToken): AbortSignal {
  const controller = new AbortController();
  const abort = (): void =>
    controller.abort(new ResponseError(LSPErrorCodes.RequestCancelled, 'The request was cancelled.'));
  if (token.isCancellationRequested) abort();
  else token.onCancellationRequested(abort);
  return controller.signal;
}
