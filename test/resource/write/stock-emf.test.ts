// Each expected text is what EMF's XMI resource writes for the same model, but for empty IDs: it loses those references.
import assert from 'node:assert/strict';
import { CommandStack, EObject, SetCommand, URI } from '../../../server/src/index.js';
import { E_TYPE, ECORE, XMI } from '../../support/fixture.js';
import { openShops } from '../../support/shops.js';

const text = (name, more = '', inside = '') =>
  `<eStructuralFeatures xsi:type="ecore:EAttribute" name="${name}" eType="${E_TYPE}EString" ${more}>${inside}</eStructuralFeatures>`;
const box = (name, more) => `<eStructuralFeatures xsi:type="ecore:EReference" name="${name}" eType="#//Box" ${more}/>`;
const renamed = (name) =>
  text(
    name,
    '',
    `<eAnnotations source="http:///org/eclipse/emf/ecore/util/ExtendedMetaData"><details key="name" value="x-${name}"/></eAnnotations>`,
  );
const [LIST, UNSETTABLE] = ['upperBound="-1" unsettable="true"', 'unsettable="true"'];
const METAMODEL = `<ecore:EPackage ${ECORE} name="b" nsURI="urn:b" nsPrefix="b"><eClassifiers xsi:type="ecore:EClass" name="Box">
  ${text('code', 'iD="true"')}${box('peer', UNSETTABLE)}${box('lid', `${UNSETTABLE} containment="true"`)}${box('peers', LIST)}
  ${box('parts', `${LIST} containment="true"`)}${text('tags', LIST)}${renamed('size')}${renamed('colour')}
</eClassifiers></ecore:EPackage>`;

function open(rest = '/>', head = XMI) {
  const shops = openShops({
    'b.ecore': METAMODEL,
    'a.xmi': `<b:Box ${head} xmlns:b="urn:b"${rest}`,
    'lib.xmi': `<b:Box ${XMI} xmlns:b="urn:b"/>`,
  });
  const Box = shops.set.loadPackage(shops.uriOf('b.ecore')).getEClass('Box');
  const resource = shops.load('a.xmi');
  const bodyOf = (each) => each.toText().split('"urn:b"')[1].replace(/\n\s*/g, '');
  return {
    ...shops,
    root: resource.contents[0],
    written: () => bodyOf(resource),
    make: (values?) => EObject.create(Box, values),
    writtenAnew(values) {
      const fresh = shops.set.createResource(shops.uriOf('new.xmi'));
      fresh.add(EObject.create(Box, values));
      return bodyOf(fresh);
    },
  };
}

describe('the writer and stock EMF', () => {
  for (const name of ['peer', 'lid']) {
    const nil = `><${name} xsi:nil="true"/></b:Box>`;

    it(`writes and reads a null ${name}`, () => {
      assert.equal(open().writtenAnew({ [name]: null }), nil);
      const { root, written } = open(nil);
      assert.deepEqual([root.eIsSet(name), root.eGet(name)], [true, null]);
      root.eUnset(name);
      assert.deepEqual([root.eIsSet(name), written()], [false, '/>']);
    });

    it(`sets ${name} to null, and takes that back`, () => {
      const { root, written } = open();
      const stack = new CommandStack();
      stack.execute(new SetCommand(root, name, null));
      assert.equal(written(), nil);
      stack.undo();
      assert.deepEqual([root.eIsSet(name), written()], [false, '/>']);
    });
  }

  it('puts a value in the place of a null, and a null in the place of a value', () => {
    const [full, empty] = [' peer="/"><lid/></b:Box>', '><peer xsi:nil="true"/><lid xsi:nil="true"/></b:Box>'];
    const filled = open(empty);
    filled.root.eSet('peer', filled.root);
    filled.root.eSet('lid', filled.make());
    assert.equal(filled.written(), full);
    const emptied = open(full);
    for (const name of ['peer', 'lid']) emptied.root.eSet(name, null);
    assert.equal(emptied.written(), empty);
  });

  it('keeps an empty list set until it is unset', () => {
    const [names, empty] = [['peers', 'parts', 'tags'], ' peers="" parts="" tags=""/>'];
    assert.equal(open().writtenAnew({ peers: [], parts: [], tags: [] }), empty);
    const emptied = open(' peers="/"><parts/><tags>a</tags></b:Box>');
    for (const name of names) emptied.root.eRemove(name, emptied.root.eGet(name)[0]);
    assert.equal(emptied.written(), empty);
    const { root, written } = open(empty);
    assert.ok(names.every((name) => root.eIsSet(name)));
    for (const name of names) root.eUnset(name);
    assert.equal(written(), '/>');
  });

  it('fills a list that was written empty', () => {
    const { root, written, make } = open(' peers="" parts="" tags=""/>');
    root.eAdd('peers', root);
    root.eAdd('parts', make());
    root.eAdd('tags', 'a');
    assert.equal(written(), ' peers="/" tags="a"><parts/></b:Box>');
  });

  it('refers by path to an object whose ID is empty, and takes two such for no clash', () => {
    const { make, writtenAnew } = open();
    const parts = [make({ code: '' }), make({ code: '' })];
    assert.equal(writtenAnew({ parts, peer: parts[1] }), ' peer="//@parts.1"><parts code=""/><parts code=""/></b:Box>');
  });

  it('names a document by the URI that it was loaded by', () => {
    const { set, uriOf, writtenAnew } = open();
    set.uriConverter.uriMap.set(URI.createURI('library:/boxes'), uriOf('lib.xmi'));
    assert.equal(
      writtenAnew({ peer: set.getEObject('library:/boxes#/', true) }),
      '><peer href="library:/boxes#/"/></b:Box>',
    );
  });

  for (const [before, head, after] of [
    ['/>', XMI, ' colour="red"/>'],
    [' size="9"/>', '', ' size="9" colour="red"/>'],
    [' x-size="9"/>', XMI, ' x-size="9" x-colour="red"/>'],
    ['/>', '', ' x-colour="red"/>'],
  ]) {
    it(`writes${after} in ${head ? 'XMI' : 'plain XML'}`, () => {
      const { root, written } = open(before, head);
      root.eSet('colour', 'red');
      assert.equal(written(), after);
    });
  }

  it('gives a new XMI document the names in Ecore', () =>
    assert.equal(open().writtenAnew({ size: '9' }), ' size="9"/>'));
});
