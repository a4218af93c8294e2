import assert from 'node:assert/strict';
import fs from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { inspect } from 'node:util';
import { unzipSync } from 'fflate';
import { has, itWith, keptMode } from '../support/abilities.js';
import { AesGcmCipher } from '../../server/src/io/encodings/cipher.js';
import { ReadOnlyCopies } from '../../server/src/io/disk/read-only-copies.js';
import { decodeText } from '../../server/src/io/encodings/text-codec.js';
import { URIConverter } from '../../server/src/io/uri-converter.js';
import { assertFails, fileURI, folderWith, snapshot, uri, zip } from './fixtures.js';

const UTF_8 = { encoding: 'UTF-8' };
const converter = new URIConverter();
const modeOf = (path: string) => fs.statSync(path).mode & 0o777;
const unzip = (bytes: Uint8Array) =>
  Object.entries(unzipSync(bytes)).map(([name, content]) => [name, Buffer.from(content).toString()]);

describe('writing through the converter', () => {
  itWith('symbolic links', 'POSIX modes')('makes folders, and keeps mode, format and links', () => {
    const root = folderWith({ real: Buffer.from('\uFEFFa\r\n', 'utf16le') });
    fs.chmodSync(join(root, 'real'), 0o760);
    fs.symlinkSync('real', join(root, 'link'));
    converter.writeText(fileURI(root, 'link'), 'b\r\n', converter.readText(fileURI(root, 'link')).format);
    converter.write(fileURI(root, 'x/y/new'), Buffer.from('n'));
    assert.deepEqual(fs.readFileSync(join(root, 'real')), Buffer.from('\uFEFFb\r\n', 'utf16le'));
    assert.deepEqual(
      { ...snapshot(root), real: modeOf(join(root, 'real')) },
      { link: '-> real', real: 0o760, 'x/y/new': 'n' },
    );
  });

  it('sets attributes, respects read-only files, and deletes', () => {
    const root = folderWith({ a: 'old' });
    const file = fileURI(root, 'a');
    converter.setAttributes(file, { readOnly: true, executable: true, timeStamp: 7000 });
    const { readOnly, executable, timeStamp } = converter.getAttributes(file);
    assert.deepEqual([readOnly, executable, timeStamp], [true, has('POSIX modes'), 7000]);
    assertFails(() => converter.write(file, Buffer.from('new')), 'read-only');
    assertFails(() => converter.delete(file), 'read-only');
    converter.setAttributes(file, { readOnly: false });
    converter.delete(file);
    assert.deepEqual(snapshot(root), {});
    assertFails(() => converter.delete(file), 'missing-document');
  });

  it('refuses if the stored text is not the expected one', () => {
    const root = folderWith({ a: 'theirs' });
    assertFails(() => converter.writeText(fileURI(root, 'a'), 'ours', UTF_8, { expected: 'old' }), 'changed-on-disk');
    converter.writeText(fileURI(root, 'a'), 'ours', UTF_8, { expected: 'theirs' });
    assert.deepEqual(snapshot(root), { a: 'ours' });
  });

  it('changes nested archives, and keeps the other entries', () => {
    const untouched = zip({ first: 'f'.repeat(99) });
    const root = folderWith({
      'a.zip': zip({ first: 'f'.repeat(99), 'b.jar': zip({ x: '1', y: '2', z: '3' }), last: 'l' }),
    });
    const at = (path: string) => uri(`archive:${fileURI(root, 'a.zip')}!/${path}`);
    const before = fs.readFileSync(join(root, 'a.zip'));
    converter.write(at('b.jar!/y'), Buffer.from('a longer text'));
    converter.write(at('b.jar!/é'), Buffer.from('added'));
    converter.delete(at('b.jar!/x'));
    converter.setAttributes(at('b.jar!/z'), { timeStamp: Date.UTC(2001, 1, 3) });
    const after = fs.readFileSync(join(root, 'a.zip'));
    const outer = unzipSync(after);
    assert.deepEqual(Object.keys(outer), ['first', 'b.jar', 'last']);
    assert.deepEqual(unzip(outer['b.jar']), [
      ['y', 'a longer text'],
      ['z', '3'],
      ['é', 'added'],
    ]);
    const firstEnd = untouched.indexOf('PK\x01\x02');
    assert.deepEqual(after.subarray(0, firstEnd), before.subarray(0, firstEnd));
    assert.equal(converter.readText(at('last')).text, 'l');
    assert.equal(converter.getAttributes(at('b.jar!/z')).timeStamp, Date.UTC(2001, 1, 3));
    assertFails(() => converter.delete(at('b.jar!/x')), 'missing-document');
    converter.setAttributes(at('b.jar!/z'), { readOnly: true });
    assertFails(() => converter.write(at('b.jar!/z'), Buffer.from('no')), 'read-only');
  });

  it('keeps a launch script, and grows an archive into zip64', () => {
    const entries = Object.fromEntries(Array.from({ length: 0xffff }, (_, i) => [`e${i}`, '']));
    const root = folderWith({
      big: zip(entries, 0),
      app: Buffer.concat([Buffer.from('#!/bin/sh\n'), zip({ a: '1', b: '2' })]),
    });
    const at = (file: string, name: string) => uri(`jar:${fileURI(root, file)}!/${name}`);
    for (const file of ['big', 'app']) converter.write(at(file, 'a'), Buffer.from('longer'));
    const big = unzipSync(fs.readFileSync(join(root, 'big')));
    assert.deepEqual([Object.keys(big).length, Buffer.from(big.a).toString()], [0x10000, 'longer']);
    assert.deepEqual(
      ['a', 'b'].map((name) => converter.readText(at('app', name)).text),
      ['longer', '2'],
    );
    assert.equal(String(converter.readHead(fileURI(root, 'app'), 9)), '#!/bin/sh');
  });

  it('makes archives that are missing, and leaves damaged ones', () => {
    const root = folderWith({ damaged: 'no zip' });
    converter.write(uri(`jar:${fileURI(root, 'new')}!/in.zip!/e`), Buffer.from('x'));
    assert.deepEqual(unzip(unzipSync(fs.readFileSync(join(root, 'new')))['in.zip']), [['e', 'x']]);
    assertFails(() => converter.write(uri(`jar:${fileURI(root, 'damaged')}!/e`), Buffer.from('x')), 'unreadable');
    assert.equal(snapshot(root).damaged, 'no zip');
  });

  it('zips as EMF does', () => {
    const file = fileURI(folderWith(), 'a');
    converter.writeText(file, '<a/>', UTF_8, { zip: true });
    assert.deepEqual(unzip(converter.read(file)), [['ResourceContents', '<a/>']]);
  });

  it('keeps a zipped resource zipped, with its other entries, and byte for byte if unchanged', () => {
    const stored = zip({ 'm.xmi': '<a/>', picture: 'p' });
    const file = fileURI(folderWith({ a: stored }), 'a');
    const { text, format } = converter.readText(file);
    converter.writeText(file, text, format);
    assert.deepEqual(converter.read(file), stored);
    converter.writeText(file, '<b/>', format);
    assert.deepEqual(unzip(converter.read(file)), [
      ['m.xmi', '<b/>'],
      ['picture', 'p'],
    ]);
  });
});

