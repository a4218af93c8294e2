import assert from 'node:assert/strict';
import { E_TYPE, XMI } from '../support/fixture.js';
import { action, check, ecore, move, notesOf, project, to } from './support.js';

const placesOf = async (source, create) =>
  (await notesOf('mentions', source, create)).map((note) => note.split(': ')[0]);
const M = `${XMI} xmlns:m="urn:m"`;

describe('what a refactoring cannot prove', () => {
  it('is listed by file and line: OCL, AQL and schemas first, then Java', async () =>
    assert.deepEqual(
      await placesOf(
        `${ecore(`<eClassifiers xsi:type="ecore:EClass" name="A">
          <eAnnotations source="http://www.eclipse.org/emf/2002/Ecore/OCL/Pivot">
            <details key="small" value="size &lt; 3"/>
            <details key="other" value="sizes > 0"/>
          </eAnnotations>
          <eAnnotations source="http://www.eclipse.org/emf/2002/GenModel"><details key="documentation" value="Its size."/></eAnnotations>
          <eStructuralFeatures xsi:type="ecore:EAttribute" name="$0size" eType="${E_TYPE}EInt"/>
        </eClassifiers>
        <eClassifiers xsi:type="ecore:EClass" name="B"><eStructuralFeatures xsi:type="ecore:EAttribute" name="size"/></eClassifiers>`)}//- A.java
        int size;
        //- a.xmi
        <m:A ${M} size="1"/>
        //- m.xsd
        <schema>
          <attribute name="size"/>
        </schema>
        //- view.xmi
        <v:V ${XMI} xmlns:v="urn:v" size="2" note="the size of it">
          <label text="aql:self.size + self.size"/>
          <about href="m.ecore#//B/size"/>
        </v:V>`,
        to('volume'),
      ),
      ['m.ecore:3', 'view.xmi:2', 'm.xsd:2', 'A.java:1'],
    ));

  it('is listed for a move: the paths that led to the file, and no namesake’s', async () =>
    assert.deepEqual(
      await placesOf(
        `//- p/.project\n${project('p')}\n//- p/model/a.xmi\n<m:M ${M}/>\n//- p/old/a.xmi\n<m:M ${M}/>
        //- p/build.properties
        bin.includes = old/a.xmi,\\
                       model/a.xmi,\\
                       model/a.xmi.bak
        //- p/run.mwe2
        var one = "platform:/resource/p/model/a.xmi"
        var two = "platform:/resource/q/model/a.xmi"
        //- p/b.xmi
        <m:M ${M}><to href="model/a.xmi#/"/></m:M>`,
        move('p/model/a.xmi > p/data/a.xmi'),
      ),
      ['p/build.properties:2', 'p/run.mwe2:1'],
    ));

  it('is not listed for a relative path that moves along', async () =>
    assert.deepEqual(
      await placesOf(
        `//- d/a.xmi\n<m:M ${M}/>\n//- d/list.txt\na.xmi`,
        move('d/a.xmi > e/a.xmi', 'd/list.txt > e/list.txt'),
      ),
      [],
    ));

  it('has the line that it will be on', async () =>
    assert.deepEqual(
      await notesOf(
        'mentions',
        `//- a.xmi\n<m:M ${M}>\n  $0<p name="Pump"/>\n  <rule body="Pump.allInstances()"/>\n</m:M>`,
        action('delete'),
      ),
      ['a.xmi:2: <rule body="Pump.allInstances()"/>'],
    ));
});

describe('xmi:Extension', () => {
  const extension = (body) => `<xmi:Extension extender="tool">${body}</xmi:Extension>`;

  it('follows an ID, but no text that equals a short one', async () => {
    await check(
      `//- a.xmi
      <xmi:XMI ${M}><m:M xmi:id="$0«ID_000001→ID_2»"/>${extension('<e xmi:idref="«ID_000001→ID_2»" subject="«ID_000001→ID_2»" note="see ID_000001"><id>«ID_000001→ID_2»</id></e>')}</xmi:XMI>
      //- b.xmi
      <m:M ${M}>${extension('<uses href="a.xmi#«ID_000001→ID_2»"/><own subject="ID_000001"/>')}</m:M>`,
      to('ID_2'),
    );
    await check(`//- a.xmi\n<m:M ${M} xmi:id="$0«a→b»">${extension('<e xmi:idref="«a→b»" name="a"/>')}</m:M>`, to('b'));
  });

  it('follows a move, into the file and out of it', async () => {
    const source = (part) =>
      `//- a.xmi\n<m:M ${M}>${extension(`<module resource="${part}" icon="x.png"><mount href="${part}#_b"/></module>`)}</m:M>\n//- b.xmi\n<m:M ${M} xmi:id="_b"/>`;
    await check(source('«→lib/»b.xmi'), move('b.xmi > lib/b.xmi'));
    await check(source('«→../»b.xmi'), move('a.xmi > lib/a.xmi'));
  });

  it('stays a target when an element before it is deleted', () =>
    check(
      `//- a.xmi\n<m:M ${M}>«$0<p/>→»<p><type xmi:idref="int"/></p>${extension('<t xmi:id="int"/>')}</m:M>`,
      action('delete'),
    ));

  it('loses what stands for a deleted element, and has its indexes renumbered', async () => {
    const source = `//- a.xmi
      <m:M ${M}>«$0<p xmi:id="ID_000001"/>→»<p/>${extension('«<e xmi:idref="ID_000001"/>→»<shape subject="ID_000001"/><f href="#//@p.«1→0»"/>')}</m:M>`;
    await check(source, action('delete'));
    assert.deepEqual(await notesOf('mentions', source.replace(/«([^→]*)→[^»]*»/g, '$1'), action('delete')), [
      "a.xmi:1: 'ID_000001' names an element that is deleted.",
    ]);
  });
});

describe('an index into a feature map', () => {
  const metaData = (kind, name) =>
    `<eAnnotations source="http:///org/eclipse/emf/ecore/util/ExtendedMetaData"><details key="kind" value="${kind}"/><details key="name" value="${name}"/></eAnnotations>`;
  const TEXT = ecore(`<eClassifiers xsi:type="ecore:EClass" name="Line">${metaData('mixed', 'Line')}
    <eStructuralFeatures xsi:type="ecore:EAttribute" name="mixed" upperBound="-1" eType="${E_TYPE}EFeatureMapEntry">${metaData('elementWildcard', ':mixed')}</eStructuralFeatures>
    <eStructuralFeatures xsi:type="ecore:EReference" name="mark" upperBound="-1" eType="#//Line" containment="true" transient="true" volatile="true" derived="true">${metaData('element', 'mark')}</eStructuralFeatures>
  </eClassifiers>`);

  it('follows a deletion, by the feature that the map holds', () =>
    check(
      `${TEXT}//- a.xmi\n<m:Line ${M}>one«$0<mark/>→»two<mark/>three</m:Line>\n//- b.xmi\n<o:O ${XMI} xmlns:o="urn:o"><to href="a.xmi#//@«mixed.3→mark.0»"/></o:O>`,
      action('delete'),
    ));
});
