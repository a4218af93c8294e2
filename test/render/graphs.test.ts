import assert from 'node:assert/strict';
import { overlapArea, rectAround, unionOf } from '../../server/src/dialects/diagrams/geometry.js';
import { changedPictures } from '../../server/src/render/changes.js';
import { render } from '../../server/src/render/render.js';
import { XMI } from '../support/fixture.js';
import { bpmn, drawn, eAttribute, eClass, ecore, eReference, parseSvg, picturesOf, textsOf, ZOO } from './support.js';

describe('Pictures that are laid out', () => {
  it('draws classes with their members, a supertype above, and a pair of opposites once', async () => {
    const { shapes, edges } = await drawn({ 'zoo.ecore': ZOO });
    assert.deepEqual(shapes.map(textsOf), [
      ['Animal', 'name: EString'],
      ['Lion', 'mane: EBoolean'],
      ['Cage'],
      ['«enumeration»\nDiet', 'meat'],
    ]);
    assert.ok(shapes[0].box.y < shapes[1].box.y);
    assert.deepEqual(
      edges.map((edge) => [edge.start, textsOf(edge)]),
      [
        [['hollow'], []],
        [['solidDiamond'], ['↑ cage [0..1]\n↓ animals [0..*]']],
      ],
    );
  });

  it('keeps boxes and labels apart, also beside a class without edges', async () => {
    const references = ['a', 'b', 'c'].map((name) => eReference(name, 'B')).join('');
    const { shapes, edges } = await drawn({
      'zoo.ecore': ecore(eClass('A', references) + eClass('B') + eClass('Lone')),
    });
    const boxes = [...shapes, ...edges.flatMap(({ labels }) => labels)].map(({ box }) => box);
    assert.equal(boxes.length, 6);
    for (const box of boxes)
      assert.deepEqual(
        boxes.filter((other) => overlapArea(box, other) > 0),
        [box],
      );
  });

  for (const [flow, subclasses] of [
    ['down', 1],
    ['right', 9],
  ] as const)
    it(`keeps the loops of a class off each other's labels where the graph flows ${flow}`, async () => {
      const loops = ['mother', 'father', 'rival'].map((name) => eReference(name, 'Cat')).join('');
      const kinds = Array.from({ length: subclasses }, (_, at) => eClass(`Kind${at}`, '', 'eSuperTypes="#//Cat"'));
      const { shapes, edges } = await drawn({ 'zoo.ecore': ecore(eClass('Cat', loops) + kinds.join('')) }, '//Cat');
      const labelled = edges.filter(({ labels }) => labels.length > 0);
      assert.deepEqual(labelled.flatMap(textsOf), ['mother [0..1]', 'father [0..1]', 'rival [0..1]']);
      const boxes = [
        ...[...shapes, ...labelled.flatMap(({ labels }) => labels)].map(({ box }) => box),
        ...labelled.map(({ points }) => unionOf(points.map((point) => rectAround(point)))),
      ];
      for (const box of boxes)
        assert.deepEqual(
          boxes.filter((other) => overlapArea(box, other) > 0.01),
          [box],
        );
    });

  it('tells classes of one name apart by their packages, and shows the arguments of a supertype', async () => {
    const extending =
      '<eGenericSuperTypes eClassifier="#//Cage"><eTypeArguments eClassifier="#//Cat"/></eGenericSuperTypes>';
    const { shapes, edges } = await drawn({
      'zoo.ecore': ecore(
        eClass('Cage', '<eTypeParameters name="T"/>') +
          eClass('Den', extending) +
          eClass('Cat') +
          `<eSubpackages name="wild" nsURI="urn:wild" nsPrefix="wild">${eClass('Cat')}</eSubpackages>`,
      ),
    });
    assert.deepEqual(shapes.flatMap(textsOf), ['Cage<T>', 'Den', 'zoo.Cat', 'wild.Cat']);
    assert.deepEqual(edges.flatMap(textsOf), ['Cage<Cat>']);
  });

  it('names the file of a lost object, unless it is the same', async () => {
    const model = `<zoo:Zoo ${XMI} xmlns:zoo="urn:zoo"><twin href="old%20town.xmi#/"/><pet href="#gone"/></zoo:Zoo>`;
    const { shapes } = await drawn({ 'city.xmi': model });
    assert.deepEqual(
      shapes.slice(1).map((shape) => textsOf(shape)[0].split('\n')[1]),
      ['old town.xmi#/', 'gone'],
    );
  });

  it('draws a class with its neighbours alone', async () => {
    const { shapes } = await drawn({ 'zoo.ecore': ZOO }, '//Lion');
    assert.deepEqual(shapes.map(textsOf), [['Lion', 'mane: EBoolean'], ['Animal']]);
  });

  it('has one picture for each class of a large package, and counts the neighbours that it leaves out', async () => {
    const kinds = Array.from({ length: 45 }, (_, at) => eClass(`Kind${at}`, '', 'eSuperTypes="#//Animal"'));
    const files = { 'zoo.ecore': ecore(eClass('Animal') + kinds.join('')) };
    assert.equal(picturesOf(files).all().length, 46);
    const { shapes } = await drawn(files);
    assert.deepEqual([shapes.length, textsOf(shapes.at(-1))], [26, ['… and 21 more']]);
  });

  it('marks a class that cannot be found, and draws two of one name', async () => {
    const { shapes } = await drawn({ 'zoo.ecore': ecore(eClass('A', eReference('b', 'Gone')) + eClass('A')) });
    assert.deepEqual(
      shapes.map((shape) => [textsOf(shape)[0], shape.isLost]),
      [
        ['A', false],
        ['(not found)\nGone', true],
        ['A', false],
      ],
    );
  });

  it('draws an object with its values, container, children and references, without a metamodel', async () => {
    const model = `<zoo:Zoo ${XMI} xmlns:zoo="urn:zoo" name="City">
      <cages xmi:id="den" name="Den" size="40" next="#yard"><animals name="Leo"/></cages>
      <cages xmi:id="yard" name="Yard"/><keepers name="Day shift" cleans="#den"/></zoo:Zoo>`;
    const { shapes, edges } = await drawn({ 'city.xmi': model }, 'den');
    assert.deepEqual(textsOf(shapes[0]), ['«cages»\nDen', 'name = Den', 'size = 40']);
    assert.deepEqual(
      shapes
        .slice(1)
        .map((shape) => textsOf(shape)[0].split('\n')[1])
        .sort(),
      ['City', 'Day shift', 'Leo', 'Yard'],
    );
    assert.deepEqual(edges.flatMap(textsOf).sort(), ['animals', 'cages', 'cleans', 'next']);
  });
});

