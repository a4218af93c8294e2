// Refactorings as code actions. They are listed by title alone, and worked out once the user picks one.
import {
  CodeActionKind,
  ErrorCodes,
  LSPErrorCodes,
  ResponseError,
  type CodeAction,
  type CodeActionParams,
} from 'vscode-languageserver/node';
import type { WorkControl } from '../../features/editor-host.js';
import type { ElementActionName } from '../../features/refactorings.js';
import type { RunOptions } from '../background/background.js';
import { encode, type Encoded } from '../encoded.js';
import type { LspFeature } from '../feature.js';
import type { Task, TaskContext } from '../task.js';
import type { Context } from './context.js';
import { applyInEditor, toChange, type Change } from './edits.js';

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
  readonly opening?: number;
}

function isActionData(value: unknown): value is ActionData {
  const { refactoring, uri, offset } = (value ?? {}) as Partial<ActionData>;
  return typeof refactoring === 'string' && typeof uri === 'string' && Number.isInteger(offset);
}

function elementActions(
  { client, service, versionOf, openingOf }: Context,
  { textDocument: { uri }, range }: CodeActionParams,
): CodeAction[] {
  const { dataSupport, resolveSupport } = client.textDocument?.codeAction ?? {};
  const resolves = dataSupport && resolveSupport?.properties.includes('edit');
  if (!resolves && !client.workspace?.applyEdit) return [];
  return service.refactorings.elementActions(uri, range.start).map(({ name, title, offset }) => {
    const data: ActionData = { refactoring: name, uri, offset, version: versionOf(uri), opening: openingOf(uri) };
    const later = resolves ? { data } : { command: { title, command: REFACTOR_COMMAND, arguments: [data] } };
    return { title, kind: KINDS[name], ...later };
  });
}

function outdatedAction(): ResponseError {
  return new ResponseError(LSPErrorCodes.ContentModified, 'The document has changed since the action was offered.');
}

/** The worker compares versions, which say nothing once the document has been opened again. */
function ofSameOpening({ openingOf }: Context, data: ActionData): ActionData {
  if (openingOf(data.uri) !== data.opening) throw outdatedAction();
  return data;
}

async function workOut(
  context: TaskContext,
  { refactoring, uri, offset, version }: ActionData,
  control: WorkControl,
): Promise<Change> {
  const { service, versionOf } = context;
  await service.completeIndex(uri, control.signal);
  const edit =
    versionOf(uri) === version && (await service.refactorings.runElementAction(uri, refactoring, offset, control));
  if (edit) return toChange(context, edit);
  throw outdatedAction();
}

export const PLAN_ACTION: Task<ActionData, Encoded<Change>> = {
  name: 'planAction',
  title: 'Refactoring',
  kind: 'plans',
  run: async (context, data, control) => encode(await workOut(context, data, control)),
};

export const RESOLVE_ACTION: Task<ActionData & { action: CodeAction }, Encoded<CodeAction>> = {
  name: 'resolveAction',
  title: 'Refactoring',
  kind: 'plans',
  run: async (context, { action, ...data }, control) =>
    encode({ ...action, edit: (await workOut(context, data, control)).edit }),
};

async function runAction(context: Context, [data]: readonly unknown[], options: RunOptions): Promise<null> {
  if (!isActionData(data))
    throw new ResponseError(
      ErrorCodes.InvalidParams,
      `${REFACTOR_COMMAND} takes the argument that a code action gave it.`,
    );
  await applyInEditor(context, await context.background.run(PLAN_ACTION, ofSameOpening(context, data), options));
  return null;
}

export const refactoringActions: LspFeature<Context> = {
  codeActionKinds: Object.values(KINDS),
  codeActions: elementActions,
  resolveCodeAction: (context, action, signal) =>
    isActionData(action.data)
      ? context.background.run(RESOLVE_ACTION, { ...ofSameOpening(context, action.data), action }, { signal })
      : undefined,
  commands: { [REFACTOR_COMMAND]: runAction },
};
