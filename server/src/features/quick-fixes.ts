import { isMisread, urisOf, type EditPlan } from '../refactor/edit-plan.js';
import { FixContext, type Fix } from '../refactor/fixes/fix.js';
import { findFixes, fixSafely, needsIndex, planFix } from '../refactor/fixes/fixes.js';
import type { Diagnostic } from '../resource/diagnostic.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { isSnapshot } from '../uri/buffer-uris.js';
import { diagnoseDocument } from '../workspace/diagnose.js';
import type { Workspace } from '../workspace/workspace.js';
import type { Range } from '../xml/line-index.js';
import { commandIn, encodingRefusal } from './closed-files.js';
import { editorEdit, refusalOf } from './editor-edit.js';
import { editorDiagnostic, modelAt, type EditorDiagnostic, type EditorHost, type Model } from './editor-host.js';
import type { Outcome } from './refactorings.js';

/** A selection may cover thousands, and no menu shows their fixes. */
const MOST_DIAGNOSTICS = 25;

export interface FixQuery {
  readonly range: Range;
  /** These count as well as those in the range: Neovim sends the cursor, and the diagnostics of all its line. */
  readonly named: readonly { code?: unknown; range: Range }[];
  readonly wantsEach: boolean;
  readonly wantsAll: boolean;
}

interface FixOffer {
  readonly title: string;
  /** The one that applies all safe fixes has none. */
  readonly diagnostic?: EditorDiagnostic;
  readonly isSafe?: boolean;
}

export type OfferedFix = FixOffer & Outcome;

/** The quick fixes of the language service. */
export class QuickFixes {
  /** Editors ask whenever the cursor moves, so a workspace's diagnostics are kept until it changes. */
  readonly #diagnosed = new WeakMap<Workspace, WeakMap<LoadedDocument, Diagnostic[]>>();

  constructor(private readonly host: EditorHost) {}

  /** Whether `find` has anything to look into. It reads no index. */
  hasProblems(uri: string, query: FixQuery): boolean {
    const model = modelAt(this.host, uri);
    return model !== undefined && this.#problemsIn(model, query).length > 0;
  }

  async find(uri: string, query: FixQuery, signal: AbortSignal): Promise<OfferedFix[]> {
    const first = modelAt(this.host, uri);
    const diagnostics = first ? this.#problemsIn(first, query) : [];
    if (!first || diagnostics.length === 0) return [];
    if (diagnostics.some((each) => needsIndex(first.document, each))) await first.workspace.index.complete(signal);

    // The range means nothing in a text that has been edited meanwhile.
    const model = modelAt(this.host, uri);
    if (model?.document.tree.text !== first.document.tree.text) return [];
    return [...(query.wantsEach ? this.#fixEach(model, query) : []), ...(query.wantsAll ? this.#fixAll(model) : [])];
  }

  #problemsIn(model: Model, query: FixQuery): Diagnostic[] {
    if (model.isStandIn || isSnapshot(model.document.uri) || isMisread(model.document)) return [];
    return query.wantsAll ? this.#diagnosticsOf(model) : this.#askedFor(model, query);
  }

  #fixEach(model: Model, query: FixQuery): OfferedFix[] {
    const { workspace, document } = model;
    const context = new FixContext(workspace, 'all');
    const offered = new Set<Fix>();
    return this.#askedFor(model, query).flatMap((found) =>
      findFixes(context, document, found).flatMap((fix) => {
        if (offered.has(fix)) return [];
        offered.add(fix);
        const diagnostic = editorDiagnostic(this.host, workspace, found);
        return this.#offer(workspace, planFix(document, fix), { title: fix.title, isSafe: fix.isSafe, diagnostic });
      }),
    );
  }

  #fixAll(model: Model): OfferedFix[] {
    const { plan } = fixSafely(new FixContext(model.workspace, 'safe'), model.document, this.#diagnosticsOf(model));
    return this.#offer(model.workspace, plan, { title: plan.label });
  }

  #offer(workspace: Workspace, plan: EditPlan, fix: FixOffer): OfferedFix[] {
    if (urisOf(plan).length === 0 || refusalOf(this.host, workspace, plan) !== undefined) return [];
    const remedy = `Open it and apply the fix there, or for the safe fixes, ${commandIn(workspace, 'check', '--fix')}`;
    const refusal = encodingRefusal(workspace, plan, remedy);
    return [refusal === undefined ? { ...fix, edit: editorEdit(this.host, workspace, plan) } : { ...fix, refusal }];
  }

  #askedFor(model: Model, { range, named }: FixQuery): Diagnostic[] {
    const { lines } = model;
    const [start, end] = [lines.offsetAt(range.start), lines.offsetAt(range.end)];
    const keys = new Set(named.map((each) => `${each.code} ${lines.offsetAt(each.range.start)}`));
    return this.#diagnosticsOf(model)
      .filter(({ code, span }) => (span.start <= end && start <= span.end) || keys.has(`${code} ${span.start}`))
      .slice(0, MOST_DIAGNOSTICS);
  }

  #diagnosticsOf({ workspace, document }: Model): Diagnostic[] {
    let known = this.#diagnosed.get(workspace);
    if (!known) {
      this.#diagnosed.set(workspace, (known = new WeakMap()));
      const stopListening = workspace.onDidChange(() => {
        this.#diagnosed.delete(workspace);
        stopListening();
      });
    }
    let diagnostics = known.get(document);
    if (!diagnostics) known.set(document, (diagnostics = diagnoseDocument(document, workspace.configuration)));
    return diagnostics;
  }
}
