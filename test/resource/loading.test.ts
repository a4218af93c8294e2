import assert from 'node:assert/strict';
import { checkDiagnostics, E_TYPE, ECORE, fixture, XMI } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';

describe('loading against a metamodel', () => {
  it('reads values, defaults, lists and both ends of opposites', () => {
    const { documentOf } = fixture(`${SHOP_ECORE}
      //- a.xmi
      <shop:Shop ${SHOP} name="Tea &amp; more" featured="//@items.1">
        <items xsi:type="shop:Tea" stock="3" tags="a b" kind="black"><tags>c d</tags></items>
        <items xsi:type="shop:Tea"/>
        <shelves keeper="ann"/>
        <clerks badge="ann"/>
      </shop:Shop>`);
    const [shop] = documentOf('a.xmi').roots;
    const [first, second, shelf, clerk] = shop.eContents;
    assert.equal(shop.eGet('name'), 'Tea & more');
    assert.equal(shop.eGet('featured'), second);
    assert.deepEqual(
      ['stock', 'tags', 'kind'].map((name) => first.eGet(name)),
      [3, ['a', 'b', 'c d'], 'black'],
    );
    assert.deepEqual(
      ['stock', 'tags', 'kind'].map((name) => second.eGet(name)),
      [0, [], 'green'],
    );
    assert.deepEqual([first.eIsSet('stock'), second.eIsSet('stock')], [true, false]);
    assert.equal(clerk.eGet('shelves')[0], shelf);
    assert.equal(shelf.eContainer, shop);
    assert.equal(shelf.eContainingFeature.name, 'shelves');
    assert.throws(() => shop.eGet('nope'), /Class 'Shop' has no feature 'nope'/);
  });

  it('reports each contradiction once, and nothing of what lies inside it', () => {
    const found = checkDiagnostics(`${SHOP_ECORE}
      //- a.xmi
      <shop:Shop ${SHOP}>
        <items xsi:type="shop:Tee" kind="green"><related href="#/"/></items>
                         ^^^^^^^^ unknown-class
        <items xsi:type="shop:Tea" stok="1" stock="many" kind="red"/>
                                   ^^^^ unknown-feature
                                                   ^^^^ illegal-value
                                                               ^^^ illegal-value
        <items name="x"/>
         ^^^^^ unknown-class
        <items xsi:type="shop:Clerk" stock="1"/>
                         ^^^^^^^^^^ wrong-type
        <items xsi:type="other:Tea"/>
                         ^^^^^^^^^ unknown-class
        <items xsi:type="shop:Pot" related="//@clerks.0"/>
                                            ^^^^^^^^^^^ wrong-type
        <itemz><deep a="1"/></itemz>
         ^^^^^ unknown-feature
        <clerks/>
      </shop:Shop>`);
    assert.match(found[0].message, /has no class 'Tee'\. Did you mean 'Tea'\?/);
  });

  it('needs a concrete type before an href in a list', () => {
    checkDiagnostics(`${SHOP_ECORE}
      //- a.xmi
      <shop:Shop ${SHOP}>
        <items xsi:type="shop:Pot" related="shop:Pot a.xmi#//@items.0 a.xmi#//@items.1"/>
                                                                      ^^^^^^^^^^^^^^^^ unknown-class
        <items xsi:type="shop:Pot"/>
      </shop:Shop>`);
  });

  it('does not drop a type name that has no href after it', () => {
    checkDiagnostics(`${SHOP_ECORE}
      //- a.xmi
      <shop:Shop ${SHOP}
        featured="shop:Tea"/>
                  ^^^^^^^^ unresolved-fragment`);
  });

  it('takes any prefixes, a default namespace and each XMI namespace', () => {
    for (const xmi of [
      'http://www.omg.org/XMI',
      'http://www.omg.org/spec/XMI/20131001',
      'http://schema.omg.org/spec/XMI/2.1',
    ]) {
      checkDiagnostics(`${SHOP_ECORE}
        //- a.xmi
        <x:XMI xmlns:x='${xmi}' xmlns='http://example.com/shop/1.0'>
          <x:Documentation exporter="a"/>
          <Shop featured='t'><items x:type='Tea' x:id='t'/></Shop>
          <Shop><featured x:idref='t'/><items s:type="q:Pot" xmlns:s="http://www.w3.org/2001/XMLSchema-instance" xmlns:q="http://example.com/shop/1.0"/></Shop>
          <Shop featured='/1/@items.1'/>
                          ^^^^^^^^^^^ unresolved-fragment
        </x:XMI>`);
    }
  });

  it('skips xmi:Extension, but reads the features that Ecore puts into one', () => {
    const { documentOf, workspace } = fixture(`${SHOP_ECORE}
      //- a.xmi
      <shop:Shop ${SHOP}>
        <xmi:Extension extender="tool"><any href="gone.xmi#x"/></xmi:Extension>
        <xmi:Extension extender="http://www.eclipse.org/emf/2002/Ecore">
          <items xsi:type="shop:Pot"/><featured xsi:type="shop:Pot" href="#//@items.0"/>
        </xmi:Extension>
      </shop:Shop>`);
    const [shop] = documentOf('a.xmi').roots;
    assert.deepEqual(workspace.diagnose('a.xmi'), []);
    assert.equal(shop.eGet('featured'), shop.eContents[0]);
    assert.equal(shop.eContents[0].eContainer, shop);
  });

  it('knows an object by the value of a numeric ID, however that is written', () => {
    checkDiagnostics(`${SHOP_ECORE.replace('EString" iD', 'EInt" iD')}
      //- a.xmi
      <shop:Shop ${SHOP}><shelves keeper="7"/><clerks badge="007"/></shop:Shop>`);
  });

  it('takes an ID attribute with its default value for unset, unless it is unsettable', () => {
    const clerks = '<clerks badge="0"/><clerks badge="0"/>';
    for (const declaration of ['EInt" iD', 'EString" defaultValueLiteral="0" iD']) {
      checkDiagnostics(`${SHOP_ECORE.replace('EString" iD', declaration)}
        //- a.xmi
        <shop:Shop ${SHOP}>${clerks}
        <shelves keeper="0"/></shop:Shop>
                         ^ unresolved-fragment error`);
    }
    for (const declaration of ['EInt" unsettable="true" iD', 'EIntegerObject" iD']) {
      checkDiagnostics(`${SHOP_ECORE.replace('EString" iD', declaration)}
        //- a.xmi
        <shop:Shop ${SHOP}><shelves keeper="0"/>
        ${clerks}</shop:Shop>
                                          ^ duplicate-id`);
    }
  });

  it('writes a path to an object whose ID has become its default value', () => {
    const { workspace } = fixture(`${SHOP_ECORE.replace('EString" iD', 'EInt" iD')}
      //- a.xmi
      <shop:Shop ${SHOP}><shelves keeper="7"/><clerks badge="7"/></shop:Shop>`);
    const resource = workspace.createResourceSet().getResource(workspace.uriOf('a.xmi'), true);
    resource.getEObject('7').eSet('badge', 0);
    assert.match(resource.toText(), /keeper="\/\/@clerks.0"/);
  });

  it('warns of an ID that is used twice', () => {
    const [found] = checkDiagnostics(`${SHOP_ECORE}
      //- a.xmi
      <shop:Shop ${SHOP}>
        <clerks badge="ann"/>
        <clerks badge="ann"/>
                       ^^^ duplicate-id warning
      </shop:Shop>`);
    assert.equal(found.relatedInformation[0].range.start.line, 1);
  });

  it('warns once of a namespace without a metamodel, and names another version of it', () => {
    const [found] = checkDiagnostics(`${SHOP_ECORE}
      //- a.xmi
      <shop:Shop ${XMI}
        xmlns:shop="http://example.com/shop/2.0" xmlns:unused="urn:unused">
                    ^^^^^^^^^^^^^^^^^^^^^^^^^^^ unknown-package warning
        <items xsi:type="shop:Cup"/>
      </shop:Shop>`);
    assert.match(found.message, /another version, 'http:\/\/example.com\/shop\/1.0'/);
  });

  it('finds a package by schemaLocation, whatever namespace it gives itself', () => {
    checkDiagnostics(`${SHOP_ECORE}
      //- a.xmi
      <s:Shop ${XMI} xmlns:s="urn:alias" xsi:schemaLocation="urn:alias http://example.com/shop/1.0"
        nam="x"/>
        ^^^ unknown-feature
      //- b.xmi
      <Shop ${XMI} xsi:noNamespaceSchemaLocation="shop.ecore"
        nam="x"/>
        ^^^ unknown-feature`);
  });

  it('blames no instance for what a supertype that we cannot see may declare', () => {
    checkDiagnostics(`
      //- m.ecore
      <ecore:EPackage ${ECORE} name="m" nsURI="urn:m" nsPrefix="m">
        <eClassifiers xsi:type="ecore:EClass" name="A" eSuperTypes="platform:/plugin/far/m.ecore#//B"/>
                                                                    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^ unmapped-uri warning
      </ecore:EPackage>
      //- a.xmi
      <m:A ${XMI} xmlns:m="urn:m" inherited="1"><part/></m:A>`);
  });

  it('gives a child the type argument that its class passes', () => {
    const { documentOf } = fixture(`
      //- m.ecore
      <ecore:EPackage ${ECORE} name="m" nsURI="urn:m" nsPrefix="m">
        <eClassifiers xsi:type="ecore:EClass" name="Box">
          <eTypeParameters name="T"/>
          <eStructuralFeatures xsi:type="ecore:EReference" name="item" containment="true">
            <eGenericType eTypeParameter="#//Box/T"/>
          </eStructuralFeatures>
        </eClassifiers>
        <eClassifiers xsi:type="ecore:EClass" name="Cup"/>
        <eClassifiers xsi:type="ecore:EClass" name="CupBox">
          <eGenericSuperTypes eClassifier="#//Box"><eTypeArguments eClassifier="#//Cup"/></eGenericSuperTypes>
        </eClassifiers>
      </ecore:EPackage>
      //- a.xmi
      <m:CupBox ${XMI} xmlns:m="urn:m"><item/></m:CupBox>`);
    assert.equal(documentOf('a.xmi').roots[0].eGet('item').eClass.name, 'Cup');
  });

  it("reads GMF's children under the name that files use", () => {
    checkDiagnostics(`
      //- notation.ecore
      <ecore:EPackage ${ECORE} name="notation" nsURI="http://www.eclipse.org/gmf/runtime/1.0.3/notation" nsPrefix="notation">
        <eClassifiers xsi:type="ecore:EClass" name="View">
          <eStructuralFeatures xsi:type="ecore:EReference" name="persistedChildren" upperBound="-1" eType="#//View" containment="true"/>
          <eStructuralFeatures xsi:type="ecore:EReference" name="source" eType="#//View"/>
        </eClassifiers>
      </ecore:EPackage>
      //- a.notation
      <n:View ${XMI} xmlns:n="http://www.eclipse.org/gmf/runtime/1.0.3/notation" source="//@children.0"><children/></n:View>`);
  });

  it('only warns about a Sirius file that Sirius would migrate', () => {
    const sirius = 'http://www.eclipse.org/sirius/description/1.1.0';
    checkDiagnostics(`
      //- d.ecore
      <ecore:EPackage ${ECORE} name="d" nsURI="${sirius}" nsPrefix="d">
        <eClassifiers xsi:type="ecore:EClass" name="Group">
          <eStructuralFeatures xsi:type="ecore:EAttribute" name="version" eType="${E_TYPE}EString"/>
        </eClassifiers>
      </ecore:EPackage>
      //- old.odesign
      <d:Group ${XMI} xmlns:d="${sirius}" version="7.0.1"
        gone="1"/>
        ^^^^ unknown-feature warning
      //- new.odesign
      <d:Group ${XMI} xmlns:d="${sirius}" version="12.0.0"
        gone="1"/>
        ^^^^ unknown-feature error`);
  });

  it("navigates an old namespace through today's package, without errors", () => {
    const source = `${SHOP_ECORE}
      //- META-INF/MANIFEST.MF
      Bundle-SymbolicName: shop
      //- plugin.xml
      <plugin><extension point="org.eclipse.emf.ecore.generated_package">
        <package uri="http://example.com/shop/1.0" class="shop.ShopPackage"/>
        <package uri="http://example.com/shop/0.9" class="shop.ShopPackage"/>
      </extension></plugin>
      //- a.xmi
      <shop:Shop ${XMI} xmlns:shop="http://example.com/shop/0.9" title="x"><items xsi:type="shop:Cup"/></shop:Shop>`;
    checkDiagnostics(source);
    assert.equal(fixture(source).documentOf('a.xmi').roots[0].eClass.ePackage.nsURI, 'http://example.com/shop/1.0');
  });

  it('reports damaged text once, and still the hrefs that it does not touch', () => {
    const { workspace } = fixture(`${SHOP_ECORE}
      //- a.xmi
      <shop:Shop ${SHOP}>
        <items xsi:type="shop:Pot" xmi:id="p" name="open/>
        <featured xsi:type="shop:Pot" href="gone.xmi#x"/>
      </shop:Shop>
      //- b.xmi
      <shop:Shop ${SHOP}><featured xsi:type="shop:Pot" href="a.xmi#perhapsLost"/></shop:Shop>`);
    assert.deepEqual(
      workspace.diagnose('a.xmi').map(({ code }) => code),
      ['malformed-xml', 'missing-document'],
    );
    assert.deepEqual(workspace.diagnose('b.xmi'), []);
  });
});
