import assert from 'node:assert/strict';
import { EObject, Resource, ResourceSet } from '../../server/src/index.js';
import { ECORE, XMI } from '../support/fixture.js';
import { openShops, shop } from '../support/shops.js';

const TYPE = 'ecore:EDataType http://www.eclipse.org/emf/2002/Ecore#//';
const METAMODEL = `<ecore:EPackage ${ECORE} name="town" nsURI="urn:town" nsPrefix="town">
  <eClassifiers xsi:type="ecore:EClass" name="House">
    <eStructuralFeatures xsi:type="ecore:EAttribute" name="number" iD="true" eType="${TYPE}EInt"/>
    <eStructuralFeatures xsi:type="ecore:EAttribute" name="name" eType="${TYPE}EString"/>
    <eStructuralFeatures xsi:type="ecore:EReference" name="next" upperBound="-1" eType="#//House"/>
  </eClassifiers>
</ecore:EPackage>`;

function town() {
  const set = new ResourceSet();
  const load = (uri, content) => {
    const resource = set.createResource(uri);
    resource.load({ content });
    return resource;
  };
  const House = set.registerPackage(load('memory:/town.ecore', METAMODEL).contents[0]).getEClass('House');
  const house = (uri, attributes, inside = '') =>
    load(uri, `<town:House ${XMI} xmlns:town="urn:town" ${attributes}>${inside}</town:House>`);
  return { set, House, house };
}

describe("a resource from a user's factory", () => {
  function street() {
    const { set, House, house } = town();
    class Street extends Resource {
      load() {
        if (!this.isLoaded) for (const name of ['Ash', 'Elm']) this.add(EObject.create(House, { name }));
      }
      getEObject(fragment) {
        return this.contents.find((each) => each.eGet('name') === fragment) ?? super.getEObject(fragment);
      }
    }
    set.resourceFactoryRegistry.protocolToFactoryMap.set('street', (uri, owner) => new Street(uri, owner));
    return { set, house };
  }

  it('is the target of an href, by its own fragments and by paths', () => {
    const { set, house } = street();
    const resource = house('memory:/a.xmi', '', '<next href="street:/high#Elm"/><next href="street:/high#/0"/>');
    const [ash, elm] = set.getResource('street:/high', true).contents;
    const [first, second] = resource.contents[0].eGet('next');
    assert.equal(first, elm);
    assert.equal(second, ash);
    assert.deepEqual([...resource.errors, ...resource.warnings], []);
  });

  it('is loaded on demand, and tells of a fragment that it lacks', () => {
    const resource = street().house('memory:/a.xmi', '', '<next href="street:/high#Oak"/>');
    assert.equal(resource.contents[0].eGet('next')[0].eIsProxy, true);
    assert.deepEqual(
      resource.errors.map(({ code }) => code),
      ['unresolved-fragment'],
    );
  });

  it('keeps its hrefs when the referrer is changed', () => {
    const resource = street().house('memory:/a.xmi', 'name="a"', '<next href="street:/high#Elm"/>');
    const before = resource.toText();
    resource.contents[0].eSet('name', 'b');
    assert.equal(resource.toText(), before.replace('name="a"', 'name="b"'));
  });

  it('may add fragments to those of its XMI', () => {
    const { set, house } = town();
    class Aliased extends Resource {
      getEObject(fragment) {
        return super.getEObject(fragment === 'first' ? '/' : fragment);
      }
    }
    set.resourceFactoryRegistry.extensionToFactoryMap.set('aliased', (uri, owner) => new Aliased(uri, owner));
    const target = house('memory:/b.aliased', '');
    const resource = house('memory:/a.xmi', '', '<next href="b.aliased#first"/>');
    assert.equal(resource.contents[0].eGet('next')[0], target.contents[0]);
  });
});

describe('a resource set', () => {
  it('names an object by the value of its ID, whatever is changed here or in another set', () => {
    const resource = town().house('memory:/a.xmi', 'number="007"');
    const [root] = resource.contents;
    assert.equal(resource.getURIFragment(root), '7');
    town().house('memory:/b.xmi', '').contents[0].eSet('name', 'other');
    assert.equal(resource.getURIFragment(root), '7');
    assert.equal(resource.navigator, resource.document.navigator);
    root.eSet('name', 'own');
    assert.equal(resource.getURIFragment(root), '7');
  });

  it('knows that a list holds an object that was loaded again', () => {
    const { House, house, set } = town();
    const target = house('memory:/b.xmi', '');
    const text = target.toText();
    const free = EObject.create(House);
    assert.equal(free.eAdd('next', target.contents[0]), true);
    assert.equal(free.eAdd('next', target.contents[0]), false);
    target.unload();
    target.load({ content: text });
    assert.equal(free.eAdd('next', set.getEObject('memory:/b.xmi#/')), false);
  });
});

describe('a resource from the factory for an extension', () => {
  function featured(load) {
    const { set, get, create, uriOf } = openShops({ 'a.xmi': shop('<featured xsi:type="shop:Pot" href="b.made#/"/>') });
    class Made extends Resource {
      override load() {
        if (!this.isLoaded) this.add(load(create));
      }
    }
    set.resourceFactoryRegistry.extensionToFactoryMap.set('made', (uri, owner) => new Made(uri, owner));
    const { eIsProxy } = get('a.xmi#/').eGet('featured') as EObject;
    return { eIsProxy, isInSet: set.getResource(uriOf('b.made')) !== undefined };
  }

  it('is reached by an href without a file', () =>
    assert.deepEqual(
      featured((create) => create('Pot')),
      { eIsProxy: false, isInSet: true },
    ));

  it('leaves a proxy if it needs the file', () =>
    assert.deepEqual(
      featured(() => assert.fail('No file')),
      { eIsProxy: true, isInSet: false },
    ));
});
