import assert from 'node:assert/strict';
import { scanXml } from '../../server/src/xml/scanner.js';

const COUNT = 100_000;
const numbered = (part: (index: number) => string) => Array.from({ length: COUNT }, (_, index) => part(index)).join('');

describe('the scanner at scale', () => {
  it('reads a tag with very many attributes', () => {
    const tree = scanXml(`<r${numbered((index) => ` a${index}="${index}"`)}/>`);
    assert.deepEqual([tree.problems, tree.attributeCount, tree.attributeValue(1, 'a99999')], [[], COUNT, '99999']);
  });

  it('reads down to the depth limit, and no further', () => {
    const text = numbered((index) => `<a xmlns:p="${index}">`) + '</a>'.repeat(COUNT);
    const tree = scanXml(text);
    assert.deepEqual([tree.problems, tree.parent[COUNT], tree.namespaceOf(COUNT, 'p')], [[], COUNT - 1, '99999']);
    const limited = scanXml(text, { depth: COUNT - 1, entityCharacters: 0 });
    assert.deepEqual(
      limited.problems.map(({ code, start }) => [code, start]),
      [['limit-exceeded', tree.start[COUNT]]],
    );
    assert.equal(limited.elementCount, COUNT);
  });

  // A reader that looked ahead to the end of the text at each of these would not finish.
  for (const fault of [
    '<',
    '<a ',
    '<a b="',
    "<a b='x>",
    '</z>',
    '<!--',
    '<![CDATA[',
    '<?',
    '&',
    ']]>',
    '\n<<<<<<< a',
  ]) {
    it(`reports one problem for very many ${JSON.stringify(fault)}`, () => {
      const tree = scanXml(`<r>${fault.repeat(COUNT)}\n<last/></r>`, { depth: 2 * COUNT, entityCharacters: 0 });
      assert.deepEqual([tree.problems.length, tree.name(tree.elementCount - 1)], [1, 'last']);
    });
  }

  for (const fault of [' b', ' b=', ' b="x', 'b"x"', '\xa0']) {
    it(`reports one problem for very many ${JSON.stringify(fault)} in a tag`, () => {
      const tree = scanXml(`<r><a c="1"${fault.repeat(COUNT)}/><last/></r>`);
      assert.deepEqual([tree.problems.length, tree.children(1).length], [1, 2]);
    });
  }
});
