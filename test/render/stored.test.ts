import assert from 'node:assert/strict';
import fc from 'fast-check';
import { overlapArea } from '../../server/src/dialects/diagrams/geometry.js';
import { render } from '../../server/src/render/render.js';
import { XMI } from '../support/fixture.js';
import { boxOf, bpmn, drawn, NOTATION, parseSvg, picturesOf, pointsOf, textsOf } from './support.js';

const bounds = (x, y, width = -1, height = -1) =>
  `<layoutConstraint xmi:type="notation:Bounds" x="${x}" y="${y}" width="${width}" height="${height}"/>`;

const SIRIUS = {
  'zoo.aird': `<xmi:XMI ${NOTATION} xmlns:viewpoint="http://www.eclipse.org/sirius/1.1.0" xmlns:diagram="http://www.eclipse.org/sirius/diagram/1.1.0">
  <viewpoint:DAnalysis uid="analysis"><ownedViews>
    <ownedRepresentationDescriptors uid="descriptor" name="Water" repPath="#water"/>
  </ownedViews></viewpoint:DAnalysis>
  <diagram:DSemanticDiagram uid="water">
    <ownedAnnotationEntries source="GMF_DIAGRAMS"><data xmi:type="notation:Diagram" xmi:id="view" element="water">
      <children xmi:id="house" type="2002" element="dHouse">
        <children type="7001">
          <children xmi:id="pump" type="3007" element="dPump">
            <children xmi:id="outlet" type="3001" element="dOutlet">${bounds(70, 15, 10, 10)}</children>
            <children xmi:id="drain" type="3001" element="dDrain">${bounds(70, 15, 10, 10)}</children>
            ${bounds(20, 30, 80, 40)}
          </children>
        </children>
        ${bounds(100, 100)}
      </children>
      <children xmi:id="pool" type="2001" element="dPool">${bounds(400, 135, 60, 40)}</children>
      <children xmi:id="secret" type="2001" element="dSecret">${bounds(0, 0, 60, 40)}</children>
      <children xmi:id="note" type="Note" description="Clean weekly" fillColor="255">${bounds(290, 0, 40, 40)}</children>
      <edges xmi:id="tie" type="NoteAttachment" source="note" target="pipe"/>
      <edges xmi:id="pipe" type="4001" element="dPipe" source="outlet" target="pool">
        <bendpoints points="[0, 0, 0, 0]$[0, 0, 0, 0]"/>
      </edges>
    </data></ownedAnnotationEntries>
    <ownedDiagramElements xmi:type="diagram:DNodeContainer" uid="dHouse" name="Pump house">
      <target href="zoo.model#house"/>
      <ownedStyle xmi:type="diagram:FlatContainerStyle" backgroundColor="0,0,100" foregroundColor="0,0,200"/>
      <ownedDiagramElements xmi:type="diagram:DNode" uid="dPump" name="Pump">
        <target href="platform:/plugin/org.absent/library.model#pump"/>
        <ownedBorderedNodes xmi:type="diagram:DNode" uid="dOutlet" name="out"><graphicalFilters xmi:type="diagram:HideLabelFilter"/></ownedBorderedNodes>
        <ownedBorderedNodes xmi:type="diagram:DNode" uid="dDrain"/>
        <ownedStyle xmi:type="diagram:Square" labelPosition="node" color="1,2,255"/>
      </ownedDiagramElements>
    </ownedDiagramElements>
    <ownedDiagramElements xmi:type="diagram:DNode" uid="dPool" name="Pool"><target href="zoo.model#filledIn"/></ownedDiagramElements>
    <ownedDiagramElements xmi:type="diagram:DNode" uid="dSecret" name="Secret" visible="false"/>
    <ownedDiagramElements xmi:type="diagram:DEdge" uid="dPipe" name="pipe">
      <ownedStyle xmi:type="diagram:EdgeStyle" sourceArrow="FillDiamond" lineStyle="dash" strokeColor="255,0,0"/>
    </ownedDiagramElements>
  </diagram:DSemanticDiagram>
</xmi:XMI>`,
  'zoo.model': `<zoo:House ${XMI} xmlns:zoo="urn:zoo" xmi:id="house"/>`,
};

