// Brings the editor's `emf` settings to the workspaces, at the start and whenever they change.
import { setTimeout as delay } from 'node:timers/promises';
import { DidChangeConfigurationNotification } from 'vscode-languageserver/node';
import { URI as EditorURI } from 'vscode-uri';
import type { Workspace } from '../workspace/workspace.js';
import type { Session } from './session.js';

const SECTION = 'emf';
/** A client that never answers must not hold up every request. */
const PATIENCE_MS = 2000;

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function followSettings(session: Session): void {
  const { connection, client, workspaces, settings: initial } = session;
  const overInitial = (section: unknown): unknown =>
    isObject(section) ? { ...(isObject(initial) && initial), ...section } : initial;

  const pull = (workspace: Workspace): void => {
    if (!client.workspace?.configuration) return;
    const answered = connection.workspace
      .getConfiguration({ scopeUri: EditorURI.file(workspace.root).toString(), section: SECTION })
      .then((section: unknown) => workspace.setSettings(isObject(section) ? overInitial(section) : session.settings))
      .catch((error: unknown) => session.logCrash(error));
    const patience = delay(PATIENCE_MS, undefined, { ref: false });
    session.ready = Promise.all([session.ready, Promise.race([answered, patience])]);
  };

  workspaces.listen({ added: pull });
  connection.onDidChangeConfiguration(({ settings: pushed }: { settings?: unknown }) =>
    session.guard(() => {
      if (isObject(pushed)) session.settings = overInitial(pushed[SECTION]);
      for (const workspace of workspaces.all) {
        if (client.workspace?.configuration) pull(workspace);
        else workspace.setSettings(session.settings);
      }
    }),
  );
  if (client.workspace?.didChangeConfiguration?.dynamicRegistration) {
    connection.client
      .register(DidChangeConfigurationNotification.type, { section: SECTION })
      .catch((error: unknown) => session.logCrash(error));
  }
}
