import assert from 'node:assert/strict';
import { AddCommand, CompoundCommand, EObject, SetCommand } from '../../../server/src/index.js';
import { openShops, shop } from '../../support/shops.js';

const open = () =>
  openShops({
    'a.xmi': shop(
      '<items xsi:type="shop:Tea"/>',
      '<shelves keeper="ann"/>',
      '<clerks badge="ann"/>',
      '<clerks badge="bob"/>',
    ),
  });

describe('changing objects', () => {
  it('keeps opposites in step, also where the file has one end only', () => {
    const { get } = open();
    const [shelf, ann, bob] = ['//@shelves.0', 'ann', 'bob'].map((fragment) => get(`a.xmi#${fragment}`));
    bob.eAdd('shelves', shelf);
    assert.equal(shelf.eGet('keeper'), bob);
    assert.deepEqual(ann.eGet('shelves'), []);
    shelf.eUnset('keeper');
    assert.equal(bob.eIsSet('shelves'), false);
  });

  it('moves a child to its new container and resource', () => {
    const { get, create, load } = open();
    const [root, tea, other] = [get('a.xmi#/'), get('a.xmi#//@items.0'), create('Shop')];
    other.eAdd('items', tea);
    assert.equal(tea.eContainer, other);
    assert.deepEqual([root.eGet('items'), tea.eResource], [[], undefined]);
    load('a.xmi').add(other, 0);
    assert.equal(load('a.xmi').getURIFragment(tea), '/0/@items.0');
    assert.equal(other.eAdd('items', tea), false);
  });

  it('refuses wrong values and changes nothing', () => {
    const { get, create, load, read } = open();
    const [root, tea] = [get('a.xmi#/'), get('a.xmi#//@items.0')];
    assert.throws(() => tea.eSet('stock', '3'), /It takes a number/);
    assert.throws(() => tea.eSet('stock', 1.5), TypeError);
    assert.throws(() => tea.eSet('name', 3), /It takes a string/);
    assert.throws(() => tea.eSet('kind', 'blue'), /'blue'/);
    assert.throws(() => tea.eSet('tags', 'a'), /is a list/);
    assert.throws(() => root.eSet('featured', root), /class Item/);
    assert.throws(() => root.eAdd('items', create('Pot'), 2), /Use 0 to 1/);
    assert.throws(() => create('Item'), /abstract/);
    assert.throws(() => create('Shop', { items: [tea], name: true }), TypeError);
    assert.equal(tea.eContainer, root);
    assert.equal(load('a.xmi').toText(), read('a.xmi'));
  });

  it('refuses a containment cycle', () => {
    const outer = open().get('shop.ecore#/');
    const inner = EObject.create(outer.eClass);
    outer.eAdd('eSubpackages', inner);
    assert.equal(inner.eGet('eSuperPackage'), outer);
    assert.match(new AddCommand(inner, 'eSubpackages', outer).refusal, /inside itself/);
  });

  it('tells of changes once they are whole, and tracks them when asked', () => {
    const { get, load } = open();
    const [resource, shelf, bob] = [load('a.xmi'), get('a.xmi#//@shelves.0'), get('a.xmi#bob')];
    shelf.eSet('floor', 1);
    assert.equal(resource.isModified, false);
    resource.isTrackingModification = true;
    const told = [];
    const stop = resource.onChange(({ kind, feature }) =>
      told.push(`${kind} ${feature.name ?? feature} ${shelf.eGet('keeper') === bob}`),
    );
    const command = new SetCommand(shelf, 'keeper', bob);
    assert.equal(command.canExecute, true);
    assert.deepEqual(told, []);
    command.execute();
    resource.save();
    stop();
    command.undo();
    const expected = ['set isModified', 'remove shelves', 'add shelves', 'set keeper', 'set isModified'];
    assert.deepEqual(
      told,
      expected.map((text) => `${text} true`),
    );
    assert.equal(resource.isModified, true);
  });

  it('rolls a compound back when a part fails', () => {
    const { get, load, read } = open();
    const add = () => new AddCommand(get('a.xmi#//@items.0'), 'tags', 'once');
    assert.throws(() => new CompoundCommand({ commands: [add(), add()] }).execute(), /already holds 'once'/);
    assert.equal(load('a.xmi').toText(), read('a.xmi'));
  });
});
