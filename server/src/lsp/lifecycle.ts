import { ErrorCodes, Message, ResponseError, type Connection, type MessageStrategy } from 'vscode-languageserver/node';

const REFUSED = '$/refused';

/** Lets through only what the protocol allows before `initialize`, after it, and after `shutdown`. */
export class Lifecycle implements MessageStrategy {
  phase: 'new' | 'running' | 'shutDown' = 'new';

  handleMessage: MessageStrategy['handleMessage'] = (message, next) => {
    if (Message.isNotification(message) && this.phase !== 'running' && message.method !== 'exit') return;
    if (!Message.isRequest(message) || this.phase === (message.method === 'initialize' ? 'new' : 'running'))
      return next(message);
    // Only a handler can answer, so the request goes to the one that refuses.
    const refused = { ...message, method: REFUSED };
    return next(refused);
  };

  answerRefusalsOn(connection: Connection): void {
    connection.onRequest(REFUSED, () => {
      if (this.phase === 'new') return new ResponseError(ErrorCodes.ServerNotInitialized, 'Send initialize first.');
      const why = this.phase === 'running' ? 'is already initialized' : 'has been shut down';
      return new ResponseError(ErrorCodes.InvalidRequest, `The server ${why}.`);
    });
  }
}
