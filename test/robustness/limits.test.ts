// A file past a limit gets one error, under a cap on memory and time, and each limit can be set.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { Workspace } from '../../server/src/workspace/workspace.js';
import { BIN } from '../support/command.js';
import { Editor } from '../support/editor.js';
import { ECORE, XMI } from '../support/fixture.js';
import { jar, tempFolder } from '../support/temp-folder.js';
import { codesOf, faultsLoggedBy, linksTo, METAMODEL, shop, SUBJECT } from './support.js';

const MIB = 2 ** 20;
const nested = (depth, innermost = '') =>
  `<a:A ${XMI} xmlns:a="urn:a">${'<a>'.repeat(depth - 1)}${innermost}${'</a>'.repeat(depth - 1)}</a:A>`;

/** Its one entity use expands to `10 ** power` characters. */
function expanding(power) {
  const entities = Array.from({ length: power }, (_, at) => `<!ENTITY e${at + 1} "${`&e${at};`.repeat(10)}">`);
  const doctype = `<!DOCTYPE shop:Shop [<!ENTITY e0 "x">${entities.join('')}]>`;
  return shop(`<items xsi:type="shop:Pot" name="&e${power};"/>`, doctype);
}

/** A subject that refers into archives, one inside the other. */
function archived(depth, content = SUBJECT.replace(/<related.*?>/, '')) {
  let archive = jar({ 'a.xmi': content });
  for (let level = 1; level < depth; level++) archive = jar({ 'in.zip': archive });
  const href = `${'archive:'.repeat(depth)}pathmap://HERE/lib.zip!/${'in.zip!/'.repeat(depth - 1)}a.xmi#early`;
  return { 'lib.zip': archive, 'subject.xmi': linksTo(href) };
}

function workspaceWith(files, limits = {}) {
  const uriMap = { 'pathmap://HERE/': './' };
  return tempFolder({ ...METAMODEL, ...files, 'emf.config.json': JSON.stringify({ uriMap, limits }) });
}

function sparse(bytes, limits = {}) {
  const root = workspaceWith({ 'subject.xmi': SUBJECT }, limits);
  truncateSync(join(root, 'subject.xmi'), bytes);
  return root;
}

/** A zipped resource that inflates to 64 MiB, and claims another size. */
function bomb(claimedBytes) {
  const archive = Buffer.from(zipSync({ ResourceContents: Buffer.alloc(64 * MIB, ' ') }, { level: 1 }));
  archive.writeUInt32LE(claimedBytes, archive.lastIndexOf('PK\x01\x02') + 24);
  return { 'subject.xmi': archive };
}

function checkUnderCaps(root) {
  const args = ['--max-old-space-size=128', BIN, 'check', '--format', 'json'];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: root,
    encoding: 'utf8',
    timeout: 25_000,
  });
  assert.ok(status === 0 || status === 1, stderr);
  return JSON.parse(stdout).diagnostics;
}

function assertExceeded(root, message) {
  const diagnostics = checkUnderCaps(root);
  assert.deepEqual(codesOf(diagnostics), ['limit-exceeded']);
  assert.match(diagnostics[0].message, message);
}

