import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { asSeenFrom, inStoredFolder, storedPath } from '../../server/src/io/disk/file-identity.js';
import { URI } from '../../server/src/uri/uri.js';
import { Workspace } from '../../server/src/workspace/workspace.js';
import { describeWith, itWith } from '../support/abilities.js';
import { run } from '../support/command.js';
import { Editor } from '../support/editor.js';
import { ECORE } from '../support/fixture.js';
import { jar, tempFolder } from '../support/temp-folder.js';

const metamodel = (name: string, supertype = '') =>
  `<ecore:EPackage ${ECORE} name="${name}" nsURI="urn:${name}" nsPrefix="${name}">
<eClassifiers xsi:type="ecore:EClass" name="C${name}"${supertype && ` eSuperTypes="${supertype}"`}/>
</ecore:EPackage>`;

const linkedBy = (href: string) =>
  tempFolder({
    'Base models-models/a.ecore': metamodel('a'),
    'Lib.jar': jar({ 'c.ecore': metamodel('c') }),
    'b.ecore': metamodel('b', href),
  });
const codesOf = (workspace: Workspace) => workspace.diagnose('b.ecore').map(({ code }) => code);
const shortPath = (path: string) => execSync(`for %I in ("${path}") do @echo %~sI`, { encoding: 'utf8' }).trim();

