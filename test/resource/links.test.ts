import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkDiagnostics, ECORE, fixture, XMI } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';
import { jar } from '../support/temp-folder.js';

const project = (folder, name) => `
//- ${folder}/.project
<projectDescription><name>${name}</name></projectDescription>`;
const POT = `<shop:Pot ${SHOP} xmi:id="p"/>`;
const referring = (href) => `<shop:Shop ${SHOP}><featured xsi:type="shop:Pot" href="${href}"/></shop:Shop>`;

/** Where an href in `from` leads, and the diagnostics of that document. */
function follow(source, from, href, extraFiles = {}) {
  const { workspace, root, documentOf } = fixture(SHOP_ECORE + source, { ...extraFiles, [from]: '' });
  writeFileSync(join(root, from), referring(href.replace('ROOT', root)));
  const document = documentOf(from);
  return [
    document.links.resolve(document.references[0])?.source.document.displayName,
    ...workspace.diagnose(from).map(({ code }) => code),
  ];
}

describe('where an href leads', () => {
  const projects = `${project('x/one', 'one')}${project('y/deep/two', 'two')}
//- y/deep/two/a b é.xmi
${POT}`;
  const target = 'y/deep/two/a b é.xmi';

  for (const href of [
    '../two/a%20b%20é.xmi',
    'platform:/resource/two/a%20b%20%C3%A9.xmi',
    'platform:/plugin/two/a b é.xmi',
    '/two/a%20b%20é.xmi',
    '../../y/deep/two/a%20b%20é.xmi',
  ]) {
    it(`follows ${href} to another project`, () =>
      assert.deepEqual(follow(projects, 'x/one/a.xmi', `${href}#p`), [target]));
  }

  for (const href of [
    'file:ROOT/y/deep/two/a%20b%20é.xmi',
    '..\\two\\a%20b%20é.xmi',
    '../two/A%20b%20é.xmi',
    '../two/a%20b%20e\u0301.xmi',
  ]) {
    it(`follows ${href}, and says that it is not portable`, () => {
      assert.deepEqual(follow(projects, 'x/one/a.xmi', `${href}#p`), [target, 'non-portable-uri']);
    });
  }

  it('tells a missing file from a place that we cannot see', () => {
    const codeOf = (href) => follow(projects, 'x/one/a.xmi', href)[1];
    const missing = ['b.xmi#p', '../two/b.xmi#p', 'jar:file:/no-entry#p'];
    const unseen = [
      '../three/b.xmi#p',
      'platform:/plugin/far/b.xmi#p',
      'http://example.com/b.xmi#p',
      'environment:/viewpoint#p',
    ];
    assert.deepEqual(
      missing.map(codeOf),
      missing.map(() => 'missing-document'),
    );
    assert.deepEqual(
      unseen.map(codeOf),
      unseen.map(() => 'unmapped-uri'),
    );
  });

  it('follows chained folder maps into a jar', () => {
    const files = {
      'emf.config.json': JSON.stringify({
        uriMap: { 'pathmap://A/': 'pathmap://B/', 'pathmap://B/': 'platform:/plugin/lib/model/' },
      }),
      'lib.jar': jar({ 'META-INF/MANIFEST.MF': 'Bundle-SymbolicName: lib\n', 'model/p.xmi': POT }),
    };
    assert.deepEqual(follow('', 'a.xmi', 'pathmap://A/p.xmi#p', files), ['lib.jar!/model/p.xmi']);
    assert.deepEqual(follow('', 'a.xmi', 'pathmap://A/q.xmi#p', files), [undefined, 'missing-document']);
  });

  it('does not blame a document when a name that is mapped as a whole has no file', () => {
    const files = { 'emf.config.json': JSON.stringify({ uriMap: { 'environment:/viewpoint': 'absent.xmi' } }) };
    assert.deepEqual(follow('', 'a.xmi', 'environment:/viewpoint#p', files), [undefined, 'unmapped-uri']);
  });

  it('takes the nearest of two projects with one name', () => {
    const copies = ['left', 'right'].map(
      (side) => `${project(`${side}/app`, 'app')}${project(`${side}/lib`, 'lib')}\n//- ${side}/lib/p.xmi\n${POT}`,
    );
    assert.deepEqual(follow(copies.join(''), 'right/app/a.xmi', 'platform:/resource/lib/p.xmi#p'), ['right/lib/p.xmi']);
  });

  it('has one Ecore under all its names, also where there is no such file', () => {
    const types = [
      'http://www.eclipse.org/emf/2002/Ecore',
      'platform:/plugin/org.eclipse.emf.ecore/model/Ecore.ecore',
      '../../org.eclipse.emf.ecore/model/Ecore.ecore',
    ];
    const { documentOf, workspace } = fixture(`
      //- p/model/m.ecore
      <ecore:EPackage ${ECORE} name="m" nsURI="urn:m" nsPrefix="m"><eClassifiers xsi:type="ecore:EClass" name="A">
        ${types.map((type, index) => `<eStructuralFeatures xsi:type="ecore:EAttribute" name="a${index}" eType="ecore:EDataType ${type}#//EInt"/>`).join('')}
      </eClassifiers></ecore:EPackage>`);
    const document = documentOf('p/model/m.ecore');
    assert.deepEqual(workspace.diagnose('p/model/m.ecore'), []);
    assert.equal(new Set(document.references.map((reference) => document.links.resolve(reference))).size, 1);
  });

  it('reports a lost file once, with its other uses as related places', () => {
    const [found] = checkDiagnostics(`${SHOP_ECORE}
      //- a.xmi
      <shop:Pot ${SHOP}>
        <related xsi:type="shop:Pot" href="gone.xmi#a"/>
                                           ^^^^^^^^ missing-document error
        <related xsi:type="shop:Pot" href="./gone.xmi#b"/>
      </shop:Pot>`);
    assert.match(found.message, /There is no file gone.xmi.*1 more reference/);
    assert.equal(found.relatedInformation[0].range.start.line, 2);
  });

  it('names a file that is spelt almost so', () => {
    const { workspace } = fixture(SHOP_ECORE, { 'a.xmi': referring('poots.xmi#p'), 'pots.xmi': POT });
    assert.match(workspace.diagnose('a.xmi')[0].message, /Did you mean 'pots.xmi'/);
  });

  it('says which step of a path fails', () => {
    const [found] = checkDiagnostics(`${SHOP_ECORE}
      //- a.xmi
      <shop:Shop ${SHOP} name="Corner"
        featured="//@items.1">
                  ^^^^^^^^^^ unresolved-fragment
        <items xsi:type="shop:Pot"/>
      </shop:Shop>`);
    assert.match(found.message, /'items' of Shop 'Corner' holds 1 item/);
  });
});