const element = (type, id) => `<element xmi:type="uml:${type}" href="zoo.uml#${id}"/>`;
const UML = `<xmi:XMI ${XMI} xmlns:uml="http://www.eclipse.org/uml2/5.0.0/UML" xmlns:keeping="urn:keeping">
  <uml:Model xmi:id="model" name="Zoo">
    <packagedElement xmi:type="uml:Class" xmi:id="cage" name="Cage">
      <ownedAttribute xmi:id="lions" name="lions" type="lion" aggregation="composite"><upperValue value="*"/><lowerValue/></ownedAttribute>
    </packagedElement>
    <packagedElement xmi:type="uml:Class" xmi:id="lion">
      <name>Lion</name>
      <ownedOperation xmi:id="eat" name="eat"><ownedParameter name="where" type="cage"/></ownedOperation>
    </packagedElement>
    <packagedElement xmi:type="uml:Association" xmi:id="holds" memberEnd="home lions"><ownedEnd xmi:id="home" name="home" type="cage"/></packagedElement>
    <packagedElement xmi:type="uml:StateMachine" xmi:id="day" name="Day">
      <region xmi:id="all"><subvertex xmi:type="uml:State" xmi:id="asleep" name="Asleep"><entry name="yawn"/></subvertex></region>
    </packagedElement>
    <packagedElement xmi:type="uml:Interaction" xmi:id="feeding">
      <lifeline xmi:id="keeper" name="keeper"/><lifeline xmi:id="cub" name="cub"/><message xmi:id="call" name="call"/>
    </packagedElement>
  </uml:Model>
  <keeping:Locked base_Class="cage"/>
</xmi:XMI>`;
const papyrus = (views) => ({
  'zoo.notation': `<notation:Diagram ${NOTATION} xmlns:uml="http://www.eclipse.org/uml2/5.0.0/UML" name="Plan">
    <styles name="diagram_compatibility_version" stringValue="1.4.0"/>${views}</notation:Diagram>`,
  'zoo.uml': UML,
});
const CLASSES = papyrus(`
  <children xmi:id="a" type="Class_Shape">${element('Class', 'cage')}${bounds(0, 0, 100, 60)}</children>
  <children xmi:id="b" type="Class_Shape">
    <children xmi:type="notation:BasicCompartment">
      <children xmi:id="row">${element('Operation', 'eat')}</children>
      <children xmi:id="lostRow">${element('Operation', 'roar')}</children>
    </children>
    ${element('Class', 'lion')}${bounds(300, 200, 140, 80)}
  </children>
  <children xmi:id="hidden" type="StereotypeComment">${bounds(200, 0)}</children>
  <edges xmi:id="e" source="a" target="b" routing="Rectilinear">${element('Association', 'holds')}
    <bendpoints points="[100, 30, -643984, -643984]$[350, 30, -643984, -643984]$[350, 200, -643984, -643984]"/>
  </edges>`);

const STATECHART = {
  'gate.sct': `<xmi:XMI ${NOTATION} xmlns:sgraph="http://www.yakindu.org/sct/sgraph/2.0.0">
  <sgraph:Statechart xmi:id="gate" name="gate" specification="in event push"><regions xmi:id="main" name="main">
    <vertices xsi:type="sgraph:State" xmi:id="shut" name="Shut" specification="entry / lock;&#xD;&#xA;beep">
      <outgoingTransitions xmi:id="again" specification="push" target="shut"/>
    </vertices>
  </regions></sgraph:Statechart>
  <notation:Diagram type="org.yakindu.sct.ui.editor.editor.StatechartDiagramEditor" element="gate">
    <children xmi:id="region" type="Region" element="main">
      <children type="RegionCompartment">
        <children xmi:id="state" type="State" element="shut"><children type="StateTextCompartment"/>${bounds(15, 35, 100, 70)}</children>
      </children>${bounds(0, 0, 300, 200)}
    </children>
    <children xmi:id="definitions" type="StatechartText">${bounds(0, 0, 200, 400)}</children>
    <styles name="inlineDefinitionSection"/>
    <edges xmi:id="loop" type="Transition" element="again" source="state" target="state"/>
  </notation:Diagram>
</xmi:XMI>`,
};

const ARCHIMATE =
  'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:archimate="http://www.archimatetool.com/archimate"';
