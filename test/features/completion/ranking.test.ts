import assert from 'node:assert/strict';
import { E_TYPE, ECORE, XMI } from '../../support/fixture.js';
import { SHOP_ECORE } from '../../support/models.js';
import { completing, shop } from './support.js';

const metamodel = (...classes) =>
  `//- m.ecore\n<ecore:EPackage ${ECORE} name="m" nsURI="urn:m" nsPrefix="m">${classes.join('')}</ecore:EPackage>\n`;
const eClass = (name, ...features) =>
  `<eClassifiers xsi:type="ecore:EClass" name="${name}">${features.join('')}</eClassifiers>`;
const feature = (kind, name, type, more = '') =>
  `<eStructuralFeatures xsi:type="ecore:${kind}" name="${name}" eType="${type}" ${more}/>`;

describe('the order of completions', () => {
  it("has Ecore's common types first, and finds them without their E", () => {
    const types = (typed) => completing(metamodel(eClass('A', feature('EAttribute', 'a', `${typed}$0`)))).labels;
    assert.deepEqual(types('').slice(0, 3), ['EString', 'EInt', 'EBoolean']);
    assert.deepEqual(types('int').slice(0, 3), ['EInt', 'EIntegerObject', 'EBigInteger']);
    assert.equal(types('byte')[0], 'EByte');
  });

  it('has the likely root first in an empty file', () => {
    assert.equal(completing(`${SHOP_ECORE}\n//- new.ecore\n$0`).labels[0], 'ecore:EPackage');
    assert.equal(completing(`${SHOP_ECORE}\n//- new.xmi\n$0`).labels[0], 'shop:Shop');
  });

  it('has only the references that can be an opposite', () => {
    const source = metamodel(
      eClass('A', feature('EReference', 'b', '#//B', 'eOpposite="$0"'), feature('EReference', 'c', '#//B')),
      eClass(
        'B',
        feature('EReference', 'back', '#//A'),
        feature('EReference', 'next', '#//B'),
        feature('EReference', 'taken', '#//A', 'eOpposite="#//A/c"'),
      ),
    );
    const objects = completing(source).items.filter(({ kind }) => kind === 'object');
    assert.deepEqual(
      objects.map(({ label }) => label),
      ['back'],
    );
  });

  it('has required attributes first, and the type last unless the class is abstract', () => {
    const source =
      metamodel(
        eClass('A', feature('EReference', 'bs', '#//B', 'upperBound="-1" containment="true"')),
        eClass(
          'B',
          feature('EAttribute', 'note', `${E_TYPE}EString`),
          feature('EAttribute', 'size', `${E_TYPE}EInt`, 'lowerBound="1"'),
        ),
      ) + `//- a.xmi\n<m:A ${XMI} xmlns:m="urn:m"><bs $0/></m:A>`;
    assert.deepEqual(completing(source).labels, ['size', 'note', 'xsi:type']);
    assert.equal(completing(source.replace('name="B"', 'name="B" abstract="true"')).labels[0], 'xsi:type');
  });

  it('has objects before files in an empty href', () => {
    const { labels } = completing(shop('<items xsi:type="shop:Pot" name="Kyusu"/><featured href="$0"/>'));
    assert.deepEqual([labels[0], labels.includes('shop.ecore')], ['Kyusu', true]);
  });
});

describe('the completion of a required ID', () => {
  const source = (rest) =>
    metamodel(
      eClass('A', feature('EReference', 'bs', '#//B', 'upperBound="-1" containment="true"')),
      eClass('B', feature('EAttribute', 'uid', `${E_TYPE}EString`, 'iD="true" lowerBound="1"')),
    ) + `//- a.xmi\n<m:A ${XMI} xmlns:m="urn:m"><bs uid="b1"/>${rest}</m:A>`;

  it('writes a fresh one, with its element or alone', () => {
    assert.match(completing(source('<$0')).choose('bs'), /<bs uid="b2"\|\/>/);
    assert.match(completing(source('<bs $0/>')).choose('uid'), /<bs uid="b2"\/>/);
  });

  it('offers one where the value is empty', () =>
    assert.deepEqual(completing(source('<bs uid="$0"/>')).labels, ['b2']));
});
