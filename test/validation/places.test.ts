import assert from 'node:assert/strict';
import { checkDiagnostics, E_TYPE, ECORE, XMI } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';

const ePackage = (name: string) => `<ecore:EPackage ${ECORE} name="${name}" nsURI="urn:${name}" nsPrefix="${name}">`;
const CLASS = 'xsi:type="ecore:EClass"';
const ATTRIBUTE = `xsi:type="ecore:EAttribute" eType="${E_TYPE}EString"`;
const REFERENCE = 'xsi:type="ecore:EReference"';
const GEN_MODEL = `<genmodel:GenModel ${XMI} xmlns:genmodel="http://www.eclipse.org/emf/2002/GenModel">`;

const BOXES = `
//- box.ecore
${ePackage('box')}
  <eClassifiers name="Box" ${CLASS}>
    <eStructuralFeatures name="id" iD="true" lowerBound="1" ${ATTRIBUTE}/>
    <eStructuralFeatures name="lid" eType="#//Box" containment="true" ${REFERENCE}/>
    <eStructuralFeatures name="inner" eType="#//Box" upperBound="-1" containment="true" ${REFERENCE}/>
    <eStructuralFeatures name="twin" eType="#//Box" ${REFERENCE}/>
  </eClassifiers>
</ecore:EPackage>`;
const BOX = `${XMI} xmlns:box="urn:box"`;

describe('a constraint on a metamodel', () => {
  it('marks the attribute at fault, and relates the other element and their owner', () => {
    const [, { relatedInformation }] = checkDiagnostics(`
      //- a.ecore
      ${ePackage('a')}
        <eClassifiers name="A" ${CLASS}>
          <eStructuralFeatures name="x" upperBound="0" ${ATTRIBUTE}/>
                                                    ^ valid-upper-bound error
          <eStructuralFeatures name="x" ${ATTRIBUTE}/>
                                     ^ unique-feature-names error
        </eClassifiers>
      </ecore:EPackage>`);
    assert.deepEqual(
      relatedInformation.map(({ range }) => range.start.line),
      [2, 1],
    );
  });

  it('follows supertypes into other files', () => {
    const [, { relatedInformation }] = checkDiagnostics(`
      //- a.ecore
      ${ePackage('a')}
        <eClassifiers name="A" ${CLASS}><eStructuralFeatures name="x" ${ATTRIBUTE}/></eClassifiers>
        <eClassifiers name="C" eSuperTypes="b.ecore#//D" ${CLASS}/>
                                            ^^^^^^^^^^^ no-circular-super-types
      </ecore:EPackage>
      //- b.ecore
      ${ePackage('b')}
        <eClassifiers name="B" eSuperTypes="a.ecore#//A" ${CLASS}>
          <eStructuralFeatures name="x" ${ATTRIBUTE}/>
                                     ^ unique-feature-names
        </eClassifiers>
        <eClassifiers name="D" eSuperTypes="a.ecore#//C" ${CLASS}/>
                                            ^^^^^^^^^^^ no-circular-super-types
      </ecore:EPackage>`);
    assert.equal(relatedInformation[0].uri.lastSegment, 'a.ecore');
  });

  it('adds nothing to a reference that does not resolve, or to a misspelt attribute', () => {
    checkDiagnostics(`
      //- a.ecore
      ${ePackage('a')}
        <eClassifiers name="A" eSuperTypes="#//Lost" instanceClassName="java.util.Map$Entry" ${CLASS}>
                                            ^^^^^^^ unresolved-fragment
          <eStructuralFeatures name="x" eType="#//Gone" eOpposite="#//A/y" ${REFERENCE}/>
                                               ^^^^^^^ unresolved-fragment
          <eStructuralFeatures name="y" eOpposite="#//A/z" eType="#//A" ${REFERENCE}/>
                                                   ^^^^^^ unresolved-fragment
          <eStructuralFeatures nome="w" ${ATTRIBUTE}/>
                               ^^^^ unknown-feature
        </eClassifiers>
      </ecore:EPackage>`);
  });
});

