import assert from 'node:assert/strict';
import { SaxesParser } from 'saxes';
import { Pictures } from '../../server/src/render/pictures.js';
import { sceneOf } from '../../server/src/render/render.js';
import { ECORE, E_TYPE, fixture, XMI } from '../support/fixture.js';

export const NOTATION = `${XMI} xmlns:notation="http://www.eclipse.org/gmf/runtime/1.0.2/notation"`;

/** The pictures of the first file. */
export function picturesOf(files: Record<string, string>) {
  return new Pictures(fixture('', files).documentOf(Object.keys(files)[0]));
}

/** The first picture of the first file, with its parts by key. */
export async function drawn(files: Record<string, string>, fragment?: string) {
  const pictures = picturesOf(files);
  const [picture] = fragment === undefined ? pictures.all() : pictures.at(fragment);
  const scene = await sceneOf(picture.draw());
  const part = (key) => [...scene.shapes, ...scene.edges].find((each) => each.key === key) ?? assert.fail(`No ${key}`);
  return { ...scene, title: picture.title, part };
}

export const textsOf = ({ labels }) => labels.map(({ text }) => text.trim());
export const boxOf = ({ box }) => [box.x, box.y, box.width, box.height];
export const pointsOf = ({ points }) => points.map(({ x, y }) => [Math.round(x) + 0, Math.round(y) + 0]);

/** Throws unless it is well-formed. */
export function parseSvg(svg: string) {
  const elements = [];
  const texts = [];
  const parser = new SaxesParser();
  parser.on('opentag', (tag) => elements.push(tag));
  parser.on('text', (text) => text.trim() && texts.push(text));
  parser.write(svg).close();
  assert.equal(elements[0].name, 'svg');
  const values = elements.flatMap(({ attributes }) => Object.values(attributes));
  assert.doesNotMatch(values.join(' '), /NaN|Infinity|undefined/);
  return { elements, texts };
}

export const ecore = (classifiers: string) =>
  `<ecore:EPackage ${ECORE} name="zoo" nsURI="urn:zoo" nsPrefix="zoo">\n${classifiers}\n</ecore:EPackage>`;
export const eClass = (name: string, members = '', attributes = '') =>
  `<eClassifiers xsi:type="ecore:EClass" name="${name}" ${attributes}>${members}</eClassifiers>`;
export const eAttribute = (name: string, type = 'EString') =>
  `<eStructuralFeatures xsi:type="ecore:EAttribute" name="${name}" eType="${E_TYPE}${type}"/>`;
export const eReference = (name: string, type: string, attributes = '') =>
  `<eStructuralFeatures xsi:type="ecore:EReference" name="${name}" eType="#//${type}" ${attributes}/>`;

export const ZOO = ecore(
  [
    eClass('Animal', eAttribute('name') + eReference('cage', 'Cage', 'eOpposite="#//Cage/animals"'), 'abstract="true"'),
    eClass('Lion', eAttribute('mane', 'EBoolean'), 'eSuperTypes="#//Animal"'),
    eClass('Cage', eReference('animals', 'Animal', 'upperBound="-1" containment="true" eOpposite="#//Animal/cage"')),
    '<eClassifiers xsi:type="ecore:EEnum" name="Diet"><eLiterals name="meat"/></eClassifiers>',
  ].join('\n'),
);

/** A process in two diagrams. `more` adds shapes to the first. */
export const bpmn = (taskName = 'Feed', more = '') => `<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL"
    xmlns:di="http://www.omg.org/spec/BPMN/20100524/DI" xmlns:dc="http://www.omg.org/spec/DD/20100524/DC"
    xmlns:dd="http://www.omg.org/spec/DD/20100524/DI" xmlns:own="urn:zoo" targetNamespace="urn:zoo">
  <process id="day" name="Day">
    <startEvent id="dawn" name="Dawn"/>
    <userTask id="feed" name="${taskName}"/>
    <sequenceFlow id="first" name="hungry" sourceRef="dawn" targetRef="feed"/>
  </process>
  <di:BPMNDiagram id="morning" name="Morning"><di:BPMNPlane bpmnElement="day">
    <di:BPMNShape bpmnElement="dawn"><dc:Bounds x="0" y="20" width="40" height="40"/></di:BPMNShape>
    <di:BPMNShape bpmnElement="own:feed"><dc:Bounds x="140" y="0" width="100" height="80"/></di:BPMNShape>
    <di:BPMNEdge bpmnElement="first"><dd:waypoint x="40" y="40"/><dd:waypoint x="140" y="40"/></di:BPMNEdge>${more}
  </di:BPMNPlane></di:BPMNDiagram>
  <di:BPMNDiagram id="sunrise" name="Sunrise"><di:BPMNPlane bpmnElement="day">
    <di:BPMNShape bpmnElement="dawn"><dc:Bounds x="0" y="0" width="40" height="40"/></di:BPMNShape>
  </di:BPMNPlane></di:BPMNDiagram>
</definitions>`;
