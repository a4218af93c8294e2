// What EMF accepts, though its own editors rarely write it.
import assert from 'node:assert/strict';
import { checkDiagnostics, E_TYPE, ECORE, fixture, XMI } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';

const E_OBJECT = 'ecore:EClass http://www.eclipse.org/emf/2002/Ecore#//EObject';
const linkPackage = (nsURI, root = ECORE) => `<ecore:EPackage ${root} name="l" nsURI="${nsURI}" nsPrefix="l">
  <eClassifiers xsi:type="ecore:EClass" name="Link">
    <eStructuralFeatures xsi:type="ecore:EReference" name="to" upperBound="-1" eType="${E_OBJECT}"/>
    <eStructuralFeatures xsi:type="ecore:EAttribute" name="name" iD="true" eType="${E_TYPE}EString"/>
  </eClassifiers>
  <eSubpackages name="sub" nsURI="urn:sub" nsPrefix="s"><eClassifiers xsi:type="ecore:EClass" name="Sub"/></eSubpackages>
</ecore:EPackage>`;
const link = (nsURI, to, more = '') => `<l:Link ${XMI} xmlns:l="${nsURI}" to="${to}" ${more}/>`;

/** The names of what the references of a.xmi lead to, and then its diagnostics. */
function read(files, source = '') {
  const { workspace, documentOf } = fixture(source, files);
  const document = documentOf('a.xmi');
  const references = document.references.filter(({ feature }) => feature?.name === 'to');
  return [
    ...references.map((reference) => document.links.resolve(reference)?.text('name')),
    ...workspace.diagnose('a.xmi').map(({ code, severity }) => `${code} ${severity}`),
  ];
}

describe('a namespace as the document part', () => {
  it("may look like a file's name", () => {
    const files = { 'l.ecore': linkPackage('org.example.l'), 'a.xmi': link('org.example.l', 'org.example.l#//Link') };
    assert.deepEqual(read(files), ['Link']);
  });

  it("may be a subpackage's, whose paths start at the root of its document", () => {
    const files = { 'l.ecore': linkPackage('urn:l'), 'a.xmi': link('urn:l', 'urn:sub#/ urn:sub#//sub/Sub') };
    assert.deepEqual(read(files), ['l', 'Sub']);
  });

  it('may be known from a schema location alone, as that of a profile is', () => {
    const profile = `<u:Profile ${ECORE} xmlns:u="urn:u"><eAnnotations>${linkPackage('urn:l', 'xmi:id="p"')
      .replace('<ecore:EPackage', '<contents xmi:type="ecore:EPackage"')
      .replace('</ecore:EPackage', '</contents')
      .replace('name="Link"', '$& xmi:id="c"')}</eAnnotations></u:Profile>`;
    const files = { 'p.uml': profile, 'a.xmi': link('urn:l', 'urn:l#c', 'xsi:schemaLocation="urn:l p.uml#p"') };
    assert.deepEqual(read(files), ['Link']);
  });

  it('reaches inherited features, which a path to the file does not', () => {
    const to = 'http://example.com/shop/1.0#//Tea/stock shop.ecore#//Tea/stock';
    assert.deepEqual(read({ 'l.ecore': linkPackage('urn:l'), 'a.xmi': link('urn:l', to) }, SHOP_ECORE), [
      'stock',
      undefined,
      'unresolved-fragment error',
    ]);
  });
});

describe('built-in and nested packages', () => {
  it("has XMLType and Ecore's generator model under their paths, where there are no such files", () => {
    const folder = 'platform:/plugin/org.eclipse.emf.ecore/model';
    const to = `${folder}/XMLType.ecore#//Int ${folder}/Ecore.genmodel#//ecore`;
    const { workspace, documentOf } = fixture('', { 'l.ecore': linkPackage('urn:l'), 'a.xmi': link('urn:l', to) });
    const document = documentOf('a.xmi');
    assert.deepEqual(
      document.references.map((each) => document.links.resolve(each).eClass.name),
      ['EDataType', 'GenPackage'],
    );
    assert.deepEqual(workspace.diagnose('a.xmi'), []);
  });

  it('finds a subpackage by its schema location', () => {
    const text = `<s:Sub ${XMI} xmlns:s="urn:sub" xsi:schemaLocation="urn:sub l.xmi#//sub" size="1"/>`;
    assert.deepEqual(read({ 'l.xmi': linkPackage('urn:l'), 'a.xmi': text }), ['unknown-feature error']);
  });
});

describe('unusual documents', () => {
  const links = (content, open = `xmi:XMI ${XMI}`) => ({
    'l.ecore': linkPackage('urn:l'),
    'a.xmi': `<${open} xmlns:l="urn:l">${content}</${open.split(' ')[0]}>`,
  });

  for (const hint of ['#/0', 'a.xmi#/0']) {
    it(`finds a package in the document itself, by the schema location ${hint}`, () => {
      const text = `<xmi:XMI ${ECORE} xmlns:l="urn:l" xsi:schemaLocation="urn:l ${hint}">${linkPackage('urn:l', '')}
        <l:Link name="a" to="/2 a" from="a"/><l:Link name="b"/></xmi:XMI>`;
      assert.deepEqual(read({ 'a.xmi': text }), ['b', 'a', 'unknown-feature error']);
    });
  }

  it('takes a wrapper without a prefix, and any version of the XMI namespace', () => {
    const open = 'XMI xmlns:xmi="http://www.omg.org/XMI/2.1"';
    assert.deepEqual(read(links('<l:Link to="/1 b"/><l:Link xmi:id="b" name="B"/>', open)), ['B', 'B']);
  });

  it('counts a root that is a proxy', () => {
    assert.deepEqual(read(links('<l:Link href="a.xmi#b"/><l:Link to="/2"/><l:Link name="b"/>')), ['b']);
  });

  it('reads a list of IDs with colons', () => {
    assert.deepEqual(read(links('<l:Link name="n:1" to="n:1 n:2"/><l:Link name="n:2"/>')), ['n:1', 'n:2']);
  });

  it('makes objects of an interface that is not abstract', () => {
    const metamodel = linkPackage('urn:l').replace('name="Link"', '$& interface="true"');
    assert.deepEqual(read({ 'l.ecore': metamodel, 'a.xmi': link('urn:l', '') }), []);
  });

  it("in an old namespace, reports a lost object of the user's, and only warns of one in a tool's library", () => {
    checkDiagnostics(`${SHOP_ECORE}
      //- META-INF/MANIFEST.MF
      Bundle-SymbolicName: shop
      //- plugin.xml
      <plugin><extension point="org.eclipse.emf.ecore.generated_package">
        <package uri="http://example.com/shop/1.0" class="shop.ShopPackage"/>
        <package uri="http://example.com/shop/0.9" class="shop.ShopPackage"/>
      </extension></plugin>
      //- b.xmi
      <shop:Pot ${SHOP}/>
      //- a.xmi
      <shop:Pot ${XMI} xmlns:shop="http://example.com/shop/0.9">
        <related xsi:type="shop:Pot" href="b.xmi#x"/>
                                           ^^^^^^^ unresolved-fragment error
        <related xsi:type="shop:Pot" href="platform:/plugin/shop/b.xmi#x"/>
                                           ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ unresolved-fragment warning
        <eAnnotations xmlns:ecore="http://www.eclipse.org/emf/2002/Ecore" xsi:type="ecore:EAnnotation">
          <references href="platform:/plugin/shop/b.xmi#y"/>
                            ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ unresolved-fragment warning
        </eAnnotations>
      </shop:Pot>`);
  });
});
