import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { URI } from '../../../server/src/uri/uri.js';
import { jar } from '../../support/temp-folder.js';
import { bundleJar, discover, manifest, mapping, project } from './fixture.js';

describe('projects and bundles', () => {
  it('finds them at any depth', () => {
    const { normalize } = discover({ 'a/b/.project': project('my p'), 'c/d/META-INF/MANIFEST.MF': manifest('x.y') });
    assert.equal(normalize('platform:/resource/my%20p/m.ecore'), 'a/b/m.ecore');
    assert.equal(normalize('platform:/plugin/x.y/m.ecore'), 'c/d/m.ecore');
  });

  it('knows the project around the root, and its mappings', () => {
    const files = { 'p/.project': project('n'), 'p/plugin.xml': mapping('lib:/', 'lib/'), 'p/model/': '' };
    const { normalize } = discover(files, { root: 'p/model' });
    assert.deepEqual([normalize('platform:/resource/n/a'), normalize('lib:/a')], ['p/a', 'p/lib/a']);
  });

  it('reads unsaved text, and forgets the last discovery', () => {
    const { converter, uri, path } = discover({ '.project': project('old'), 'plugin.xml': mapping('a:/', 'a/') });
    converter.buffers.set(uri('.project').toString(), project('new'));
    rmSync(path('plugin.xml'));
    const { normalize } = discover(path('.'), { converter });
    const hrefs = ['platform:/resource/new/a', 'platform:/resource/old/a', 'a:/b'];
    assert.deepEqual(hrefs.map(normalize), ['a', 'platform:/resource/old/a', 'a:/b']);
  });

  const installation = {
    'ws/': '',
    'eclipse (x86)/plugins/a_1.9.jar': bundleJar('a', '1.9.0'),
    'eclipse (x86)/plugins/a_1.10.jar': bundleJar('a', '1.10.0'),
    'eclipse (x86)/plugins/b_1/META-INF/MANIFEST.MF': manifest('b'),
  };
  const [inJar, inFolder] = ['archive:eclipse%20(x86)/plugins/a_1.10.jar!/m', 'eclipse%20(x86)/plugins/b_1/m'];
  for (const [entry, expected] of [
    ['../eclipse (x86)', [inJar, inFolder]],
    ['../eclipse (x86)/plugins/', [inJar, inFolder]],
    ['../eclipse (x86)/plugins/*', [inJar, inFolder]],
    ['../ecl*/plugins', [inJar, inFolder]],
    ['../ecl*/**/*.jar', [inJar]],
    ['../eclipse (x86)/plugins/a_1.10.jar', [inJar]],
    ['../eclipse (x86)/plugins/b_1', [inFolder]],
  ] as const) {
    it(`takes the highest versions from ${entry}`, () => {
      const { normalize, marked } = discover(installation, { root: 'ws', configuration: { bundles: [entry] } });
      const found = ['platform:/plugin/a/m', 'platform:/plugin/b/m'].map(normalize);
      assert.deepEqual([found.filter((uri) => !uri?.startsWith('platform:')), marked], [expected, []]);
    });
  }

  it('follows an installation into a shared pool of bundles', () => {
    const files = {
      'ws/': '',
      'e/configuration/org.eclipse.equinox.simpleconfigurator/bundles.info':
        '#version=1\r\na,1,../pool/a.jar,4,false\r\n',
      'pool/a.jar': bundleJar('a'),
    };
    const { normalize } = discover(files, { root: 'ws', configuration: { bundles: ['../e'] } });
    assert.equal(normalize('platform:/plugin/a/m'), 'archive:pool/a.jar!/m');
  });

  it('takes a bundle jar that lies in the workspace, unless a folder has its ID', () => {
    const { normalize, marked } = discover({
      'lib/a #1!.JAR': bundleJar('a'),
      'lib/b.jar': bundleJar('b', '9.0.0', { 'plugin.xml': mapping('old:/', 'x/') }),
      'lib/plain.jar': jar({ 'plugin.xml': mapping('plain:/', 'x/') }),
      'b/META-INF/MANIFEST.MF': manifest('b'),
    });
    assert.match(normalize('platform:/plugin/a/m')!, /^archive:lib\/a%20%231(!|%21).JAR!\/m$/);
    assert.deepEqual(['platform:/plugin/b/m', 'old:/m', 'plain:/m'].map(normalize), ['b/m', 'old:/m', 'plain:/m']);
    assert.deepEqual(marked, []);
  });

  it('reads a fragment, and a name at the end of a long manifest', () => {
    const imports = `Import-Package: ${'p,\n '.repeat(9000)}q\n`;
    const { normalize } = discover({
      'f.jar': jar({
        'META-INF/MANIFEST.MF': `${imports}Fragment-Host: h\n${manifest('f')}`,
        'fragment.xml': mapping('lib:/', 'platform:/plugin/f/lib/'),
      }),
    });
    assert.equal(normalize('lib:/m'), 'archive:f.jar!/lib/m');
  });

  it('reports a corrupt jar once, and an entry that gives nothing', () => {
    const files = { 'lib/bad.jar': bundleJar('x').subarray(0, 40), 'lib/good.jar': bundleJar('a') };
    const { marked, normalize, layout } = discover(files, { configuration: { bundles: ['lib', 'lib/*.jar', 'no/*'] } });
    assert.deepEqual(marked, ['"no/*"', 'lib/bad.jar']);
    assert.deepEqual(new Set(layout.problems.map(({ severity }) => severity)), new Set(['warning']));
    assert.equal(normalize('platform:/plugin/a/m'), 'archive:lib/good.jar!/m');
  });

  it('names what must be watched outside the root', () => {
    const uriMap = { 'a:/': '../maps/', 'b:/': 'inside/', 'c:/': '~/', 'd:/': 'http://example.com/' };
    const configuration = { bundles: ['../libs/*.jar'], uriMap };
    const { layout, path } = discover({ 'ws/': '' }, { root: 'ws', configuration });
    assert.deepEqual(layout.watchedOutside, [path('libs'), path('maps')]);
  });
});