describe('Changed pictures', () => {
  const changes = (name, before, after) =>
    changedPictures(...[before, after].map((text) => picturesOf({ [name]: text }).all()));
  const marksOf = (parts) => parts.filter(({ change }) => change).map(({ key, change }) => `${change} ${key}`);

  it('marks classes, members and references', async () => {
    const before = ecore(
      eClass('A', eAttribute('x') + eAttribute('y') + eReference('b', 'B')) + eClass('B') + eClass('Same'),
    );
    const after = ecore(eClass('A', eAttribute('x', 'EInt') + eAttribute('z')) + eClass('C') + eClass('Same'));
    const [{ drawing, change }] = changes('zoo.ecore', before, after);
    assert.equal(change, 'changed');
    assert.deepEqual(marksOf(drawing.nodes), ['changed urn:zoo#A', 'added urn:zoo#C', 'removed urn:zoo#B']);
    assert.deepEqual(marksOf(drawing.nodes[0].sections.flat()), ['changed x', 'added z', 'removed y']);
    assert.deepEqual(marksOf(drawing.edges), ['removed urn:zoo#A/b']);
    const { elements } = parseSvg((await render('zoo', drawing)).text);
    assert.equal(elements.filter(({ attributes }) => attributes.class === 'shape removed').length, 1);
  });

  it('marks a stored shape whose text or place differs, and skips the diagrams that look the same', () => {
    for (const after of [bpmn('Water'), bpmn().replace('x="140" y="0"', 'x="150" y="0"')]) {
      const found = changes('day.bpmn', bpmn(), after);
      assert.deepEqual(
        found.map(({ picture }) => picture.title),
        ['Morning'],
      );
      assert.deepEqual(marksOf([...found[0].drawing.shapes, ...found[0].drawing.edges]), ['changed own:feed']);
    }
  });

  it('has none if only the text around them changes, and marks all of a new diagram', () => {
    assert.deepEqual(changes('zoo.ecore', ZOO, ZOO.replaceAll('\n', '\n\n')), []);
    const found = changes('day.bpmn', bpmn(), bpmn().replace('id="sunrise"', 'id="other"'));
    assert.deepEqual(
      found.map(({ change, drawing }) => [change, marksOf(drawing.shapes)]),
      [
        ['added', ['added dawn']],
        ['removed', ['removed dawn']],
      ],
    );
  });
});
