import { CodeActionKind, type CodeAction } from 'vscode-languageserver/node';
import type { FixQuery } from '../../features/quick-fixes.js';
import type { LspFeature } from '../feature.js';
import { toLspDiagnostic } from '../lsp-diagnostics.js';
import type { Task, TaskContext } from '../task.js';
import type { Context } from './context.js';
import { toWorkspaceEdit } from './edits.js';

const FIX_ALL = `${CodeActionKind.SourceFixAll}.emf`;

async function fixActions(
  context: TaskContext,
  uri: string,
  query: FixQuery,
  signal: AbortSignal,
): Promise<CodeAction[]> {
  const { client, service } = context;
  const fixes = await service.quickFixes.find(uri, query, signal);
  const shown = fixes.filter((fix) => 'edit' in fix || client.textDocument?.codeAction?.disabledSupport);
  return shown.map(({ title, diagnostic, isSafe, ...outcome }) => ({
    title,
    kind: diagnostic ? CodeActionKind.QuickFix : FIX_ALL,
    diagnostics: diagnostic && [toLspDiagnostic(client, diagnostic)],
    ...(isSafe && client.textDocument?.codeAction?.isPreferredSupport && { isPreferred: true }),
    ...('edit' in outcome
      ? { edit: toWorkspaceEdit(context, outcome.edit) }
      : { disabled: { reason: outcome.refusal } }),
  }));
}

/** The repair of shifted indexes is offered only at its warning, so its edit can be worked out at once. */
function repairActions(context: TaskContext, uri: string, { range, named }: FixQuery): CodeAction[] {
  const { client, service } = context;
  const repair = service.refactorings.repairShifts(
    uri,
    (warning) =>
      named.some(({ code }) => code === warning.code) ||
      (range.start.line <= warning.range.end.line && warning.range.start.line <= range.end.line),
  );
  if (!repair) return [];
  const { title, diagnostic } = repair;
  const action = { title, kind: CodeActionKind.QuickFix, diagnostics: [toLspDiagnostic(client, diagnostic)] };
  if ('edit' in repair) return [{ ...action, edit: toWorkspaceEdit(context, repair.edit) }];
  return client.textDocument?.codeAction?.disabledSupport ? [{ ...action, disabled: { reason: repair.refusal } }] : [];
}

export const FIXES: Task<{ uri: string; query: FixQuery }, CodeAction[]> = {
  name: 'fixes',
  title: 'Finding fixes',
  kind: 'plans',
  run: async (context, { uri, query }, { signal }) => [
    ...(await fixActions(context, uri, query, signal)),
    ...(query.wantsEach ? repairActions(context, uri, query) : []),
  ],
};

export const quickFixes: LspFeature<Context> = {
  codeActionKinds: [CodeActionKind.QuickFix, FIX_ALL],
  codeActions({ background, service, shiftWarnings }, { textDocument: { uri }, range, context }, signal) {
    const { only, diagnostics } = context;
    const wantsAll = only?.some((kind) => `${FIX_ALL}.`.startsWith(`${kind}.`)) ?? false;
    const wantsEach = !wantsAll || !!only?.includes(CodeActionKind.QuickFix);
    const query = { range, named: diagnostics ?? [], wantsEach, wantsAll };
    // Editors ask whenever the cursor moves, and most places have nothing to fix.
    if (!shiftWarnings.has(uri) && !service.quickFixes.hasProblems(uri, query)) return [];
    return background.run(FIXES, { uri, query }, { signal });
  },
};
