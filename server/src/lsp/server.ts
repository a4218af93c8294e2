import { resolve } from 'node:path';
import type { InitializeParams, MessageStrategy, ServerCapabilities } from 'vscode-languageserver/node';
import { actionsOf } from './actions.js';
import { pathOf } from './client-uris.js';
import type { LspFeature } from './feature.js';
import { indexing } from './indexing.js';
import { Lifecycle } from './lifecycle.js';
import { refreshCodeLenses, refreshHintsAndColours } from './refresh.js';
import { requests } from './requests/index.js';
import { ServerSession } from './server-session.js';
import type { ServerOptions } from './session.js';
import { followSettings } from './settings.js';
import { watchStoredEncodings } from './stored-encoding.js';
import { synchronization } from './synchronization.js';
import { connectOver, keepConsoleOffOutput, type Transport } from './transport.js';
import { watching } from './watching.js';

const FEATURES: readonly LspFeature[] = [
  synchronization,
  { initialized: followSettings },
  { initialized: ({ diagnostics }) => diagnostics.start() },
  { initialized: watchStoredEncodings },
  watching,
  indexing,
  { initialized: refreshCodeLenses },
  { initialized: refreshHintsAndColours },
  ...requests,
];

function rootsOf({ workspaceFolders, rootUri, rootPath }: InitializeParams): string[] {
  const uris = workspaceFolders?.length ? workspaceFolders.map(({ uri }) => uri) : rootUri ? [rootUri] : [];
  return uris.length === 0 && rootPath ? [resolve(rootPath)] : uris.flatMap((uri) => pathOf(uri) ?? []);
}

/** Serves one client. */
export function startServer(version: string, options: ServerOptions, transport: Transport): void {
  keepConsoleOffOutput();
  const lifecycle = new Lifecycle();
  let current: ServerSession | undefined;
  const messageStrategy: MessageStrategy = {
    handleMessage: (message, next) =>
      lifecycle.handleMessage(message, (allowed) => (current ? current.receive(allowed, next) : next(allowed))),
  };
  const connection = connectOver(transport, { messageStrategy });
  lifecycle.answerRefusalsOn(connection);
  const features = [...FEATURES, actionsOf(FEATURES)];
  connection.onInitialize((params) => {
    const session = (current = new ServerSession(connection, params, options));
    for (const root of rootsOf(params)) session.workspaces.addFolder(root);
    const capabilities = features
      .map((feature) => feature.start?.(session) ?? {})
      .reduce<ServerCapabilities>(
        (all, more) => ({ ...all, ...more, workspace: { ...all.workspace, ...more.workspace } }),
        {},
      );
    connection.onInitialized(() => {
      for (const feature of features) session.guard(() => feature.initialized?.(session));
    });
    connection.onShutdown(() => {
      lifecycle.phase = 'shutDown';
      for (const listener of session.shutdownListeners) session.guard(listener);
      return session.background.shutDown();
    });
    // Node treats an unhandled rejection as an uncaught exception.
    process.on('uncaughtException', (error) => session.logCrash(error));
    lifecycle.phase = 'running';
    return { capabilities, serverInfo: { name: 'emf-language-server', version } };
  });
  connection.listen();
}
