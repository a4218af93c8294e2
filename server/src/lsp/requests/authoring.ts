// Code actions that add to a model. Each is a command, because the user may have to choose a class first.
import * as v from 'valibot';
import { LSPErrorCodes, MessageType, ResponseError, ShowMessageRequest } from 'vscode-languageserver/node';
import type { LspFeature } from '../feature.js';
import { argumentOf, POSITION } from './arguments.js';
import type { Context } from './context.js';
import { applyInEditor, toChange } from './edits.js';

const KIND = 'refactor.new';
const ADD = v.object({ uri: v.string(), position: POSITION, title: v.string(), version: v.optional(v.number()) });

/** VS Code shows the answers to a message as buttons, so its extension has a request of its own for a list. */
async function choose({ client, connection }: Context, prompt: string, choices: string[]): Promise<string | undefined> {
  const { choose: hasList } = (client.experimental ?? {}) as { choose?: unknown };
  if (hasList === true)
    return (await connection.sendRequest<string | null>('emf/choose', { prompt, choices })) ?? undefined;
  const actions = choices.map((title) => ({ title }));
  return (await connection.sendRequest(ShowMessageRequest.type, { type: MessageType.Info, message: prompt, actions }))
    ?.title;
}

async function add(context: Context, args: readonly unknown[]): Promise<null> {
  const { client, connection, service, versionOf } = context;
  const request = argumentOf(ADD, args);
  const requireUnchanged = (): void => {
    if (versionOf(request.uri) !== request.version)
      throw new ResponseError(LSPErrorCodes.ContentModified, 'The document has changed since the action was offered.');
  };
  requireUnchanged();
  const choices = service.authoring.choices(request);
  const choice = choices.length === 1 ? choices[0] : await choose(context, request.title, choices);
  if (choice === undefined) return null;
  requireUnchanged();
  const edit = service.authoring.add(request, choice);
  await applyInEditor(context, toChange(context, edit));
  if (client.window?.showDocument?.support)
    for (const { uri } of edit.creations) await connection.window.showDocument({ uri, takeFocus: true });
  return null;
}

export const authoring: LspFeature<Context> = {
  codeActionKinds: [KIND],
  codeActions({ client, service, versionOf }, { textDocument: { uri }, range: { start: position } }) {
    if (!client.workspace?.applyEdit) return [];
    return service.authoring.titlesAt(uri, position).map((title) => ({
      title,
      kind: KIND,
      command: { title, command: 'emf.add', arguments: [{ uri, position, title, version: versionOf(uri) }] },
    }));
  },
  commands: { 'emf.add': add },
};
