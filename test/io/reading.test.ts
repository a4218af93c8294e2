import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { mock } from 'node:test';
import fc from 'fast-check';
import { itWith } from '../support/abilities.js';
import { IOError } from '../../server/src/io/io-error.js';
import { URIConverter } from '../../server/src/io/uri-converter.js';
import { assertFails, type Files, fileURI, folderWith, uri, zip } from './fixtures.js';

function setUp(files: Files, limits = {}) {
  const root = folderWith(files);
  const converter = new URIConverter({ limits });
  const at = (path: string) => uri(`${path.includes('!/') ? 'archive:' : ''}${fileURI(root)}/${path}`);
  return { root, converter, at, text: (path: string) => converter.readText(at(path)).text };
}

describe('reading files', () => {
  afterEach(() => mock.restoreAll());

  it('reads paths with any characters', () => {
    const name = 'a b#%20[é]!/M.XMI';
    const { root, converter } = setUp({ [name]: 'x' });
    assert.equal(converter.readText(fileURI(root, name)).text, 'x');
  });

  itWith('symbolic links')('reads through links', () => {
    const { root, text } = setUp({ a: 'x' });
    fs.symlinkSync('a', join(root, 'link'));
    assert.equal(text('link'), 'x');
  });

  it('tells what is there', () => {
    const { root, converter, at } = setUp({ 'd/b': 'xyz', 'd/.a': '' });
    fs.chmodSync(join(root, 'd/b'), 0o444);
    fs.utimesSync(join(root, 'd/b'), 5, 5);
    const expected = { timeStamp: 5000, length: 3, readOnly: true, executable: false, hidden: false, directory: false };
    assert.deepEqual(converter.getAttributes(at('d/b')), expected);
    assert.deepEqual(converter.list(at('d')), ['.a', 'b']);
    for (const missing of ['c', 'd/b/c', '%00']) {
      assert.deepEqual([converter.canRead(at(missing)), converter.exists(at(missing))], [true, false]);
      assertFails(() => converter.read(at(missing)), 'missing-document');
    }
  });

  itWith('named pipes in folders')('refuses pipes, folders and link loops without blocking', () => {
    const { root, text } = setUp({ 'd/a': '' });
    execFileSync('mkfifo', [join(root, 'pipe')]);
    fs.symlinkSync('loop', join(root, 'loop'));
    assertFails(() => text('pipe'), 'unreadable', /pipe, socket or device/);
    assertFails(() => text('pipe!/a'), 'unreadable', /pipe, socket or device/);
    assertFails(() => text('d'), 'unreadable', /folder/);
    assertFails(() => text('loop'), 'unreadable', /loop/);
    const regular = fs.statSync(join(root, 'd/a'));
    mock.method(fs, 'statSync', () => regular);
    assertFails(() => text('pipe'), 'unreadable', /pipe, socket or device/);
  });

  it('names a missing permission', () => {
    const { text } = setUp({ a: '' });
    mock.method(fs, 'openSync', () => {
      throw Object.assign(new Error('denied'), { code: 'EACCES' });
    });
    assertFails(() => text('a'), 'unreadable', /permissions/);
  });

  it('refuses a document over the limit, but gives its head', () => {
    const { converter, at, text } = setUp({ a: '123456' }, { documentBytes: 5 });
    assertFails(() => text('a'), 'limit-exceeded', /limits.documentBytes/);
    assert.equal(String(converter.readHead(at('a'), 2)), '12');
  });

  it('lets buffers override the disk, in the format of the file', () => {
    const { converter, at } = setUp({ a: Buffer.from('\uFEFFold', 'utf16le') });
    converter.buffers.set(String(at('a')), 'new').set('untitled:1', 'draft');
    assert.deepEqual(
      { ...converter.readText(at('./a#x')) },
      { text: 'new', format: { encoding: 'UTF-16LE', bom: true } },
    );
    assert.deepEqual(converter.read(at('a')), Buffer.from('\uFEFFnew', 'utf16le'));
    assert.deepEqual([converter.exists(uri('untitled:1')), converter.canRead(uri('untitled:2'))], [true, false]);
  });

  it('finds a path that differs in case or Unicode form', () => {
    const { converter, at } = setUp({ 'Dir/e\u0301.xmi': '', 'x.jar': zip({ 'Model/a.ecore': '' }) });
    const found = (path: string) => Object.values(converter.findSpelling(at(path)) ?? {}).map(String);
    assert.deepEqual(found('Dir/é.xmi'), [String(at('Dir/e\u0301.xmi')), 'unicode']);
    assert.deepEqual(found('dir/é.xmi'), [String(at('Dir/e\u0301.xmi')), 'case']);
    assert.deepEqual(found('X.jar!/model/A.ecore'), [String(at('x.jar!/Model/a.ecore')), 'case']);
    assert.deepEqual([found('x.jar'), found('dir/other')], [[], []]);
  });

  it('takes further URI and content handlers', () => {
    const { converter, at } = setUp({ a: '<p xmlns="http://www.eclipse.org/emf/2002/Ecore">\r\n</p>', b: '{}' });
    const read = () => zip({ e: 'stored' });
    converter.uriHandlers.push({ canHandle: ({ scheme }) => scheme === 'db', getAttributes: () => ({}), read });
    assert.equal(converter.readText(uri('jar:db:/x!/e')).text, 'stored');
    converter.contentHandlers.push({ describe: () => ({ contentType: 'json' }) });
    const { contentType, charset, lineDelimiter } = converter.contentDescription(at('a'));
    assert.deepEqual([contentType, charset, lineDelimiter], ['org.eclipse.emf.ecore', 'UTF-8', '\r\n']);
    assert.deepEqual(converter.contentDescription(at('b')), { contentType: 'json' });
  });
});