describe('a constraint on instances', () => {
  it('does not miss a feature that is misspelt', () => {
    checkDiagnostics(`${BOXES}
      //- a.xmi
      <box:Box di="a" ${BOX}>
               ^^ unknown-feature
        <inner/>
         ^^^^^ missing-feature warning
      </box:Box>`);
  });

  it('refuses elements inside the value of an attribute', () => {
    checkDiagnostics(`${BOXES}
      //- a.xmi
      <box:Box ${BOX}>
        <id>a<b/></id>
              ^ illegal-value error
      </box:Box>`);
  });

  it('reports a repeated value once, and not the IDs that it repeats', () => {
    checkDiagnostics(`${BOXES}
      //- a.xmi
      <box:Box id="a" twin="a b a" ${BOX}>
                              ^ repeated-value
        <lid id="b"/>
        <inner id="a"/>
                   ^ duplicate-id
        <lid id="b"/>
         ^^^ repeated-value
        <lid id="b"/>
      </box:Box>`);
  });

  it('finds a cycle through three files in each, and an object that one file holds twice', () => {
    checkDiagnostics(`${BOXES}
      //- a.xmi
      <box:Box id="a" ${BOX}>
        <inner href="d.xmi#d"/>
        <inner href="b.xmi#b"/>
                     ^^^^^^^ containment-cycle
        <lid href="d.xmi#d"/>
                   ^^^^^^^ contained-twice
      </box:Box>
      //- b.xmi
      <box:Box id="b" ${BOX}>
        <inner href="c.xmi#c"/>
                     ^^^^^^^ containment-cycle
      </box:Box>
      //- c.xmi
      <box:Box id="c" ${BOX}>
        <lid id="e"><lid href="a.xmi#a"/></lid>
                               ^^^^^^^ containment-cycle
      </box:Box>
      //- d.xmi
      <box:Box id="d" ${BOX}/>`);
  });

  it('lets one end of a pair be left out, unless two objects claim its only place', () => {
    checkDiagnostics(`${SHOP_ECORE}
      //- a.xmi
      <shop:Shop ${SHOP}>
        <shelves label="top"/>
        <clerks badge="a" shelves="//@shelves.0"/>
        <clerks badge="b" shelves="//@shelves.0"/>
                                   ^^^^^^^^^^^^ conflicting-opposites
      </shop:Shop>`);
  });
});

describe('a generator model', () => {
  const METAMODEL = `
    //- a.ecore
    ${ePackage('a')}
      <eClassifiers name="A" ${CLASS}>
        <eOperations name="f"/>
        <eStructuralFeatures name="x" ${ATTRIBUTE}/>
      </eClassifiers>
      <eClassifiers name="E" xsi:type="ecore:EEnum"><eLiterals name="one"/></eClassifiers>
    </ecore:EPackage>`;

  it('gets one warning for all that an element lacks, and one for each that is misplaced or repeated', () => {
    const found = checkDiagnostics(`${METAMODEL}
      //- a.genmodel
      ${GEN_MODEL}
        <genPackages ecorePackage="a.ecore#/">
          <genEnums ecoreEnum="a.ecore#//E">
            <genEnumLiterals ecoreEnumLiteral="a.ecore#//E/one"/>
            <genEnumLiterals ecoreEnumLiteral="a.ecore#//E/one"/>
                                               ^^^^^^^^^^^^^^^ stale-genmodel warning
          </genEnums>
          <genClasses ecoreClass="a.ecore#//A"/>
                                  ^^^^^^^^^^^ stale-genmodel warning
          <nestedGenPackages ecorePackage="b.ecore#/"/>
                                           ^^^^^^^^^ stale-genmodel warning
        </genPackages>
      </genmodel:GenModel>
      //- b.ecore
      ${ePackage('b')}</ecore:EPackage>`);
    assert.match(found[1].message, /no element for EOperation 'f' and EAttribute 'x'/);
  });

  it('lists the packages that its metamodel uses, outside annotations', () => {
    const BODY = '<genPackages ecorePackage="b.ecore#/"><genClasses ecoreClass="b.ecore#//B"/></genPackages>';
    checkDiagnostics(`
      //- a.ecore
      ${ePackage('a')}<eClassifiers name="A" ${CLASS}/></ecore:EPackage>
      //- c.ecore
      ${ePackage('c')}<eClassifiers name="C" ${CLASS}/></ecore:EPackage>
      //- b.ecore
      ${ePackage('b')}
        <eAnnotations><contents name="D" eSuperTypes="c.ecore#//C" ${CLASS}/></eAnnotations>
        <eClassifiers name="B" eSuperTypes="a.ecore#//A" ${CLASS}/>
      </ecore:EPackage>
      //- a.genmodel
      ${GEN_MODEL}<genPackages ecorePackage="a.ecore#/"><genClasses ecoreClass="a.ecore#//A"/></genPackages></genmodel:GenModel>
      //- stale.genmodel
      ${GEN_MODEL}${BODY}</genmodel:GenModel>
       ^^^^^^^^^^^^^^^^^ stale-genmodel
      //- sound.genmodel
      ${GEN_MODEL}${BODY}<usedGenPackages href="a.genmodel#//a"/></genmodel:GenModel>`);
  });

  it('gets only the broken reference when an element was renamed', () => {
    checkDiagnostics(`${METAMODEL}
      //- a.genmodel
      ${GEN_MODEL}
        <genPackages ecorePackage="a.ecore#/">
          <genClasses ecoreClass="a.ecore#//Old"/>
                                  ^^^^^^^^^^^^^ unresolved-fragment
        </genPackages>
      </genmodel:GenModel>`);
  });
});
