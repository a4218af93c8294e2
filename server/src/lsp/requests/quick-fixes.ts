import { CodeActionKind } from 'vscode-languageserver/node';
import { toLspDiagnostic } from '../diagnostics.js';
import type { LspFeature } from '../feature.js';
import type { Context } from './context.js';
import { toWorkspaceEdit } from './edits.js';

const FIX_ALL = `${CodeActionKind.SourceFixAll}.emf`;

export const quickFixes: LspFeature<Context> = {
  codeActionKinds: [CodeActionKind.QuickFix, FIX_ALL],
  async codeActions(context, { textDocument: { uri }, range, context: { only, diagnostics } }, signal) {
    const { client, service } = context;
    const wantsAll = only?.some((kind) => `${FIX_ALL}.`.startsWith(`${kind}.`)) ?? false;
    const wantsEach = !wantsAll || !!only?.includes(CodeActionKind.QuickFix);
    const fixes = await service.quickFixes.find(uri, { range, named: diagnostics ?? [], wantsEach, wantsAll }, signal);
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
  },
};
