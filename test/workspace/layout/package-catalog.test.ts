import assert from 'node:assert/strict';
import { rmSync, writeFileSync } from 'node:fs';
import { URIConverter } from '../../../server/src/io/uri-converter.js';
import type { URI } from '../../../server/src/uri/uri.js';
import { bundleJar, discover, ecore, generated, plugin, project } from './fixture.js';

const NS = 'urn:m';
const model = ecore(NS);

describe('PackageCatalog', () => {
  it('finds subpackages, UTF-16 and an upper-case extension, but no built-in package', () => {
    const builtin = 'http://www.eclipse.org/emf/2002/Ecore';
    const { find, layout } = discover({
      'A.ECORE': Buffer.from(`\uFEFF${ecore('urn:é', '<eSubpackages nsURI="urn:sub"/>')}`, 'utf16le'),
      'Ecore.ecore': ecore(builtin),
    });
    assert.deepEqual([find('urn:é'), find('urn:sub'), find(builtin)], ['A.ECORE', 'A.ECORE', undefined]);
    assert.deepEqual(layout.packages.namespaces(), ['urn:sub', 'urn:é']);
  });

  describe('with one namespace in several documents', () => {
    const files = {
      'plugins/main/.project': project('main'),
      'plugins/main/plugin.xml': generated(NS),
      'plugins/main/model/m.ecore': model,
      'plugins/main/src/impl/m.ecore': model,
      'tests/one/.project': project('one'),
      'tests/one/data/m.ecore': model,
      'tests/two/.project': project('two'),
      'tests/two/bin/m.ecore': model,
      'samples/deep/er/model/m.ecore': model,
      'loose/m.ecore': model,
    };
    for (const [near, expected] of [
      [undefined, 'plugins/main/model/m.ecore'],
      ['tests/one/other/a.xmi', 'tests/one/data/m.ecore'],
      ['tests/two/bin/a.xmi', 'plugins/main/model/m.ecore'],
      ['plugins/main/src/impl/a.xmi', 'plugins/main/model/m.ecore'],
      ['samples/deep/er/a.xmi', 'samples/deep/er/model/m.ecore'],
      ['samples/a.xmi', 'plugins/main/model/m.ecore'],
      ['loose/a.xmi', 'loose/m.ecore'],
    ]) {
      it(`gives ${near ?? 'no document'} ${expected}`, () => assert.equal(discover(files).find(NS, near), expected));
    }

    it('takes the nearest if none is registered', () => {
      const { find } = discover({ 'a/x/m.ecore': model, 'b/x/m.ecore': model });
      assert.deepEqual([find(NS, 'b/y/a.xmi'), find(NS, 'c/a.xmi')], ['b/x/m.ecore', 'a/x/m.ecore']);
    });

    it('takes a source over build output, and a project under src/ for no copy', () => {
      const maven = discover({ 'src/main/resources/m.ecore': model, 'target/classes/m.ecore': model });
      assert.equal(maven.find(NS, 'target/classes/a.xmi'), 'src/main/resources/m.ecore');
      const nested = discover({ 'src/p/.project': project('p'), 'src/p/m.ecore': model, 'old/m.ecore': model });
      assert.equal(nested.find(NS, 'src/p/a.xmi'), 'src/p/m.ecore');
    });

    it('takes the one beside the registered generator model', () => {
      const entry = `<package uri="${NS}" class="P" genModel="model/m.genmodel"/>`;
      const { find } = discover({
        'plugin.xml': plugin('generated_package', entry),
        'a/m.ecore': model,
        'model/m.ecore': model,
      });
      assert.equal(find(NS), 'model/m.ecore');
    });

    it('lets the configuration send another namespace to this one', () => {
      const { find } = discover(files, { configuration: { uriMap: { 'urn:old': NS } } });
      assert.equal(find('urn:old'), 'plugins/main/model/m.ecore');
    });

    it('lets the configuration decide', () => {
      const { find } = discover(files, { configuration: { uriMap: { [NS]: 'loose/m.ecore' } } });
      assert.equal(find(NS, 'tests/one/a.xmi'), 'loose/m.ecore');
    });
  });

  it('follows a dynamic_package to a file of any extension, if it exists', () => {
    const entries = `<resource uri="${NS}" location="model/m.xmi#//sub"/><resource uri="urn:gone" location="no.ecore"/>`;
    const { find, layout } = discover({ 'p/plugin.xml': plugin('dynamic_package', entries), 'p/model/m.xmi': model });
    assert.deepEqual([find(NS), find('urn:gone')], ['p/model/m.xmi#//sub', undefined]);
    assert.deepEqual([layout.packages.isRegistered('urn:gone'), layout.packages.isRegistered('urn:x')], [true, false]);
  });

  it('knows old namespaces by their package class', () => {
    const entries = ['1', '2'].map((version) => `<package uri="urn:${version}" class="P"/>`).join('');
    const { layout, uri } = discover({
      'plugin.xml': plugin('generated_package', `<package uri="urn:3" class="P" genModel="m.genmodel"/>${entries}`),
      'old.ecore': ecore('urn:2'),
      'm.ecore': ecore('urn:3'),
    });
    const found = ['urn:1', 'urn:2', 'urn:3'].map((nsURI) => layout.packages.find(nsURI)!);
    assert.deepEqual(
      found.map((location) => [location.uri.toString(), location.legacy, location.currentNsURI]),
      [
        [uri('m.ecore').toString(), true, 'urn:3'],
        [uri('old.ecore').toString(), true, 'urn:3'],
        [uri('m.ecore').toString(), false, undefined],
      ],
    );
  });

  it('reads the metamodels of a jar only when asked, and once', () => {
    const read: string[] = [];
    class Recording extends URIConverter {
      override readText(uri: URI) {
        if (uri.fileExtension === 'ecore') read.push(uri.lastSegment!);
        return super.readText(uri);
      }
    }
    const files = {
      'a.jar': bundleJar('a', '1.0.0', { 'plugin.xml': generated(NS), 'my model/a.ecore': model }),
      'b.jar': bundleJar('b', '1.0.0', { 'b.ecore': ecore('urn:b') }),
    };
    const { find } = discover(files, { converter: new Recording() });
    assert.equal(read.length, 0);
    assert.deepEqual([find(NS), read], ['archive:a.jar!/my%20model/a.ecore', ['a.ecore']]);
    assert.deepEqual(
      [find('urn:none'), find('urn:b'), read],
      [undefined, 'archive:b.jar!/b.ecore', ['a.ecore', 'b.ecore']],
    );
  });

  it('finds metamodels in the project around the root, and in bundle folders', () => {
    const files = {
      'p/.project': project('p'),
      'p/model/m.ecore': model,
      'p/samples/': '',
      'b/plugin.xml': generated('urn:b'),
      'b/b.ecore': ecore('urn:b'),
    };
    const { find } = discover(files, { root: 'p/samples', configuration: { bundles: ['../../b'] } });
    assert.deepEqual([find(NS), find('urn:b')], ['p/model/m.ecore', 'b/b.ecore']);
  });

  it('follows edits, new files and deletions', () => {
    const { layout, find, path, uri, converter } = discover({ 'a.ecore': model, '.gitignore': 'out.ecore' });
    const update = (name: string) => layout.packages.update(uri(name));
    assert.equal(update('a.ecore'), false);
    converter.buffers.set(uri('a.ecore').toString(), ecore('urn:typed'));
    assert.deepEqual([update('a.ecore'), find(NS), find('urn:typed')], [true, undefined, 'a.ecore']);
    for (const name of ['b.ecore', 'out.ecore']) writeFileSync(path(name), model);
    assert.deepEqual([update('b.ecore'), update('out.ecore'), find(NS)], [true, false, 'b.ecore']);
    rmSync(path('b.ecore'));
    assert.deepEqual([update('b.ecore'), layout.packages.namespaces()], [true, ['urn:typed']]);
  });
});