describe('the identity of a file', () => {
  it('leaves alone what is spelt rightly, and what does not exist', () => {
    const root = tempFolder({ 'Dir/a': '' });
    for (const path of ['Dir/a', 'Dir/B', 'New/c']) assert.equal(storedPath(join(root, path)), join(root, path));
  });

  itWith('a file system that heeds case')('keeps apart files that differ only in case', () => {
    const root = tempFolder({ a: '', A: '', b: '' });
    for (const name of ['a', 'A', 'B']) assert.equal(storedPath(join(root, name)), join(root, name));
  });

  itWith('symbolic links')('follows a link only to find the way into a root', () => {
    const top = tempFolder({ 'root/a': '' });
    fs.symlinkSync(join(top, 'root'), join(top, 'link'), 'junction');
    assert.equal(storedPath(join(top, 'link/a')), join(top, 'link/a'));
    assert.equal(asSeenFrom([join(top, 'root')], join(top, 'link/a')), join(top, 'root/a'));
  });

  it('warns of an href in the wrong case, and follows it in a rename and a move', () => {
    const root = linkedBy('base%20MODELS-MODELS/A.ecore#//Ca');
    assert.deepEqual(codesOf(new Workspace(root)), ['non-portable-uri']);
    assert.equal(run(root, 'rename', 'Base models-models/a.ecore#//Ca', 'Root').status, 0);
    assert.equal(run(root, 'move', 'Base models-models/a.ecore', 'z.ecore').status, 0);
    assert.equal(fs.readFileSync(join(root, 'b.ecore'), 'utf8'), metamodel('b', 'z.ecore#//Root'));
  });

  itWith('a rename that changes only letter case')('moves a file and a folder to another case of their names', () => {
    const root = linkedBy('Base%20models-models/a.ecore#//Ca');
    assert.equal(run(root, 'move', 'Base models-models/a.ecore', 'Base models-models/A.ecore').status, 0);
    assert.equal(run(root, 'move', 'Base models-models', 'base models-models').status, 0);
    assert.deepEqual(fs.readdirSync(join(root, 'base models-models')), ['A.ecore']);
    assert.equal(fs.readFileSync(join(root, 'b.ecore'), 'utf8'), metamodel('b', 'base%20models-models/A.ecore#//Ca'));
  });

  it('forgets the old name of a file whose case has changed', () => {
    const root = linkedBy('Base%20models-models/a.ecore#//Ca');
    const workspace = new Workspace(root);
    assert.deepEqual(codesOf(workspace), []);
    const [before, between, after] = ['a.ecore', 'x', 'A.ecore'].map((name) => join(root, 'Base models-models', name));
    fs.renameSync(before, between);
    fs.renameSync(between, after);
    workspace.filesChanged([before, after]);
    assert.deepEqual(
      workspace.documentURIs.map(({ lastSegment }) => lastSegment),
      ['A.ecore', 'b.ecore'],
    );
    assert.deepEqual(codesOf(workspace), ['non-portable-uri']);
  });

  describeWith('a file system that ignores case')('where case is ignored', () => {
    it('is the spelling on disk', () => {
      const root = tempFolder({ 'Dir/a': '' });
      assert.equal(storedPath(join(root, 'DIR/A').toUpperCase()), join(root, 'Dir/a'));
      assert.equal(storedPath(join(root, 'DIR/New')), join(root, 'Dir/New'));
      assert.equal(inStoredFolder(join(root, 'DIR/A')), join(root, 'Dir/A'));
    });

    it('gives a program one resource for all spellings', () => {
      const root = linkedBy('Base%20models-models/a.ecore#//Ca');
      const at = (path: string) => URI.createFileURI(join(root.toUpperCase(), path));
      const workspace = new Workspace(root.toUpperCase());
      const set = workspace.createResourceSet();
      const base = set.getEObject(at('BASE MODELS-MODELS/a.ecore').appendFragment('//Ca'), true);
      const [supertype] = set.getEObject(at('B.ecore').appendFragment('//Cb'), true).eGet('eSuperTypes');
      assert.equal(supertype, base);
      assert.throws(() => set.createResource(at('b.ECORE')), /already has a resource/);
      assert.equal(set.createResource(at('New.ecore')).uri.toFileString(), join(root, 'New.ecore'));
      assert.deepEqual(workspace.diagnose(at('B.ecore')), []);
    });

    it('plans a move to another case of the name', () => {
      const root = linkedBy('Base%20models-models/a.ecore#//Ca');
      const planned = (from, to) => run(root, 'move', from, to, '--dry-run').stdout;
      assert.match(
        planned('base models-models/a.ecore', 'base models-models/A.ecore'),
        /^\+.*"Base%20models-models\/A\.ecore#/m,
      );
      assert.match(planned('Base models-models', 'base models-models'), /^\+.*"base%20models-models\/a\.ecore#/m);
    });

    it('does not blame an href for how the root or a mapped place was typed', () => {
      const settings = { uriMap: { 'models:/': 'BASE MODELS-MODELS/', 'lib:/': 'lib.JAR' } };
      const root = linkedBy('Base%20models-models/a.ecore#//Ca lib:/c.ecore#//Cc');
      assert.deepEqual(codesOf(new Workspace(root.toUpperCase(), { settings })), []);
      assert.deepEqual(codesOf(new Workspace(linkedBy('models:/a.ecore#//Ca'), { settings })), []);
    });
  });

  describeWith('Windows')('on Windows', () => {
    it('is one for each way to write a drive, a separator or a share', () => {
      const file = join(tempFolder({ 'Long folder name/a.ecore': '' }), 'Long folder name/a.ecore');
      const lowerDrive = file[0].toLowerCase() + file.slice(1);
      for (const path of [lowerDrive, file.replaceAll('\\', '/'), `\\\\?\\${file}`, shortPath(file)])
        assert.equal(storedPath(path), file, path);
      // The top of a share is spelt without asking the other computer.
      assert.equal(storedPath('//H.invalid/Share'), '\\\\h.invalid\\share\\');
    });

    it('warns of an href with a short name', () => {
      const root = linkedBy('');
      const short = shortPath(join(root, 'Base models-models/a.ecore')).split('\\').at(-2);
      fs.writeFileSync(join(root, 'b.ecore'), metamodel('b', `${short}/a.ecore#//Ca`));
      const [{ message }] = new Workspace(root).diagnose('b.ecore');
      assert.match(message, /is a name that only Windows has for Base models-models\/a\.ecore/);
    });

    it("lets an unsaved buffer override its file, whatever the client's spelling", async () => {
      const root = linkedBy('Base%20models-models/a.ecore#//Ca');
      const editor = await Editor.start(root);
      const file = join(root, 'Base models-models/a.ecore');
      const plain = pathToFileURL(file).href;
      editor.open('b.ecore');
      for (const uri of [plain.replace(/\/(\w):/, '/$1%3A').toLowerCase(), pathToFileURL(shortPath(file)).href]) {
        editor.open(uri, metamodel('other'));
        await editor.untilCodes('b.ecore', ['unresolved-fragment']);
        editor.close(uri);
        await editor.untilCodes('b.ecore', []);
      }
      await editor.stop();
    });
  });
});
