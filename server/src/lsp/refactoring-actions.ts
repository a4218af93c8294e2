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
import { PlanRefusal, type EditPlan } from '../refactor/edit-plan.js';
import { elementActionsAt, type ElementActionName } from '../refactor/element-actions.js';
import type { RefactoringOptions } from '../refactor/context.js';
import { repairShifts, repairTitle } from '../refactor/repair-shifts.js';
import { shiftWarning } from '../refactor/shifts.js';
import type { Workspace } from '../workspace/workspace.js';
import { toLspDiagnostic } from './diagnostics.js';
import { supportsFileOperation, toWorkspaceEdit } from './edits.js';
import { completeIndexes, workspacesAround } from './indexing.js';
import type { Asked, Session } from './session.js';

export const REFACTOR_COMMAND = 'emf.refactor';

const KINDS: Readonly<Record<ElementActionName, string>> = {
  moveUp: 'refactor.move.up',
  moveDown: 'refactor.move.down',
  extract: CodeActionKind.RefactorExtract,
  inline: CodeActionKind.RefactorInline,
  delete: `${CodeActionKind.RefactorRewrite}.delete`,
};

export const ACTION_KINDS = [...Object.values(KINDS), CodeActionKind.QuickFix];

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

/** Turns a refusal into an answer for the user, so that it is not logged as a crash. */
export async function refusing<T>(work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof PlanRefusal ? new ResponseError(LSPErrorCodes.RequestFailed, error.message) : error;
  }
}

export function refactoringOptions(session: Session, workspace: Workspace, signal: AbortSignal): RefactoringOptions {
  return { neighbours: workspacesAround(session, workspace).slice(1), signal };
}

export function toEdit(session: Session, workspace: Workspace, plan: EditPlan): WorkspaceEdit {
  const edit = toWorkspaceEdit(session, workspace, plan);
  session.shifts.expect(plan);
  return edit;
}

export function listActions(session: Session, asked: Asked, params: CodeActionParams): CodeAction[] {
  const { uri } = params.textDocument;
  if (session.uris.fromClient(uri).isStandIn) return [];
  return [...repairActions(session, asked, params), ...elementActions(session, asked, params)];
}

function elementActions(
  session: Session,
  { document }: Asked,
  { textDocument: { uri }, range }: CodeActionParams,
): CodeAction[] {
  const { client } = session;
  const { dataSupport, resolveSupport } = client.textDocument?.codeAction ?? {};
  const resolves = dataSupport && resolveSupport?.properties.includes('edit');
  if (!resolves && !client.workspace?.applyEdit) return [];
  const offset = document.tree.lines.offsetAt(range.start);
  const version = session.openDocuments.get(uri)?.text.version;
  return elementActionsAt(document, offset).flatMap(({ name, title }) => {
    const operation = name === 'extract' ? 'create' : name === 'inline' ? 'delete' : undefined;
    if (operation && !supportsFileOperation(session, operation)) return [];
    const data: ActionData = { refactoring: name, uri, offset, version };
    const later = resolves ? { data: data } : { command: { title, command: REFACTOR_COMMAND, arguments: [data] } };
    return { title, kind: KINDS[name], ...later };
  });
}

/** It is offered only at its warning, so its edit can be worked out at once. */
function repairActions(
  session: Session,
  { workspace, document }: Asked,
  { textDocument, range, context }: CodeActionParams,
): CodeAction[] {
  const shifts = session.shifts.shiftsIn(textDocument.uri);
  const [warning] = shiftWarning(workspace, document, shifts);
  const isAsked =
    warning &&
    (context.diagnostics?.some(({ code }) => code === warning.code) ||
      (range.start.line <= warning.range.end.line && warning.range.start.line <= range.end.line));
  if (!isAsked) return [];
  const action = {
    title: repairTitle(shifts),
    kind: CodeActionKind.QuickFix,
    diagnostics: [toLspDiagnostic(session, workspace, warning)],
  };
  try {
    return [{ ...action, edit: toEdit(session, workspace, repairShifts(workspace, shifts)) }];
  } catch (error) {
    if (!(error instanceof PlanRefusal)) throw error;
    return session.client.textDocument?.codeAction?.disabledSupport
      ? [{ ...action, disabled: { reason: error.message } }]
      : [];
  }
}

async function workOut(
  session: Session,
  data: ActionData,
  signal: AbortSignal,
): Promise<{ label: string; edit: WorkspaceEdit }> {
  const { refactoring: name, uri, offset, version } = data;
  await completeIndexes(workspacesAround(session, session.workspaceOf(session.uris.fromClient(uri).uri)), signal);
  const asked = session.ask(uri);
  const action = asked && elementActionsAt(asked.document, offset).find((each) => each.name === name);
  if (!asked || !action || session.openDocuments.get(uri)?.text.version !== version)
    throw new ResponseError(LSPErrorCodes.ContentModified, 'The document has changed since the action was offered.');
  const { workspace } = asked;
  const options = refactoringOptions(session, workspace, signal);
  const edit = await refusing(async () => toEdit(session, workspace, await action.plan(workspace, options)));
  return { label: action.title, edit };
}

export async function resolveAction(
  session: Session,
  data: unknown,
  signal: AbortSignal,
): Promise<WorkspaceEdit | undefined> {
  return isActionData(data) ? (await workOut(session, data, signal)).edit : undefined;
}

export async function runAction(session: Session, [data]: readonly unknown[], signal: AbortSignal): Promise<null> {
  if (!isActionData(data))
    throw new ResponseError(
      ErrorCodes.InvalidParams,
      `${REFACTOR_COMMAND} takes the argument that a code action gave it.`,
    );
  const answer = await session.connection.workspace.applyEdit(await workOut(session, data, signal));
  if (answer?.applied === false)
    throw new ResponseError(
      LSPErrorCodes.RequestFailed,
      `The editor did not apply the change. ${answer.failureReason ?? ''}`.trim(),
    );
  return null;
}
