import { indentAt } from '../../base/search.js';
import type { EStructuralFeature } from '../../model/metamodel.js';
import { DOCUMENT, NONE } from '../../xml/xml-tree.js';
import { Role } from '../load/shape.js';
import type { LoadedDocument } from '../loaded-document.js';
import { DocumentEditor } from './document-editor.js';
import { printMarkup, type Markup, type WrittenMarkup } from './markup.js';
import { applyChanges, type TextChange } from './text-change.js';
import { startWithComments, type TextStyle } from './text-style.js';

/** Collects the edits to a part of a loaded text: a whole document, or an element that has moved. */
export class EditedSubtree {
  readonly editor: DocumentEditor;
  /** For an element that has moved; `finish` fills it. */
  readonly markup: WrittenMarkup;
  /** The elements inside that are gone, or are subtrees of their own. */
  readonly removed = new Set<number>();
  readonly #insertions: { parent: number; markup: Markup; before: number }[] = [];

  constructor(
    readonly document: LoadedDocument,
    readonly element: number,
    style: TextStyle,
  ) {
    this.editor = new DocumentEditor(document, style);
    this.markup = { text: '', indent: this.#indentOf(element) };
  }

  /** The markup is printed last, since it may hold subtrees that are not finished. */
  insert(parent: number, markup: Markup, before = NONE): void {
    this.#insertions.push({ parent, markup, before });
  }

  remove(element: number, withComments = false): void {
    this.removed.add(element);
    this.editor.removeElement(element, withComments);
  }

  /** The children of an element that stand for values of a feature. */
  childrenOf(element: number, feature: EStructuralFeature): number[] {
    return this.document.tree.children(element).flatMap((child) => {
      const shape = this.document.shapeOf(child);
      if (shape.role === Role.Wrapper) return this.childrenOf(child, feature);
      return shape.feature === feature || shape.holder === feature ? child : [];
    });
  }

  /** Call it once, after the subtrees inside this one. */
  finish(wraps: boolean): TextChange[] {
    const { editor, element } = this;
    const { tree } = this.document;
    for (const { parent, markup, before } of this.#insertions) {
      const margin = this.#indentOf(parent) + editor.style.indent;
      editor.insertChild(parent, printMarkup(markup, editor.style, { wraps, margin }), before);
    }
    const { changes } = editor;
    if (element !== DOCUMENT) {
      const span = { start: startWithComments(tree, element), end: tree.end[element] };
      this.markup.text = applyChanges(tree.text, changes, span);
    }
    return changes;
  }

  #indentOf(element: number): string {
    const { text, start } = this.document.tree;
    return indentAt(text, start[element]) ?? '';
  }
}
