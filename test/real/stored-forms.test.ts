import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { URIConverter } from '../../server/src/io/uri-converter.js';
import type { URI } from '../../server/src/uri/uri.js';
import { fileURI, folderWith, uri, zip } from '../io/fixtures.js';

const CLASS_PATH = ['common', 'ecore', 'ecore-xmi'].map((name) => `/usr/share/java/eclipse-emf-${name}.jar`).join(':');

const model = (name: string, encoding = 'UTF-8') =>
  `<?xml version="1.0" encoding="${encoding}"?>\n<e:EPackage xmlns:e="http://www.eclipse.org/emf/2002/Ecore" name="${name}"/>`;

function namesInEmf(uris: URI[]) {
  const command = ['-cp', CLASS_PATH, join(import.meta.dirname, 'LoadPackages.java'), ...uris.map(String)];
  return execFileSync('java', command, { encoding: 'utf8', stdio: 'pipe' }).trimEnd().split('\n');
}

describe('what we store, in Eclipse EMF', () => {
  const converter = new URIConverter();

  it('loads zipped resources, entries of nested archives and other encodings', () => {
    const root = folderWith({ 'a.zip': zip({ 'b.jar': zip({ changed: 'old', kept: model('kept') }) }) });
    const inner = (name: string) => uri(`archive:${fileURI(root, 'a.zip')}!/b.jar!/${name}`);
    const written = [fileURI(root, 'm.zipped'), inner('changed'), inner('added')];
    written.forEach((place, i) => converter.writeText(place, model(`é${i}`), { encoding: 'UTF-8' }, { zip: i === 0 }));
    const encoded = Object.entries({ Cp1252: '€', MS932: '表', 'UTF-16': '😀' }).map(([encoding, name]) => {
      converter.writeText(fileURI(root, encoding), model(name, encoding), { encoding, bom: encoding === 'UTF-16' });
      return fileURI(root, encoding);
    });
    assert.deepEqual(namesInEmf([...written, inner('kept'), ...encoded]), ['é0', 'é1', 'é2', 'kept', '€', '表', '😀']);
  });

  it('fails on, or garbles, just the files that we find badly encoded', () => {
    const files = {
      latinInUtf8: Buffer.from(model('é'), 'latin1'),
      utf8InAscii: model('é', 'ASCII'),
      narrowAsWide: model('a', 'UTF-16'),
      wideAsNarrow: Buffer.from(`\uFEFF${model('a')}`, 'utf16le'),
      wideWithoutMark: Buffer.from(model('a', 'UTF-16'), 'utf16le'),
      markedAscii: `\uFEFF${model('a', 'ASCII')}`,
      markedLatin: `\uFEFF${model('é', 'ISO-8859-1')}`,
      unknown: model('a', 'Martian'),
    };
    const root = folderWith(files);
    const uris = Object.keys(files).map((name) => fileURI(root, name));
    const failing = namesInEmf(uris).map((name) => name === 'fails' || name.includes('\uFFFD'));
    assert.deepEqual(
      uris.filter((file) => converter.readText(file).problem).map((file) => file.lastSegment),
      Object.keys(files).filter((_, i) => failing[i]),
    );
  });
});
