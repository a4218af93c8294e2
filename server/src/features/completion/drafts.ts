import type { EClass } from '../../model/metamodel.js';
import { Special } from '../../resource/load/namespace-scope.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import { quoteOf } from '../../resource/write/attribute-edits.js';
import { DocumentEditor } from '../../resource/write/document-editor.js';
import { TextStyle } from '../../resource/write/text-style.js';
import { NONE } from '../../xml/xml-tree.js';
import { declaredPackages } from './known-classes.js';
import type { Insertion } from './proposal.js';

/** Writes proposals in the style of one document, each with the other edits that it needs. */
export class Drafts {
  readonly style: TextStyle;

  constructor(readonly document: LoadedDocument) {
    this.style = new TextStyle(document.format, document.tree);
  }

  /** `write` gives the parts to insert. What it asks of the editor, prefixes too, goes with them. */
  insertion(write: (editor: DocumentEditor) => readonly string[], continues = false): Insertion {
    const editor = new DocumentEditor(this.document, this.style);
    const parts = write(editor);
    return { parts, edits: editor.changes, continues };
  }

  /** For an attribute's value, or with NONE for an element's text. */
  escape(attribute: number, value: string): string {
    return attribute === NONE
      ? this.style.text(value)
      : this.style.attributeValue(value, quoteOf(this.document, attribute));
  }

  /** By a prefix that holds at the element if there is one, since it may stand for an old version of the namespace. */
  typeName(editor: DocumentEditor, element: number, eClass: EClass): string {
    const prefix = declaredPackages(this.document, element).get(eClass.ePackage);
    return prefix ? `${prefix}:${eClass.xmlName}` : editor.namespaces.typeName(eClass);
  }

  /** Changes the element's type attribute; without one, adds it if it `isNeeded`. */
  setType(editor: DocumentEditor, element: number, eClass: EClass, isNeeded: boolean): void {
    const attribute = this.document.specialAttribute(element, Special.Type);
    if (eClass.ePackage.nsURI === '' || (attribute === NONE && !isNeeded)) return;
    const name = this.typeName(editor, element, eClass);
    if (attribute === NONE) editor.setAttribute(element, editor.namespaces.typeAttribute, name);
    else editor.setValue(attribute, name);
  }
}
