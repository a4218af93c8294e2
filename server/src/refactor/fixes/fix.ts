import type { Diagnostic } from '../../resource/diagnostic.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import { DocumentEditor } from '../../resource/write/document-editor.js';
import type { Workspace } from '../../workspace/workspace.js';
import type { EditPlan } from '../edit-plan.js';

/** Collects what a fix does beyond its own document. */
export class PlanBuilder {
  /** The changes to files that are no models. */
  other: Omit<EditPlan, 'label'> = { edits: [] };
  readonly #editors = new Map<LoadedDocument, DocumentEditor>();

  editorOf(document: LoadedDocument): DocumentEditor {
    let editor = this.#editors.get(document);
    if (!editor) this.#editors.set(document, (editor = new DocumentEditor(document)));
    return editor;
  }

  /** The plan of one or more fixes for problems of a document. */
  static plan(label: string, document: LoadedDocument, fixes: readonly Fix[]): EditPlan {
    const builder = new PlanBuilder();
    for (const fix of fixes) fix.edit(builder.editorOf(document), builder);
    const edits = [...builder.#editors.values()].map(({ document, changes }) => ({ document, changes }));
    return { ...builder.other, label, edits: [...edits, ...builder.other.edits] };
  }
}

/** A value in one feature of one object, with the offset of the text that is to give it. */
export interface Claim {
  readonly key: string;
  readonly offset: number;
}

export interface Fix {
  readonly title: string;
  /** It is the only answer, guesses no content, and changes nothing but the document with the problem. */
  readonly isSafe?: boolean;
  /** What it puts where only one such value may stand. Of two fixes that would put the same there, one is applied. */
  readonly claims?: readonly Claim[];
  /** `editor` edits the document with the problem. */
  edit(editor: DocumentEditor, plan: PlanBuilder): void;
}

/** The fixes for one diagnostic, the best first. */
export type FixFinder = (context: FixContext, document: LoadedDocument, diagnostic: Diagnostic) => Fix[];

/** The most alternatives of one kind that a menu shows. */
export const MOST_CHOICES = 8;

/** What the fixes for many diagnostics share. It serves one state of the workspace. */
export class FixContext {
  readonly workspace: Workspace;
  /** Only safe fixes will be used, so costly searches for others can be left out. */
  readonly wantsOnlySafe: boolean;
  readonly #caches = new Map<unknown, WeakMap<object, unknown>>();

  constructor(workspace: Workspace, wanted: 'safe' | 'all') {
    this.workspace = workspace;
    this.wantsOnlySafe = wanted === 'safe';
  }

  /** Calls a function at most once for each argument. */
  cached<K extends object, V>(compute: (key: K, context: FixContext) => V, key: K): V {
    let cache = this.#caches.get(compute);
    if (!cache) this.#caches.set(compute, (cache = new WeakMap()));
    if (!cache.has(key)) cache.set(key, compute(key, this));
    return cache.get(key) as V;
  }
}
