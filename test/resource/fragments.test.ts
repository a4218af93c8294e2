import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parseStep, printStep } from '../../server/src/resource/fragment/syntax.js';
import { ResourceSet } from '../../server/src/resource/resource-set.js';
import { escapeAttribute } from '../../server/src/xml/escape.js';
import { E_TYPE, ECORE, fixture, XMI } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';

const RUNS = { seed: 11, numRuns: Number(process.env.FUZZ_RUNS ?? 300) };

/** Each fragment leads to the object on the given line; the first of a line is the one that we write. */
function checkFragments(source, file, expected) {
  const { resource, tree } = fixture(source).documentOf(file);
  const written = new Set();
  for (const [fragment, line] of Object.entries(expected)) {
    const object = resource.getEObject(fragment);
    assert.equal(object && tree.lines.positionAt(tree.start[object.element]).line, line, fragment);
    if (object && !written.has(object)) assert.equal(resource.getURIFragment(object), fragment);
    written.add(object);
  }
}

describe('URI fragments', () => {
  const shop = `
    //- a.xmi
    <xmi:XMI ${SHOP}>
      <shop:Shop featured="t">
        <items xsi:type="shop:Pot"/>
        <items xsi:type="shop:Tea" xmi:id="t"/>
        <shelves label="x y/z" floor="1"/>
        <shelves/>
        <clerks badge="ann"/>
      </shop:Shop>
      <shop:Shop/>
    </xmi:XMI>`;

  it('finds objects by ID, index and key', () => {
    checkFragments(SHOP_ECORE + shop, 'a.xmi', {
      '/0': 1,
      '/': 1,
      '/1': 8,
      '/2': undefined,
      '/0/@items.0': 2,
      t: 3,
      't?Tea?': 3,
      '//@items.1': 3,
      '//@featured': 3,
      '//@items.2': undefined,
      '//@items': undefined,
      '//@featured.0': undefined,
      "/0/@shelves[label='x%20y%2Fz',floor='1']": 4,
      "//@shelves[floor='01']": 4,
      "/0/@shelves[label=null,floor='0']": 5,
      "//@shelves[label='other']": undefined,
      "//@shelves[floor='1']x": undefined,
      ann: 6,
    });
  });

  it('finds them without a metamodel too', () => {
    const { resource, tree } = fixture(shop).documentOf('a.xmi');
    const lineOf = (fragment) => tree.lines.positionAt(tree.start[resource.getEObject(fragment).element]).line;
    const fragments = [
      '/1',
      '//@items.0',
      't',
      "//@shelves[label='x%20y%2Fz']",
      "//@shelves[label=null,floor='0']",
      '//@clerks',
    ];
    assert.deepEqual(fragments.map(lineOf), [8, 2, 3, 4, 5, 6]);
  });

  it('finds Ecore elements by name', () => {
    const source = `
      //- m.ecore
      <ecore:EPackage ${ECORE} name="m">
        <eSubpackages name="sub">
          <eClassifiers xsi:type="ecore:EClass" name="A">
            <eAnnotations source="http://x/y"/>
            <eAnnotations source="http://x/y"/>
            <eAnnotations/>
            <eOperations name="op"/>
            <eOperations name="op"/>
            <eOperations/>
            <eStructuralFeatures xsi:type="ecore:EAttribute" name="v.2" eType="${E_TYPE}EInt"/>
          </eClassifiers>
        </eSubpackages>
      </ecore:EPackage>`;
    checkFragments(source, 'm.ecore', {
      '//sub/A': 2,
      '//@eSubpackages.0/@eClassifiers.0': 2,
      '//sub/A/%http:%2F%2Fx%2Fy%': 3,
      '//sub/A/%http:%2F%2Fx%2Fy%.1': 4,
      '//sub/A/%%%': 5,
      '//sub/A/op': 6,
      '//sub/A/op.1': 7,
      '//sub/A/op.2': undefined,
      '//sub/A/%': 8,
      '//sub/A/v.2.0': 9,
      '//sub/A/v.2.0/@eGenericType': 9,
    });
  });

  it('finds generator elements by the names of what they wrap', () => {
    const source = `${SHOP_ECORE}
      //- shop.genmodel
      <genmodel:GenModel ${ECORE} xmlns:genmodel="http://www.eclipse.org/emf/2002/GenModel">
        <genPackages ecorePackage="shop.ecore#/">
          <genClasses ecoreClass="shop.ecore#//Item">
            <genFeatures ecoreFeature="ecore:EAttribute shop.ecore#//Item/stock"/>
          </genClasses>
        </genPackages>
      </genmodel:GenModel>`;
    checkFragments(source, 'shop.genmodel', { '//shop': 1, '//shop/Item/stock': 3, '//shop/Tea': undefined });
  });

  it('takes a name for the ID when there is neither a metamodel nor another ID', () => {
    const { resource } = fixture(`
      //- a.xmi
      <m:M ${XMI} xmlns:m="urn:m"><a name="x"/><a id="1" name="y"/><a name="z"/><a name="z"/></m:M>`).documentOf(
      'a.xmi',
    );
    assert.deepEqual(
      ['x', '1', 'y', 'z'].map((id) => resource.getEObject(id)?.element),
      [2, 3, undefined, undefined],
    );
  });

  const text = fc.string({ unit: fc.constantFrom(...'ab1.%@/?[]=,\'"# é&<'), maxLength: 6 });

  it('are the inverse of getEObject for any names', () => {
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.boolean(), fc.option(text)), { maxLength: 6 }), (children) => {
        const resource = new ResourceSet().createResource('m.ecore');
        const elements = children.map(([isAnnotation, name]) => {
          const [tag, attribute] = isAnnotation ? ['eAnnotations', 'source'] : ['eSubpackages', 'name'];
          return `<${tag} ${name === null ? '' : `${attribute}="${escapeAttribute(name)}"`}/>`;
        });
        resource.load({ content: `<ecore:EPackage ${ECORE}>${elements.join('')}</ecore:EPackage>` });
        for (const object of resource.getAllContents())
          assert.equal(resource.getEObject(resource.getURIFragment(object)), object);
      }),
      RUNS,
    );
  });

  it('parse without fault whatever they hold, and key steps print back', () => {
    const { resource } = fixture(SHOP_ECORE + shop).documentOf('a.xmi');
    const piece = fc.oneof(text, fc.constantFrom('/', '/@shelves[', '@items', 'label=', 'null', "']", '.0', '%zz'));
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 8 }), text, (pieces, value) => {
        const found = resource.getEObject(pieces.join(''));
        assert.ok(found === undefined || found.eResource === resource);
        const step = {
          kind: 'keys',
          feature: 'f',
          keys: new Map([
            ['a', value],
            ['b', [value, null]],
          ]),
        };
        assert.deepEqual(parseStep(printStep(step)), step);
      }),
      RUNS,
    );
  });
});
