import assert from 'node:assert/strict';
import fc from 'fast-check';
import {
  AddCommand,
  CommandStack,
  DeleteCommand,
  EObject,
  MoveCommand,
  RemoveCommand,
  SetCommand,
  SetIdCommand,
} from '../../../server/src/index.js';
import { XMI } from '../../support/fixture.js';
import { openShops, shop } from '../../support/shops.js';

const FILES = {
  'a.xmi': shop(
    '<!-- the best -->',
    `<items xsi:type="shop:Tea" name='sencha'  related="//@items.1 pot">`,
    '  <tags>green</tags><tags>a &amp; b</tags>',
    '  <xmi:Extension extender="x"><note/></xmi:Extension>',
    '</items>',
    '<items xsi:type="shop:Tea" tags="x y"',
    '    stock="3">',
    '  <related xsi:type="shop:Pot" href="sub/b.xmi#//@items.1"/>',
    '  <related xsi:type="shop:Tea" href="#//@items.0"/>',
    '</items>',
    '<items xsi:type="shop:Pot" xmi:id="pot"/>',
    '<shelves label="top" floor="1" keeper="ann"/>',
    '<shelves label="low"><keeper href="sub/b.xmi#bob"/></shelves>',
    `<clerks badge="ann" shelves="//@shelves[label='top',floor='1']"/>`,
  ),
  'sub/b.xmi': `<?xml version="1.0" encoding="ASCII"?>
<xmi:XMI ${XMI} xmlns:s="http://example.com/shop/1.0">
\t<s:Shop featured="s:Pot ../a.xmi#pot?the%20pot?">
\t\t<items xsi:type="s:Pot" related="#/0/@items.1 s:Tea ../a.xmi#//@items.1"/>
\t\t<items xsi:type="s:Pot"></items>
\t\t<clerks badge="bob" shelves="../a.xmi#//@shelves.1"/>
\t</s:Shop>
\t<s:Shop name="empty"/>
</xmi:XMI>
`.replaceAll('\n', '\r\n'),
};
const NAMES = Object.keys(FILES);
const TEXTS = ['a', 'b c', 'é "<&>\'', '', 'x\ny', 'k:1'];

/** All that the model holds. Targets go by their place, and those that were removed do not count. */
function describeModel(resources) {
  const places = new Map<EObject, string>();
  resources.forEach((resource, file) =>
    [...resource.getAllContents()].forEach((object, at) => places.set(object, `${file}.${at}`)),
  );
  const show = (value) =>
    value instanceof EObject ? (value.eIsProxy ? `${value.eProxyURI}` : (places.get(value) ?? [])) : (value ?? []);
  return [...places].map(([object, place]) => {
    const values = object.eClass.eAllStructuralFeatures.map((feature) => [
      feature.name,
      [object.eGet(feature)].flat().flatMap(show),
    ]);
    return JSON.stringify([place, object.eClass.name, object.xmiId, values]);
  });
}

function randomCommand({ create }, resources, numbers: number[], serial: number) {
  const pick = (list) => list[numbers.pop() % Math.max(list.length, 1)];
  const objects = resources.flatMap((resource) => [...resource.getAllContents()]);
  const object = pick(objects) ?? create('Shop');
  const feature = pick(object.eClass.eAllStructuralFeatures);
  const held = [object.eGet(feature)].flat();
  const fresh = ['Tea', 'Pot', 'Shelf', 'Clerk'].map((name) => create(name));
  const candidates = feature.isReference
    ? [...objects, ...(feature.containment ? fresh : [])].filter(({ eClass }) => feature.eType.isSuperTypeOf(eClass))
    : ({ EInt: [0, 1, -7], Kind: ['green', 'black'] }[feature.eType.name] ??
      (feature.iD ? [`c${serial}`, `c:${serial}`, `c ${serial}`] : TEXTS));
  const position = () => pick([...held.keys()]);
  const put = () =>
    feature.many
      ? new AddCommand(object, feature, pick(candidates), position())
      : new SetCommand(object, feature, pick(candidates));
  return pick([
    put,
    put,
    put,
    put,
    () => new SetCommand(object, feature, feature.many ? held.toReversed() : undefined),
    () => new RemoveCommand(object, feature, pick(held)),
    () => new MoveCommand(object, feature, position(), position()),
    () => new DeleteCommand(object),
    () => new SetIdCommand(object, pick([undefined, `id${serial}`])),
    () => new AddCommand(pick(resources), 'contents', pick([object, create('Shop')]), pick([0, undefined])),
  ])();
}

describe('random commands', () => {
  it('are saved as the model has them, and undone to the byte', () => {
    const steps = fc.array(fc.array(fc.noBias(fc.nat(9999)), { minLength: 8, maxLength: 8 }), {
      maxLength: 14,
      size: 'max',
    });
    let executed = 0;
    const property = fc.property(steps, fc.nat(14), (choices, saveAt) => {
      const shops = openShops(FILES);
      const resources = NAMES.map(shops.load);
      const stack = new CommandStack();
      const saveAndCompare = () => {
        for (const resource of resources) resource.save();
        const reloaded = NAMES.map(shops.reopen().load);
        const texts = NAMES.map(shops.read).join('\n');
        assert.deepEqual(
          reloaded.flatMap(({ errors }) => errors.map(({ message }) => message + texts)),
          [],
        );
        assert.deepEqual(describeModel(reloaded), describeModel(resources), texts);
      };
      choices.forEach((numbers, serial) => {
        const command = randomCommand(shops, resources, [...numbers], serial);
        if (command.canExecute && ++executed) stack.execute(command);
        if (serial === saveAt) saveAndCompare();
      });
      saveAndCompare();
      const changed = NAMES.map(shops.read);
      while (stack.canUndo) stack.undo();
      saveAndCompare();
      assert.deepEqual(NAMES.map(shops.read), Object.values(FILES));
      while (stack.canRedo) stack.redo();
      assert.deepEqual(
        resources.map((resource) => resource.toText()),
        changed,
      );
    });
    fc.assert(property, { seed: 5, endOnFailure: true, numRuns: 60 });
    assert.ok(executed > 200, `Only ${executed} commands ran.`);
  });
});
