import assert from 'node:assert/strict';
import { fixture } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';

const LARGE = ['a.xmi', 'b.xmi', 'c.xmi'];

function setUp() {
  const large = `<shop:Pot ${SHOP} xmi:id="p"/>${' '.repeat(7 * 2 ** 20)}`;
  const { workspace, documentOf } = fixture(SHOP_ECORE, Object.fromEntries(LARGE.map((file) => [file, large])));
  const loaded = () => LARGE.filter((file) => workspace.resourceSet.resourceAt(workspace.uriOf(file))?.isLoaded);
  return { workspace, documentOf, loaded };
}

describe('the cache of closed documents', () => {
  it('drops those that were used longest ago', () => {
    const { workspace, loaded } = setUp();
    for (const file of LARGE) workspace.diagnose(file);
    assert.deepEqual(loaded(), ['c.xmi']);
  });

  it('keeps all that an open document leads to', () => {
    const { workspace, loaded } = setUp();
    const related = LARGE.map((file) => `shop:Pot ${file}#p`).join(' ');
    workspace.setBuffer(workspace.uriOf('open.xmi'), `<shop:Pot ${SHOP} related="${related}"/>`);
    assert.deepEqual(workspace.diagnose('open.xmi'), []);
    assert.deepEqual(loaded(), LARGE);
  });

  it('keeps one that a program has changed', () => {
    const { workspace, documentOf, loaded } = setUp();
    documentOf('a.xmi').roots[0].eSet('name', 'Kyusu');
    for (const file of LARGE) workspace.diagnose(file);
    assert.deepEqual(loaded(), ['a.xmi', 'c.xmi']);
  });
});
