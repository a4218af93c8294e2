// Editing a value in a buffer of its own. The client has the buffer, and the server decodes and escapes.
import * as v from 'valibot';
import { LSPErrorCodes, ResponseError } from 'vscode-languageserver/node';
import type { LspFeature } from '../feature.js';
import { argumentOf, INDEX, POSITION } from './arguments.js';
import { hasCommand, type Context } from './context.js';
import { applyInEditor, toChange } from './edits.js';

const KIND = 'refactor.rewrite.value';
/** The client carries it out. */
const EDIT_VALUE = 'emf.editValue';

const READ = v.object({ uri: v.string(), position: POSITION });
const VALUE = v.object({ fragment: v.string(), name: v.string(), index: v.optional(INDEX), text: v.string() });
const WRITE = v.object({ uri: v.string(), value: VALUE, text: v.string() });

function read({ service }: Context, args: readonly unknown[]): v.InferOutput<typeof VALUE> {
  const { uri, position } = argumentOf(READ, args);
  const value = service.authoring.readValue(uri, position);
  if (value) return value;
  const message = 'Put the cursor in a long or multi-line value of a well-formed model that can be changed.';
  throw new ResponseError(LSPErrorCodes.RequestFailed, message);
}

async function write(context: Context, args: readonly unknown[]): Promise<null> {
  const { uri, value, text } = argumentOf(WRITE, args);
  const edit = context.service.authoring.writeValue(uri, value, value.text, text);
  if (edit.texts.length > 0) await applyInEditor(context, toChange(context, edit));
  return null;
}

export const longValues: LspFeature<Context> = {
  codeActionKinds: [KIND],
  codeActions({ client, service }, { textDocument: { uri }, range: { start: position } }) {
    const value = hasCommand(client, EDIT_VALUE) && service.authoring.readValue(uri, position);
    if (!value) return [];
    const title = `Edit '${value.name}' in a buffer of its own`;
    return [{ title, kind: KIND, command: { title, command: EDIT_VALUE, arguments: [{ uri, position }] } }];
  },
  commands: { 'emf.readValue': read, 'emf.writeValue': write },
};
