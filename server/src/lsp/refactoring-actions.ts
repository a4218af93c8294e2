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
import { PlanRefusal } from '../refactor/edit-plan.js';
import { elementActionsAt, type ElementActionName } from '../refactor/element-actions.js';
import { Reach } from '../refactor/reach.js';
import type { Refactoring } from '../refactor/refactoring.js';
import { repairShifts, shiftWarning } from '../refactor/shifts.js';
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
interface Ticket {
  readonly refactoring: string;
  readonly uri: string;
  readonly offset: number;
  readonly version?: number;
}

function isTicket(value: unknown): value is Ticket {
  const { refactoring, uri, offset } = (value ?? {}) as Partial<Ticket>;
  return typeof refactoring === 'string' && typeof uri === 'string' && Number.isInteger(offset);
}

/** A refusal is an answer for the user, not a problem for the log. */
export function refusing<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof PlanRefusal ? new ResponseError(LSPErrorCodes.RequestFailed, error.message) : error;
  }
}

export function reachOf(session: Session, workspace: Workspace): Reach {
  return new Reach(workspace, workspacesAround(session, workspace).slice(1));
}

export function toEdit(session: Session, workspace: Workspace, refactoring: Refactoring): WorkspaceEdit {
  const plan = refactoring.toPlan();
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
    const ticket: Ticket = { refactoring: name, uri, offset, version };
    const later = resolves ? { data: ticket } : { command: { title, command: REFACTOR_COMMAND, arguments: [ticket] } };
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
  const repair = repairShifts(new Reach(workspace), shifts);
  const action = {
    title: repair.label,
    kind: CodeActionKind.QuickFix,
    diagnostics: [toLspDiagnostic(session, workspace, warning)],
  };
  try {
    return [{ ...action, edit: toEdit(session, workspace, repair) }];
  } catch (error) {
    if (!(error instanceof PlanRefusal)) throw error;
    return session.client.textDocument?.codeAction?.disabledSupport
      ? [{ ...action, disabled: { reason: error.message } }]
      : [];
  }
}

async function redeem(
  session: Session,
  ticket: Ticket,
  signal: AbortSignal,
): Promise<{ label: string; edit: WorkspaceEdit }> {
  const { refactoring: name, uri, offset, version } = ticket;
  await completeIndexes(workspacesAround(session, session.workspaceOf(session.uris.fromClient(uri).uri)), signal);
  const asked = session.ask(uri);
  const action = asked && elementActionsAt(asked.document, offset).find((each) => each.name === name);
  if (!asked || !action || session.openDocuments.get(uri)?.text.version !== version)
    throw new ResponseError(LSPErrorCodes.ContentModified, 'The document has changed since the action was offered.');
  const { workspace } = asked;
  return {
    label: action.title,
    edit: refusing(() => toEdit(session, workspace, action.create(reachOf(session, workspace)))),
  };
}

export async function resolveAction(
  session: Session,
  data: unknown,
  signal: AbortSignal,
): Promise<WorkspaceEdit | undefined> {
  return isTicket(data) ? (await redeem(session, data, signal)).edit : undefined;
}

export async function runAction(session: Session, [ticket]: readonly unknown[], signal: AbortSignal): Promise<null> {
  if (!isTicket(ticket))
    throw new ResponseError(
      ErrorCodes.InvalidParams,
      `${REFACTOR_COMMAND} takes the argument that a code action gave it.`,
    );
  const answer = await session.connection.workspace.applyEdit(await redeem(session, ticket, signal));
  if (answer?.applied === false)
    throw new ResponseError(
      LSPErrorCodes.RequestFailed,
      `The editor did not apply the change. ${answer.failureReason ?? ''}`.trim(),
    );
  return null;
}
