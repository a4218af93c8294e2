// What is worked out once must not outlive its truth, nor be worked out over and over.
import assert from 'node:assert/strict';
import { Workspace } from '../../server/src/workspace/workspace.js';
import { fixture } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';

const shop = (name, content) => `\n//- ${name}\n<shop:Shop ${SHOP}>${content}</shop:Shop>\n`;

describe('what loading remembers', () => {
  it('follows each link of a chain of paths once', () => {
    const link = (_, index) => `<items xsi:type="shop:Pot" related="//@items.${index + 1}/@related.0"/>`;
    const last = '<items xsi:type="shop:Pot" related="shop:Pot b.xmi#end"/>';
    const { workspace } = fixture(
      SHOP_ECORE +
        shop('a.xmi', Array.from({ length: 60 }, link).join('') + last) +
        shop('b.xmi', '<items xsi:type="shop:Pot" xmi:id="end" name="End"/>'),
    );
    const document = workspace.document(workspace.uriOf('a.xmi'));
    assert.equal(document.links.resolve(document.references[0]).text('name'), 'End');
    assert.deepEqual(workspace.diagnose('a.xmi'), []);
  });

  it('takes a long buffer that is opened before anything is loaded, and the file again once it is closed', () => {
    const { root } = fixture(SHOP_ECORE + shop('a.xmi', '<zzz/>'));
    const workspace = new Workspace(root);
    const codes = () => workspace.diagnose('a.xmi').map(({ code }) => code);
    assert.deepEqual(workspace.configurationDiagnostics, []);
    workspace.setBuffer(workspace.uriOf('a.xmi'), `<shop:Shop ${SHOP} featured="gone"/>${' '.repeat(2 ** 20)}`);
    assert.deepEqual(codes(), ['unresolved-fragment']);
    workspace.setBuffer(workspace.uriOf('a.xmi'), undefined);
    assert.deepEqual(codes(), ['unknown-feature']);
  });

  it('takes no classes from a metamodel that was given another URI', () => {
    const { workspace } = fixture(SHOP_ECORE + shop('a.xmi', '') + shop('b.xmi', ''));
    const set = workspace.createResourceSet();
    const load = (file) => set.getResource(workspace.uriOf(file), true);
    const metamodelOf = (file) => load(file).contents[0].eClass.definition.eResource.uri.lastSegment;
    assert.equal(metamodelOf('a.xmi'), 'shop.ecore');
    load('shop.ecore').setURI(workspace.uriOf('copy.ecore'));
    assert.equal(metamodelOf('b.xmi'), 'shop.ecore');
  });
});
