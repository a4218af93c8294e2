import assert from 'node:assert/strict';
import { join } from 'node:path';
import { ResourceSet } from '../../server/src/resource/resource-set.js';
import { Resource } from '../../server/src/resource/resource.js';
import { URI } from '../../server/src/uri/uri.js';
import { fixture } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';

function setUp() {
  const { root } = fixture(`${SHOP_ECORE}
    //- a.xmi
    <shop:Pot ${SHOP}><related xsi:type="shop:Pot" href="b.xmi#p"/><related xsi:type="shop:Tea" href="b.xmi#gone"/></shop:Pot>
    //- b.xmi
    <shop:Pot ${SHOP} xmi:id="p" name="Kyusu"/>`);
  const set = new ResourceSet();
  const uri = (file) => URI.createFileURI(join(root, file));
  set.loadPackage(uri('shop.ecore'));
  return { set, uri };
}

describe('ResourceSet', () => {
  it('has one resource for URIs that normalize alike', () => {
    const { set, uri } = setUp();
    set.uriConverter.uriMap.set(URI.createURI('pathmap://HERE/'), uri('b.xmi').trimSegments(1).appendSegment(''));
    assert.equal(set.getResource(uri('b.xmi')), undefined);
    assert.equal(set.getResource('pathmap://HERE/b.xmi', true), set.getResource(uri('b.xmi')));
    assert.equal(set.getEObject('pathmap://HERE/b.xmi#p').eGet('name'), 'Kyusu');
    assert.equal(set.getEObject('http://example.com/shop/1.0#//Tea').eGet('name'), 'Tea');
    assert.throws(() => set.createResource(uri('b.xmi')), /already has a resource/);
  });

  it('loads on demand, and leaves a proxy for what it cannot find', () => {
    const { set, uri } = setUp();
    const resource = set.getResource(uri('a.xmi'), true);
    assert.equal(set.getResource(uri('b.xmi')), undefined);
    const [found, proxy] = resource.contents[0].eGet('related');
    assert.equal(found.eResource, set.getResource(uri('b.xmi')));
    assert.deepEqual(
      [proxy.eIsProxy, proxy.eClass.name, proxy.eProxyURI.toString()],
      [true, 'Tea', `${uri('b.xmi')}#gone`],
    );
    assert.deepEqual(
      resource.errors.map(({ code }) => code),
      ['unresolved-fragment'],
    );
  });

  it('turns objects into proxies on unload, and loads the resource again when it is needed', () => {
    const { set, uri } = setUp();
    const [pot] = set.getResource(uri('a.xmi'), true).contents;
    const [before] = pot.eGet('related');
    const resource = before.eResource;
    resource.unload();
    assert.deepEqual([resource.isLoaded, resource.contents.length, before.eIsProxy], [false, 0, true]);
    assert.equal(before.eProxyURI.fragment, 'p');
    assert.equal(pot.eGet('related')[0], resource.contents[0]);
    assert.equal(resource.contents[0].eIsProxy, false);
  });

  it('gives a missing document an error instead of throwing', () => {
    const { set, uri } = setUp();
    assert.deepEqual(
      set.getResource(uri('none.xmi'), true).errors.map(({ code }) => code),
      ['missing-document'],
    );
    assert.throws(() => set.loadPackage(uri('b.xmi')), /holds no EPackage/);
  });

  it('chooses a factory by protocol, then extension, then content', () => {
    const { set, uri } = setUp();
    const made = [];
    const factory = (name) => (resourceURI, resourceSet) => made.push(name) && new Resource(resourceURI, resourceSet);
    const registry = set.resourceFactoryRegistry;
    registry.protocolToFactoryMap.set('memory', factory('protocol'));
    registry.extensionToFactoryMap.set('tea', factory('extension')).set('*', factory('default'));
    registry.contentTypeToFactoryMap.set(
      set.uriConverter.contentDescription(uri('a.xmi')).contentType,
      factory('content'),
    );
    for (const place of ['memory:/a.tea', uri('a.tea'), uri('a.xmi'), uri('new.other')]) set.createResource(place);
    assert.deepEqual(made, ['protocol', 'extension', 'content', 'default']);
  });
});
