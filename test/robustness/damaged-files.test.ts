// Damage gets one diagnostic that names its cause, and the rest keeps working.
import assert from 'node:assert/strict';
import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { itWith } from '../support/abilities.js';
import { run } from '../support/command.js';
import { Editor } from '../support/editor.js';
import { jar, tempFolder } from '../support/temp-folder.js';
import {
  checkAll,
  codesOf,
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

const MIDDLE = '  <items xsi:type="shop:Pot" xmi:id="middle" name="Kyusu"/>\n';
const THEIRS = MIDDLE.replace('middle', 'theirs');
const conflict = (ours, theirs, base = '') =>
  `<<<<<<< HEAD\n${ours}${base && `||||||| base\n${base}`}=======\n${theirs}>>>>>>> topic\n`;
const CONFLICTED = SUBJECT.replace(MIDDLE, conflict(MIDDLE, THEIRS));
const LATIN_1 = SUBJECT.replace('Kyusu', 'Théière');
const LFS_POINTER = `version https://git-lfs.github.com/spec/v1\noid sha256:${'0'.repeat(64)}\nsize 12\n`;

/** The text, its one code and what the message says, then the bytes if they are not the text's. */
const PARTLY_READABLE = {
  'bytes of another encoding': [LATIN_1, 'bad-encoding', /not valid UTF-8/, Buffer.from(LATIN_1, 'latin1')],
  'a declaration of another encoding': [SUBJECT.replace('UTF-8', 'UTF-16'), 'bad-encoding', /declares UTF-16/],
  'an unknown encoding': [SUBJECT.replace('UTF-8', 'UTF-9'), 'bad-encoding', /"UTF-9" is unknown/],
  'text before the declaration': [`oops\n${SUBJECT}`, 'malformed-xml', /before/],
  'a blank line before the declaration': [`\n${SUBJECT}`, 'malformed-xml', /declaration/],
  'a bare &': [SUBJECT.replace('Kyusu', 'Pot & lid'), 'malformed-xml', /&amp;/],
  'an unclosed quote': [SUBJECT.replace('Kyusu"', 'Kyusu'), 'malformed-xml', /quote/],
  'an unclosed start tag': [SUBJECT.replace('Kyusu"/>', 'Kyusu"'), 'malformed-xml', />/],
  'an unclosed element': [SUBJECT.replace('Kyusu"/>', 'Kyusu">'), 'malformed-xml', /items/],
  'its end cut off': [SUBJECT.slice(0, SUBJECT.indexOf('ock="3"')), 'malformed-xml', /ends|cut/],
  'a conflict between elements': [CONFLICTED, 'merge-conflict', /conflict/],
  'a conflict in diff3 style': [
    SUBJECT.replace(MIDDLE, conflict(MIDDLE, THEIRS, MIDDLE)),
    'merge-conflict',
    /conflict/,
  ],
  'a conflict in a tag': [
    SUBJECT.replace('name="Kyusu"', `\n${conflict('name="a"\n', 'name="b"\n')}`),
    'merge-conflict',
    /conflict/,
  ],
  'a conflict over the whole file': [conflict(SUBJECT, SUBJECT), 'merge-conflict', /conflict/],
};

const UNREADABLE = {
  'is empty': ['', 'malformed-xml', /empty/],
  'is cut off in its first tag': [SUBJECT.slice(0, 50), 'malformed-xml', /ends|cut/],
  'is a Git LFS pointer': [LFS_POINTER, 'unreadable', /git lfs pull/],
};

const EXTENSIONS = ['xmi', 'shop'];
const folderOf = (title, extension) => `${title.replace(/\W/g, '-')}.${extension}/`;
const CAPABILITIES = { textDocument: { codeAction: { codeActionLiteralSupport: {} } } };

function assertOnly(diagnostics, code, message) {
  assert.deepEqual(codesOf(diagnostics), [code]);
  assert.match(diagnostics[0].message, message);
}

describe('a damaged file', () => {
  let root, editor, checked;
  before(async () => {
    const files = {
      ...METAMODEL,
      'sides/subject.xmi': CONFLICTED,
      'sides/other.xmi': referrerTo('subject.xmi')
        .replace('#early', '#theirs')
        .replace('#late', '#middle')
        .replaceAll('Tea" href', 'Pot" href'),
      'notes.txt': '',
      'logo.psd': LFS_POINTER,
      'jar/lib.jar': jar({ 'a.xmi': SUBJECT }).subarray(0, 100),
    };
    for (const extension of EXTENSIONS) {
      for (const [title, [text, , , bytes = text]] of Object.entries({ ...PARTLY_READABLE, ...UNREADABLE })) {
        files[`${folderOf(title, extension)}subject.${extension}`] = bytes;
        files[`${folderOf(title, extension)}other.xmi`] = referrerTo(`subject.${extension}`);
      }
    }
    root = tempFolder(files);
    const entry = `archive:${pathToFileURL(root)}/jar/lib.jar!/a.xmi`;
    writeFileSync(join(root, 'jar/user.xmi'), linksTo(`${entry}#early`, `${entry}#late`));
    checked = checkAll(root);
    editor = await Editor.start(root, CAPABILITIES);
  });
  after(async () => {
    await editor.stop();
    assert.deepEqual(faultsLoggedBy(editor), []);
  });

  for (const extension of EXTENSIONS) {
    for (const [title, [text, code, message]] of Object.entries(PARTLY_READABLE)) {
      it(`keeps working with ${title}, as .${extension}`, async () => {
        const folder = folderOf(title, extension);
        const [file, other] = [`${folder}subject.${extension}`, `${folder}other.xmi`];
        const otherText = referrerTo(`subject.${extension}`);
        assertOnly(checked(folder), code, message);
        assert.deepEqual(await jump(editor, other, otherText, '#late'), placeIn(editor, file, text, 'Sencha'));

        const shown = await diagnosticsOnOpening(editor, file, text);
        assertOnly(shown, code, message);
        assert.deepEqual(shown[0].range, checked(file)[0].range);
        assert.deepEqual(await jump(editor, file, text, '#far'), placeIn(editor, other, otherText, 'Samovar'));
        assert.deepEqual(await jump(editor, file, text, 'related="early'), placeIn(editor, file, text, 'Assam'));
      });
    }

    for (const [title, [text, code, message]] of Object.entries(UNREADABLE)) {
      it(`is still a model when it ${title}, as .${extension}`, async () => {
        const file = `${folderOf(title, extension)}subject.${extension}`;
        assertOnly(checked(file), code, message);
        // Those who refer to what cannot be read at all are told why, once.
        assert.deepEqual(codesOf(checked(`${folderOf(title, extension)}other`)), code === 'unreadable' ? [code] : []);
        editor.open(file, text);
        assertOnly(await editor.untilCodes(file, [code]), code, message);
      });
    }
  }

  it('is no model if nothing else of its extension is', () => {
    assert.deepEqual([...checked('notes'), ...checked('logo')], []);
  });

  it('is named once by the references into it, if it is a jar', () => {
    const errors = checked('jar/user').filter(({ severity }) => severity === 'error');
    assertOnly(errors, 'unreadable', /lib\.jar.*(damaged|zip)/);
  });

  it('lets references lead to either side of a conflict', () => {
    assert.deepEqual(codesOf(checked('sides/')), ['merge-conflict']);
  });

  it('has a diagnostic for each conflict, with fixes that keep ours, theirs or both', async () => {
    const second = conflict('<!--a-->\n', '<!--b-->\n');
    const text = CONFLICTED + second;
    const found = await diagnosticsOnOpening(editor, 'sides/two.xmi', text);
    assert.deepEqual(codesOf(found), ['merge-conflict', 'merge-conflict']);
    const params = { range: found[0].range, context: { diagnostics: [], only: ['quickfix'] } };
    const results = (await editor.ask('codeAction', 'sides/two.xmi', params)).map(({ edit }) =>
      TextDocument.applyEdits(TextDocument.create('', '', 0, text), edit.changes[editor.uri('sides/two.xmi')]),
    );
    assert.deepEqual(
      results,
      [MIDDLE, THEIRS, MIDDLE + THEIRS].map((kept) => SUBJECT.replace(MIDDLE, kept) + second),
    );
  });

  it('shows its bad bytes however the editor has read them, until it is saved without them', async () => {
    const file = 'sides/latin.xmi';
    writeFileSync(join(root, file), LATIN_1, 'latin1');
    const replaced = LATIN_1.replace(/[éè]/g, '\uFFFD');
    const [shown] = await diagnosticsOnOpening(editor, file, replaced);
    assert.deepEqual([shown.code, shown.range], ['bad-encoding', rangeOf(replaced, '\uFFFD')]);

    editor.change(file, LATIN_1.replace('"3"', '"x"'));
    await editor.untilCodes(file, ['illegal-value', 'bad-encoding']);
    writeFileSync(join(root, file), LATIN_1.replace('"3"', '"x"'));
    editor.notify('textDocument/didSave', { textDocument: { uri: editor.uri(file) } });
    await editor.untilCodes(file, ['illegal-value']);
  });
});

describe('a damaged configuration', () => {
  const CONFIGURATION = 'emf.config.json';
  const breakages = {
    'a bad key': [(path) => writeFileSync(path, '{ "urimap": {} }'), /no key "urimap"\. Did you mean "uriMap"/],
    'bad bytes': [(path) => writeFileSync(path, '{ "exclude": ["thé"] }', 'latin1'), /not valid UTF-8/],
    'a Git LFS pointer for its text': [(path) => writeFileSync(path, LFS_POINTER), /git lfs pull/],
    'a loop of links in its place': [(path) => symlinkSync(path, path), /loop/, itWith('symbolic links')],
  };
  for (const [title, [breakIt, message, test = it]] of Object.entries(breakages)) {
    test(`stops check, and is shown in the editor, with ${title}`, async () => {
      const root = tempFolder({ ...METAMODEL, 'subject.xmi': SUBJECT });
      breakIt(join(root, CONFIGURATION));
      const { status, stderr } = run(root, 'check');
      assert.equal(status, 2);
      assert.match(stderr, message);

      const editor = await Editor.start(root);
      assertOnly(await editor.untilCodes(CONFIGURATION, ['bad-configuration']), 'bad-configuration', message);
      assert.deepEqual(
        await jump(editor, 'subject.xmi', SUBJECT, 'related="early'),
        placeIn(editor, 'subject.xmi', SUBJECT, 'Assam'),
      );
      await editor.stop();
    });
  }
});
