// Refactorings as code actions. They are listed by title alone, and worked out once the user picks one.
import {
  CodeActionKind,
  ErrorCodes,
  LSPErrorCodes,
  ResponseError,
  type CodeAction,
  type CodeActionParams,
  type WorkspaceEdit,
} from 'vscode-languageserver/node';
import type { ElementActionName } from '../../features/refactorings.js';
import { toLspDiagnostic } from '../diagnostics.js';
import type { LspFeature } from '../feature.js';
import type { Context } from './context.js';
import { applyInEditor, toWorkspaceEdit } from './edits.js';

const REFACTOR_COMMAND = 'emf.refactor';

const KINDS: Readonly<Record<ElementActionName, string>> = {
  moveUp: 'refactor.move.up',
  moveDown: 'refactor.move.down',
  extract: CodeActionKind.RefactorExtract,
  inline: CodeActionKind.RefactorInline,
  delete: `${CodeActionKind.RefactorRewrite}.delete`,
};

/** What the client hands back when an action is picked. */
interface ActionData {
  readonly refactoring: string;
  readonly uri: string;
  readonly offset: number;
  readonly version?: number;
}

function isActionData(value: unknown): value is ActionData {
  const { refactoring, uri, offset } = (value ?? {}) as Partial<ActionData>;
  return typeof refactoring === 'string' && typeof uri === 'string' && Number.isInteger(offset);
}

function elementActions(
  { client, service, versionOf }: Context,
  { textDocument: { uri }, range }: CodeActionParams,
): CodeAction[] {
  const { dataSupport, resolveSupport } = client.textDocument?.codeAction ?? {};
  const resolves = dataSupport && resolveSupport?.properties.includes('edit');
  if (!resolves && !client.workspace?.applyEdit) return [];
  return service.refactorings.elementActions(uri, range.start).map(({ name, title, offset }) => {
    const data: ActionData = { refactoring: name, uri, offset, version: versionOf(uri) };
    const later = resolves ? { data } : { command: { title, command: REFACTOR_COMMAND, arguments: [data] } };
    return { title, kind: KINDS[name], ...later };
  });
}

/** It is offered only at its warning, so its edit can be worked out at once. */
function repairActions(
  context: Context,
  { textDocument, range, context: { diagnostics } }: CodeActionParams,
): CodeAction[] {
  const { client, service } = context;
  const repair = service.refactorings.repairShifts(
    textDocument.uri,
    (warning) =>
      diagnostics?.some(({ code }) => code === warning.code) ||
      (range.start.line <= warning.range.end.line && warning.range.start.line <= range.end.line),
  );
  if (!repair) return [];
  const { title, diagnostic } = repair;
  const action = { title, kind: CodeActionKind.QuickFix, diagnostics: [toLspDiagnostic(client, diagnostic)] };
  if ('edit' in repair) return [{ ...action, edit: toWorkspaceEdit(context, repair.edit) }];
  return client.textDocument?.codeAction?.disabledSupport ? [{ ...action, disabled: { reason: repair.refusal } }] : [];
}

async function workOut(
  context: Context,
  { refactoring, uri, offset, version }: ActionData,
  signal: AbortSignal,
): Promise<{ label: string; edit: WorkspaceEdit }> {
  const { service, versionOf } = context;
  await service.completeIndex(uri, signal);
  const edit =
    versionOf(uri) === version && (await service.refactorings.runElementAction(uri, refactoring, offset, signal));
  if (edit) return { label: edit.label, edit: toWorkspaceEdit(context, edit) };
  throw new ResponseError(LSPErrorCodes.ContentModified, 'The document has changed since the action was offered.');
}

async function runAction(context: Context, [data]: readonly unknown[], signal: AbortSignal): Promise<null> {
  if (!isActionData(data))
    throw new ResponseError(
      ErrorCodes.InvalidParams,
      `${REFACTOR_COMMAND} takes the argument that a code action gave it.`,
    );
  await applyInEditor(context, await workOut(context, data, signal));
  return null;
}

export const refactoringActions: LspFeature<Context> = {
  codeActionKinds: [...Object.values(KINDS), CodeActionKind.QuickFix],
  codeActions: (context, params) => [...repairActions(context, params), ...elementActions(context, params)],
  resolveCodeAction: async (context, data, signal) =>
    isActionData(data) ? (await workOut(context, data, signal)).edit : undefined,
  commands: { [REFACTOR_COMMAND]: runAction },
};
