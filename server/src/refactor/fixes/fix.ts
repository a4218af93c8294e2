import type { Diagnostic } from '../../resource/diagnostic.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import { DocumentEditor } from '../../resource/write/document-editor.js';
import type { Workspace } from '../../workspace/workspace.js';
import type { EditPlan } from '../edit-plan.js';

/** Collects the edits of one fix, or of many. */
export class FixPlan {
  /** Edits of files that are no models. */
  other: EditPlan = { edits: [] };
  readonly #editors = new Map<LoadedDocument, DocumentEditor>();

  editorOf(document: LoadedDocument): DocumentEditor {
    let editor = this.#editors.get(document);
    if (!editor) this.#editors.set(document, (editor = new DocumentEditor(document)));
    return editor;
  }

  toEditPlan(): EditPlan {
    const edits = [...this.#editors.values()].map(({ document, changes }) => ({ document, changes }));
    return { ...this.other, edits: [...edits, ...this.other.edits] };
  }
}

export interface Fix {
  readonly title: string;
  /** It is the only answer, guesses no content, and changes nothing but the faulty document. */
  readonly isSafe?: boolean;
  /** `editor` is that of the faulty document. */
  edit(editor: DocumentEditor, plan: FixPlan): void;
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
