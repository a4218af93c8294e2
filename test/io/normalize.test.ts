import assert from 'node:assert/strict';
import fs from 'node:fs';
import { mock } from 'node:test';
import fc from 'fast-check';
import { isBuildCopy, sharedPrefixLength } from '../../server/src/io/mapping/nearest.js';
import { URIConverter } from '../../server/src/io/uri-converter.js';
import { URI } from '../../server/src/uri/uri.js';
import { assertFails, fileURI, uri } from './fixtures.js';

function converterWith(mappings: Record<string, string> = {}) {
  const converter = new URIConverter();
  for (const [from, to] of Object.entries(mappings)) converter.uriMap.set(uri(from), uri(to));
  const normal = (text: string, near?: string) => String(converter.normalize(uri(text), near ? uri(near) : undefined));
  return { converter, platform: converter.platform, normal };
}

describe('normalize', () => {
  it('follows each change of the maps and the platform', () => {
    const { converter, platform, normal } = converterWith();
    const seen = [normal('x:/a')];
    const after = (change: () => void) => (change(), seen.push(normal('x:/a')));
    after(() => URIConverter.globalURIMap.set(uri('x:/'), uri('platform:/resource/p/')));
    after(() => platform.add('resource', 'p', uri('file:/p/')));
    after(() => converter.uriMap.set(uri('x:/a'), uri('file:/own')));
    after(() => converter.uriMap.clear());
    after(() => platform.clear());
    after(() => URIConverter.globalURIMap.delete(uri('x:/')));
    const inProject = 'platform:/resource/p/a';
    assert.deepEqual(seen, ['x:/a', inProject, 'file:/p/a', 'file:/own', 'file:/p/a', inProject, 'x:/a']);
  });

  it('gives each asker its own of two projects with one name', () => {
    const { platform, normal } = converterWith({ 'x:/': 'archive:platform:/resource/p/a.zip!/' });
    for (const folder of ['file:/one/p/', 'file:/two/p/']) platform.add('resource', 'p', uri(folder));
    assert.deepEqual(
      ['file:/one/m', 'file:/two/m'].map((near) => normal('x:/e', near)),
      ['archive:file:/one/p/a.zip!/e', 'archive:file:/two/p/a.zip!/e'],
    );
  });

  const spellings = {
    'file:/a/b%20c.xmi': ['file:///a/b c.xmi', 'FILE://localhost/a//x/.././%62%20c.xmi', '/a/b%20c.xmi'],
    'file:/a/é%23%25%5B1%5D.xmi': ['file:///a/%C3%A9%23%25[1].xmi'],
    'archive:file:/a%21/x.jar!/b%21/c': ['jar:file:///a%21/x.jar!/b%21/c'],
    'file:/C:/a/b.xmi': ['file:///c%3A/a/b.xmi', 'file:/c:/a\\b.xmi', 'file://C:/a/b.xmi', 'file:/C:/../a/b.xmi'],
    'file://host/share/a': ['file:////HOST/share/a', 'file:\\\\host\\share\\a', 'file:/%5Chost%5Cshare/a'],
    'archive:file:/x.jar!/a%20b#//c': ['jar:file:///x.jar!/./a b#//c', 'zip:file:/y/../x.jar!//a%20b#//c'],
    'archive:archive:file:/x.zip!/y.jar!/a': ['jar:file:/x.zip!/y.jar!/a', 'archive:jar:file:/x.zip!/y.jar!/../a'],
  };
  for (const [expected, others] of Object.entries(spellings)) {
    it(`has one spelling for ${expected}`, () => {
      for (const text of [expected, ...others]) assert.equal(converterWith().normal(text), expected, text);
    });
  }

  it('takes a relative URI from the current folder', () => {
    assert.equal(converterWith().normal('a/b.xmi#c'), `${fileURI(process.cwd(), 'a/b.xmi')}#c`);
  });

  it('agrees with createFileURI for any path', () => {
    const segment = fc.string({ unit: fc.constantFrom(...'a é#%?![]:;😀2'), minLength: 1 }).map((name) => `_${name}`);
    const property = fc.property(fc.array(segment, { minLength: 1 }), (segments) => {
      const expected = String(URI.createFileURI(`/${segments.join('/')}`));
      assert.equal(converterWith().normal(`file:///${segments.map(encodeURIComponent).join('/')}`), expected);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('is idempotent, and never fails, for any URI', () => {
    const start = fc.constantFrom('file:', 'file:/', 'jar:file:/', 'platform:/resource/p/', 'zip:m:/', '/', '');
    const piece = fc.constantFrom(...'/ / .. . a c: ! !/ %21 %2F %5C %25 %FF % \\ ? # é localhost jar:'.split(' '));
    const { converter, platform } = converterWith({ 'm:/': 'platform:/plugin/p/' });
    platform.add('resource', 'p', uri('file:/p'));
    const property = fc.property(start, fc.array(piece), (first, rest) => {
      let input;
      try {
        input = uri(first + rest.join(''));
      } catch {
        return;
      }
      assert.deepEqual(converter.trace(converter.normalize(input)), []);
    });
    fc.assert(property, { seed: 2, numRuns: Number(process.env.FUZZ_RUNS ?? 3000) });
  });

  it('follows chains of mappings into projects, and tells each step', () => {
    const { converter, platform } = converterWith({ 'pathmap://A/': 'b:/x/', 'b:/x/': 'platform:/plugin/p/lib/' });
    platform.add('resource', 'p', uri('file:/w/p'));
    assert.deepEqual(
      converter.trace(uri('pathmap://A/m.uml#id')).map((step) => String(step.uri)),
      ['b:/x/m.uml#id', 'platform:/plugin/p/lib/m.uml#id', 'file:/w/p/lib/m.uml#id'],
    );
  });

  it('maps inside archive URIs, also into further archives', () => {
    const { platform, normal } = converterWith({ 'lib:/': 'platform:/plugin/b/' });
    platform.add('plugin', 'b', uri('jar:file:/b.jar!/'));
    assert.equal(normal('zip:lib:/in.zip!/m.xmi'), 'archive:archive:file:/b.jar!/in.zip!/m.xmi');
  });

  it('lets local mappings win over global ones', () => {
    URIConverter.globalURIMap.set(uri('g:/'), uri('file:/global/'));
    try {
      assert.equal(converterWith().normal('g:/a'), 'file:/global/a');
      assert.equal(converterWith({ 'g:/': 'file:/local/' }).normal('g:/a'), 'file:/local/a');
    } finally {
      URIConverter.globalURIMap.clear();
    }
  });

  it('reports cycles, also those that grow', () => {
    for (const map of [{ 'a:/': 'b:/', 'b:/': 'a:/' }, { 'a:/': 'a:/b/' }, { 'a:/': 'jar:a:/x.jar!/' }]) {
      assertFails(() => converterWith(map).normal('a:/m'), 'unmapped-uri', /circle.*a:\/ is mapped to/);
      assert.equal(converterWith(map).converter.exists(uri('a:/m')), false);
    }
  });
});

describe('Platform', () => {
  it('finds a project by any spelling of its name, and leaves an unknown one', () => {
    const { platform, normal } = converterWith();
    platform.add('resource', 'é p', uri('file:///w/x/'));
    for (const name of ['é p', '%C3%A9%20p', 'e\u0301%20p', 'other/../é%20p']) {
      assert.equal(normal(`platform:/resource/${name}/a.xmi`), 'file:/w/x/a.xmi');
    }
    assert.equal(normal('platform:/resource/q/a.xmi'), 'platform:/resource/q/a.xmi');
  });

  it('prefers the workspace, the nearest, the original, then the highest version', () => {
    const { platform, normal } = converterWith();
    platform.add('plugin', 'p', uri('archive:file:/e/p_1.9.jar!/'), { version: '1.9.0', external: true });
    platform.add('plugin', 'p', uri('archive:file:/e/p_1.10.jar!/'), { version: '1.10.0', external: true });
    assert.equal(normal('platform:/plugin/p/a'), 'archive:file:/e/p_1.10.jar!/a');
    for (const folder of ['a/target/p', 'z/p']) platform.add('resource', 'p', uri(`file:/src/${folder}`));
    assert.equal(normal('platform:/plugin/p/a'), 'file:/src/z/p/a');
    assert.equal(normal('platform:/plugin/p/a', 'file:/src/a/target/q/m'), 'file:/src/a/target/p/a');
  });

  it('names a file by its innermost project, else by its bundle', () => {
    const { platform } = converterWith();
    platform.add('resource', 'outer', uri('file:/w'));
    platform.add('plugin', 'id', uri('file:/w/in'));
    platform.add('resource', 'in ner', uri('file:/w/in'));
    platform.add('plugin', 'b', uri('jar:file:/w/b.jar!/'));
    const logical = (text: string) => platform.logicalURI(uri(text))?.toString();
    assert.equal(logical('file:///w/in/a b#c'), 'platform:/resource/in%20ner/a%20b#c');
    assert.equal(logical('file:/w/inn/a'), 'platform:/resource/outer/inn/a');
    assert.equal(logical('jar:file:/w/b.jar!/m/a'), 'platform:/plugin/b/m/a');
    assert.equal(logical('file:/elsewhere/a'), undefined);
    assert.equal(String(platform.rootOf(uri('file:/w/in/a'))), 'file:/w/in/');
  });

  it('measures nearness in whole segments', () => {
    assert.equal(sharedPrefixLength(uri('archive:file:/a/b/x.jar!/m'), uri('file:/a/b/xy')), 2);
    assert.deepEqual(['bin/a', 'p/target/a', 'robin/a', 'src'].map(isBuildCopy), [true, true, false, false]);
  });
});

describe('network shares', () => {
  afterEach(() => mock.restoreAll());

  it('are not touched, however they are spelled', () => {
    const calls = (['statSync', 'openSync', 'readdirSync'] as const).map((name) => mock.method(fs, name, () => {}));
    const { converter } = converterWith({ 'm:/': 'file://h.invalid/s/' });
    const shares = [
      '//h.invalid/s/a',
      '////h.invalid/s/a',
      '\\\\h.invalid\\s\\a',
      '/%2Fh.invalid/s/a',
      // On Windows this one is a folder of the current drive.
      ...(process.platform === 'win32' ? [] : ['/x/../%5Ch.invalid/s/a']),
    ];
    for (const text of [...shares.map((path) => `file:${path}`), 'm:/a', 'jar:m:/a.jar!/b', '//h.invalid/s/a']) {
      const target = uri(text);
      assert.deepEqual(
        [converter.canRead(target), converter.exists(target), converter.list(target)],
        [false, false, []],
      );
      assert.equal(converter.findSpelling(target), undefined);
      assertFails(() => converter.read(target), 'unmapped-uri', /network share/);
    }
    assert.deepEqual(
      calls.map((call) => call.mock.callCount()),
      [0, 0, 0],
    );
  });

  it('are open where the root or a project lies', () => {
    const { converter, platform } = converterWith();
    converter.allowShareOf(uri('file://h.invalid/root/w'));
    platform.add('resource', 'p', uri('file://h.invalid/projects/p'));
    const open = (path: string) => converter.canRead(uri(`file://H.invalid/${path}`));
    assert.deepEqual(['root/a', 'projects/a', 'other/a', 'root/../other/a'].map(open), [true, true, false, false]);
  });
});
