import assert from 'node:assert/strict';
import { XMI } from '../support/fixture.js';
import { action, check, ecore, notesOf, refactored } from './support.js';

const UML = `${XMI} xmlns:uml="http://www.eclipse.org/uml2/5.0.0/UML"`;
const NOTATION = `${XMI} xmlns:n="http://www.eclipse.org/gmf/runtime/1.0.2/notation"`;
const ARCHI =
  'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:archimate="http://www.archimatetool.com/archimate"';
const before = (source) => source.replace(/«([^→]*)→[^»]*»/g, '$1');

describe('a deletion', () => {
  const papyrus = `//- m.uml
    <xmi:XMI ${UML} xmlns:p="urn:profile">
      <uml:Model xmi:id="_m">«
        $0<packagedElement xmi:type="uml:Class" xmi:id="_pump" name="Pump"/>→»
        <packagedElement xmi:type="uml:Class" xmi:id="_tank" name="Tank">«
          <generalization xmi:id="_is" general="_pump"/>
          <ownedAttribute xmi:id="_end" name="pump" type="_pump" association="_has"/>→»
          <ownedAttribute xmi:id="_spare" name="spare"« type="_pump"→»/>
        </packagedElement>«
        <packagedElement xmi:type="uml:Association" xmi:id="_has" memberEnd="_end _back">
          <ownedEnd xmi:id="_back" type="_tank" association="_has"/>
        </packagedElement>→»
        <packagedElement xmi:type="uml:Usage" xmi:id="_use" client="_tank" supplier="«_pump →»_m"/>
      </uml:Model>«
      <p:Part xmi:id="_s1" base_Class="_pump"/>→»
      <p:Part xmi:id="_s2" base_Class="_tank"/>
    </xmi:XMI>
    //- m.notation
    <n:Diagram ${NOTATION} xmi:id="_d">«
      <children xmi:type="n:Shape" xmi:id="_one"><element href="m.uml#_pump"/></children>→»
      <children xmi:type="n:Shape" xmi:id="_two"><element href="m.uml#_tank"/></children>«
      <edges xmi:type="n:Connector" xmi:id="_line" source="_one" target="_two"/>→»
    </n:Diagram>
    //- notes.xmi
    <o:O ${XMI} xmlns:o="urn:o">«<about href="m.notation#_line"/>→»<about href="m.notation#_two"/></o:O>`;

  it('takes along relationships, stereotype applications, shapes and their edges', () =>
    check(papyrus, action('delete')));

  it('says what goes', async () => {
    const notes = await notesOf('consequences', before(papyrus), action('delete'));
    assert.deepEqual(notes.map((note) => note.split(' ').slice(0, 2).join(' ')).sort(), [
      'm.notation:2: Shape',
      'm.notation:4: Connector',
      'm.uml:14: Part',
      'm.uml:5: generalization',
      'm.uml:6: ownedAttribute',
      'm.uml:9: Association',
    ]);
  });

  it('takes along Sirius’s nodes, edges and representations', () =>
    check(
      `//- a.xmi
      <m:M ${XMI} xmlns:m="urn:m">«$0<p xmi:id="_a"/>→»<p xmi:id="_b"/></m:M>
      //- a.aird
      <xmi:XMI ${XMI} xmlns:v="http://www.eclipse.org/sirius/1.1.0" xmlns:d="http://www.eclipse.org/sirius/diagram/1.1.0">
        <v:DAnalysis uid="_s">
          <ownedViews xmi:type="v:DView" uid="_v">«
            <ownedRepresentationDescriptors xmi:type="v:DRepresentationDescriptor" uid="_r1" repPath="#_d1"/>→»
            <ownedRepresentationDescriptors xmi:type="v:DRepresentationDescriptor" uid="_r2" repPath="#_d2"/>
          </ownedViews>
        </v:DAnalysis>«
        <d:DSemanticDiagram uid="_d1"><target href="a.xmi#_a"/></d:DSemanticDiagram>→»
        <d:DSemanticDiagram uid="_d2">«
          <ownedDiagramElements xmi:type="d:DNode" uid="_n1"><target href="a.xmi#_a"/></ownedDiagramElements>→»
          <ownedDiagramElements xmi:type="d:DNode" uid="_n2"« incomingEdges="_e"→»><target href="a.xmi#_b"/></ownedDiagramElements>«
          <ownedDiagramElements xmi:type="d:DEdge" uid="_e" sourceNode="_n1" targetNode="_n2"/>→»
        </d:DSemanticDiagram>
      </xmi:XMI>`,
      action('delete'),
    ));

  it('takes a representation along with its descriptor', () =>
    check(
      `//- a.aird
      <xmi:XMI ${XMI} xmlns:v="http://www.eclipse.org/sirius/1.1.0">
        <v:DAnalysis uid="_s"«>$0<ownedViews uid="_v"><ownedRepresentationDescriptors uid="_r" repPath="#_d"/></ownedViews></v:DAnalysis><v:D uid="_d"/>→/>»
      </xmi:XMI>`,
      action('delete'),
    ));

  it('takes along Archi’s relationships, and the connections that show them', () =>
    check(
      `//- a.archimate
      <archimate:model ${ARCHI} id="m" version="5.0.0">
        <folder id="f">«
          $0<element xsi:type="archimate:Node" id="a"/>→»
          <element xsi:type="archimate:Node" id="b"/>«
          <element xsi:type="archimate:FlowRelationship" id="r" source="b" target="a"/>→»
          <element xsi:type="archimate:ArchimateDiagramModel" id="v">«
            <child id="da" archimateElement="a" targetConnections="c"/>→»
            <child id="db" archimateElement="b"«><sourceConnection id="c" source="db" target="da" archimateRelationship="r"/></child>→/>»
          </element>
        </folder>
      </archimate:model>`,
      action('delete'),
    ));

  it('takes along BPMN’s flows and shapes', () =>
    check(
      `//- a.bpmn
      <definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" xmlns:di="http://www.omg.org/spec/BPMN/20100524/DI" id="d" targetNamespace="urn:p">
        <process id="p">«
          $0<task id="a"><outgoing>f</outgoing></task>→»
          <task id="b"«><incoming>f</incoming></task>→/>»«
          <sequenceFlow id="f" sourceRef="a" targetRef="b"/>→»
        </process>
        <di:BPMNDiagram><di:BPMNPlane bpmnElement="p">«<di:BPMNShape bpmnElement="a"/><di:BPMNEdge bpmnElement="f"/>→»<di:BPMNShape bpmnElement="b"/></di:BPMNPlane></di:BPMNDiagram>
      </definitions>`,
      action('delete'),
    ));

  it('takes along ReqIF’s relations and places in a specification', () =>
    check(
      `//- a.reqif
      <REQ-IF xmlns="http://www.omg.org/spec/ReqIF/20110401/reqif.xsd">
        <SPEC-OBJECTS>«$0<SPEC-OBJECT IDENTIFIER="a"/>→»<SPEC-OBJECT IDENTIFIER="b"/></SPEC-OBJECTS>
        <SPEC-RELATIONS«><SPEC-RELATION IDENTIFIER="r"><SOURCE><SPEC-OBJECT-REF>b</SPEC-OBJECT-REF></SOURCE><TARGET><SPEC-OBJECT-REF>a</SPEC-OBJECT-REF></TARGET></SPEC-RELATION></SPEC-RELATIONS>→/>»
        <CHILDREN«><SPEC-HIERARCHY IDENTIFIER="h"><OBJECT><SPEC-OBJECT-REF>a</SPEC-OBJECT-REF></OBJECT></SPEC-HIERARCHY></CHILDREN>→/>»
      </REQ-IF>`,
      action('delete'),
    ));

  it('deletes the file of a coArchi relationship that goes', async () => {
    const texts = await refactored(
      `//- model/folder.xml\n<archimate:ArchimateModel ${ARCHI} id="m"/>
      //- model/ArchimateDiagramModel_v.xml
      <archimate:ArchimateDiagramModel ${ARCHI} id="v">$0<children id="a"/></archimate:ArchimateDiagramModel>
      //- model/FlowRelationship_r.xml
      <archimate:FlowRelationship ${ARCHI} id="r"><source href="ArchimateDiagramModel_v.xml#a"/></archimate:FlowRelationship>`,
      action('delete'),
    );
    assert.deepEqual(Object.keys(texts), ['model/folder.xml', 'model/ArchimateDiagramModel_v.xml']);
  });

  it('takes a feature out of UML2’s generator model', () =>
    check(
      `${ecore('<eClassifiers xsi:type="ecore:EClass" name="A"«>$0<eStructuralFeatures xsi:type="ecore:EAttribute" name="x"/></eClassifiers>→/>»')}//- m.genmodel
      <g:GenModel ${XMI} xmlns:g="http://www.eclipse.org/uml2/2.2.0/GenModel">
        <genPackages ecorePackage="m.ecore#/"><genClasses ecoreClass="m.ecore#//A"«><genFeatures ecoreFeature="ecore:EAttribute m.ecore#//A/x"/></genClasses>→/>»</genPackages>
      </g:GenModel>`.replace('xmlns:g=', 'xmlns:ecore="http://www.eclipse.org/emf/2002/Ecore" xmlns:g='),
      action('delete'),
    ));

  it('leaves a diagram’s file without roots, but in place', async () => {
    const texts = await refactored(
      `//- a.xmi\n<m:M ${XMI} xmlns:m="urn:m">$0<p xmi:id="_a"/></m:M>\n//- a.notation\n<n:Diagram ${NOTATION}><element href="a.xmi#_a"/></n:Diagram>`,
      action('delete'),
    );
    assert.match(texts['a.notation'], /^<xmi:XMI [^<]*\/>\n$/);
  });

  it('keeps an object that only lacks a required target, and says so', async () => {
    const source = `${ecore(`<eClassifiers xsi:type="ecore:EClass" name="A">
        <eStructuralFeatures xsi:type="ecore:EReference" name="parts" eType="#//A" upperBound="-1" containment="true"/>
        <eStructuralFeatures xsi:type="ecore:EReference" name="source" eType="#//A" lowerBound="1"/>
      </eClassifiers>`)}//- a.xmi
      <m:A ${XMI} xmlns:m="urn:m">«
        $0<parts/>→»
        <parts« source="//@parts.0"→»/>
      </m:A>`;
    await check(source, action('delete'));
    assert.deepEqual(await notesOf('mentions', before(source), action('delete')), [
      "a.xmi:2: A is left without its 'source'.",
    ]);
  });
});
