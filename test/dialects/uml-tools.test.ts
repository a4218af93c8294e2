import assert from 'node:assert/strict';
import { findHover } from '../../server/src/features/hover.js';
import { check } from '../refactor/support.js';
import { checkDiagnostics, ECORE, fixture, XMI } from '../support/fixture.js';
import { checkTarget, QUIET, renameTo } from './support.js';

const exported = (exporter, model, extension = '') => `//- m.xmi
<xmi:XMI xmlns:xmi="http://schema.omg.org/spec/XMI/2.1" xmlns:uml="http://schema.omg.org/spec/UML/2.1">
<xmi:Documentation exporter="${exporter}"/><uml:Model xmi:id="m">
${model}
</uml:Model><xmi:Extension>
${extension}
</xmi:Extension></xmi:XMI>
`;

describe('an ID inside xmi:Extension', () => {
  const source = exported(
    'Any tool',
    '<ownedAttribute xmi:id="a"><type xmi:idref="$0long"/></ownedAttribute>',
    '<types><t xmi:type="uml:PrimitiveType" xmi:id="long" name="Long"/><copy xmi:id="a"/></types>',
  );

  it('is a target, and no duplicate of one in the model', () => {
    checkTarget(source, 'm.xmi:5');
    checkDiagnostics(source, QUIET);
  });

  it('has a hover, and is not among the contents', () => {
    const { document, offset } = fixture(source);
    assert.match(JSON.stringify(findHover(document, offset).blocks), /Long.*PrimitiveType/);
    assert.deepEqual(
      document.roots.map((root) => root.eContents.length),
      [1],
    );
  });

  it('stays a target when something else is renamed', () =>
    check(source.replace('$0', '').replace('<ownedAttribute', '<ownedAttribute name="$0«x→y»"'), renameTo('y')));
});

describe('Enterprise Architect', () => {
  it('tells an element that was exported and is lost from one in another package', () =>
    checkDiagnostics(
      exported(
        'Enterprise Architect',
        `<generalization general="EAID_1"/><generalization general="EAID_2"/><ownedParameter type="EAJava_Map"/>
                         ^^^^^^ unresolved-fragment error
                                                           ^^^^^^ unresolved-fragment warning`,
        '<elements><element xmi:idref="EAID_1"/></elements>',
      ),
    ));
});

describe("Enterprise Architect's associations", () => {
  it('must have their ends when both classes were exported', () =>
    checkDiagnostics(
      exported(
        'Enterprise Architect',
        `<memberEnd xmi:idref="EAID_src01"/><memberEnd xmi:idref="EAID_src02"/>
                      ^^^^^^^^^^ unresolved-fragment error
                                                         ^^^^^^^^^^ unresolved-fragment warning`,
        `<elements><element xmi:idref="A"/></elements><connectors>
<connector xmi:idref="EAID_FF01"><source xmi:idref="A"/><target xmi:idref="A"/></connector>
<connector xmi:idref="EAID_FF02"><source xmi:idref="Far"/><target xmi:idref="A"/></connector></connectors>`,
      ),
    ));
});

describe('MagicDraw', () => {
  it('may find a used project in its installation, but not a file that a path names', () =>
    checkDiagnostics(
      exported(
        'MagicDraw UML',
        `<type href="SI Units.mdxml#m"/><type href="Packed.mdzip#m"/><type href="lib/Own.mdxml#m"/>
            ^^^^^^^^^^^^^^ missing-document warning
                                           ^^^^^^^^^^^^ missing-document warning
                                                                        ^^^^^^^^^^^^^ missing-document error`,
      ),
    ));
});

describe('UML2', () => {
  it('knows its references whatever the IDs look like, and keeps unknown attributes', () =>
    checkDiagnostics(
      `//- m.uml
      <xmi:XMI ${ECORE} xmlns:uml="http://www.eclipse.org/uml2/5.0.0/UML" xmlns:p="urn:profile">
      <uml:Model xmi:id="M"><generalization general="Gone"/></uml:Model>
                                                     ^^^^ unresolved-fragment error
      <p:Table base_Class="Lost" client="ACME"/>
                           ^^^^ unresolved-fragment error
      <ecore:EAnnotation source="s" mood="fine"/>
                                    ^^^^ unknown-feature warning
      </xmi:XMI>`,
      QUIET,
    ));
});

describe('GMF', () => {
  it('reports the lost end of an edge', () =>
    checkDiagnostics(
      `//- m.notation
      <n:Diagram ${XMI} xmlns:n="http://www.eclipse.org/gmf/runtime/1.0.2/notation">
      <children xmi:id="a" type="a"/><edges xmi:type="n:Connector" source="a" target="b"/>
                                                                                      ^ unresolved-fragment error
      </n:Diagram>`,
      QUIET,
    ));
});
