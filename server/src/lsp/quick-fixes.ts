import { CodeActionKind, type CodeAction, type CodeActionParams } from 'vscode-languageserver/node';
import { isMisread, urisOf, type EditPlan } from '../refactor/edit-plan.js';
import { FixContext, type Fix } from '../refactor/fixes/fix.js';
import { findFixes, fixSafely, needsIndex, planFix } from '../refactor/fixes/fixes.js';
import type { Diagnostic } from '../resource/diagnostic.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { diagnoseDocument } from '../workspace/diagnose.js';
import type { Workspace } from '../workspace/workspace.js';
import { toLspDiagnostic } from './diagnostics.js';
import { refusalOf, toWorkspaceEdit } from './edits.js';
import type { LspFeature } from './feature.js';
import type { Asked, Session } from './session.js';

const FIX_ALL = `${CodeActionKind.SourceFixAll}.emf`;
/** A selection may cover thousands, and no menu shows their fixes. */
const MOST_DIAGNOSTICS = 25;

/** Editors ask whenever the cursor moves, so a workspace's diagnostics are kept until it changes. */
const diagnosed = new WeakMap<Workspace, WeakMap<LoadedDocument, Diagnostic[]>>();

function diagnosticsOf({ workspace, document }: Asked): Diagnostic[] {
  let known = diagnosed.get(workspace);
  if (!known) {
    diagnosed.set(workspace, (known = new WeakMap()));
    const stopListening = workspace.onDidChange(() => {
      diagnosed.delete(workspace);
      stopListening();
    });
  }
  let diagnostics = known.get(document);
  if (!diagnostics) known.set(document, (diagnostics = diagnoseDocument(document, workspace.configuration)));
  return diagnostics;
}

/** Those in the range, and those that the client names: Neovim sends the cursor and all of its line. */
function diagnosticsAskedFor(asked: Asked, { range, context }: CodeActionParams): Diagnostic[] {
  const { lines } = asked.document.tree;
  const [start, end] = [lines.offsetAt(range.start), lines.offsetAt(range.end)];
  const named = new Set(context.diagnostics?.map((each) => `${each.code} ${lines.offsetAt(each.range.start)}`));
  return diagnosticsOf(asked)
    .filter(({ code, span }) => (span.start <= end && start <= span.end) || named.has(`${code} ${span.start}`))
    .slice(0, MOST_DIAGNOSTICS);
}

function actionFor(session: Session, { workspace }: Asked, plan: EditPlan, action: CodeAction): CodeAction[] {
  if (urisOf(plan).length === 0 || refusalOf(session, workspace, plan) !== undefined) return [];
  return [{ ...action, edit: toWorkspaceEdit(session, workspace, plan) }];
}

function quickFixActions(session: Session, asked: Asked, params: CodeActionParams): CodeAction[] {
  const { workspace, document } = asked;
  const context = new FixContext(workspace, 'all');
  const marksPreferred = session.client.textDocument?.codeAction?.isPreferredSupport;
  const offered = new Set<Fix>();
  return diagnosticsAskedFor(asked, params).flatMap((diagnostic) =>
    findFixes(context, document, diagnostic).flatMap((fix) => {
      if (offered.has(fix)) return [];
      offered.add(fix);
      return actionFor(session, asked, planFix(document, fix), {
        title: fix.title,
        kind: CodeActionKind.QuickFix,
        diagnostics: [toLspDiagnostic(session, workspace, diagnostic)],
        ...(marksPreferred && fix.isSafe && { isPreferred: true }),
      });
    }),
  );
}

function fixAllActions(session: Session, asked: Asked): CodeAction[] {
  const { workspace, document } = asked;
  const { plan } = fixSafely(new FixContext(workspace, 'safe'), document, diagnosticsOf(asked));
  return actionFor(session, asked, plan, { title: plan.label, kind: FIX_ALL });
}

export const quickFixes: LspFeature = {
  start: () => ({}),
  codeActionKinds: [CodeActionKind.QuickFix, FIX_ALL],
  async codeActions(session, first, params, signal) {
    const { uri } = params.textDocument;
    if (session.uris.fromClient(uri).isStandIn || isMisread(first.document)) return [];
    const { only } = params.context;
    const wantsAll = only?.some((kind) => `${FIX_ALL}.`.startsWith(`${kind}.`)) ?? false;
    const wantsEach = !wantsAll || only?.includes(CodeActionKind.QuickFix);
    const diagnostics = wantsAll ? diagnosticsOf(first) : diagnosticsAskedFor(first, params);
    if (diagnostics.length === 0) return [];
    if (diagnostics.some((each) => needsIndex(first.document, each))) await first.workspace.index.complete(signal);

    // The range means nothing in a text that has been edited meanwhile.
    const asked = session.ask(uri);
    if (asked?.document.tree.text !== first.document.tree.text) return [];
    return [
      ...(wantsEach ? quickFixActions(session, asked, params) : []),
      ...(wantsAll ? fixAllActions(session, asked) : []),
    ];
  },
};
