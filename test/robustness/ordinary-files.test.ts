// However a file is stored, spelt or named, it gives the clean file's diagnostics and jumps.
import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { itWith } from '../support/abilities.js';
import { Editor } from '../support/editor.js';
import { jar, tempFolder } from '../support/temp-folder.js';
import {
  checkAll,
  codesOf,
  DECLARATION,
  diagnosticsOnOpening,
  faultsLoggedBy,
  jump,
  linksTo,
  METAMODEL,
  placeIn,
  rangeOf,
  referrerTo,
  SUBJECT,
} from './support.js';

/** With one fault, to see that it is found in its place. */
const CLEAN = SUBJECT.replace('stock="3"', 'stock="plenty"');
const tagged = (tag) => CLEAN.replaceAll('TAG', tag);
const withProlog = (prolog, text = CLEAN) => text.replace(DECLARATION, DECLARATION + prolog);

function encoded(declared, actual, tag, addBOM = false) {
  const text = tagged(tag).replace('UTF-8', declared);
  return { text, bytes: iconv.encode(text, actual, { addBOM }) };
}

let lineCount = 0;
const FORMS = {
  'the clean file': {},
  'UTF-8 with a byte-order mark': encoded('UTF-8', 'utf8', 'thé', true),
  'UTF-16LE': encoded('UTF-16', 'utf16le', 'thé😀', true),
  'UTF-16BE': encoded('UTF-16', 'utf16be', 'thé😀', true),
  'UTF-16BE without a mark': encoded('UTF-16BE', 'utf16be', 'thé'),
  'Latin-1': encoded('ISO-8859-1', 'latin1', 'thé'),
  "Latin-1 by Java's name": encoded('ISO8859_1', 'latin1', 'thé'),
  'windows-1251': encoded('windows-1251', 'cp1251', 'чай'),
  Cp1252: encoded('Cp1252', 'cp1252', '€œ'),
  Shift_JIS: encoded('Shift_JIS', 'shiftjis', '緑茶ソ'),
  MS932: encoded('MS932', 'shiftjis', '緑茶①'),
  GBK: encoded('GBK', 'gbk', '绿茶'),
  Big5: encoded('Big5', 'big5', '綠茶'),
  EUC_KR: encoded('EUC_KR', 'euckr', '녹차'),
  'ASCII with character references': encoded('ASCII', 'ascii', 'th&#xE9;&#128512;'),
  CRLF: { text: CLEAN.replaceAll('\n', '\r\n') },
  CR: { text: CLEAN.replaceAll('\n', '\r') },
  'mixed line ends': { text: CLEAN.replaceAll('\n', () => ['\r', '\r\n', '\n'][lineCount++ % 3]) },
  'one line': { text: CLEAN.replaceAll('\n', '') },
  'characters beyond the BMP': { text: tagged('😀𠮷') },
  'single quotes': { text: CLEAN.replaceAll('"', "'") },
  'other prefixes': { text: CLEAN.replace(/\b(xmi|xsi|shop)(?=[:=])/g, '$1-é') },
  'a default namespace': { text: CLEAN.replace('xmlns:shop', 'xmlns').replaceAll('shop:', '') },
  comments: { text: withProlog(`<!-- ${'A licence. '.repeat(900)}-->\n`).replaceAll('  <', '<!-- <a b="&"> --><') },
  CDATA: { text: CLEAN.replace('"Kyusu"/>', '"Kyusu"><tags><![CDATA[<a href="no#ne"> & ]]></tags></items>') },
  'processing instructions': { text: withProlog('<?style href="no.css"?>').replaceAll('  <', '<?pi <a>?><') },
  'no declaration': { text: CLEAN.replace(DECLARATION, '') },
  'XML 1.1': { text: tagged('&#x1;').replace('1.0', '1.1') },
  'internal entities': {
    text: withProlog('<!DOCTYPE shop:Shop [<!ENTITY o "other.xmi">]>\n', CLEAN.replace('other.xmi', '&o;')),
  },
  'an upper-case extension': { name: 'SUBJECT.XMI' },
  'an extension of its own': { name: 'subject.shop' },
  'a space in its name': { name: 'my subject.xmi' },
  '# and % in its name': { name: 'no #1 100%.xmi' },
  'an escape in its name': { name: 'a%20b.xmi' },
  '! and brackets in its name': { name: 'new! [a] (b) {c}.xmi' },
  'composed accents in its name': { name: 'th\u00e9.xmi' },
  'decomposed accents in its name': { name: 'the\u0301.xmi' },
  'a zipped resource': { bytes: jar({ ResourceContents: CLEAN }), isZipped: true },
};