describe('a limit', () => {
  const endless = 10 ** 15;
  const excesses = {
    'on size': [() => sparse(257 * MIB), /raise limits.documentBytes/],
    'on depth': [() => workspaceWith({ 'subject.xmi': nested(100_001) }), /limits.depth/],
    'on entities': [() => workspaceWith({ 'subject.xmi': expanding(9) }), /limits.entityCharacters/],
    'on nested archives': [() => workspaceWith(archived(17)), /limits.archiveDepth/],
    'on an honest archive': [() => workspaceWith(bomb(2 ** 31)), /limits.inflatedBytes/],
    'that the workspace lifts, on size': [() => sparse(600 * MIB, { documentBytes: endless }), /no higher/],
    'that the workspace lifts, on entities': [
      () => workspaceWith({ 'subject.xmi': expanding(12) }, { entityCharacters: endless }),
      /limits.entityCharacters/,
    ],
    'that the workspace lifts, on archives': [() => workspaceWith(archived(65), { archiveDepth: endless }), /is 64/],
  };
  for (const [title, [create, message]] of Object.entries(excesses))
    it(`${title} holds in little memory`, () => assertExceeded(create(), message));

  const padded = shop(`<items xsi:type="shop:Tea" xmi:id="early"/>${' '.repeat(9000)}`);
  const settings = {
    documentBytes: [{ 'subject.xmi': padded }, padded.length],
    depth: [{ 'subject.xmi': nested(200_000) }, 200_000],
    entityCharacters: [{ 'subject.xmi': expanding(3) }, 1000],
    archiveDepth: [archived(20), 20],
    inflatedBytes: [archived(1, padded), padded.length],
  };
  for (const [key, [files, needed]] of Object.entries(settings)) {
    it(`is set by limits.${key}`, () => {
      const errorsAt = (limit) =>
        new Workspace(workspaceWith(files, { [key]: limit }))
          .diagnose('subject.xmi')
          .filter(({ severity }) => severity === 'error');
      assert.deepEqual(codesOf(errorsAt(needed - 1)), ['limit-exceeded']);
      assert.deepEqual(errorsAt(key === 'entityCharacters' ? 10 * needed : needed), []);
    });
  }

  it('does not keep the configuration that sets it from being read again', () => {
    const workspace = new Workspace(workspaceWith({ 'subject.xmi': SUBJECT }, { documentBytes: 10 }));
    assert.equal(workspace.configuration.limits.documentBytes, 10);
    workspace.filesChanged(['emf.config.json']);
    assert.equal(workspace.configuration.limits.documentBytes, 10);
  });

  it('leaves the editor able to answer at the bottom of a very deep document', async () => {
    const text = nested(50_000, '<b xmi:id="deep" name="n"><to href="#deep"/></b>');
    const editor = await Editor.start(workspaceWith({ 'subject.xmi': text }), {
      textDocument: {
        documentSymbol: { hierarchicalDocumentSymbolSupport: true },
        codeAction: { codeActionLiteralSupport: {} },
      },
    });
    const position = { line: 0, character: text.indexOf('#deep') + 2 };
    const context = { diagnostics: [], includeDeclaration: false };
    const params = { position, positions: [position], range: { start: position, end: position }, context };
    const [target] = await editor.ask('definition', 'subject.xmi', params);
    assert.equal(target.range.start.character, text.indexOf('<b'));
    for (const method of [
      'hover',
      'references',
      'completion',
      'documentSymbol',
      'selectionRange',
      'foldingRange',
      'codeLens',
      'codeAction',
      'inlayHint',
    ])
      assert.notEqual(await editor.ask(method, 'subject.xmi', params), null, method);
    await assert.rejects(editor.ask('formatting', 'subject.xmi'), /nested too deeply/);
    await editor.stop();
    assert.deepEqual(faultsLoggedBy(editor), []);
  });
});

describe('a very long chain', () => {
  const times = (length, create) => Array.from({ length }, (_, at) => create(at));

  it('of supertypes is checked in little memory', () => {
    const classes = times(
      5000,
      (at) => `<eClassifiers xsi:type="ecore:EClass" name="C${at}"${at > 0 ? ` eSuperTypes="#//C${at - 1}"` : ''}/>`,
    );
    const text = `<ecore:EPackage ${ECORE} name="p" nsURI="urn:p" nsPrefix="p">${classes.join('\n')}</ecore:EPackage>`;
    assert.deepEqual(checkUnderCaps(tempFolder({ 'p.ecore': text, '.git/': '' })), []);
  });

  it('of schema locations does not exhaust the stack', () => {
    const files = times(1500, (at) => [
      `${at}.xmi`,
      `<p:A ${XMI} xmlns:p="urn:p" xsi:schemaLocation="urn:p ${at + 1}.xmi"/>`,
    ]);
    assert.deepEqual(codesOf(new Workspace(tempFolder(Object.fromEntries(files))).diagnose('0.xmi')), [
      'unknown-package',
    ]);
  });
});
