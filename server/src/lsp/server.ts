import type { Socket } from 'node:net';
import { resolve } from 'node:path';
import {
  createConnection,
  ProposedFeatures,
  type InitializeParams,
  type ServerCapabilities,
} from 'vscode-languageserver/node';
import { actionsOf } from './actions.js';
import { pathOf } from './client-uris.js';
import type { LspFeature } from './feature.js';
import { indexing } from './indexing.js';
import { Lifecycle } from './lifecycle.js';
import { refreshCodeLenses, refreshHintsAndColours } from './refresh.js';
import { requests } from './requests/index.js';
import { Session, type ServerOptions } from './session.js';
import { followSettings } from './settings.js';
import { watchShifts } from './shifted-indexes.js';
import { watchStoredEncodings } from './stored-encoding.js';
import { synchronization } from './synchronization.js';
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
  { initialized: watchShifts },
];

function rootsOf({ workspaceFolders, rootUri, rootPath }: InitializeParams): string[] {
  const uris = workspaceFolders?.length ? workspaceFolders.map(({ uri }) => uri) : rootUri ? [rootUri] : [];
  return uris.length === 0 && rootPath ? [resolve(rootPath)] : uris.flatMap((uri) => pathOf(uri) ?? []);
}

/** Serves one client, over the socket or else the transport that the process's arguments name. */
export function startServer(version: string, options: ServerOptions, socket?: Socket): void {
  const lifecycle = new Lifecycle();
  const strategies = { messageStrategy: lifecycle };
  const connection = socket
    ? createConnection(ProposedFeatures.all, socket, socket, strategies)
    : createConnection(ProposedFeatures.all, strategies);
  lifecycle.answerRefusalsOn(connection);
  const features = [...FEATURES, actionsOf(FEATURES)];
  connection.onInitialize((params) => {
    const session = new Session(connection, params, options);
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
    });
    // Node treats an unhandled rejection as an uncaught exception.
    process.on('uncaughtException', (error) => session.logCrash(error));
    lifecycle.phase = 'running';
    return { capabilities, serverInfo: { name: 'emf-language-server', version } };
  });
  connection.listen();
}
