import assert from 'node:assert/strict';
import { RefactoringContext } from '../../server/src/refactor/context.js';
import { editOf } from '../../server/src/refactor/edit-plan.js';
import { WorkingCopy } from '../../server/src/refactor/working-copy.js';
import { fixture, XMI } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';
import { check, checkRefusal, marking, to } from './support.js';

const ECORE = SHOP_ECORE.replace('name="label"', 'name="$0label"');
const shop = (label) => `//- a.xmi\n<shop:Shop ${SHOP}><shelves ${label}="top" floor="1"/><shelves/></shop:Shop>\n`;
const view = (name, path) =>
  `//- ${name}.view\n<v:View ${XMI} xmlns:v="urn:view" label="x"><of href="a.xmi#${path}"/></v:View>\n`;

describe('documents that only point into what a rename edits', () => {
  it('are not loaded again', async () => {
    const made = fixture(ECORE + shop('label') + view('b', '//@shelves.0'));
    const { workspace } = made;
    await workspace.index.complete();
    const asked = [];
    const document = workspace.document.bind(workspace);
    workspace.document = (uri) => (asked.push(workspace.displayName(uri)), document(uri));
    await to('title')(made);
    assert.deepEqual(new Set(asked), new Set(['shop.ecore', 'a.xmi']));
  });

  it('follow where a path has the name, even one that leads nowhere', () =>
    check(
      marking(marking(ECORE, 'name="$0', 'label', 'title'), '#//Shelf/', 'label', 'title') +
        shop('«label→title»') +
        view('b', "//@shelves[«label→title»='top',floor='1']") +
        view('c', "//@shelves[«label→title»='top',floor='1']/@gone") +
        view('d', "//@shelves[floor='label']"),
      to('title'),
    ));

  it('refuse a plan that would lead one of their paths astray', () =>
    checkRefusal(
      `${SHOP_ECORE}${shop('label').replace('<', '$0<')}${view('b', "//@shelves[label='top']")}`,
      ({ workspace, document }) =>
        RefactoringContext.run(workspace, {}, async (context) => {
          const start = document.tree.text.indexOf('top');
          const bystanders = context.records.filter(({ uri }) => uri.fileExtension === 'view');
          return (await WorkingCopy.open(context, [])).plan({
            label: '',
            mutate() {},
            edits: [editOf(document, [{ start, end: start + 3, text: 'low' }])],
            migrations: [{ candidates: async () => ({ uris: [], bystanders }), edit() {} }],
            isInPlace: true,
          });
        }),
      /at b.view:1 would lose its target/,
    ));
});
