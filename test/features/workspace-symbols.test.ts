import assert from 'node:assert/strict';
import { findWorkspaceSymbols, MOST_SYMBOLS } from '../../server/src/features/workspace-symbols.js';
import { fixture, XMI } from '../support/fixture.js';

const model = (body) => `<u:A ${XMI} xmlns:u="urn:unknown" name="root">\n${body}</u:A>`;
const named = (...names) => model(names.map((name) => `<b name="${name}"/>\n`).join(''));
const search = (files, query) => findWorkspaceSymbols([fixture('', files).workspace], query);
const namesOf = async (files, query) => (await search(files, query)).items.map(({ name }) => name);

describe('workspace symbols', () => {
  it('rank the whole name, a start, a part and scattered letters, in any case', async () => {
    const files = { 'a.xmi': named('Tall elm arch', 'Green tea', 'eat', 'te', 'a'), 'b.xmi': named('Teapot', 'TEA') };
    assert.deepEqual(await namesOf(files, 'tea'), ['TEA', 'Teapot', 'Green tea', 'Tall elm arch']);
  });

  it('take every character as itself', async () => {
    const files = { 'a.xmi': named('a.[b]', 'axb', 'Été 😀', 'two&#10;lines') };
    assert.deepEqual(await namesOf(files, '.['), ['a.[b]']);
    assert.deepEqual(await namesOf(files, 'é😀'), ['Été 😀']);
    assert.deepEqual(await namesOf(files, 'wo li'), ['two lines']);
  });

  it('find a chosen ID like a name, and a generated one by its start', async () => {
    const files = {
      'a.xmi': model(
        '<b xmi:id="order-7"/>\n <b xsi:type="u:B" name="cart" id="0a1b2c3d-1111-2222-3333-444455556666"/>',
      ),
    };
    assert.deepEqual(await namesOf(files, 'ord7'), ['order-7']);
    const [{ name, className, containerName, range }] = (await search(files, '0a1b2c3d-11')).items;
    assert.deepEqual(
      [name, className, containerName, range.start],
      ['0a1b2c3d-1111-2222-3333-444455556666 (cart)', 'B', 'root', { line: 2, character: 1 }],
    );
  });

  it('keep the best when there are too many, wherever they are', async () => {
    const many = named(...Array.from({ length: 3 * MOST_SYMBOLS }, (_, number) => `item ${number}`));
    const { items, isCapped } = await search({ 'a.xmi': many, 'z.xmi': named('item') }, 'item');
    assert.deepEqual([items.length, isCapped, items[0].name], [MOST_SYMBOLS, true, 'item']);
  });
});
