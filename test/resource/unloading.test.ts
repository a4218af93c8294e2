import assert from 'node:assert/strict';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { ResourceSet } from '../../server/src/resource/resource-set.js';
import { XMI } from '../support/fixture.js';

const MEGABYTE = 2 ** 20;

async function liveMegabytes() {
  setFlagsFromString('--expose-gc');
  for (let round = 0; round < 3; round++) await nextTurn(runInNewContext('gc')());
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / MEGABYTE;
}

describe('an unloaded document', () => {
  it('is not kept alive by the paths that it had into another', async () => {
    const set = new ResourceSet();
    const load = (name, body) => {
      const resource = set.createResource(`memory:/${name}.xmi`);
      resource.load({ content: `<m:Root ${XMI} xmlns:m="urn:m">${body}</m:Root>` });
      return resource;
    };
    load('library', '<longNamedItems a="1"/>'.repeat(40));
    const before = await liveMegabytes();
    for (let index = 0; index < 40; index++) {
      const user = load(index, `<to href="library.xmi#//@longNamedItems.${index}"/>${' '.repeat(MEGABYTE)}`);
      assert.deepEqual(user.errors, []);
      user.unload();
    }
    const growth = (await liveMegabytes()) - before;
    assert.ok(growth < 15, `${growth} of 40 MB stayed.`);
  });
});
