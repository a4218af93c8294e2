// Code actions and commands are one request each, which several features share.
import { ErrorCodes, ExecuteCommandRequest, ResponseError, type CodeAction } from 'vscode-languageserver/node';
import type { LspFeature } from './feature.js';

function isWanted(kind: string | undefined, only: readonly string[] | undefined): boolean {
  return !only || only.some((wanted) => wanted === '' || kind === wanted || kind?.startsWith(`${wanted}.`));
}

export function actionsOf(features: readonly LspFeature[]): LspFeature {
  const commands = new Map(features.flatMap((feature) => Object.entries(feature.commands ?? {})));
  return {
    start(session) {
      session.connection.onRequest(
        ExecuteCommandRequest.type,
        session.request(({ command, arguments: args = [], workDoneToken }, signal) => {
          const run = commands.get(command);
          if (!run) throw new ResponseError(ErrorCodes.InvalidParams, `There is no command '${command}'.`);
          return run(session, args, { signal, workDoneToken });
        }),
      );
      const executeCommandProvider = { commands: [...commands.keys()], workDoneProgress: true };
      if (!session.client.textDocument?.codeAction?.codeActionLiteralSupport) return { executeCommandProvider };
      session.connection.onCodeAction(
        session.request(async (params, signal) => {
          if (!session.service.isModel(params.textDocument.uri)) return null;
          const { only } = params.context;
          const actions: CodeAction[] = [];
          for (const feature of features) {
            if (!feature.codeActions || !feature.codeActionKinds?.some((kind) => isWanted(kind, only))) continue;
            actions.push(...(await feature.codeActions(session, params, signal)));
          }
          return actions.filter(({ kind }) => isWanted(kind, only));
        }),
      );
      session.connection.onCodeActionResolve(
        session.request((action, signal) => {
          for (const feature of features) {
            const resolved = feature.resolveCodeAction?.(session, action, signal);
            if (resolved) return resolved;
          }
          return action;
        }),
      );
      const codeActionKinds = [...new Set(features.flatMap((feature) => feature.codeActionKinds ?? []))];
      return { executeCommandProvider, codeActionProvider: { codeActionKinds, resolveProvider: true } };
    },
  };
}
