import assert from 'node:assert/strict';
import { checkDiagnostics, fixture, XMI } from '../support/fixture.js';
import { checkTarget, QUIET } from './support.js';

describe('Talend', () => {
  it('checks the XMI in a .properties file, where a lost author does no harm', () =>
    checkDiagnostics(
      `//- talend.project
      <t:Project ${XMI} xmlns:t="http://www.talend.org/properties" xmi:id="p"/>
      //- load_1.2.item
      class Load {}
      //- load_1.2.properties
      <xmi:XMI ${XMI} xmlns:t="http://www.talend.org/properties">
      <t:Property xmi:id="a" id="_4mJkQLALEeeaCcPCJyJhLw" item="gone"><author href="talend.project#who"/></t:Property>
                                                                ^^^^ unresolved-fragment error
                                                                                    ^^^^^^^^^^^^^^^^^^ unresolved-fragment warning
      <t:Property xmi:id="b" id="_4mJkQLALEeeaCcPCJyJhLw" contextId="_5mJkQLALEeeaCcPCJyJhLw"/>
      <t:RoutineItem><content href="load_1.2.item#/"/><content href="gone_1.2.item#/"/></t:RoutineItem>
                                                                     ^^^^^^^^^^^^^ missing-document error
      </xmi:XMI>`,
      QUIET,
    ));
});

describe('Oomph', () => {
  it('follows a step that is an ID', () =>
    checkTarget(
      `//- a.setup
      <s:Project ${XMI} xmlns:s="http://www.eclipse.org/oomph/setup/1.0">
      <task id="my sets">
      <sets name="Core"/></task>
      <task excluded="//'my%20sets'/@sets[name='$0Core']"/><task><x href="#//'my%20sets'"/></task>
      </s:Project>`,
      'a.setup:3',
    ));
});

describe('Sirius', () => {
  const session = (version, severity) => `//- p/META-INF/MANIFEST.MF
    Bundle-SymbolicName: p
    //- p/v.odesign
    <d:Group ${XMI} xmlns:d="urn:d"><views name="B"/></d:Group>
    //- a.aird
    <v:DAnalysis ${XMI} xmlns:v="http://www.eclipse.org/sirius/1.1.0" version="${version}">
    <view href="platform:/plugin/p/v.odesign#//@views[name='A']"/>
                ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ unresolved-fragment ${severity}
    </v:DAnalysis>`;

  it("lets a plug-in migrate an old file's paths into its viewpoints", () => {
    checkDiagnostics(session('12.0.0', 'warning'), QUIET);
    checkDiagnostics(session('15.0.0', 'error'), QUIET);
  });
});

describe('ordinary XML', () => {
  it('is no model, also where it speaks about XMI or its first tag is long', () => {
    const { workspace } = fixture(`//- a.page
      <p:Page ${XMI} xmlns:p="urn:p"/>
      //- b.page
      <?xml version="1.0"?>
      <p:Page xmlns:p="urn:p" text="${'word '.repeat(400)}"/>
      //- test.xspec
      <?xml version="1.0"?>
      <t:description xmlns:t="http://www.jenitennison.com/xslt/xspec" xmlns:xmi="http://www.omg.org/XMI"/>
      //- rules.sch
      <schema xmlns="http://purl.oclc.org/dsdl/schematron" xmlns:xmi="http://www.omg.org/XMI"/>
      //- folder.xml
      <folder id="a"/>
      //- settings_1.0.properties
      a=b`);
    assert.deepEqual(
      workspace.documentURIs.map((uri) => uri.lastSegment),
      ['a.page'],
    );
  });
});
