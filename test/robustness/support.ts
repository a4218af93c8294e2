// A pair of documents that refer to each other, and ways to see what a user would see of them.
import assert from 'node:assert/strict';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { MessageType } from 'vscode-languageserver/node';
import { run } from '../support/command.js';
import { parseFixture } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';

export const METAMODEL = { ...parseFixture(SHOP_ECORE).files, '.git/': '' };
export const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** Each case changes this one. */
export const SUBJECT = `${DECLARATION}<shop:Shop ${SHOP} name="Corner">
  <items xsi:type="shop:Tea" tags="TAG" xmi:id="early" name="Assam"><related xsi:type="shop:Tea" href="other.xmi#far"/></items>
  <items xsi:type="shop:Pot" xmi:id="middle" name="Kyusu"/>
  <items xsi:type="shop:Tea" tags="TAG" related="early" xmi:id="late" name="Sencha" stock="3"/>
</shop:Shop>
`;

/** The text of `other.xmi`, which refers to the subject under this name. */
export const referrerTo = (href: string) => `${DECLARATION}<shop:Shop ${SHOP}>
  <items xsi:type="shop:Tea" xmi:id="far" name="Samovar">
    <related xsi:type="shop:Tea" href="${href}#early"/>
    <related xsi:type="shop:Tea" href="${href}#late"/>
  </items>
</shop:Shop>
`;

export const shop = (content: string, prolog = '') => `${prolog}<shop:Shop ${SHOP}>${content}</shop:Shop>\n`;
export const linksTo = (...hrefs: string[]) =>
  shop(
    `<items xsi:type="shop:Pot">${hrefs.map((href) => `<related xsi:type="shop:Tea" href="${href}"/>`).join('\n')}</items>`,
  );

/** Where a word first occurs, counted by the protocol's own library. */
export function rangeOf(text: string, word: string) {
  const document = TextDocument.create('', '', 0, text);
  const start = text.indexOf(word);
  assert.notEqual(start, -1, `There is no ${word}.`);
  return { start: document.positionAt(start), end: document.positionAt(start + word.length) };
}

/** Where "go to definition" leads from the end of a word. */
export async function jump(editor, file: string, text: string, word: string) {
  const { line, character } = rangeOf(text, word).end;
  const [target] = (await editor.ask('definition', file, { position: { line, character: character - 1 } })) ?? [];
  return target && { uri: decodeURIComponent(target.uri), range: target.range };
}

/** Where a jump to the item of that name must land. */
export function placeIn(editor, file: string, text: string, name: string) {
  const document = TextDocument.create('', '', 0, text);
  const start = text.lastIndexOf('<items', text.indexOf(name));
  const range = { start: document.positionAt(start), end: document.positionAt(start + '<items'.length) };
  return { uri: decodeURIComponent(editor.uri(file)), range };
}

/** Opens a document, and returns what the server then says of it. */
export function diagnosticsOnOpening(editor, file: string, text: string) {
  editor.diagnostics.delete(editor.uri(file));
  editor.open(file, text);
  return editor.until(() => editor.diagnostics.get(editor.uri(file)));
}

export const faultsLoggedBy = (editor) =>
  editor.received
    .filter(({ method, params }) => method === 'window/logMessage' && params.type === MessageType.Error)
    .map(({ params }) => params.message);

/** Runs `check` once. The result gives the diagnostics of the files whose paths start so. */
export function checkAll(root: string) {
  const { stdout, stderr } = run(root, 'check', '--format', 'json');
  assert.equal(stderr, '');
  const { diagnostics } = JSON.parse(stdout);
  return (start: string) => diagnostics.filter(({ file }) => file.startsWith(start));
}

export const codesOf = (diagnostics) => diagnostics.map(({ code }) => code);
