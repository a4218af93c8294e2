import assert from 'node:assert/strict';
import { run } from '../support/command.js';
import { fixture } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';

describe('resolve', () => {
  const setUp = () =>
    fixture(`${SHOP_ECORE}
      //- emf.config.json
      { "uriMap": { "pathmap://LIB/": "lib/" } }
      //- lib/b.xmi
      <shop:Shop ${SHOP}>
        <items xsi:type="shop:Pot" name="Kyusu"/>
      </shop:Shop>`).root;

  it('shows each step and the target', () => {
    const { status, stdout } = run(setUp(), 'resolve', 'pathmap://LIB/b.xmi#//@items.0');
    assert.equal(status, 0);
    assert.match(stdout, /-> file:.*\/lib\/b.xmi/);
    assert.match(stdout, /\nlib\/b.xmi:2:3: Pot 'Kyusu'\n$/);
  });

  it('shows the step that fails', () => {
    const root = setUp();
    const failures = [
      [['#//@items.1', '--from', 'lib/b.xmi'], /unresolved-fragment: .*holds 1 item/],
      [['c.xmi#x', '--from', 'lib/b.xmi'], /missing-document: 'c.xmi' leads to lib\/c.xmi/],
      [['pathmap://OTHER/b.xmi#x'], /unmapped-uri: .*Map 'pathmap:\/\/OTHER\/'/],
    ];
    for (const [args, expected] of failures) {
      const { status, stdout } = run(root, 'resolve', ...args);
      assert.equal(status, 1);
      assert.match(stdout, expected);
    }
  });

  it('exits with 2 for bad usage', () => {
    const root = setUp();
    for (const args of [['resolve'], ['resolve', '#x'], ['resolve', 'a', '--root', 'absent'], ['nonsense'], []]) {
      assert.equal(run(root, ...args).status, 2, args.join(' '));
    }
  });
});
