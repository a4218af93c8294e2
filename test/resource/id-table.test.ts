import assert from 'node:assert/strict';
import fc from 'fast-check';
import { IdTable } from '../../server/src/resource/load/id-table.js';
import { NarrowText } from '../../server/src/xml/narrow-text.js';
import { scanXml } from '../../server/src/xml/scanner.js';
import { NONE } from '../../server/src/xml/xml-tree.js';

describe('IdTable', () => {
  it('answers as a Map of the decoded values would', () => {
    const written = fc.string({ unit: fc.constantFrom('a', 'b', '&#97;', '&amp;', ' ', '\n', '€'), maxLength: 3 });
    fc.assert(
      fc.property(fc.array(fc.array(written, { maxLength: 4 })), written, (elements, absent) => {
        const attributes = (ids) => ids.map((id, index) => ` i${index}="${id}"`).join('');
        const tree = scanXml(`<r>${elements.map((ids) => `<e${attributes(ids)}/>`).join('')}</r>`);
        const table = new IdTable(tree);
        const map = new Map();
        for (let attribute = 0; attribute < tree.attributeCount; attribute++) {
          table.add(tree.ownerOf(attribute), attribute);
          map.set(tree.value(attribute), tree.ownerOf(attribute));
        }
        assert.deepEqual([...table.ids()], [...map.keys()]);
        assert.equal(table.duplicates.length, tree.attributeCount - map.size);
        for (const id of [...map.keys(), absent]) {
          assert.equal(table.find(id), map.get(id) ?? NONE);
          assert.equal(
            IdTable.findWritten(new IdTable(tree), table, NarrowText.of(id), 0, id.length),
            /[& \n€]/.test(id) ? NONE : table.find(id),
          );
        }
      }),
      { seed: 3, numRuns: 300 },
    );
  });
});