const ARCHI = {
  'zoo.archimate': `<archimate:model ${ARCHIMATE} id="zoo" version="5.0.0"><folder>
    <element xsi:type="archimate:BusinessActor" id="keeper" name="Keeper"/>
    <element xsi:type="archimate:ApplicationService" id="roster" name="Roster"/>
    <element xsi:type="archimate:ServingRelationship" id="serves" source="roster" target="keeper"/>
    <element xsi:type="archimate:ArchimateDiagramModel" id="view" name="Staff">
      <child xsi:type="archimate:Group" id="group" name="People"><bounds x="10" y="10" width="200" height="120"/>
        <child xsi:type="archimate:DiagramObject" id="a" archimateElement="keeper"><bounds x="20" y="30" width="-1" height="-1"/></child>
      </child>
      <child xsi:type="archimate:DiagramObject" id="b" archimateElement="roster" fillColor="#102030">
        <bounds x="300" y="200" width="100" height="60"/>
        <sourceConnection id="c" source="b" target="a" archimateRelationship="serves"><bendpoint startX="-260" endY="162.5"/></sourceConnection>
      </child>
    </element></folder></archimate:model>`,
};

describe('Stored diagrams', () => {
  describe('of Sirius', () => {
    it('nests boxes, sizes a container to its contents, and keeps stored colours', async () => {
      const { title, part, shapes } = await drawn(SIRIUS);
      assert.equal(title, 'Water');
      assert.deepEqual(
        shapes.map(({ key }) => key),
        ['house', 'pump', 'outlet', 'drain', 'pool', 'note'],
      );
      assert.deepEqual(boxOf(part('house')), [100, 100, 150, 82]);
      assert.deepEqual(boxOf(part('pump')), [125, 135, 80, 40]);
      assert.deepEqual(
        ['house', 'pump', 'note'].map((key) => part(key).fill),
        ['#000096', '#0102ff', '#ff0000'],
      );
      assert.deepEqual(['pump', 'outlet', 'note'].map(part).map(textsOf), [['Pump'], [], ['Clean weekly']]);
    });

    it('puts ports on the outline, and not on each other', async () => {
      const { part } = await drawn(SIRIUS);
      assert.deepEqual(boxOf(part('outlet')), [197, 150, 10, 10]);
      assert.deepEqual(boxOf(part('drain')), [197, 161, 10, 10]);
    });

    it("keeps a container's title under a port on its top", async () => {
      const port = `<children xmi:id="inlet" type="3001" element="dDrain">${bounds(70, -2, 10, 10)}</children>`;
      const { part } = await drawn({
        ...SIRIUS,
        'zoo.aird': SIRIUS['zoo.aird'].replace('<children type="7001">', `${port}$&`),
      });
      assert.deepEqual(boxOf(part('inlet')), [170, 98, 10, 10]);
      assert.equal(overlapArea(part('inlet').box, part('house').labels[0].box), 0);
    });

    it('ends an edge on outlines, or on another edge that comes later', async () => {
      const { part } = await drawn(SIRIUS);
      const { start, end, dash, stroke } = part('pipe');
      assert.deepEqual([start, end, dash, stroke], [['solidDiamond'], ['open'], 'dashed', '#ff0000']);
      assert.deepEqual(pointsOf(part('pipe')), [
        [207, 155],
        [400, 155],
      ]);
      assert.equal(pointsOf(part('tie')).at(-1)[1], 155);
    });

    it('marks a lost target, but not one in a plug-in that we lack', async () => {
      const { shapes, part } = await drawn(SIRIUS);
      assert.deepEqual(
        shapes.filter(({ isLost }) => isLost).map(({ key }) => key),
        ['pool'],
      );
      assert.match(part('house').origin.file.uri, /zoo\.model$/);
    });

    it('finds a diagram by the fragment of its descriptor, its representation or its notation', () => {
      const pictures = picturesOf(SIRIUS);
      for (const id of ['descriptor', 'water', 'view'])
        assert.deepEqual(
          pictures.at(id).map((it) => it.title),
          ['Water'],
        );
    });
  });

  describe('of Papyrus', () => {
    it('writes stereotypes and members as UML does, and marks a lost member', async () => {
      const { shapes, part } = await drawn(CLASSES);
      assert.deepEqual(shapes.map(textsOf), [['«Locked»\nCage'], ['Lion', 'eat(where: Cage)', '?']]);
      assert.deepEqual(
        part('b')
          .labels.filter(({ isLost }) => isLost)
          .map(({ key }) => key),
        ['lostRow'],
      );
    });

    it("follows absolute bends, and puts an association's ends where their types are", async () => {
      const edge = (await drawn(CLASSES)).part('e');
      assert.deepEqual(pointsOf(edge), [
        [100, 30],
        [350, 30],
        [350, 200],
      ]);
      assert.deepEqual([edge.start, edge.end], [['solidDiamond'], ['open']]);
      assert.deepEqual(textsOf(edge), ['home', '1', 'lions', '0..*']);
      assert.deepEqual(
        edge.labels.map(({ box }) => box.x < 200),
        [true, true, false, false],
      );
    });

    it('offers the diagrams beside a model', () => {
      const pictures = picturesOf({ 'zoo.uml': UML, ...CLASSES });
      assert.deepEqual(
        pictures.beside().map(({ title }) => title),
        ['Plan'],
      );
    });

    it('knows compartments that old versions only number, and fits a region to its owner', async () => {
      const { part } = await drawn(
        papyrus(`<children xmi:id="machine" type="2000"><children xmi:type="notation:DecorationNode" type="2002">
          <children xmi:id="region" type="3000"><children xmi:type="notation:DecorationNode" type="3002">
            <children xmi:id="state" type="6000">${element('State', 'asleep')}${bounds(10, 10, 90, 50)}</children>
          </children>${element('Region', 'all')}${bounds(0, 0, 900, 900)}</children>
        </children>${element('StateMachine', 'day')}${bounds(0, 0, 300, 200)}</children>`),
      );
      const { x, y, width, height } = part('region').box;
      assert.deepEqual([x + width, y + height], [300, 200]);
      assert.deepEqual(textsOf(part('state')), ['Asleep', 'entry / yawn']);
    });

    it('gives the last of two regions what the first leaves', async () => {
      const region = (id, x) =>
        `<children xmi:id="${id}">${element('Region', 'all')}${bounds(x, 0, 100, 900)}</children>`;
      const { part } = await drawn(
        papyrus(`<children><children type="Compartment">${region('left', 0)}${region('right', 100)}</children>
          ${element('StateMachine', 'day')}${bounds(0, 0, 300, 200)}</children>`),
      );
      assert.deepEqual(
        ['left', 'right'].map((key) => [part(key).box.x, part(key).box.width]),
        [
          [0, 100],
          [100, 200],
        ],
      );
    });

    it('draws a message level between two lifelines, whatever its stale bends say', async () => {
      const { part } = await drawn(
        papyrus(`<children xmi:id="a">${element('Lifeline', 'keeper')}${bounds(0, 0, 100, 400)}</children>
          <children xmi:id="b">${element('Lifeline', 'cub')}${bounds(200, 0, 100, 400)}</children>
          <edges xmi:id="m" source="a" target="b">${element('Message', 'call')}
            <bendpoints points="[0, 0, 0, 0]$[0, 200, 0, 200]"/><sourceAnchor id="(0.0,0.25)"/><targetAnchor id="(1.0,0.25)"/>
          </edges>`),
      );
      assert.deepEqual(pointsOf(part('m')), [
        [50, 100],
        [250, 100],
      ]);
    });
  });

  it("shows a statechart's specifications line by line, and leaves out definitions that have a pane", async () => {
    const { title, shapes, part } = await drawn(STATECHART);
    assert.deepEqual([title, ...shapes.map(({ key }) => key)], ['gate', 'region', 'state']);
    assert.deepEqual(
      part('state').labels.map(({ lines }) => lines),
      [['Shut'], ['entry / lock;', 'beep']],
    );
    assert.deepEqual(textsOf(part('loop')), ['push']);
    assert.equal(part('loop').points.length, 5);
  });

  it("draws an Archi view in its layers' colours, with its bends", async () => {
    const { part } = await drawn(ARCHI);
    assert.deepEqual(boxOf(part('a')), [30, 40, 120, 55]);
    assert.deepEqual([part('a').fill, part('b').fill, part('b').figure], ['#ffffb5', '#102030', 'pill']);
    assert.deepEqual(textsOf(part('a')), ['Keeper', 'business actor']);
    assert.deepEqual(pointsOf(part('c')), [
      [300, 230],
      [90, 230],
      [90, 95],
    ]);
    assert.deepEqual(part('c').end, ['open']);
  });

  it("finds a coArchi view's elements in other folders", async () => {
    const shape = (
      id,
    ) => `<children xsi:type="archimate:DiagramModelArchimateObject" id="${id}View"><bounds width="120" height="55"/>
      <archimateElement xsi:type="archimate:BusinessActor" href="BusinessActor_${id}.xml#${id}"/></children>`;
    const { part } = await drawn({
      'model/diagrams/ArchimateDiagramModel_v.xml': `<archimate:ArchimateDiagramModel ${ARCHIMATE} id="v">${shape('keeper')}${shape('gone')}</archimate:ArchimateDiagramModel>`,
      'model/business/BusinessActor_keeper.xml': `<archimate:BusinessActor ${ARCHIMATE} id="keeper" name="Keeper"/>`,
      'model/folder.xml': `<archimate:ArchimateModel ${ARCHIMATE} id="zoo"/>`,
    });
    assert.deepEqual([textsOf(part('keeperView'))[0], part('keeperView').isLost], ['Keeper', false]);
    assert.deepEqual([part('goneView').fill, part('goneView').isLost], ['#ffffb5', true]);
  });

  it('draws BPMN, follows qualified names, and marks a shape without an element', async () => {
    const lost = '<di:BPMNShape bpmnElement="gone"><dc:Bounds x="300" y="0" width="9" height="9"/></di:BPMNShape>';
    const { part } = await drawn({ 'day.bpmn': bpmn('Feed', lost) });
    assert.deepEqual([part('dawn').figure, textsOf(part('own:feed'))], ['ellipse', ['user', 'Feed']]);
    assert.deepEqual(
      [pointsOf(part('first')), part('first').end],
      [
        [
          [40, 40],
          [140, 40],
        ],
        ['solid'],
      ],
    );
    assert.deepEqual([part('gone').isLost, part('dawn').isLost], [true, false]);
  });

  it('moves a label off another', async () => {
    const twin =
      '<di:BPMNEdge bpmnElement="first"><dd:waypoint x="40" y="42"/><dd:waypoint x="140" y="42"/></di:BPMNEdge>';
    const { edges } = await drawn({ 'day.bpmn': bpmn('Feed', twin) });
    assert.equal(overlapArea(edges[0].labels[0].box, edges[1].labels[0].box), 0);
  });

  it("keeps a model's text as text, also what XML cannot hold", async () => {
    const name = '&lt;script>alert(1)&lt;/script>&amp;&#x202e;';
    const [picture] = picturesOf({ 'day.bpmn': bpmn().replace('"Dawn"', `"${name}"`) }).all();
    const { elements, texts } = parseSvg((await render('a\u0001]]>\uffff', picture.draw())).text);
    assert.deepEqual([...new Set(elements.map((it) => it.name))].sort(), ['g', 'path', 'rect', 'svg', 'text', 'title']);
    assert.equal(texts[0], 'a\ufffd]]>\ufffd');
    assert.ok(texts.join('').includes('<script>alert(1)</script>&\ufffd'), texts.join('|'));
  });

  it('leaves out what is nested thousands deep', async () => {
    const nested = '<child><bounds x="1" y="1"/>'.repeat(5000) + '</child>'.repeat(5000);
    const { shapes } = await drawn({
      'deep.archimate': `<archimate:model ${ARCHIMATE}><element xsi:type="archimate:SketchModel">${nested}</element></archimate:model>`,
    });
    assert.equal(shapes.length, 65);
  });

  it('gives well-formed SVG whatever stands in an attribute, and wherever the text stops', async () => {
    const values = [
      '',
      '0',
      '-5',
      '1e400',
      'NaN',
      '#',
      'a b',
      '__proto__',
      '[,]$[',
      '(9,-9)',
      'a',
      'house',
      '&quot;/>',
    ];
    const samples = fc.constantFrom(SIRIUS, CLASSES, STATECHART, ARCHI, { 'day.bpmn': bpmn() });
    const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...values)), { minLength: 4, maxLength: 20 });
    const property = fc.asyncProperty(samples, edits, fc.nat(3000), async (files, changes, cut) => {
      const [[name, text]] = Object.entries(files);
      const parts = text.split('"');
      for (const [at, value] of changes) parts[(at % (parts.length >> 1)) * 2 + 1] = value;
      const damaged = parts.join('"').slice(0, cut % 3 === 0 ? 400 + cut : undefined);
      for (const { title, draw } of picturesOf({ ...files, [name]: damaged }).all())
        parseSvg((await render(title, draw())).text);
    });
    await fc.assert(property, { seed: 17, numRuns: Number(process.env.RENDER_RUNS ?? 120) });
  });
});