describe('AesGcmCipher', () => {
  const key = Buffer.alloc(32, 7);
  const cipher = new AesGcmCipher(key);

  it('stores a document that only its key reads', () => {
    const file = fileURI(folderWith(), 'a');
    converter.writeText(file, '<secret/>', UTF_8, { cipher, zip: true });
    assert.equal(converter.readText(file, { cipher }).text, '<secret/>');
    assert.match(converter.readText(file).problem?.message ?? '', /encrypted/);
    assertFails(
      () => converter.readText(file, { cipher: new AesGcmCipher(Buffer.alloc(32)) }),
      'bad-key',
      /key is wrong/,
    );
    assertFails(() => converter.readText(file, { cipher: new AesGcmCipher('word') }), 'bad-key', /not .* a passphrase/);
  });

  it('notices a change to any byte, and a cut', () => {
    const encrypted = Buffer.from(cipher.encrypt(Buffer.from('text')));
    assert.notDeepEqual(cipher.encrypt(Buffer.from('text')), encrypted);
    for (let at = 0; at < encrypted.length; at++) {
      assert.throws(
        () => cipher.decrypt(encrypted.map((byte, i) => (i === at ? byte ^ 2 : byte))),
        /encrypted|version 3/,
      );
      assert.throws(() => cipher.decrypt(encrypted.subarray(0, at)), /encrypted|cut short/);
    }
  });

  it('still reads version 1', () => {
    const decrypt = (secret: string | Buffer, stored: string) =>
      String(new AesGcmCipher(secret).decrypt(Buffer.from(stored, 'base64')));
    assert.equal(
      decrypt(key, 'iUVNRkFFUwoBADiTaHCsMt7bC1Q5vsUiiuRAgVnydEOJq1cprq8PVH7XXlwtbgE6s1Pe7VxRdAN7fw=='),
      '<a/>',
    );
    assert.equal(
      decrypt('se\u0301same', 'iUVNRkFFUwoBAW7Tt+2Lmwee68asQ6MbCh9nokoRAQRSyqfDX6MD7+mL0DQtJm0pXcQckY5RaHXJBg=='),
      '<a/>',
    );
  });

  it('refuses a poor secret, and does not print its own', () => {
    for (const secret of ['', Buffer.alloc(16)]) assert.throws(() => new AesGcmCipher(secret), RangeError);
    assert.doesNotMatch(inspect(new AesGcmCipher('hush'), { showHidden: true }), /hush/);
  });
});