describe('URI mappings', () => {
  const files = { 'my libs/a': '', 'x.jar': jar({ a: '' }), '.project': project('n') };
  for (const [key, target, href, expected] of [
    ['pathmap://L/', 'my libs/', 'pathmap://L/a', 'my%20libs/a'],
    ['pathmap://L/', 'absent', 'pathmap://L/a', 'absent/a'],
    ['pathmap://L', 'my libs', 'pathmap://L/a', 'my%20libs/a'],
    ['pathmap://L/', '.', 'pathmap://L/a', 'a'],
    ['pathmap://L/', 'x.jar', 'pathmap://L/a', 'archive:x.jar!/a'],
    ['pathmap://L/', 'platform:/resource/n/sub', 'pathmap://L/a', 'sub/a'],
    ['http://example.com/a', 'my libs/a', 'http://example.com/a#/', 'my%20libs/a#/'],
    ['http://example.com/ns/', 'my libs/a', 'http://example.com/ns/', 'my%20libs/a'],
    ['old/', 'my libs/', 'platform:/resource/n/old/a', 'my%20libs/a'],
    ['a:/b', '~/b', 'a:/b', URI.createFileURI(join(homedir(), 'b')).toString()],
  ]) {
    it(`maps ${key} to ${target}`, () => {
      const { normalize, marked } = discover(files, { configuration: { uriMap: { [key]: target } } });
      assert.deepEqual([normalize(href), marked], [expected, []]);
    });
  }

  it("resolves a plug-in's targets in its folder or jar", () => {
    const { normalize } = discover({
      'p/fragment.xml': mapping('a:/', 'lib/').replaceAll('plugin>', 'fragment>'),
      'q.jar': bundleJar('q', '1.0.0', { 'plugin.xml': mapping('b:/', 'lib/') }),
      'r/plugin.xml': mapping('c:/', 'platform:/plugin/q/other/'),
    });
    assert.deepEqual(['a:/m', 'b:/m', 'c:/m'].map(normalize), [
      'p/lib/m',
      'archive:q.jar!/lib/m',
      'archive:q.jar!/other/m',
    ]);
  });

  it("prefers the user's mapping, then one that leads somewhere and is no copy", () => {
    const rival = mapping('a:/', 'lib/');
    const rivals = {
      'a/plugin.xml': rival,
      'b/bin/plugin.xml': rival,
      'b/bin/lib/m': '',
      'c/plugin.xml': rival,
      'c/lib/m': '',
    };
    assert.equal(discover(rivals).normalize('a:/m'), 'c/lib/m');
    assert.equal(discover(rivals, { configuration: { uriMap: { 'a:/': 'mine/' } } }).normalize('a:/m'), 'mine/m');
  });

  it('reports each cycle once, at a mapping that is part of it', () => {
    const uriMap = { 'in:/': 'a1:/', 'a1:/': 'b1:/', 'b1:/': 'a1:/', 'grow:/': 'grow:/x/', 'ok:/': 'lib/' };
    const { marked, normalize } = discover(
      { 'p/plugin.xml': mapping('pp:/', 'pp:/x/') },
      { configuration: { uriMap } },
    );
    assert.deepEqual(marked, ['"a1:/":"b1:/"', '"grow:/":"grow:/x/"', 'p/plugin.xml']);
    assert.equal(normalize('ok:/m'), 'lib/m');
  });

  it('reports a mapping that is no URI', () => {
    assert.deepEqual(discover({}, { configuration: { uriMap: { 'jar:x': 'a' } } }).marked, ['"jar:x":"a"']);
  });
});