describe('reading archives', () => {
  afterEach(() => mock.restoreAll());

  const recordOf = (archive: Buffer) => archive.lastIndexOf('PK\x01\x02');

  it('reads and lists entries at any depth', () => {
    const inner = zip({ 'm/é a#.xmi': 'deep', 'm/sub/b': '' }, 0);
    const { converter, at, text } = setUp({ 'a.zip': zip({ 'lib/b.jar': zip({ 'c.jar': inner }) }) });
    const deep = 'a.zip!/lib/b.jar!/c.jar!/';
    for (let i = 0; i < 12; i++) assert.equal(text(`${deep}m/é%20a%23.xmi`), 'deep');
    assert.deepEqual(converter.list(at(`${deep}m`)), ['sub', 'é a#.xmi']);
    assert.deepEqual(converter.entries(at(deep)), ['m/é a#.xmi', 'm/sub/b']);
    assert.equal(converter.getAttributes(at(`${deep}m/sub`)).directory, true);
    for (const missing of [`${deep}m/su`, 'a.zip!/no.jar!/a', 'no.zip!/a']) {
      assert.equal(converter.exists(at(missing)), false);
      assertFails(() => text(missing), 'missing-document');
    }
  });

  it('reads only the directory and the entry, and closes the file', () => {
    const { text } = setUp({ 'a.jar': zip({ before: Buffer.alloc(1e6), e: 'x', after: Buffer.alloc(1e6) }, 0) });
    assert.equal(setUp({ 'b.jar': zip({ e: 'loads the libraries' }) }).text('b.jar!/e'), 'loads the libraries');
    const [reads, opens, closes] = (['readSync', 'openSync', 'closeSync'] as const).map((name) =>
      mock.method(fs, name),
    );
    assert.equal(text('a.jar!/e'), 'x');
    assert.throws(() => text('a.jar!/absent'));
    assert.ok(reads.mock.calls.reduce((sum, call) => sum + Number(call.result), 0) < 1000);
    assert.deepEqual([opens.mock.callCount(), closes.mock.callCount()], [2, 2]);
  });

  it('reads a large entry whole, and the head of a small one', () => {
    const large = Array.from({ length: 300_000 }, (_, i) => i).join(' ');
    const { converter, at, text } = setUp({ a: zip({ large, small: large.slice(0, 50_000) }) });
    assert.ok(text('a!/large') === large);
    assert.equal(String(converter.readHead(at('a!/small'), 5)), '0 1 2');
  });

  it('notices that an archive has changed', () => {
    const { root, text } = setUp({ 'a.jar': zip({ 'b.jar': zip({ e: 'old' }) }) });
    assert.equal(text('a.jar!/b.jar!/e'), 'old');
    fs.writeFileSync(join(root, 'a.jar'), zip({ first: '', 'b.jar': zip({ e: 'new' }) }));
    assert.equal(text('a.jar!/b.jar!/e'), 'new');
  });

  it('reads past a launch script and a long comment', () => {
    const archive = zip({ e: 'x' });
    archive.writeUInt16LE(5000, archive.length - 2);
    assert.equal(
      setUp({ a: Buffer.concat([Buffer.from('#!/bin/sh\n'), archive, Buffer.alloc(5000)]) }).text('a!/e'),
      'x',
    );
  });

  it('reads zip64', () => {
    const plain = zip({ e: 'wide' }, 0);
    const start = recordOf(plain);
    const words = (...values: number[]) => Buffer.from(BigUint64Array.from(values, BigInt).buffer);
    const record = Buffer.concat([plain.subarray(start, -22), Buffer.from([1, 0, 24, 0]), words(4, 4, 0)]);
    record.fill(255, 20, 28).fill(255, 42, 46).writeUInt16LE(28, 30);
    const end64 = [Buffer.from('PK\x06\x06'), words(44), Buffer.alloc(12), words(1, 1, record.length, start)];
    const locator = [Buffer.from('PK\x06\x07\0\0\0\0'), words(start + record.length), Buffer.from([1, 0, 0, 0])];
    const end = Buffer.from(plain.subarray(-22)).fill(255, 8, 20);
    const archive = Buffer.concat([plain.subarray(0, start), record, ...end64, ...locator, end]);
    assert.equal(setUp({ archive }).text('archive!/e'), 'wide');
  });

  it('unzips a zipped resource', () => {
    const { converter, at } = setUp({ a: zip({ ResourceContents: '<a/>' }) });
    const { text, format } = converter.readText(at('a'));
    assert.deepEqual([text, format.zipEntry], ['<a/>', 'ResourceContents']);
  });

  it('names the damage', () => {
    const flipped = zip({ e: 'content' }, 0);
    flipped[flipped.indexOf('content')] ^= 1;
    const lfs = 'version https://git-lfs.github.com/spec/v1\n';
    const { converter, at, text } = setUp({ cut: zip({ e: 'x' }).subarray(0, 50), empty: '', flipped, lfs });
    const causes = { cut: /cut short/, empty: /not a zip/, flipped: /checksum/, lfs: /git lfs pull/ };
    for (const [name, cause] of Object.entries(causes)) {
      assert.equal(converter.exists(at(`${name}!/e`)), true);
      assertFails(() => text(`${name}!/e`), 'unreadable', cause);
    }
  });

  it('bounds nesting and inflation, whatever an entry claims', () => {
    const honest = zip({ e: Buffer.alloc(4e6, 'a') });
    const liar = Buffer.from(honest);
    liar.writeUInt32LE(10, recordOf(liar) + 24);
    const nested = zip({ b: zip({ c: zip({ e: 'x' }) }) });
    const { converter, at, text } = setUp({ honest, liar, nested }, { inflatedBytes: 1e6, archiveDepth: 2 });
    for (const path of ['honest!/e', 'honest']) assertFails(() => text(path), 'limit-exceeded', /limits.inflatedBytes/);
    assertFails(() => text('liar!/e'), 'limit-exceeded', /far beyond the 10 bytes/);
    assertFails(() => text('nested!/b!/c!/e'), 'limit-exceeded', /limits.archiveDepth/);
    assert.equal(String(converter.readHead(at('honest!/e'), 3)), 'aaa');
  });

  it('gives the right content or a clear error for any damage', () => {
    const content = 'some text, some more text. '.repeat(20);
    const archive = zip({ d: 'other', e: content });
    const converter = new URIConverter();
    let damaged = archive;
    converter.uriHandlers.push({
      canHandle: ({ scheme }) => scheme === 'm',
      getAttributes: () => ({}),
      read: () => damaged,
    });
    const changes = fc.array(fc.tuple(fc.nat(archive.length - 1), fc.nat(255)), { maxLength: 4 });
    const property = fc.property(changes, (bytes) => {
      damaged = Buffer.from(archive);
      for (const [at, value] of bytes) damaged[at] = value;
      try {
        assert.equal(converter.readText(uri('jar:m:/a!/e')).text, content);
      } catch (error) {
        if (!(error instanceof IOError)) throw error;
      }
    });
    fc.assert(property, { seed: 3, numRuns: Number(process.env.FUZZ_RUNS ?? 2000) });
  });
});