describe('references without a metamodel', () => {
  const unknown = `
      <m:M ${XMI}
        xmlns:m="urn:m">
                 ^^^^^ unknown-package`;

  it('reports hrefs, lists and paths that lead nowhere', () => {
    checkDiagnostics(`
      //- a.xmi${unknown}
        <a id="x" to="#x m:A a.xmi#y" via="//@a.7"/>
                             ^^^^^^^ unresolved-fragment error
                                           ^^^^^^ unresolved-fragment error
        <b href="a.xmi#z"/>
                 ^^^^^^^ unresolved-fragment error
      </m:M>`);
  });

  it('reports a lost ID beside one that is found', () => {
    checkDiagnostics(`
      //- a.xmi${unknown}
        <a xmi:id="_aaaaaaaaaaaaaaaaaaaaaa"/>
        <a to="_aaaaaaaaaaaaaaaaaaaaaa _bbbbbbbbbbbbbbbbbbbbbb"/>
                                       ^^^^^^^^^^^^^^^^^^^^^^^ unresolved-fragment
      </m:M>`);
  });

  it('leaves text alone', () => {
    checkDiagnostics(`
      //- a.xmi${unknown}
        <a value="##targetNamespace" color="#ff0000" note="see #3 and b.xmi#y" url="https://example.com/app#/home" time="12:30"/>
        <doc text="&lt;a href=&quot;x.xmi#y&quot;>"><a href="page.html#top">top</a></doc>
        <foreignModel>@model</foreignModel>
      </m:M>`);
  });

  it("warns at most when a document's path held as text dangles", () => {
    checkDiagnostics(`
      //- a.aird${unknown}
        <semanticResources>a%20b.capella</semanticResources>
                           ^^^^^^^^^^^^^ missing-document warning
      </m:M>`);
  });
});