const CASES = Object.entries(FORMS).map(([title, form], index) => {
  const { name = 'subject.xmi', text = CLEAN, bytes = text, isZipped = false } = form as Record<string, never>;
  const folder = `${index}/`;
  const otherText = referrerTo(name.replace(/[ #%]/g, encodeURIComponent));
  return { title, folder, file: folder + name, other: `${folder}other.xmi`, text, bytes, otherText, isZipped };
});

const brief = (diagnostics) => diagnostics.map(({ code, range }) => ({ code, range }));
const faultIn = (text) => [{ code: 'illegal-value', range: rangeOf(text, 'plenty') }];

describe('an ordinary file', () => {
  let editor, checked;
  before(async () => {
    const folder = 'a b#1 100% [x]! thé';
    const files = CASES.flatMap(({ file, bytes, other, otherText }) => [
      [file, bytes],
      [other, otherText],
    ]);
    const all = [...files, ...Object.entries(METAMODEL)].map(([file, content]) => [`${folder}/${file}`, content]);
    const root = join(tempFolder(Object.fromEntries(all)), folder);
    checked = checkAll(root);
    editor = await Editor.start(root);
  });
  after(async () => {
    await editor.stop();
    assert.deepEqual(faultsLoggedBy(editor), []);
  });

  for (const { title, folder, file, other, text, otherText, isZipped } of CASES) {
    it(`is read with ${title}`, async () => {
      assert.deepEqual(brief(checked(folder)), faultIn(text));
      assert.equal(checked(folder)[0].file, file);
      const inward = await jump(editor, other, otherText, '#late');

      // An editor is led to a readable copy of what is zipped.
      const opened = isZipped ? encodeURI(inward.uri) : file;
      assert.deepEqual(inward, placeIn(editor, opened, text, 'Sencha'));
      assert.deepEqual(brief(await diagnosticsOnOpening(editor, opened, text)), faultIn(text));
      assert.deepEqual(await jump(editor, opened, text, '#far'), placeIn(editor, other, otherText, 'Samovar'));
      const within = /related=.early/.exec(text)[0];
      assert.deepEqual(await jump(editor, opened, text, within), placeIn(editor, opened, text, 'Assam'));
      editor.close(opened);
    });
  }

  it('is read from a buffer that starts with a byte-order mark', async () => {
    for (const text of [`\uFEFF${CLEAN}`, `\uFEFF${CLEAN.replaceAll('\n', '')}`]) {
      const file = `0/marked${text.length}.xmi`;
      assert.deepEqual(brief(await diagnosticsOnOpening(editor, file, text)), faultIn(text));
      assert.deepEqual(await jump(editor, file, text, 'related="early'), placeIn(editor, file, text, 'Assam'));
    }
  });
});

describe('a workspace', () => {
  const otherText = referrerTo('subject.xmi');
  const files = { 'shop.ecore': METAMODEL['shop.ecore'], 'real/subject.xmi': CLEAN, 'real/other.xmi': otherText };

  it('is configured by a file with a byte-order mark, comments and a trailing comma, in UTF-8 or UTF-16', () => {
    const configuration = '\uFEFF// Maps\n{ "uriMap": { "pathmap://LIB/": "real/", /* more */ }, }';
    for (const encoding of ['utf8', 'utf16le'] as const) {
      const more = { 'emf.config.json': Buffer.from(configuration, encoding) };
      const root = tempFolder({ ...files, ...more, 'user.xmi': linksTo('pathmap://LIB/subject.xmi#none') });
      assert.deepEqual(codesOf(checkAll(root)('user.xmi')), ['unresolved-fragment']);
    }
  });

  it('reads an href that has its accents in the other Unicode form, and warns of it', () => {
    const root = tempFolder({ ...files, 'real/the\u0301.xmi': SUBJECT, 'user.xmi': linksTo('real/th\u00e9.xmi#late') });
    assert.deepEqual(codesOf(checkAll(root)('user.xmi')), process.platform === 'darwin' ? [] : ['non-portable-uri']);
  });

  for (const [title, rootName, folder] of [
    ['its root is a symbolic link', 'link', 'link/real'],
    ['its root is a link, and the editor follows links', 'link', 'work/real'],
    ['the editor reaches it through a link', 'work', 'link/real'],
    ['a folder in it is opened through a link', 'work', 'work/alias'],
  ]) {
    itWith('symbolic links')(`answers from unsaved text when ${title}`, async () => {
      const top = tempFolder(Object.fromEntries(Object.entries(files).map(([name, text]) => [`work/${name}`, text])));
      symlinkSync('work', join(top, 'link'));
      symlinkSync('real', join(top, 'work/alias'));
      assert.deepEqual(brief(checkAll(join(top, rootName))('')), faultIn(CLEAN));

      const editor = await Editor.start(join(top, rootName));
      const [file, other] = ['subject.xmi', 'other.xmi'].map((name) => join(top, folder, name));
      const text = CLEAN.replace('  <items', '\n\n  <items');
      assert.deepEqual(brief(await diagnosticsOnOpening(editor, file, text)), faultIn(text));
      assert.deepEqual(await diagnosticsOnOpening(editor, other, `${otherText}\n`), []);
      assert.deepEqual(await jump(editor, other, otherText, '#late'), placeIn(editor, file, text, 'Sencha'));
      const { end: position } = rangeOf(text, 'xmi:id="la');
      const references = await editor.ask('references', file, { position, context: { includeDeclaration: false } });
      assert.deepEqual(
        references.map(({ uri }) => uri),
        [editor.uri(other)],
      );
      await editor.stop();
    });
  }
});
