// Builds models through the code actions of the built server, as a user would.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Editor } from './editor.js';
import { tempFolder, type Files } from './temp-folder.js';

const CAPABILITIES = {
  textDocument: { codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } } },
  workspace: { applyEdit: true, workspaceEdit: { documentChanges: true, resourceOperations: ['create'] } },
};

/** An editor on a flat folder, which saves each edit. */
export async function startAuthor(files: Files) {
  const root = tempFolder(files);
  const editor = await Editor.start(root, CAPABILITIES);
  const opened = new Set();
  const read = (file) => (existsSync(join(root, file)) ? readFileSync(join(root, file), 'utf8') : '');
  const documentOf = (file) => TextDocument.create('', 'emf', 1, read(file));
  const show = (file) => {
    if (opened.has(file)) editor.change(file, read(file));
    else editor.open(file);
    opened.add(file);
  };
  const apply = ({ documentChanges }) => {
    for (const { textDocument, edits } of documentChanges.filter(({ edits }) => edits)) {
      const file = basename(fileURLToPath(textDocument.uri));
      writeFileSync(join(root, file), TextDocument.applyEdits(documentOf(file), edits));
      show(file);
    }
    return { applied: true };
  };
  editor.answers['workspace/applyEdit'] = ({ edit }) => apply(edit);
  const positionOf = (file, text) => {
    assert.ok(read(file).includes(text), `No ${text} in\n${read(file)}`);
    if (!opened.has(file)) show(file);
    return documentOf(file).positionAt(read(file).indexOf(text));
  };
  const actionsAt = (file, text) => {
    const at = positionOf(file, text);
    return editor.ask('codeAction', file, { range: { start: at, end: at }, context: { diagnostics: [] } });
  };
  /** Runs the action at the first place of a text, and gives the choices that it offered. */
  const act = async (file, text, title, choice?) => {
    const actions = await actionsAt(file, text);
    const action = actions.find((each) => each.title === title);
    assert.ok(action, `No '${title}' among: ${actions.map((each) => each.title).join(', ')}`);
    let offered = [];
    editor.answers['window/showMessageRequest'] = ({ actions }) => {
      offered = actions.map((each) => each.title);
      return actions.find((each) => each.title === choice);
    };
    if (action.edit) apply(action.edit);
    else await editor.request('workspace/executeCommand', action.command);
    return offered;
  };
  const rename = async (file, name, newName) =>
    apply(await editor.ask('rename', file, { position: positionOf(file, `${name}"`), newName }));
  return { root, editor, read, positionOf, actionsAt, act, rename };
}

/** From an empty file: two classes with an attribute and a pair of opposites, and a model with three objects. */
export async function buildLibrary() {
  const author = await startAuthor({ 'library.ecore': '' });
  const { act, rename } = author;
  const file = 'library.ecore';
  try {
    await act(file, '', 'New metamodel');
    await act(file, 'ecore:EPackage', 'New child…', 'EClass in eClassifiers');
    await rename(file, 'NewClass', 'Shelf');
    await act(file, 'name="Shelf"', 'New sibling…', 'EClass in eClassifiers');
    await rename(file, 'NewClass', 'Book');
    await act(file, 'name="Book"', 'Add an attribute');
    await act(file, 'name="Shelf"', 'Add a containment…', 'books: Book');
    await act(file, 'name="books"', 'Add the opposite, Book.shelf');
    await act(file, 'name="Shelf"', 'New model of Shelf');
    await act('shelf.xmi', 'library:Shelf', 'New child…');
    await act('shelf.xmi', '<books', 'New sibling…');
  } finally {
    await author.editor.stop();
  }
  return author;
}
