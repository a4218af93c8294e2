import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bpmn, NOTATION, parseSvg, ZOO } from '../render/support.js';
import { itWith } from '../support/abilities.js';
import { run } from '../support/command.js';
import { XMI } from '../support/fixture.js';
import { repository } from '../support/git.js';
import { tempFolder } from '../support/temp-folder.js';

const marksIn = (path) =>
  parseSvg(readFileSync(path, 'utf8')).elements.flatMap(({ attributes }) =>
    attributes.class?.includes(' ') ? attributes.class : [],
  );

const uml = (name) => `<uml:Model ${XMI} xmlns:uml="http://www.eclipse.org/uml2/5.0.0/UML" xmi:id="zoo">
  <packagedElement xmi:type="uml:Class" xmi:id="lion" name="${name}"/></uml:Model>`;
const notation = (x) => `<notation:Diagram ${NOTATION} xmi:id="plan" name="Plan">
  <children xmi:id="box"><element href="zoo.uml#lion"/><layoutConstraint xmi:id="at" xmi:type="notation:Bounds" x="${x}"/></children>
</notation:Diagram>`;

describe('diff --pictures', () => {
  it('draws the changed diagram of two files, and links it in Markdown', () => {
    const titled = (text) => text.replace('"Morning"', '"Morning [1]"');
    const root = tempFolder({ 'a.bpmn': titled(bpmn()), 'b.bpmn': titled(bpmn('Water')) });
    const { status, stdout } = run(
      root,
      'diff',
      'a.bpmn',
      'b.bpmn',
      '--pictures',
      'my (new) pictures',
      '--format',
      'markdown',
    );
    assert.equal(status, 1);
    assert.deepEqual(stdout.match(/^!.*/gm), ['![Morning \\[1\\]](my%20%28new%29%20pictures/b-Morning-1.svg)']);
    assert.deepEqual(marksIn(join(root, 'my (new) pictures/b-Morning-1.svg')), ['shape changed']);
  });

  it('draws a metamodel, and lists it in the text', () => {
    const root = tempFolder({ 'a.ecore': ZOO, 'zoo.ecore': ZOO.replace('mane', 'tail') });
    const { stdout } = run(root, 'diff', 'a.ecore', 'zoo.ecore', '--pictures', 'out');
    assert.ok(stdout.includes(`~ 'zoo' is drawn in ${join('out', 'zoo.svg')}\n`), stdout);
    assert.deepEqual(marksIn(join(root, 'out/zoo.svg')), ['shape changed', 'label added', 'label removed']);
  });

  itWith('git')('draws a diagram whose model changed, and once if both did', () => {
    const root = repository({ 'zoo.uml': uml('Lion'), 'zoo.notation': notation(0) });
    const pictures = () => JSON.parse(run(root, 'diff', '--pictures', 'out', '--format', 'json').stdout).pictures;
    const entry = { kind: 'changed', title: 'Plan', path: join('out', 'zoo-Plan.svg') };
    assert.deepEqual(pictures(), []);
    writeFileSync(join(root, 'zoo.uml'), uml('Tiger'));
    assert.deepEqual(pictures(), [{ file: 'zoo.uml', ...entry }]);
    writeFileSync(join(root, 'zoo.notation'), notation(50));
    assert.deepEqual(pictures(), [{ file: 'zoo.notation', ...entry }]);
  });

  itWith('git')('marks what a change to a metamodel takes from the diagram beside it', () => {
    const root = repository({
      'zoo.ecore': ZOO,
      'zoo.ecorediag': notation(0).replace('zoo.uml#lion', 'zoo.ecore#//Lion'),
    });
    writeFileSync(join(root, 'zoo.ecore'), ZOO.replace('"Lion"', '"Tiger"'));
    run(root, 'diff', '--pictures', 'out');
    assert.deepEqual(marksIn(join(root, 'out/zoo-Plan.svg')), ['shape lost']);
  });

  itWith('git')('draws nothing of a damaged file', () => {
    const root = repository({ 'day.bpmn': bpmn() });
    writeFileSync(join(root, 'day.bpmn'), bpmn().slice(0, 900));
    assert.equal(run(root, 'diff', '--pictures', 'out').status, 1);
    assert.equal(existsSync(join(root, 'out')), false);
  });
});