describe('ReadOnlyCopies', () => {
  const entry = 'archive:file:/x.jar!/m/a.ecore';

  it('keeps a private, read-only and current copy that maps back after a restart', () => {
    const path = new ReadOnlyCopies().pathFor(entry, 'a.ecore', 'old');
    assert.equal(new ReadOnlyCopies().pathFor(entry, 'a.ecore', 'new'), path);
    assert.deepEqual([basename(path), fs.readFileSync(path, 'utf8')], ['a.ecore', 'new']);
    assert.deepEqual([modeOf(path), modeOf(dirname(path))], [0o400, 0o700].map(keptMode));
    assert.equal(new ReadOnlyCopies().logicalURIOf(path), entry);
    assert.notEqual(new ReadOnlyCopies().pathFor('other:/a.ecore', 'a.ecore', 'new'), path);
  });

  it('does not map a look-alike outside the cache', () => {
    const copies = new ReadOnlyCopies();
    const tail = copies.pathFor(entry, 'a', '').split(sep).slice(-3).join('/');
    assert.equal(copies.logicalURIOf(join(folderWith({ [tail]: '' }), tail)), undefined);
  });

  it('stays in the cache whatever the entry is called', () => {
    const copies = new ReadOnlyCopies();
    const home = dirname(copies.pathFor(entry, 'a', ''));
    for (const name of ['../../x', '..', '.', '', '/abs', '..\\..\\x', 'C:x', 'a\0b', 'NUL.ecore', '名'.repeat(300)]) {
      const path = copies.pathFor(entry, name, name);
      assert.deepEqual([dirname(path), fs.readFileSync(path, 'utf8')], [home, name]);
    }
  });

  it('reads the same whether or not the editor heeds the declaration', () => {
    const text = '<?xml version="1.0" encoding="ISO-8859-1"?><é/>';
    const bytes = fs.readFileSync(new ReadOnlyCopies().pathFor(entry, 'a', text));
    assert.deepEqual([decodeText(bytes).text, new TextDecoder().decode(bytes)], [text, text]);
  });
});
