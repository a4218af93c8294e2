import assert from 'node:assert/strict';
import fc from 'fast-check';
import { declaredNamespaces, namespaceTagsIn } from '../../../server/src/workspace/layout/declared-namespaces.js';
import { readExtensions, readProjectName } from '../../../server/src/workspace/layout/descriptors.js';
import { readManifest } from '../../../server/src/workspace/layout/manifest.js';
import { ecore, mapping, project } from './fixture.js';

const fuzzing = { seed: 7, numRuns: Number(process.env.FUZZ_RUNS ?? 300) };

describe('readManifest', () => {
  it('reads only the main section', () => {
    assert.equal(readManifest('Manifest-Version: 1.0\n\nName: x\nBundle-SymbolicName: a\n'), undefined);
    assert.equal(readManifest('X-Bundle-SymbolicName: a\nNote: b\n Bundle-SymbolicName: c\n'), undefined);
  });

  it('takes any letter case, quotes and a missing version', () => {
    assert.deepEqual(readManifest('bundle-symbolicname: "a.b" ; singleton:=true'), { id: 'a.b', version: '0.0.0' });
  });

  it('finds name and version however the lines are wrapped, ordered and ended', () => {
    const headers = fc.shuffledSubarray([0, 1, 2], { minLength: 3 });
    const [name, lineEnd] = [fc.stringMatching(/^[\w.-]{1,150}$/), fc.constantFrom('\n', '\r\n', '\r')];
    const property = fc.property(name, fc.string(), headers, fc.integer({ min: 22, max: 72 }), lineEnd, check);
    function check(id: string, noise: string, order: number[], width: number, end: string) {
      const lines = [`Bundle-SymbolicName: ${id};singleton:=true`, 'Bundle-Version: 1.2.3.v4', `Other: ${noise}`];
      const wrapped = order.map((index) => lines[index].match(new RegExp(`.{1,${width}}`, 'g'))!.join(`${end} `));
      assert.deepEqual(readManifest(wrapped.join(end) + end), { id, version: '1.2.3.v4' });
    }
    fc.assert(property, fuzzing);
  });

  it('gives a clean name or none for any text', () => {
    const pieces = ['Bundle-SymbolicName:', 'Bundle-Version:', '\n', '\r', '\n ', ' ', ';', '"', '\0', '\u2028'];
    const texts = fc.array(fc.oneof(fc.constantFrom(...pieces), fc.string({ unit: 'binary', maxLength: 4 })));
    const property = fc.property(texts, (parts) => {
      const identity = readManifest(parts.join(''));
      for (const value of Object.values(identity ?? {})) assert.match(value, /^(?!\s)[^;"\r\n]+(?<!\s)$/);
    });
    fc.assert(property, fuzzing);
  });
});

describe('readProjectName', () => {
  it("takes the project's own name, wherever it stands", () => {
    const builder = '<buildSpec><buildCommand><name>builder</name></buildCommand></buildSpec>';
    assert.equal(readProjectName(project(' a b ')), 'a b');
    assert.equal(readProjectName(`<!-- <name>no</name> --><p>${builder}<name>R&amp;D</name></p>`), 'R&D');
    assert.equal(readProjectName(`<projectDescription>${builder}</projectDescription>`), undefined);
    assert.equal(readProjectName(''), undefined);
  });
});

describe('readExtensions', () => {
  const expected = [{ source: 'a:/', target: 'a/' }];

  it('passes over comments, incomplete entries and other extension points', () => {
    const text = `<plugin><!-- ${mapping('no:/', 'no/')} -->
      <extension point='other.uri_mapping'><mapping source="no:/" target="no/"/></extension>
      <extension point='org.eclipse.emf.ecore.uri_mapping'><mapping source="b:/"/><mapping target = 'a/' source=' a:/'/></extension>
    </plugin>`;
    assert.deepEqual(readExtensions([text]).mappings, expected);
  });

  it('reads what it can of a broken file', () => {
    assert.deepEqual(readExtensions([mapping('a:/', 'a/').replace('</plugin>', '<extension')]).mappings, expected);
  });
});

describe('namespaceTagsIn', () => {
  const tagsIn = (body: string, encoding = 'UTF-8') =>
    namespaceTagsIn(Buffer.from(`<?xml version="1.0" encoding="${encoding}"?>\n${body}`));

  it('keeps the tags that declare namespaces', () => {
    const body = `<e:EPackage nsURI="urn:é"><eClassifiers name="A"><f name="nsURI"/></eClassifiers>
      <eSubpackages name="nsURI" nsURI='urn:a&amp;b'/></e:EPackage>`;
    assert.deepEqual(declaredNamespaces(tagsIn(body)), ['urn:é', 'urn:a&b']);
    assert.doesNotMatch(tagsIn(body), /eClassifiers name/);
  });

  it('leaves other files to the full reading', () => {
    const bodies = ['<!-- <e:EPackage nsURI="urn:a"/> -->', '<e:EPackage><nsURI>urn:a</nsURI></e:EPackage>', '<?pi?>'];
    for (const body of bodies) assert.equal(tagsIn(body), undefined);
    assert.equal(tagsIn('<e:EPackage nsURI="urn:a"/>', 'Cp1252'), undefined);
  });
});

describe('declaredNamespaces', () => {
  for (const [what, text, expected] of [
    ['subpackages', ecore('a', `<eSubpackages nsURI = 'b'><eSubpackages\nnsURI="c"/></eSubpackages>`), ['a', 'b', 'c']],
    ['character references', ecore('a&amp;&#x62;'), ['a&b']],
    ['declared entities', `<!DOCTYPE p [<!ENTITY base "urn:x">]>${ecore('&base;/a')}`, ['urn:x/a']],
    ['several roots', `<xmi:XMI>${ecore('a')}<EPackage nsURI="b"/></xmi:XMI>`, ['a', 'b']],
    ['a typed element', '<m:Model><part xsi:type="e:EPackage" nsURI="a"/><part nsURI="no"/></m:Model>', ['a']],
    ['an element', '<e:EPackage><nsURI>a</nsURI></e:EPackage>', ['a']],
    ['a ">" in an earlier value', '<e:EPackage name="x>y" nsURI="a"/>', ['a']],
    ['a truncated file', '<e:EPackage nsURI="a"><eClassifiers name="', ['a']],
    ['no comment', `<!-- ${ecore('no')} -->${ecore('a', `<![CDATA[${ecore('no')}]]><?x ${ecore('no')}?>`)}`, ['a']],
    [
      'no annotation',
      ecore('a', `<details value="&lt;eSubpackages nsURI='no'/>"/><b>nsURI="no"</b> nsURI="no"`),
      ['a'],
    ],
    ['no empty value', ecore(''), []],
  ] as const) {
    it(`reads ${what}`, () => assert.deepEqual(declaredNamespaces(text), expected));
  }
});
