import assert from 'node:assert/strict';
import { URI } from '../../server/src/uri/uri.js';
import { componentsOf } from './calls.js';

const uri = (text: string) => URI.createURI(text);
const WINDOWS = { windows: true };
const POSIX = { windows: false };

describe('URI', () => {
  describe('parsing', () => {
    it('finds every component', () => {
      const parsed = uri('HTTPS://me:pw@Shop.test:8443/D:/m/shop.v2.ecore?rev=3#//Order?x#y');
      assert.deepEqual(componentsOf(parsed), {
        scheme: 'https',
        opaquePart: undefined,
        authority: 'me:pw@Shop.test:8443',
        device: 'D:',
        hasAbsolutePath: true,
        segments: ['m', 'shop.v2.ecore'],
        query: 'rev=3',
        fragment: '//Order?x#y',
      });
      assert.deepEqual([parsed.userInfo, parsed.host, parsed.port], ['me:pw', 'Shop.test', '8443']);
      assert.equal(parsed.fileExtension, 'ecore');
      assert.equal(parsed.devicePath, '//me:pw@Shop.test:8443/D:/m/shop.v2.ecore');
      assert.equal(String(parsed), 'https://me:pw@Shop.test:8443/D:/m/shop.v2.ecore?rev=3#//Order?x#y');
    });

    it('keeps the colons of an IPv6 address in the host', () => {
      const { host, port } = uri('http://[fe80::2]:81/');
      assert.deepEqual([host, port], ['[fe80::2]', '81']);
    });

    it('gives an opaque URI no path to change', () => {
      const opaque = uri('urn:shop/a?b#f');
      assert.deepEqual([opaque.opaquePart, opaque.path, opaque.query], ['shop/a?b', undefined, undefined]);
      assert.equal(String(opaque.appendSegment('x').appendQuery('q').trimSegments(1)), 'urn:shop/a?b#f');
    });

    it('splits a nested archive at its last separator, and sees no device inside', () => {
      const nested = uri('archive:jar:file:/E:/a.zip!/b.jar!/d:/m.ecore');
      assert.deepEqual([nested.authority, nested.segments], ['jar:file:/E:/a.zip!/b.jar!', ['d:', 'm.ecore']]);
      assert.throws(() => uri('jar:file:/a.jar#!/'), { name: 'URIError', message: /needs '!\/'/ });
    });

    it('tells platform URIs apart', () => {
      const texts = [
        'platform:/resource/p',
        'platform:/plugin/p',
        'platform:/meta/p',
        'platform:/resource',
        'platform://h/plugin/p',
      ];
      assert.deepEqual(
        texts.filter((text) => uri(text).isPlatform),
        texts.slice(0, 3),
      );
      assert.deepEqual(
        texts.filter((text) => uri(text).isPlatformResource),
        [texts[0]],
      );
      assert.deepEqual(
        texts.filter((text) => uri(text).isPlatformPlugin),
        [texts[1]],
      );
    });

    it('compares by spelling, the case of the scheme apart', () => {
      assert.ok(uri('FILE:/a').equals(uri('file:/a')));
      assert.ok(!uri('file:///a').equals(uri('file:/a')));
      assert.ok(!uri('a#').equals(uri('a')));
    });
  });

  describe('resolve', () => {
    const base = uri('platform:/resource/shop/model/shop.ecore?v#old');
    for (const [reference, expected] of [
      ['#//Order', 'platform:/resource/shop/model/shop.ecore?v#//Order'],
      ['../../tax/./m//tax.ecore#_1', 'platform:/resource/tax/m/tax.ecore#_1'],
      ['..', 'platform:/resource/shop/'],
      ['?w', 'platform:/resource/shop/model/?w'],
      ['/plugin/x/../y', 'platform:/plugin/x/../y'],
      ['//host/a', 'platform://host/a'],
      ['../../../../up', 'platform:/../up'],
      ['file:/a/../b', 'file:/a/../b'],
    ]) {
      it(`takes ${reference} to ${expected}`, () => assert.equal(String(uri(reference).resolve(base)), expected));
    }

    it('can stop at the root', () => {
      assert.equal(
        String(uri('../../b').resolve(uri('jar:file:/l/a.jar!/a'), { preserveRootParents: false })),
        'jar:file:/l/a.jar!/b',
      );
    });

    it('refuses a relative or opaque base', () => {
      for (const text of ['a/b', 'urn:a']) assert.throws(() => base.resolve(uri(text)), URIError);
    });
  });

  describe('deresolve', () => {
    const base = uri('file:/w/shop/model/shop.ecore');
    for (const [target, shortest, relative] of [
      ['file:/w/shop/model/shop.ecore#//A', '#//A', '#//A'],
      ['file:/w/shop/model/', '.', '.'],
      ['file:/w/shop/tax.ecore', '../tax.ecore', '../tax.ecore'],
      ['file:/w/tax.ecore', '/w/tax.ecore', '../../tax.ecore'],
      ['file:/w/./tax.ecore', '/w/./tax.ecore', '/w/./tax.ecore'],
      ['file:/w/shop/model/v:2.ecore', './v:2.ecore', './v:2.ecore'],
      ['http://h/a', 'http://h/a', 'http://h/a'],
    ]) {
      it(`shortens ${target} to ${shortest}`, () => {
        assert.equal(String(uri(target).deresolve(base)), shortest);
        assert.equal(String(uri(target).deresolve(base, { anyRelPath: true })), relative);
      });
    }

    it('leads back from an odd base, and to an odd target', () => {
      assert.equal(String(uri('file:/..').deresolve(uri('file:/a'), { anyRelPath: true })), '/..');
      assert.equal(String(uri('http://h/?q').deresolve(uri('http://h'), { anyRelPath: true })), '.?q');
      assert.equal(String(uri('file:/b').deresolve(uri('file:/../a'), { anyRelPath: true })), '/b');
      assert.equal(String(uri('http://h/b').deresolve(uri('http://h'), { anyRelPath: true })), 'b');
      assert.equal(String(uri('http://h').deresolve(uri('http://h?q'))), '//h');
    });
  });

  describe('replacePrefix', () => {
    const move = (text: string) => uri(text).replacePrefix(uri('pathmap://LIB/'), uri('file:/l/m/'))?.toString();

    it('keeps what follows the prefix', () => {
      assert.equal(move('pathmap://LIB/a/b.uml?q#f'), 'file:/l/m/a/b.uml?q#f');
      assert.equal(move('pathmap://LIB/?q'), 'file:/l/m/?q');
    });

    it('matches whole segments of the same authority only', () => {
      assert.equal(move('pathmap://LIB2/a'), undefined);
      for (const text of ['file:/ab/c', 'file:/a'])
        assert.equal(uri(text).replacePrefix(uri('file:/a/'), uri('x/')), undefined);
    });

    it('names the argument that is no prefix', () => {
      assert.throws(() => uri('a/b').replacePrefix(uri('a/'), uri('c')), /'c' is not a prefix/);
    });
  });

  describe('building', () => {
    it('changes one component and keeps the others', () => {
      const start = uri('http://h/a/b.c?q#f');
      assert.deepEqual(
        [
          start.appendSegments(['d', '']),
          start.trimSegments(9),
          start.appendFileExtension('gz'),
          start.trimFileExtension(),
          start.appendQuery('r'),
          start.trimQuery(),
          start.appendFragment('g'),
          start.trimFragment(),
        ].map(String),
        [
          'http://h/a/b.c/d/?q#f',
          'http://h/?q#f',
          'http://h/a/b.c.gz?q#f',
          'http://h/a/b?q#f',
          'http://h/a/b.c?r#f',
          'http://h/a/b.c#f',
          'http://h/a/b.c?q#g',
          'http://h/a/b.c?q',
        ],
      );
    });

    it('starts a path as parsing would', () => {
      assert.deepEqual(componentsOf(uri('file:/').appendSegments(['C:', 'a'])), componentsOf(uri('file:/C:/a')));
      assert.deepEqual(componentsOf(uri('http://h').appendSegment('')), componentsOf(uri('http://h/')));
    });

    it('puts components together', () => {
      assert.equal(String(URI.createGenericURI('URN', 'a:b', 'f')), 'urn:a:b#f');
      assert.equal(String(URI.createHierarchicalURI({ scheme: 'http', authority: 'h', query: 'q' })), 'http://h?q');
      assert.equal(
        String(URI.createHierarchicalURI({ scheme: 'zip', authority: 'file:/a!', segments: ['b'] })),
        'zip:file:/a!/b',
      );
      assert.equal(String(URI.createHierarchicalURI({ segments: ['..', 'b'], fragment: 'f' })), '../b#f');
    });

    it('refuses components that would be read as others', () => {
      for (const build of [
        () => uri('a').appendSegment('b/c'),
        () => uri('a').appendFileExtension('b#'),
        () => uri('a').appendQuery('#'),
        () => uri('a').segment(1),
        () => URI.createGenericURI('urn', '/a'),
        () => URI.createGenericURI('jar', 'a'),
        () => URI.createHierarchicalURI({ scheme: 'file' }),
        () => URI.createHierarchicalURI({ scheme: 'file', device: 'C', segments: [] }),
        () => URI.createHierarchicalURI({ scheme: 'jar', authority: 'file:/a', segments: [] }),
      ])
        assert.throws(build, URIError);
    });
  });

  describe('escapes', () => {
    it('escapes what each component may not hold, and no letters', () => {
      const text = '/ü [1]?#@';
      assert.equal(URI.encodeSegment(text), '%2Fü%20%5B1%5D%3F%23@');
      assert.equal(URI.encodeFragment(text), '/ü%20%5B1%5D?%23@');
      assert.equal(URI.encodeOpaquePart(text), '%2Fü%20%5B1%5D?%23@');
    });

    it('can leave escapes alone', () => {
      assert.equal(URI.encodeQuery('%41%4', true), '%41%254');
      assert.equal(URI.encodeQuery('%41%4', false), '%2541%254');
    });

    it('escapes a whole URI but for the chosen fragment separator', () => {
      const separators = ['first', 'last', 'none'] as const;
      assert.deepEqual(
        separators.map((fragmentSeparator) =>
          String(URI.createURI('a b/c:#d#e', { ignoreEscaped: true, fragmentSeparator })),
        ),
        ['a%20b/c:#d%23e', 'a%20b/c:%23d#e', 'a%20b/c:%23d%23e'],
      );
    });

    it('decodes UTF-8 and reads other bytes as ISO 8859-1', () => {
      assert.equal(URI.decode('%F0%9F%98%80%ef%bb%bf+5%-%FC%85.'), '😀\ufeff+5%-ü\u0085.');
    });

    it('converts platform paths', () => {
      assert.equal(URI.createPlatformResourceURI('p/50% #1').toPlatformString(), '/p/50% #1');
      assert.equal(String(URI.createPlatformPluginURI('/p/a%20b c#', false)), 'platform:/plugin/p/a%20b c%23');
    });
  });

  describe('file paths', () => {
    for (const [path, text, style] of [
      ['/home/ö/a b#1%.xmi', 'file:/home/ö/a%20b%231%25.xmi', POSIX],
      ['/a\\b/', 'file:/a%5Cb/', POSIX],
      ['/old:/a', 'file:/old:/a', POSIX],
      ['v:1/v:2', 'v%3A1/v:2', POSIX],
      ['D:\\My Models\\a.xmi', 'file:/D:/My%20Models/a.xmi', WINDOWS],
      ['D:\\', 'file:/D:/', WINDOWS],
      ['\\\\server\\share\\a.xmi', 'file://server/share/a.xmi', WINDOWS],
      ['..\\a.xmi', '../a.xmi', WINDOWS],
    ] as const) {
      it(`turns ${path} into ${text} and back`, () => {
        assert.equal(String(URI.createFileURI(path, style)), text);
        assert.equal(uri(text).toFileString(style), path);
      });
    }

    it('drops the prefix of a long Windows path', () => {
      assert.equal(String(URI.createFileURI('\\\\?\\D:\\a', WINDOWS)), 'file:/D:/a');
      assert.equal(String(URI.createFileURI('\\\\?\\UNC\\server\\a', WINDOWS)), 'file://server/a');
    });

    it('reads the spellings that editors send', () => {
      assert.equal(uri('file:///w/a').toFileString(POSIX), '/w/a');
      assert.equal(uri('file:///d:/a').toFileString(WINDOWS), 'd:\\a');
      assert.equal(uri('file:///d%3A/a').toFileString(WINDOWS), 'd:\\a');
    });

    it('has no path for other URIs', () => {
      for (const text of ['http://h/a', 'file:a', 'a?q']) assert.equal(uri(text).toFileString(), undefined);
    });
  });
});
